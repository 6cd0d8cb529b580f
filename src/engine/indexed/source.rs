//! Where a model's forecasts come from. Derived ones are computed a row at a time and take no memory.

use std::sync::Arc;

use crate::stats::isotonic::Isotonic;
use crate::stats::vector;
use crate::study::{Forecast, Row, Simulations, Study, with_values};

#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    /// A model of the study.
    Stored(usize),
    Transformed(Box<Source>, Transform),
    Mean(Vec<Source>),
    /// With each member's weight at each time.
    Weighted(Vec<Source>, Arc<Vec<Vec<f64>>>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Transform {
    Floor(f64),
    Scale(f64),
    Recalibrate(Arc<Isotonic>),
    Overconfident { pivot: f64, factor: f64 },
    Underconfident { pivot: f64, factor: f64 },
}

#[derive(Clone, Copy)]
pub struct SyntheticCatalogs<'a> {
    pub by_time: &'a [Simulations],
    /// The value of `--floor`, or zero.
    pub floor: f64,
}

impl Source {
    pub fn transformed(&self, transform: Transform) -> Self {
        Self::Transformed(Box::new(self.clone()), transform)
    }

    /// The forecasts of every cell at a time, if there are any. `scratch` holds them when they are computed.
    pub fn row<'a>(&self, study: &'a Study, time: usize, scratch: &'a mut Vec<f64>) -> Option<Row<'a>> {
        match self {
            Self::Stored(model) => return study.models[*model].forecast.row(time),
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

    /// Whether the rows are 32-bit floats.
    pub fn is_f32(&self, study: &Study) -> bool {
        matches!(self, Self::Stored(model) if matches!(study.models[*model].forecast, Forecast::F32(_)))
    }

    /// What lies behind a catalog-based model. A model that is derived from one has only expected counts.
    pub fn catalogs<'a>(&self, study: &'a Study) -> Option<SyntheticCatalogs<'a>> {
        match self {
            Self::Stored(model) => {
                Some(SyntheticCatalogs { by_time: study.models[*model].simulations.as_deref()?, floor: 0.0 })
            }
            Self::Transformed(parent, Transform::Floor(floor)) => {
                Some(SyntheticCatalogs { floor: *floor, ..parent.catalogs(study)? })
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
