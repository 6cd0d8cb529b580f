//! Whether the ranking survives when sequences of earthquakes are left out.

use crate::engine::Scope;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::standings::Standings;
use crate::views::page::{InkedText, Phrase, phrase};

pub struct Survival {
    /// How many are left out.
    sequences: usize,
    /// How the models fare with them.
    complete: Standings,
}

impl Survival {
    pub const INVITATION: &str = "Does the ranking survive without this sequence? Press x, or give --leave-out.";

    /// `None` if nothing is left out.
    pub fn new(scope: &Scope) -> Result<Option<Self>> {
        let sequences = scope.selection.left_out.len();
        if sequences == 0 {
            return Ok(None);
        }
        let selection = scope.selection.with_nothing_left_out();
        let complete = Standings::new(&scope.engine.scores(&selection, scope.cancel)?)?;
        Ok(Some(Self { sequences, complete }))
    }

    /// `reduced` are the standings without the sequences.
    pub fn remark(&self, reduced: &Standings) -> Phrase {
        if reduced.removal.is_some_and(|removal| removal.earthquakes.count == 0) {
            return phrase![
                InkedText::from("No earthquake was left out, so this says nothing of the ranking.").strong(true)
            ];
        }
        let now = &reduced.ranking;
        let before = &self.complete.ranking;
        let finding = if now == before {
            "the ranking survives"
        } else if now[0] == before[0] {
            "the best model stays, but the ranking changes"
        } else {
            "the best model changes"
        };
        let heading = InkedText::from(format!("Without {} {finding}: ", counted(self.sequences, "sequence")));
        let remark = phrase![heading.strong(true)].and(reduced.names(now.iter().copied()));
        if now == before {
            return remark;
        }
        remark.and(phrase!["; it was "]).and(self.complete.names(before.iter().copied()))
    }
}
