//! Many randomly signed sums of the same numbers, for mixing two models cell by cell.
//!
//! Eight cells have only 256 patterns of signs. Tabulating those once leaves one addition for each
//! replicate where a matrix product needs eight, and the vector lanes work on several times at once.

use super::vector::{keep_turns_apart, vectorised};

/// The number of times that are summed side by side.
pub const TIMES: usize = 8;

/// Aligned to a cache line, which is also the widest vector.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Lanes {
    pub values: [f64; TIMES],
}

impl Lanes {
    #[inline(always)]
    fn plus(mut self, factor: f64, other: &Self) -> Self {
        for lane in 0..TIMES {
            self.values[lane] += factor * other.values[lane];
        }
        self
    }
}

vectorised! {
    /// For each replicate, the sum over `cells` with a plus where the cell's bit is set, else a minus.
    ///
    /// `signs` has a byte for each replicate for the first eight cells, then for the next eight, and so on.
    pub fn signed_sums(cells: &[Lanes], signs: &[u8], replicates: usize) -> Vec<Lanes> {
        let mut sums = vec![Lanes::default(); replicates];
        let mut table = [Lanes::default(); 256];
        for (eight, patterns) in cells.chunks(8).zip(signs.chunks(replicates)) {
            table[0] = eight.iter().fold(Lanes::default(), |sum, cell| sum.plus(-1.0, cell));
            for bit in 0..8 {
                let cell = eight.get(bit).copied().unwrap_or_default();
                let (known, new) = table.split_at_mut(1 << bit);
                for (new, known) in new.iter_mut().zip(known) {
                    *new = known.plus(2.0, &cell);
                    keep_turns_apart();
                }
            }
            for (sum, &pattern) in sums.iter_mut().zip(patterns) {
                *sum = sum.plus(1.0, &table[usize::from(pattern)]);
                keep_turns_apart();
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_hand_over_a_partial_byte() {
        let cells: Vec<Lanes> = (1..=10).map(|cell| Lanes { values: [f64::from(cell); TIMES] }).collect();
        let sums = signed_sums(&cells, &[0xFF, 0b0000_0101, 0xFF, 0b1111_1110], 2);
        assert_eq!(sums, [55.0, 2.0 * (1.0 + 3.0 + 10.0) - 55.0].map(|sum| Lanes { values: [sum; TIMES] }));
    }
}
