//! Finding a forecast's bin among thousands, nearly always with two loads and no branch.

use crate::kernels::vector;
use crate::stats::murphy;
use crate::study::Rate;

/// With this many slots for each edge, a slot seldom holds two edges, which would need a search.
const SLOTS_PER_EDGE: usize = 64;

/// Bins `[edge[i - 1], edge[i])`, the first open below.
pub struct Edges {
    /// Rising strictly, and ending in infinity.
    edges: Vec<f64>,
    /// A slot is a range of numbers with the same leading bits. For each, how many edges lie below it.
    guide: Vec<u32>,
    shift: u32,
    first_slot: u64,
}

impl Edges {
    pub fn new(mut edges: Vec<f64>) -> Self {
        edges.push(f64::INFINITY);
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup();
        // Non-negative floats are ordered like their bits. What lies beyond the lattice shares the two end slots.
        let lattice = murphy::lattice();
        let low = lattice[0].to_bits();
        let high = lattice[lattice.len() - 1].to_bits();
        let slots = (SLOTS_PER_EDGE * edges.len()).min(1 << 18);
        let shift = ((high - low) / slots as u64).ilog2() + 1;
        let mut table =
            Self { edges, guide: vector::zeros(((high - low) >> shift) as usize + 3), shift, first_slot: low >> shift };
        for at in 0..table.edges.len() {
            let slot = table.slot(table.edges[at]);
            table.guide[slot + 1] += 1;
        }
        for slot in 1..table.guide.len() {
            table.guide[slot] += table.guide[slot - 1];
        }
        table
    }

    pub fn values(&self) -> &[f64] {
        &self.edges
    }

    pub fn bins(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    fn slot(&self, x: f64) -> usize {
        ((x.abs().to_bits() >> self.shift).saturating_sub(self.first_slot) as usize).min(self.guide.len() - 2)
    }

    #[inline]
    pub fn lowest_possible_bin(&self, x: f64) -> usize {
        self.guide[self.slot(x)] as usize
    }

    #[inline]
    pub fn bin(&self, x: f64) -> usize {
        // The product of a forecast and a huge factor can be infinite, and belongs in the last bin.
        let x = if x < f64::MAX { x } else { f64::MAX };
        let first = self.lowest_possible_bin(x);
        let bin = first + usize::from(self.edges[first] <= x);
        if self.edges[bin] <= x { self.search(bin, x) } else { bin }
    }

    /// The same for a finite number, and quicker where edges come two at a time.
    #[inline]
    pub fn bin_among_pairs(&self, x: f64) -> usize {
        let step = |bin: usize| bin + usize::from(self.edges[bin] <= x);
        let bin = step(step(self.lowest_possible_bin(x)));
        if self.edges[bin] <= x { self.search(bin, x) } else { bin }
    }

    #[cold]
    fn search(&self, from: usize, x: f64) -> usize {
        from + self.edges[from..self.guide[self.slot(x) + 1] as usize].partition_point(|&edge| edge <= x)
    }

    /// The limits of each bin, in the float type of the forecasts.
    pub fn limits<T: Rate>(&self) -> Vec<BinLimits<T>> {
        let lower_edges = [-1.0].into_iter().chain(self.edges.iter().copied());
        let limits = lower_edges.zip(&self.edges).map(|(lower, &upper)| BinLimits {
            lower: T::at_most(lower.next_down()),
            upper: T::at_most(upper.next_down()),
        });
        limits.collect()
    }
}

/// A bin holds the values in `(lower, upper]`.
#[derive(Clone, Copy)]
pub struct BinLimits<T> {
    pub lower: T,
    pub upper: T,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bin_is_the_number_of_edges_up_to_the_value() {
        let edges = [1e-300, 1e-60, 0.1, 0.1f64.next_up(), 0.100_001, 3.0, 1e9, 1e12];
        let table = Edges::new(edges.into());
        for x in
            edges.into_iter().flat_map(|edge| [edge.next_down(), edge, edge * 1.5]).chain([0.0, -0.0, f64::INFINITY])
        {
            assert_eq!(table.bin(x), edges.iter().filter(|&&edge| edge <= x).count(), "{x}");
        }
    }
}
