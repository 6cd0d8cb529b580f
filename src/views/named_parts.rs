//! On which parts of the Poisson score a model wins.

use itertools::Itertools;

use super::conclusion::in_a_row;
use super::standings::Standings;
use crate::engine::{ModelPair, PartSeries, ScoreParts};
use crate::stats::bias::Part;
use crate::stats::verdict::Level;

impl ScoreParts {
    /// Such as `wins significantly on place and trails on number`, of the pair's `model`.
    pub(super) fn account(&self, standings: &Standings, pair: ModelPair) -> String {
        // A single cell has no place to speak of.
        let parts = self.each().into_iter().filter(|own| standings.units > 1 || own.part != Part::Place).collect_vec();
        let mut clauses = Vec::new();
        for (verb, alike) in &parts.iter().chunk_by(|own| own.verb(pair, standings.level)) {
            clauses.push(format!("{verb} {}", in_a_row(alike.map(|own| format!("on {}", own.part.name())).collect())));
        }
        if clauses.len() < parts.len() { clauses.join(", and ") } else { in_a_row(clauses) }
    }
}

impl PartSeries<'_> {
    pub(super) fn differs_significantly(&self, pair: ModelPair, level: Level) -> bool {
        self.series.test(pair).is_ok_and(|test| test.is_significant(level))
    }

    fn verb(&self, pair: ModelPair, level: Level) -> &'static str {
        let is_ahead = self.series.means[pair.model] < self.series.means[pair.versus];
        match self.differs_significantly(pair, level) {
            _ if self.series.is_tie(pair) => "ties",
            true if is_ahead => "wins significantly",
            true => "loses significantly",
            false if is_ahead => "leads",
            false => "trails",
        }
    }
}
