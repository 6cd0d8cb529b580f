//! Where a model's forecasts come from. Derived ones are computed a row at a time and take no memory.

use std::sync::Arc;

use super::stored::{StoredModel, SyntheticCatalogs};
use crate::kernels::vector;
use crate::stats::isotonic::Isotonic;
use crate::study::{Row, Study, with_values};

#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    Stored(StoredModel),
    Transformed(Box<Source>, Transform),
    Mean(Vec<Source>),
    /// With each member's weight at each time.
    Weighted(Vec<Source>, Arc<Vec<Vec<f64>>>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Transform {
    Floor(f64),
    AtMostOne,
    Scale(f64),
    Recalibrate(Arc<Isotonic>),
    Overconfident { pivot: f64, factor: f64 },
    Underconfident { pivot: f64, factor: f64 },
}

impl Source {
    pub fn transformed(&self, transform: Transform) -> Self {
        Self::Transformed(Box::new(self.clone()), transform)
    }

    /// The forecasts of every cell at a time, if there are any. `scratch` holds them when they are computed.
    pub fn row<'a>(&self, study: &'a Study, time: usize, scratch: &'a mut Vec<f64>) -> Option<Row<'a>> {
        match self {
            Self::Stored(stored) => return stored.row(study, time, scratch),
            Self::Transformed(parent, transform) => {
                scratch.resize(study.grid.len(), 0.0);
                transform.apply(parent.row(study, time, &mut Vec::new())?, scratch);
            }
            Self::Mean(members) => {
                weighted_sum(members, &vec![1.0; members.len()], study, time, scratch)?;
                for sum in scratch.iter_mut() {
                    *sum /= members.len() as f64;
                }
            }
            Self::Weighted(members, weights) => weighted_sum(members, &weights[time], study, time, scratch)?,
        }
        Some(Row::F64(scratch))
    }

    /// The study's models that it is, or is made from.
    pub fn stored(&self) -> Vec<StoredModel> {
        match self {
            Self::Stored(stored) => vec![*stored],
            Self::Transformed(parent, _) => parent.stored(),
            Self::Mean(members) | Self::Weighted(members, _) => members.iter().flat_map(Self::stored).collect(),
        }
    }

    /// The same model with all its magnitude bins, if this one is a share of that at any time.
    pub fn with_all_bins(&self, study: &Study) -> Option<Self> {
        let Self::Stored(stored) = *self else { return None };
        let is_a_share = (0..study.windows.len()).any(|time| stored.common_share(study, [time]).is_some());
        is_a_share.then_some(Self::Stored(StoredModel { first_bin: 0, ..stored }))
    }

    /// The relative rounding of its forecasts at some times.
    pub fn rounding(&self, study: &Study, times: &[usize]) -> f64 {
        self.stored().into_iter().map(|stored| stored.rounding(study, times)).fold(0.0, f64::max)
    }

    /// Each member's weight at each time, if it is an ensemble that learns them.
    pub fn weights(&self) -> Option<&[Vec<f64>]> {
        match self {
            Self::Weighted(_, weights) => Some(weights),
            Self::Transformed(parent, Transform::Floor(_) | Transform::AtMostOne) => parent.weights(),
            Self::Stored(_) | Self::Transformed(..) | Self::Mean(_) => None,
        }
    }

    /// Whether the rows are 32-bit floats.
    pub fn is_f32(&self, study: &Study) -> bool {
        matches!(self, Self::Stored(stored) if stored.is_f32(study))
    }

    /// What lies behind a catalog-based model. A model that is derived from one has only expected counts.
    pub fn catalogs<'a>(&self, study: &'a Study) -> Option<SyntheticCatalogs<'a>> {
        match self {
            Self::Stored(stored) => stored.catalogs(study),
            Self::Transformed(parent, Transform::Floor(floor)) => {
                let mut catalogs = parent.catalogs(study)?;
                catalogs.floor = *floor;
                Some(catalogs)
            }
            Self::Transformed(..) | Self::Mean(_) | Self::Weighted(..) => None,
        }
    }
}

/// Writes the sum for each cell, or gives `None` if a member has no forecast at this time.
fn weighted_sum(members: &[Source], weights: &[f64], study: &Study, time: usize, sums: &mut Vec<f64>) -> Option<()> {
    sums.clear();
    sums.resize(study.grid.len(), 0.0);
    let mut scratch = Vec::new();
    for (member, &weight) in members.iter().zip(weights) {
        with_values!(member.row(study, time, &mut scratch)?, |x| vector::add_scaled(x, weight, sums));
    }
    Some(())
}

impl Transform {
    fn apply(&self, row: Row<'_>, out: &mut [f64]) {
        with_values!(row, |values| match *self {
            Self::Floor(floor) => vector::map(values, out, |x| x.max(floor)),
            Self::AtMostOne => vector::map(values, out, |x| x.min(1.0)),
            Self::Scale(factor) => vector::map(values, out, |x| x * factor),
            Self::Recalibrate(ref regression) => vector::map(values, out, |x| regression.fit(x)),
            Self::Overconfident { pivot, factor } => {
                vector::map(values, out, |x| if x <= pivot { x / factor } else { x * factor });
            }
            Self::Underconfident { pivot, factor } => {
                vector::map(values, out, |x| if x * factor <= pivot { x * factor } else { pivot.max(x / factor) });
            }
        });
    }
}
