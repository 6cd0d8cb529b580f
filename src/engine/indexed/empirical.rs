//! Scores of catalog-based forecasts under their own distribution.

use itertools::{EitherOrBoth, Itertools};

use super::cases::Exception;
use super::stored::SyntheticCatalogs;
use crate::stats::counts::Empirical;
use crate::stats::{CatalogFormula, Score};
use crate::study::{Case, SimulatedEvent};

#[derive(Clone, Copy)]
pub struct CatalogScorer<'a> {
    catalogs: SyntheticCatalogs<'a>,
    formula: CatalogFormula,
}

impl<'a> CatalogScorer<'a> {
    /// There is none for a score that looks at the mean alone.
    pub fn new(catalogs: SyntheticCatalogs<'a>, score: Score) -> Option<Self> {
        Some(Self { catalogs, formula: score.catalog_formula()? })
    }

    /// Its "scores" are the chances of at least one earthquake.
    pub fn of_chances(catalogs: SyntheticCatalogs<'a>) -> Self {
        Self { catalogs, formula: |counts, _, _| counts.chance_above(0.0) }
    }

    /// The score of every unit with a simulated or an observed earthquake. All others score zero.
    pub fn scores(&self, time: usize, unit_of: impl Fn(u32) -> Option<u32>, outcomes: &[Case]) -> Vec<Exception> {
        let events = events_by_unit(self.catalogs.events(time), unit_of);
        let simulated = events.chunk_by(|a, b| a.unit == b.unit);
        let mut scores = Vec::new();
        for known in simulated.merge_join_by(outcomes, |events, case| events[0].unit.cmp(&case.cell)) {
            let unit = match known {
                EitherOrBoth::Both(_, case) | EitherOrBoth::Right(case) => case.cell,
                EitherOrBoth::Left(events) => events[0].unit,
            };
            let observed = known.as_ref().right().map_or(0.0, |case| case.observed);
            let positive = counts_by_catalog(known.left().unwrap_or_default());
            let counts = Empirical { catalogs: self.catalogs.count(time), positive: &positive };
            let score = (self.formula)(&counts, observed, self.catalogs.floor);
            scores.push(Exception { unit, observed, score, assumed: 0.0 });
        }
        scores
    }
}

/// A simulated earthquake in a selected unit.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct UnitEvent {
    unit: u32,
    catalog: u32,
}

fn events_by_unit<'a>(
    simulated: impl Iterator<Item = &'a SimulatedEvent>,
    unit_of: impl Fn(u32) -> Option<u32>,
) -> Vec<UnitEvent> {
    let mut events = Vec::new();
    for event in simulated {
        if let Some(unit) = unit_of(event.cell) {
            events.push(UnitEvent { unit, catalog: event.catalog });
        }
    }
    events.sort_unstable();
    events
}

/// The counts of the catalogs that have any of one unit's events, rising.
fn counts_by_catalog(events: &[UnitEvent]) -> Vec<u32> {
    events.chunk_by(|a, b| a.catalog == b.catalog).map(|catalog| catalog.len() as u32).sorted_unstable().collect()
}
