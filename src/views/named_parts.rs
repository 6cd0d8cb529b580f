//! The parts of the Poisson score by name, and on which of them a model wins.

use itertools::Itertools;

use super::conclusion::in_a_row;
use super::standings::Standings;
use crate::engine::{ModelPair, ScoreParts, ScoreSeries};
use crate::stats::verdict::Level;

/// A single cell has no such part to speak of.
const PLACE: &str = "place";

pub struct NamedPart<'a> {
    pub name: &'static str,
    pub series: &'a ScoreSeries,
}

impl ScoreParts {
    /// The parts that there are.
    pub(super) fn named(&self) -> Vec<NamedPart<'_>> {
        let mut parts =
            vec![NamedPart { name: "number", series: &self.number }, NamedPart { name: PLACE, series: &self.place }];
        parts.extend(self.magnitude.iter().map(|series| NamedPart { name: "magnitude", series }));
        parts
    }

    /// Such as `wins significantly on place and loses on number`, of the pair's `model`.
    pub(super) fn account(&self, standings: &Standings, pair: ModelPair) -> String {
        let parts = self.named().into_iter().filter(|part| standings.units > 1 || part.name != PLACE).collect_vec();
        let mut clauses = Vec::new();
        for (verb, alike) in &parts.iter().chunk_by(|part| part.verb(pair, standings.level)) {
            clauses.push(format!("{verb} {}", in_a_row(alike.map(|part| format!("on {}", part.name)).collect())));
        }
        if clauses.len() < parts.len() { clauses.join(", and ") } else { in_a_row(clauses) }
    }
}

impl NamedPart<'_> {
    pub fn differs_significantly(&self, pair: ModelPair, level: Level) -> bool {
        self.series.test(pair).is_ok_and(|test| test.is_significant(level))
    }

    fn verb(&self, pair: ModelPair, level: Level) -> String {
        if self.series.is_tie(pair) {
            return "ties".into();
        }
        let verb = if self.series.means[pair.model] < self.series.means[pair.versus] { "wins" } else { "loses" };
        if self.differs_significantly(pair, level) { format!("{verb} significantly") } else { verb.into() }
    }
}
