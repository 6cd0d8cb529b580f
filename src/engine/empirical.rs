//! Scores of catalog-based forecasts under their own distribution.

use itertools::{EitherOrBoth, Itertools};

use super::index::Exception;
use crate::stats::Score;
use crate::stats::counts::Empirical;
use crate::study::{Case, Simulations};

/// The score of every unit with a simulated or an observed earthquake. All others score zero.
pub fn scores(
    simulations: &Simulations,
    unit_of: impl Fn(u32) -> Option<u32>,
    observed: &[Case],
    score: Score,
    floor: f64,
) -> Vec<Exception> {
    let events = simulations.events.iter().filter_map(|&(cell, catalog)| Some((unit_of(cell)?, catalog)));
    let events: Vec<(u32, u32)> = events.sorted_unstable().collect();
    let simulated = events.chunk_by(|a, b| a.0 == b.0).map(|unit| {
        let counts = unit.chunk_by(|a, b| a == b).map(|catalog| catalog.len() as u32);
        (unit[0].0, counts.sorted_unstable().collect_vec())
    });
    let units = simulated.merge_join_by(observed, |(unit, _), case| unit.cmp(&case.cell));
    let scored = units.map(|known| {
        let (unit, positive, observed) = match known {
            EitherOrBoth::Both((unit, positive), case) => (unit, positive, case.observed),
            EitherOrBoth::Left((unit, positive)) => (unit, positive, 0.0),
            EitherOrBoth::Right(case) => (case.cell, Vec::new(), case.observed),
        };
        let counts = Empirical { catalogs: simulations.count.max(1), positive: &positive };
        Exception { unit, observed, score: counts.score(score, observed, floor), assumed: 0.0 }
    });
    scored.collect()
}
