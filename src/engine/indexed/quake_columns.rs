//! What a map needs of each earthquake, packed so that a million are gone through in a millisecond.

use std::ops::RangeInclusive;

use crate::study::{Quake, Study};

pub struct QuakeColumns {
    /// An earthquake whose place is unknown has one past the last, unless none is known.
    pub cells: Vec<u32>,
    /// Only to tell the largest. An unknown one is the least of all.
    pub magnitudes: Vec<f32>,
    /// Of those that are known.
    pub magnitude_range: RangeInclusive<f64>,
}

impl QuakeColumns {
    pub(super) fn of(study: &Study) -> Self {
        let quakes: &[Quake] = study.quakes.as_deref().unwrap_or_default();
        let nowhere = study.grid.cells().map_or(0, |cells| cells.len() as u32);
        let magnitudes = quakes.iter().map(|quake| quake.magnitude);
        Self {
            cells: quakes.iter().map(|quake| quake.cell.min(nowhere)).collect(),
            magnitudes: magnitudes.clone().map(|magnitude| (magnitude as f32).max(f32::MIN)).collect(),
            magnitude_range: magnitudes.clone().fold(f64::MAX, f64::min)..=magnitudes.fold(f64::MIN, f64::max),
        }
    }
}
