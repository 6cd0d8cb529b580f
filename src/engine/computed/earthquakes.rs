//! How many earthquakes a selection holds, and how many went with the sequences that it leaves out.

use std::fmt::{self, Display};

use super::evaluation::Evaluation;
use crate::engine::Sequence;
use crate::engine::indexed::Resolver;
use crate::engine::selected::{Coverage, Selection, Times, Units};
use crate::study::{Quake, Quantity, Study, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Each earthquake counted once, however many windows hold it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct EarthquakeCount {
    pub count: usize,
    /// Without a catalog, the outcomes of windows that overlap give only an estimate.
    pub is_exact: bool,
}

impl EarthquakeCount {
    /// From a sum of outcomes over all the windows of a study.
    pub fn in_all_windows(observed: f64, windows: &Windows) -> Self {
        Self::estimated(observed, Coverage::of(&Vec::from_iter(0..windows.len()), windows))
    }

    /// From a sum of outcomes, in which an earthquake counts once for each window that holds it.
    pub fn estimated(observed: f64, coverage: Coverage) -> Self {
        let count = observed / coverage.of_an_instant;
        let is_exact = observed == 0.0 || (coverage.of_an_instant == 1.0 && observed.fract() == 0.0);
        Self { count: if observed > 0.0 { count.round().max(1.0) as usize } else { 0 }, is_exact }
    }
}

impl Display for EarthquakeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_exact { "" } else { "about " }, counted(self.count, "earthquake"))
    }
}

/// What the sequences that are left out take from the selection.
#[derive(Debug, Clone, Copy)]
pub struct Removal {
    pub sequences: usize,
    /// Counted in cells, before any aggregation. Log-likelihoods have none.
    pub cases: Option<usize>,
    pub earthquakes: EarthquakeCount,
}

impl Evaluation<'_> {
    pub fn earthquakes(&self) -> EarthquakeCount {
        match count_of_catalog(self.study(), &self.units, &self.times) {
            Some(count) => EarthquakeCount { count, is_exact: true },
            None => {
                let estimate =
                    EarthquakeCount::estimated(self.cases().map(|case| case.observed).sum(), self.coverage());
                // An outcome of 1 may then stand for several.
                let is_binary = self.study().quantity == Quantity::Probabilities && estimate.count > 0;
                EarthquakeCount { is_exact: estimate.is_exact && !is_binary, ..estimate }
            }
        }
    }

    /// Those that fell where a model's forecast was zero.
    pub fn earthquakes_at_zero(&self, model: usize) -> EarthquakeCount {
        let events = self.events(&self.indexes[model]).filter(|event| event.forecast == 0.0);
        EarthquakeCount::estimated(events.map(|event| event.observed).sum(), self.coverage())
    }

    pub fn removal(&self) -> Result<Option<Removal>> {
        if self.selection.left_out.is_empty() {
            return Ok(None);
        }
        let complete = self.selection.with_nothing_left_out();
        let times = self.times_of(&complete)?;
        let units = self.engine.units(&complete.cases())?;
        let earthquakes = match count_of_catalog(self.study(), &units, &times) {
            Some(count) => EarthquakeCount { count: count.saturating_sub(self.earthquakes().count), is_exact: true },
            None => {
                let removed = observed(&units, &times) - observed(&self.units, &times);
                EarthquakeCount::estimated(removed, times.coverage)
            }
        };
        let cases = times.selected.iter().map(|&time| self.units.left_out(time).len()).sum();
        Ok(Some(Removal { sequences: self.selection.left_out.len(), cases: Some(cases), earthquakes }))
    }

    pub fn check_removals(&self) -> Result<()> {
        if self.selection.left_out.is_empty() {
            return Ok(());
        }
        let times = self.times_of(&self.selection.with_nothing_left_out())?;
        for (sequence, omission) in self.selection.left_out.iter().zip(&self.units.omissions) {
            if !times.selected.iter().any(|&time| omission.removes_any_at(time)) {
                return Err(removes_nothing(sequence));
            }
        }
        Ok(())
    }

    fn times_of(&self, selection: &Selection) -> Result<Times> {
        Ok(Resolver::new(self.engine, selection, self.cancel)?.times)
    }

    pub(super) fn largest_quakes(&self) -> Option<Vec<Quake>> {
        let quakes = self.study().quakes.as_ref()?.iter();
        let selected = quakes.filter(|quake| is_selected(quake, self.study(), &self.units, &self.times));
        Some(largest_by_cell(selected, self.study().grid.len()))
    }
}

pub(super) fn removes_nothing(sequence: &Sequence) -> Error {
    Error::usage(format!("--leave-out {sequence} removes no case of the selection"))
        .remedy("give a time and a place within the selected period and box, or drop the option")
}

fn largest_by_cell<'a>(quakes: impl Iterator<Item = &'a Quake>, cells: usize) -> Vec<Quake> {
    let mut by_cell: Vec<Option<Quake>> = vec![None; cells];
    quakes.for_each(|quake| {
        let largest = &mut by_cell[quake.cell as usize];
        if largest.is_none_or(|largest| quake.magnitude > largest.magnitude) {
            *largest = Some(*quake);
        }
    });
    by_cell.into_iter().flatten().collect()
}

fn count_of_catalog(study: &Study, units: &Units, times: &Times) -> Option<usize> {
    Some(study.quakes.as_ref()?.iter().filter(|quake| is_selected(quake, study, units, times)).count())
}

/// Whether any of the cases on these units and at these times holds the earthquake.
pub(super) fn is_selected(quake: &Quake, study: &Study, units: &Units, times: &Times) -> bool {
    let windows = times.within(study.windows.holding(quake.time));
    units.counts_magnitude(quake.magnitude) && windows.iter().any(|&time| units.unit(time, quake.cell).is_some())
}

fn observed(units: &Units, times: &Times) -> f64 {
    let cases = times.selected.iter().flat_map(|&time| &units.outcomes.cases()[units.outcomes.during(time..time + 1)]);
    cases.map(|case| case.observed).sum()
}
