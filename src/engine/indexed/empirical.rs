//! Scores of catalog-based forecasts under their own distribution.

use itertools::{EitherOrBoth, Itertools};

use super::cases::Exception;
use super::stored::SyntheticCatalogs;
use crate::stats::counts::{CatalogMean, Empirical};
use crate::stats::{CatalogFormula, Score};
use crate::study::{Case, SimulatedEvent};

#[derive(Clone, Copy)]
pub struct CatalogScorer<'a> {
    catalogs: SyntheticCatalogs<'a>,
    formula: CatalogFormula,
    is_fair: bool,
}

impl<'a> CatalogScorer<'a> {
    /// There is none for a score that looks at the mean alone.
    pub fn new(catalogs: SyntheticCatalogs<'a>, score: Score) -> Option<Self> {
        let fair_formula = score.fair_formula().filter(|_| catalogs.is_fair);
        let formula = fair_formula.or(score.catalog_formula())?;
        Some(Self { catalogs, formula, is_fair: fair_formula.is_some() })
    }

    /// Its "scores" are the chances of at least one earthquake.
    pub fn of_chances(catalogs: SyntheticCatalogs<'a>) -> Self {
        Self { catalogs, formula: |counts, _, _| counts.chance_above(0.0), is_fair: false }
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
            scores.push(self.case(time, unit, counts_by_catalog(known.left().unwrap_or_default()), observed));
        }
        scores
    }

    fn case(&self, time: usize, unit: u32, mut positive: Vec<u32>, observed: f64) -> Exception {
        let catalogs = self.catalogs.count(time);
        let score_of = |catalogs: u32, positive: &[u32], observed: f64| {
            (self.formula)(&Empirical { catalogs, positive }, observed, self.catalogs.floor)
        };
        let score = score_of(catalogs, &positive, observed);
        let if_quiet = if observed > 0.0 { score_of(catalogs, &positive, 0.0) } else { score };
        if observed > 0.0 {
            let count = observed.ceil() as u32;
            positive.insert(positive.partition_point(|&other| other < count), count);
        }
        // A fair score does not depend on the number of catalogs, unless there is only one.
        let is_corrected = self.is_fair && catalogs > 1;
        let with_outcome_as_catalog =
            if is_corrected { score } else { score_of(catalogs.saturating_add(1), &positive, observed) };
        Exception { unit, observed, score, assumed: 0.0, if_quiet, with_outcome_as_catalog }
    }
}

/// The mean count of the catalogs in each unit that any of them reached.
pub fn catalog_means(
    catalogs: SyntheticCatalogs<'_>,
    time: usize,
    unit_of: impl Fn(u32) -> Option<u32>,
) -> Vec<CatalogMean> {
    let events = events_by_unit(catalogs.events(time), unit_of);
    let by_unit = events.chunk_by(|a, b| a.unit == b.unit).map(counts_by_catalog);
    by_unit.map(|positive| Empirical { catalogs: catalogs.count(time), positive: &positive }.mean()).collect()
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
