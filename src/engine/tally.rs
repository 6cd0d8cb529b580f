//! Counting forecasts into narrow bins without sorting them.
//!
//! A cell's forecast seldom leaves its bin from one time to the next. So each cell remembers its bin's
//! edges, a vector comparison finds the few that left, and only those are looked up again.

use crate::stats::vector::vectorised;
use crate::study::Rate;

/// Bins `(edge[i - 1], edge[i]]`, the first open below and the last open above.
pub struct Edges {
    edges: Vec<f64>,
    /// For each value of a number's leading bits, how many edges have smaller leading bits.
    guide: Vec<u32>,
    lowest_key: u64,
}

/// The exponent and seven bits of the mantissa. Keys of non-negative numbers rise with the numbers.
fn key(x: f64) -> u64 {
    x.abs().to_bits() >> 45
}

impl Edges {
    /// `edges` must rise strictly from 0, and have a positive one.
    pub fn new(edges: Vec<f64>) -> Self {
        let lowest_key = key(edges[1]).saturating_sub(1);
        let mut guide = vec![0; (key(edges[edges.len() - 1]) - lowest_key) as usize + 3];
        for &edge in &edges {
            guide[key(edge).saturating_sub(lowest_key) as usize + 1] += 1;
        }
        for slot in 1..guide.len() {
            guide[slot] += guide[slot - 1];
        }
        Self { edges, guide, lowest_key }
    }

    pub fn bins(&self) -> usize {
        self.edges.len() + 1
    }

    pub fn bin(&self, x: f64) -> usize {
        let slot = (key(x).saturating_sub(self.lowest_key) as usize).min(self.guide.len() - 2);
        let (from, to) = (self.guide[slot] as usize, self.guide[slot + 1] as usize);
        from + self.edges[from..to].partition_point(|&edge| edge < x)
    }

    fn limits<T: Rate>(&self, bin: usize) -> (T, T) {
        let lower = self.edges.get(bin.wrapping_sub(1)).copied().unwrap_or(-1.0);
        (T::at_most(lower), self.edges.get(bin).map_or(T::INFINITY, |&upper| T::at_most(upper)))
    }
}

/// The forecasts that fell into one bin.
#[derive(Debug, Clone, Copy)]
pub struct Bin {
    pub cases: u64,
    pub least: f64,
    pub greatest: f64,
}

impl Bin {
    pub const EMPTY: Self = Self { cases: 0, least: f64::INFINITY, greatest: f64::NEG_INFINITY };

    pub fn absorb(&mut self, other: Self) {
        self.cases += other.cases;
        self.least = lesser(self.least, other.least);
        self.greatest = greater(self.greatest, other.greatest);
    }
}

/// A count in progress. All but `bins` have an entry for each cell, about its stay in its present bin.
pub struct Tally<'a, T> {
    edges: &'a Edges,
    bins: Vec<Bin>,
    rows: u32,
    bin: Vec<u32>,
    since: Vec<u32>,
    lower: Vec<T>,
    upper: Vec<T>,
    least: Vec<T>,
    greatest: Vec<T>,
    leavers: Vec<u32>,
}

impl<'a, T: Rate> Tally<'a, T> {
    pub fn new(edges: &'a Edges, cells: usize) -> Self {
        let below_all = T::at_most(-1.0);
        Self {
            edges,
            bins: vec![Bin::EMPTY; edges.bins()],
            rows: 0,
            bin: vec![0; cells],
            since: vec![0; cells],
            lower: vec![below_all; cells],
            upper: vec![below_all; cells],
            least: vec![T::INFINITY; cells],
            greatest: vec![below_all; cells],
            leavers: Vec::new(),
        }
    }

    pub fn add(&mut self, row: &[T]) {
        let mut leavers = std::mem::take(&mut self.leavers);
        find_leavers(row, &self.lower, &self.upper, &mut leavers);
        for cell in leavers.drain(..).map(|cell| cell as usize) {
            self.end_stay(cell);
            let bin = self.edges.bin(row[cell].into());
            (self.bin[cell], self.since[cell]) = (bin as u32, self.rows);
            (self.lower[cell], self.upper[cell]) = self.edges.limits(bin);
            (self.least[cell], self.greatest[cell]) = (row[cell], row[cell]);
        }
        widen(row, &mut self.least, &mut self.greatest);
        self.leavers = leavers;
        self.rows += 1;
    }

    fn end_stay(&mut self, cell: usize) {
        let cases = u64::from(self.rows - self.since[cell]);
        let stay = Bin { cases, least: self.least[cell].into(), greatest: self.greatest[cell].into() };
        self.bins[self.bin[cell] as usize].absorb(stay);
    }

    /// The bins that are not empty, with their numbers.
    pub fn finish(mut self) -> Vec<(u32, Bin)> {
        (0..self.bin.len()).for_each(|cell| self.end_stay(cell));
        (0..).zip(self.bins).filter(|(_, bin)| bin.cases > 0).collect()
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

vectorised! {
    fn find_leavers<T: Rate>(row: &[T], lower: &[T], upper: &[T], leavers: &mut Vec<u32>) {
        const WIDTH: usize = u32::BITS as usize;
        let chunks = row.as_chunks::<WIDTH>().0.iter().zip(lower.as_chunks::<WIDTH>().0).zip(upper.as_chunks::<WIDTH>().0);
        for (chunk, ((row, lower), upper)) in chunks.enumerate() {
            let mut left: u32 = 0;
            for lane in 0..WIDTH {
                left |= u32::from((row[lane] <= lower[lane]) | (row[lane] > upper[lane])) << lane;
            }
            while left != 0 {
                leavers.push((chunk * WIDTH) as u32 + left.trailing_zeros());
                left &= left - 1;
            }
        }
        let rest = row.len() / WIDTH * WIDTH..row.len();
        leavers.extend(rest.filter(|&cell| row[cell] <= lower[cell] || row[cell] > upper[cell]).map(|cell| cell as u32));
    }

    fn widen<T: Rate>(row: &[T], least: &mut [T], greatest: &mut [T]) {
        for ((&x, least), greatest) in row.iter().zip(least).zip(greatest) {
            (*least, *greatest) = (lesser(*least, x), greater(*greatest, x));
        }
    }
}
