//! Counting forecasts into fine bins without sorting them.
//!
//! A cell's forecast often stays in its bin from one time to the next. So each cell remembers its bin's
//! limits, a vector comparison finds those that left, and only they are looked up again.

use std::sync::Arc;

use super::edges::{BinLimits, Edges};
use crate::kernels::vector::{fetch_next_row, vectorised};
use crate::study::Rate;

/// The forecasts that fell into one bin.
#[derive(Debug, Clone, Copy)]
pub struct Bin {
    pub cases: u64,
    pub least: f64,
    pub greatest: f64,
}

impl Bin {
    pub const EMPTY: Self = Self { cases: 0, least: f64::INFINITY, greatest: f64::NEG_INFINITY };

    #[inline]
    pub fn absorb(&mut self, other: Self) {
        self.cases += other.cases;
        self.least = lesser(self.least, other.least);
        self.greatest = greater(self.greatest, other.greatest);
    }
}

/// A bin with its position among all bins.
pub struct NumberedBin {
    pub number: u32,
    pub bin: Bin,
}

/// A cell's stay in its present bin.
#[derive(Clone, Copy, Default)]
pub struct Stay {
    pub bin: u32,
    pub since: u32,
}

/// What a count gives for the least and the greatest forecast of a bin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BinEnds {
    Found,
    /// The bin's limits, which take no work.
    Limits,
}

/// A count in progress.
pub struct Tally<'a, T> {
    edges: &'a Edges,
    limits: Vec<BinLimits<T>>,
    bins: Vec<Bin>,
    rows: u32,
    ends: BinEnds,
    // By cell, and apart from each other so that vector loops can run over them.
    stays: Vec<Stay>,
    lower: Vec<T>,
    upper: Vec<T>,
    least: Vec<T>,
    greatest: Vec<T>,
    // Scratch space for the cells that leave their bins, and for their new bins.
    moved_cells: Vec<u32>,
    new_bins: Vec<u32>,
}

impl<'a, T: Rate> Tally<'a, T> {
    pub fn new(edges: &'a Edges, cells: usize, ends: BinEnds) -> Self {
        let below_all = T::at_most(-1.0);
        Self {
            edges,
            limits: edges.limits(),
            bins: vec![Bin::EMPTY; edges.bins()],
            rows: 0,
            ends,
            stays: vec![Stay::default(); cells],
            lower: vec![below_all; cells],
            upper: vec![below_all; cells],
            least: vec![T::INFINITY; cells],
            greatest: vec![below_all; cells],
            moved_cells: vec![0; cells + SPARE_PLACES],
            new_bins: Vec::with_capacity(cells),
        }
    }

    pub fn add(&mut self, row: &[T]) {
        let moved = list_cells_outside(row, &self.lower, &self.upper, &mut self.moved_cells);
        match self.ends {
            BinEnds::Found => self.move_with_ends(row, moved),
            BinEnds::Limits => self.move_without_ends(row, moved),
        }
        self.rows += 1;
    }

    /// Each step is a loop of its own with no branch to guess, so that the processor overlaps many cells.
    fn move_with_ends(&mut self, row: &[T], moved: usize) {
        let (cells, now) = (row.len(), self.rows);
        let moved_cells = &self.moved_cells[..moved];
        self.new_bins.clear();
        self.new_bins.extend(moved_cells.iter().map(|&cell| self.edges.bin(row[cell as usize].into()) as u32));

        // Slices of one known length spare the loop most of its bounds checks.
        let bins = self.bins.as_mut_slice();
        let limits = self.limits.as_slice();
        let stays = &mut self.stays[..cells];
        let lower = &mut self.lower[..cells];
        let upper = &mut self.upper[..cells];
        let least = &mut self.least[..cells];
        let greatest = &mut self.greatest[..cells];
        for (cell, &bin) in moved_cells.iter().map(|&cell| cell as usize).zip(&self.new_bins) {
            let x = row[cell];
            let ended = stays[cell];
            let next_limits = limits[bin as usize];
            bins[ended.bin as usize].absorb(ended.counted(now, least[cell], greatest[cell]));
            stays[cell] = Stay { bin, since: now };
            lower[cell] = next_limits.lower;
            upper[cell] = next_limits.upper;
            least[cell] = x;
            greatest[cell] = x;
        }
        widen(row, least, greatest);
    }

    /// It is for wide bins, where the first guess is nearly always right. A new magnitude threshold at the paper's size
    /// takes about 160 ms this way, and 330 ms with the ends.
    fn move_without_ends(&mut self, row: &[T], moved: usize) {
        let (cells, now) = (row.len(), self.rows);
        let (bins, limits) = (self.bins.as_mut_slice(), self.limits.as_slice());
        let (stays, lower, upper) = (&mut self.stays[..cells], &mut self.lower[..cells], &mut self.upper[..cells]);
        for cell in self.moved_cells[..moved].iter().map(|&cell| cell as usize) {
            let x = row[cell];
            let mut bin = self.edges.lowest_possible_bin(x.into());
            if x > limits[bin].upper {
                bin = self.edges.bin(x.into());
            }
            let ended = std::mem::replace(&mut stays[cell], Stay { bin: bin as u32, since: now });
            bins[ended.bin as usize].cases += u64::from(now - ended.since);
            BinLimits { lower: lower[cell], upper: upper[cell] } = limits[bin];
        }
    }

    /// The bins that are not empty, with their numbers.
    pub fn finish(mut self) -> Vec<NumberedBin> {
        for (stay, least, greatest) in itertools::izip!(self.stays, self.least, self.greatest) {
            self.bins[stay.bin as usize].absorb(stay.counted(self.rows, least, greatest));
        }
        if self.ends == BinEnds::Limits {
            let upper_edges = self.edges.values();
            for (bin, &lower, upper) in itertools::izip!(&mut self.bins, [0.0].iter().chain(upper_edges), upper_edges) {
                (bin.least, bin.greatest) = (lower, upper.next_down());
            }
        }
        let numbered = (0..).zip(self.bins).map(|(number, bin)| NumberedBin { number, bin });
        let mut filled: Vec<NumberedBin> = numbered.filter(|numbered| numbered.bin.cases > 0).collect();
        filled.shrink_to_fit();
        filled
    }
}

/// Every bin, from several counts.
pub fn merged(edges: &Edges, counts: &[Arc<Vec<NumberedBin>>]) -> Vec<Bin> {
    let mut bins = vec![Bin::EMPTY; edges.bins()];
    for counted in counts.iter().flat_map(|count| count.iter()) {
        bins[counted.number as usize].absorb(counted.bin);
    }
    bins
}

/// From two counts of the same forecasts, the count whose bins end wherever one of theirs does.
pub fn cut_by_both(first: &[Bin], second: &[Bin]) -> Vec<Bin> {
    let mut counts = [first, second].map(|bins| bins.iter().copied().filter(|bin| bin.cases > 0).peekable());
    let [first, second] = &mut counts;
    let mut cut = Vec::new();
    while let Some((a, b)) = first.peek_mut().zip(second.peek_mut()) {
        let cases = a.cases.min(b.cases);
        cut.push(Bin { cases, least: a.least.max(b.least), greatest: a.greatest.min(b.greatest) });
        a.cases -= cases;
        b.cases -= cases;
        first.next_if(|bin| bin.cases == 0);
        second.next_if(|bin| bin.cases == 0);
    }
    cut
}

impl Stay {
    #[inline]
    fn counted<T: Rate>(self, now: u32, least: T, greatest: T) -> Bin {
        Bin { cases: u64::from(now - self.since), least: least.into(), greatest: greatest.into() }
    }
}

// Unlike `min` and `max`, which must mind NaN, these are single instructions.

#[inline(always)]
fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// Cells are compared with their limits so many at a time, which is one bit each of a mask.
const MASK_BITS: usize = u32::BITS as usize;

/// The list of cells is written eight at a time, and so needs that many places beyond its end.
pub const SPARE_PLACES: usize = 8;

/// For each byte, the positions of its set bits.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let byte = entry / 8;
        let bit = entry % 8;
        table[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u8;
        entry += 1;
    }
    table
};

#[inline(always)]
fn is_outside<T: Rate>(forecast: T, lower: T, upper: T) -> bool {
    // `||` would be a branch.
    (forecast <= lower) | (forecast > upper)
}

/// A set bit for each forecast that lies outside its limits.
#[inline(always)]
fn mask_of_outside<T: Rate>(row: &[T; MASK_BITS], lower: &[T; MASK_BITS], upper: &[T; MASK_BITS]) -> u32 {
    let mut mask = 0;
    for bit in 0..MASK_BITS {
        mask |= u32::from(is_outside(row[bit], lower[bit], upper[bit])) << bit;
    }
    mask
}

/// Writes the cell of each set bit to the start of `list`, and returns their number.
///
/// It writes eight cells for each byte and keeps only those of its set bits, which needs no branch.
#[inline(always)]
fn list_set_bits(mask: u32, first_cell: usize, list: &mut [u32]) -> usize {
    let mut count = 0;
    for (position, byte) in mask.to_le_bytes().into_iter().enumerate() {
        let first_of_byte = (first_cell + 8 * position) as u32;
        let cells = SET_BITS[usize::from(byte)].map(|bit| first_of_byte + u32::from(bit));
        list[count..count + SPARE_PLACES].copy_from_slice(&cells);
        count += byte.count_ones() as usize;
    }
    count
}

vectorised! {
    /// Lists the cells whose forecast lies outside `(lower, upper]`, and returns their number.
    pub fn list_cells_outside<T: Rate>(row: &[T], lower: &[T], upper: &[T], list: &mut [u32]) -> usize {
        let (groups, rest) = row.as_chunks::<MASK_BITS>();
        let limits = lower.as_chunks::<MASK_BITS>().0.iter().zip(upper.as_chunks::<MASK_BITS>().0);
        let mut count = 0;
        for (number, (group, (lower, upper))) in groups.iter().zip(limits).enumerate() {
            fetch_next_row(group, row.len());
            count += list_set_bits(mask_of_outside(group, lower, upper), number * MASK_BITS, &mut list[count..]);
        }
        for cell in row.len() - rest.len()..row.len() {
            list[count] = cell as u32;
            count += usize::from(is_outside(row[cell], lower[cell], upper[cell]));
        }
        count
    }

    fn widen<T: Rate>(row: &[T], least: &mut [T], greatest: &mut [T]) {
        for ((&x, least), greatest) in row.iter().zip(least).zip(greatest) {
            *least = lesser(*least, x);
            *greatest = greater(*greatest, x);
        }
    }
}
