//! Each earthquake's part of the total score.

use super::Evaluation;
use super::index::Index;
use crate::study::{Quake, Time};
use crate::support::Result;

/// When and where an earthquake was; without a catalog, the window and unit of a positive outcome.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Occurrence {
    pub time: Time,
    /// Longitude and latitude.
    pub epicentre: Option<(f64, f64)>,
    pub magnitude: Option<f64>,
    pub unit: usize,
    /// 1 for an earthquake, the outcome for a case.
    pub count: f64,
}

/// A model's total score, split into `parts` for the origins and the `quiet` rest.
pub struct Influence {
    /// The mean forecast of the cases that hold each origin.
    pub forecasts: Vec<f64>,
    pub parts: Vec<f64>,
    pub quiet: f64,
}

impl Evaluation<'_> {
    /// The selected earthquakes, and each model's influences. Earthquakes in one case share its score equally.
    pub fn influences(&self) -> Result<(Vec<Occurrence>, Vec<Influence>)> {
        let (origins, holders) = match &self.study().quakes {
            Some(quakes) => self.quakes_in_cases(quakes),
            None => self.cases_as_origins(),
        };
        let (score, times) = (self.selection.score, self.time_count() as f64);
        let influence = |_: usize, index: &Index| {
            let exceptions = self.times.selected.iter().flat_map(|&time| index.exceptions(score, time));
            let per_event: Vec<f64> =
                exceptions.filter(|case| case.observed > 0.0).map(|case| case.score / case.observed).collect();
            let at_cases: Vec<f64> = self.events(index).map(|(_, x)| x).collect();
            let (mut forecasts, mut parts) = (Vec::new(), Vec::new());
            for held in holders.chunk_by(|a, b| a.0 == b.0) {
                let sum = |values: &[f64]| held.iter().map(|&(_, case)| values[case]).sum::<f64>();
                forecasts.push(sum(&at_cases) / held.len() as f64);
                parts.push(origins[held[0].0].count * sum(&per_event) / times);
            }
            let daily = index.daily(score, self.cancel)?;
            let quiet = self.times.selected.iter().map(|&time| daily[time].quiet).sum::<f64>() / times;
            Ok(Influence { forecasts, parts, quiet })
        };
        let influences = self.each_model(influence)?;
        Ok((origins, influences))
    }

    /// The origins, and `(origin, case)` for each selected case that holds one.
    fn quakes_in_cases(&self, quakes: &[Quake]) -> (Vec<Occurrence>, Vec<(usize, usize)>) {
        let cases: Vec<(u32, u32)> = self.cases().map(|case| (case.time, case.cell)).collect();
        let (mut origins, mut holders) = (Vec::new(), Vec::new());
        for quake in quakes {
            let windows = self.study().windows.holding(quake.time);
            let found =
                windows.filter_map(|time| cases.binary_search(&(time as u32, self.scope.unit(time, quake.cell)?)).ok());
            let before = holders.len();
            holders.extend(found.map(|case| (origins.len(), case)));
            if let Some(&(_, case)) = holders.get(before) {
                let (epicentre, magnitude) = (Some((quake.lon, quake.lat)), Some(quake.magnitude));
                origins.push(Occurrence {
                    time: quake.time,
                    epicentre,
                    magnitude,
                    unit: cases[case].1 as usize,
                    count: 1.0,
                });
            }
        }
        (origins, holders)
    }

    fn cases_as_origins(&self) -> (Vec<Occurrence>, Vec<(usize, usize)>) {
        let origins = self.cases().map(|case| Occurrence {
            time: self.study().windows.starts[case.time as usize],
            epicentre: self.units().cells().map(|cells| &cells[case.cell as usize]).map(|cell| (cell.lon, cell.lat)),
            magnitude: None,
            unit: case.cell as usize,
            count: case.observed,
        });
        origins.enumerate().map(|(case, origin)| (origin, (case, case))).unzip()
    }
}
