//! How forecasts and outcomes divide among magnitudes. The paper's views need none of this.

use std::fmt::{self, Display};
use std::sync::Arc;

use polars_buffer::Buffer;

/// Magnitudes closer than this are the same number, whatever binary floating point makes of them.
const SAME: f64 = 1e-6;

/// The rising lower edges of at least one bin. The last bin is open above.
#[derive(Debug, Clone, PartialEq)]
pub struct MagnitudeBins(Arc<[f64]>);

impl MagnitudeBins {
    /// `None` unless there are edges, all finite and rising.
    pub fn new(edges: Vec<f64>) -> Option<Self> {
        let is_valid = edges.iter().all(|edge| edge.is_finite()) && edges.is_sorted_by(|a, b| b - a > SAME);
        (is_valid && !edges.is_empty()).then(|| Self(edges.into()))
    }

    pub fn edges(&self) -> &[f64] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The bin of a magnitude, unless that is below them all.
    pub fn holding(&self, magnitude: f64) -> Option<usize> {
        let edges = &*self.0;
        let last = edges.len() - 1;
        // Bins are mostly of one width, and millions of simulated events are looked up.
        let guess = ((magnitude + SAME - edges[0]) / (edges[last] - edges[0]) * last as f64) as u32 as usize;
        if guess < last && reaches(magnitude, edges[guess]) && !reaches(magnitude, edges[guess + 1]) {
            return Some(guess);
        }
        edges.partition_point(|&edge| reaches(magnitude, edge)).checked_sub(1)
    }

    /// The bin of a magnitude, or the first if that is below them all.
    pub fn nearest(&self, magnitude: f64) -> usize {
        self.holding(magnitude).unwrap_or(0)
    }

    /// The bin whose lower edge is this magnitude.
    pub fn starting_at(&self, magnitude: f64) -> Option<usize> {
        self.holding(magnitude).filter(|&bin| reaches(self.0[bin], magnitude))
    }

    /// The bins from this one on.
    pub fn tail(&self, first: usize) -> Self {
        Self(self.0[first..].into())
    }

    /// The finest bins into which both can be summed, if they begin at the same magnitude.
    pub fn shared_with(&self, other: &Self) -> Option<Self> {
        let edges = self.0.iter().copied().filter(|&edge| other.starting_at(edge).is_some());
        (other.starting_at(self.0[0]) == Some(0)).then(|| Self(edges.collect()))
    }
}

impl Display for MagnitudeBins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self.0 {
            [first, .., last] => write!(f, "{} magnitude bins from {first} to {last}+", self.len()),
            _ => write!(f, "1 magnitude bin, {}+", self.0[0]),
        }
    }
}

/// Whether a magnitude is at least a threshold.
pub fn reaches(magnitude: f64, threshold: f64) -> bool {
    magnitude >= threshold - SAME
}

/// How a model's forecasts divide among its magnitude bins.
#[derive(Debug, Clone, PartialEq)]
pub struct Magnitudes {
    pub bins: MagnitudeBins,
    /// An entry for each window; `None` just where the model has no forecast.
    pub splits: Vec<Option<MagnitudeSplit>>,
    /// A bound on the relative difference between a rate that was read and what its [`MagnitudeSplit::Distribution`] gives.
    pub deviation: f64,
}

/// The bins, and how they are kept.
impl Display for Magnitudes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let splits = self.splits.iter().flatten();
        let windows = splits.clone().count();
        let distributions = splits.clone().filter(|split| matches!(split, MagnitudeSplit::Distribution(_))).count();
        write!(f, "{}", self.bins)?;
        match splits.last() {
            _ if self.bins.len() == 1 => Ok(()),
            Some(MagnitudeSplit::Simulated) => f.write_str(", counted from the simulated magnitudes"),
            _ if distributions == windows => f.write_str(", kept as one law for all cells"),
            _ if distributions == 0 => f.write_str(", kept whole"),
            _ => write!(
                f,
                ", kept as one law for all cells in {distributions} of {windows} windows and whole in the others"
            ),
        }
    }
}

/// The magnitudes of one window's forecast. A cell's bins add up to its rate in the model's row.
#[derive(Debug, Clone, PartialEq)]
pub enum MagnitudeSplit {
    /// Each bin's share, which is the same in every cell. The shares sum to 1.
    Distribution(Arc<[f64]>),
    /// The rates of all bins of the first cell, then those of the second, and so on.
    F32(Buffer<f32>),
    F64(Buffer<f64>),
    /// As the magnitudes of the window's synthetic catalogs say.
    Simulated,
}

/// Earthquakes of one window and cell that have the same magnitude, or lie in the bin that starts at it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MagnitudeCase {
    pub time: u32,
    pub cell: u32,
    pub magnitude: f64,
    pub observed: f64,
}

/// The outcomes of a table that gives them by magnitude bin.
#[derive(Debug, Clone, PartialEq)]
pub struct BinnedOutcomes {
    pub bins: MagnitudeBins,
    /// The positive ones, by time. Each has its bin's lower edge for a magnitude.
    pub cases: Vec<MagnitudeCase>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bins(edges: &[f64]) -> MagnitudeBins {
        MagnitudeBins::new(edges.to_vec()).unwrap()
    }

    #[test]
    fn lower_edges_belong_to_a_bin_and_the_last_is_open() {
        let bins = bins(&[4.95, 4.95 + 0.1, 5.15]);
        assert_eq!(
            [4.9, 4.95, 5.05, 5.149, 9.0].map(|size| bins.holding(size)),
            [None, Some(0), Some(1), Some(1), Some(2)]
        );
        assert_eq!([5.05, 5.1, 5.25].map(|size| bins.starting_at(size)), [Some(1), None, None]);
    }

    #[test]
    fn shared_bins_keep_the_common_edges() {
        assert_eq!(bins(&[5.0, 5.1, 5.2, 5.3]).shared_with(&bins(&[5.0, 5.2, 5.4])), Some(bins(&[5.0, 5.2])));
        assert_eq!(bins(&[5.0, 5.1]).shared_with(&bins(&[4.9, 5.0])), None);
    }
}
