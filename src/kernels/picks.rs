//! Copying some ranges of a row, such as the cells in a box, into a row of their own.
//!
//! The ranges are many and short, and a call to copy each would cost more than the copying. So values move in
//! pieces of one fixed size, and each piece overwrites what the last one took too much.

use std::ops::Range;

use super::vector::{fetch_next_row, vectorised};
use crate::study::Rate;

const PIECE: usize = 16;

pub struct Picks {
    pieces: Vec<Piece>,
    length: usize,
}

struct Piece {
    from: usize,
    to: usize,
}

impl Picks {
    pub fn plan(ranges: &[Range<usize>]) -> Self {
        let mut plan = Self { pieces: Vec::new(), length: 0 };
        for range in ranges {
            for offset in (0..range.len()).step_by(PIECE) {
                plan.pieces.push(Piece { from: range.start + offset, to: plan.length + offset });
            }
            plan.length += range.len();
        }
        plan
    }

    pub fn copy<'a, T: Rate>(&self, row: &[T], scratch: &'a mut Vec<T>) -> &'a mut [T] {
        scratch.resize(self.length + PIECE, T::default());
        copy_pieces(row, &self.pieces, scratch);
        &mut scratch[..self.length]
    }
}

vectorised! {
    fn copy_pieces<T: Rate>(row: &[T], pieces: &[Piece], out: &mut [T]) {
        for &Piece { from, to } in pieces {
            match row.get(from..from + PIECE) {
                Some(values) => {
                    fetch_next_row(values, row.len());
                    out[to..to + PIECE].copy_from_slice(values);
                }
                None => copy_end(&row[from..], &mut out[to..]),
            }
        }
    }
}

#[cold]
#[inline(never)]
fn copy_end<T: Rate>(end: &[T], out: &mut [T]) {
    out[..end.len()].copy_from_slice(end);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picks_are_the_ranges_in_a_row() {
        let row: Vec<f64> = (0..100).map(f64::from).collect();
        for ranges in [vec![0..0, 3..4, 5..38, 40..56, 90..93, 99..100], vec![0..99, 100..100], vec![]] {
            let plain: Vec<f64> = ranges.iter().cloned().flatten().map(|at| at as f64).collect();
            assert_eq!(Picks::plan(&ranges).copy(&row, &mut Vec::new()), plain);
        }
    }
}
