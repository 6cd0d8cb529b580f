//! Whether one sequence of earthquakes carries most of a difference.

use std::ops::Range;

use crate::kernels::vector;

#[derive(Debug, Clone, PartialEq)]
pub struct DominantSequence {
    /// The first of its times.
    pub start: usize,
    /// Above a half, and above 1 if the other times pull the other way.
    pub share: f64,
}

/// The candidate with the largest part of the summed differences, if that is most of it.
pub fn dominant(differences: &[f64], candidates: impl Iterator<Item = Range<usize>>) -> Option<DominantSequence> {
    let whole = vector::sum(differences);
    if !whole.is_normal() {
        return None;
    }
    let short = candidates.filter(|times| is_short(times, differences.len()));
    let sequences =
        short.map(|times| DominantSequence { start: times.start, share: vector::sum(&differences[times]) / whole });
    sequences.filter(|sequence| sequence.share > 0.5).max_by(|a, b| a.share.total_cmp(&b.share))
}

/// A long stretch carries most of any difference.
fn is_short(times: &Range<usize>, all_times: usize) -> bool {
    4 * times.len() <= all_times
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_hand() {
        let differences = [-1.0, 0.0, -4.0, -2.0, 0.0, 1.0, -2.0, 0.0];
        let found = dominant(&differences, [0..2, 2..4, 1..5].into_iter());
        assert_eq!(found, Some(DominantSequence { start: 2, share: 0.75 }));
        assert_eq!(dominant(&differences, [0..2, 5..7].into_iter()), None);
    }
}
