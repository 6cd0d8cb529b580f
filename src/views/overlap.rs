//! Earthquakes counted once, where overlapping windows count them several times.

use super::standings::Standings;
use crate::engine::{Evaluation, Occurrence};

/// The selected earthquakes. `None` if the outcomes count each once already, or if there is no catalog to tell.
pub fn separate_earthquakes(standings: &Standings, evaluation: &Evaluation) -> Option<Vec<Occurrence>> {
    if !standings.has_overlap() || evaluation.study().quakes.is_none() {
        return None;
    }
    Some(evaluation.occurrences())
}
