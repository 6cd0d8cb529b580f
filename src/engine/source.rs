//! Where a model's forecasts come from. Derived ones are computed a row at a time and take no memory.

use std::sync::Arc;

use super::rows::with_values;
use crate::stats::isotonic::Isotonic;
use crate::stats::vector;
use crate::study::{Forecast, Row, Simulations, Study};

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

impl Source {
    /// The forecasts of every cell at a time, if there are any. `scratch` holds them when they are computed.
    pub fn row<'a>(&self, study: &'a Study, time: usize, scratch: &'a mut Vec<f64>) -> Option<Row<'a>> {
        let mut inner = Vec::new();
        let mut add_up = |members: &[Self], weight: &dyn Fn(usize) -> f64, sums: &mut Vec<f64>| {
            sums.clear();
            sums.resize(study.grid.len(), 0.0);
            members.iter().enumerate().try_for_each(|(position, member)| {
                with_values!(member.row(study, time, &mut inner)?, |x| vector::add_scaled(x, weight(position), sums));
                Some(())
            })
        };
        match self {
            Self::Stored(model) => return study.models[*model].forecast.row(time),
            Self::Transformed(parent, transform) => {
                scratch.resize(study.grid.len(), 0.0);
                transform.apply(parent.row(study, time, &mut Vec::new())?, scratch);
            }
            Self::Mean(members) => {
                add_up(members, &|_| 1.0, scratch)?;
                scratch.iter_mut().for_each(|sum| *sum /= members.len() as f64);
            }
            Self::Weighted(members, weights) => add_up(members, &|member| weights[time][member], scratch)?,
        }
        Some(Row::F64(scratch))
    }

    /// Whether the rows are 32-bit floats.
    pub fn is_narrow(&self, study: &Study) -> bool {
        matches!(self, Self::Stored(model) if matches!(study.models[*model].forecast, Forecast::F32(_)))
    }

    /// The synthetic catalogs behind a catalog-based model, and the floor on it.
    pub fn simulations<'a>(&self, study: &'a Study) -> Option<(&'a [Simulations], f64)> {
        match self {
            Self::Stored(model) => Some((study.models[*model].simulations.as_deref()?, 0.0)),
            Self::Transformed(parent, Transform::Floor(floor)) => Some((parent.simulations(study)?.0, *floor)),
            _ => None,
        }
    }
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
