//! Earthquakes counted once, where overlapping windows count them several times.

use super::page::number;
use super::standings::Standings;
use crate::engine::{EarthquakeCount, Evaluation, Occurrence};

/// The selected earthquakes. `None` if the outcomes count each once already, or if there is no catalog to tell.
pub fn separate_earthquakes(standings: &Standings, evaluation: &Evaluation) -> Option<Vec<Occurrence>> {
    if !standings.has_overlap() || evaluation.study().quakes.is_none() {
        return None;
    }
    Some(evaluation.occurrences())
}

/// The earthquakes first, and beside them the sum of the outcomes.
pub fn beside_their_sum(earthquakes: EarthquakeCount, observed: f64) -> String {
    format!("{earthquakes} ({} over overlapping windows)", number::count(observed))
}
