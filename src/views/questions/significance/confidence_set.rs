//! The Model Confidence Set.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Membership, Scope};
use crate::stats::Undefined;
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Ink, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Confidence set",
    topic: Topic::Significance,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The worst model is dropped again and again, until those that remain cannot be told apart. A model \
        is out if its p is small and another model is significantly better.",
    terms: &[guide::SET, guide::SIGNIFICANT, guide::REFERENCE],
};

pub struct ConfidenceSetView {
    standings: Arc<Standings>,
    set: Result<Vec<Membership>, Undefined>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(ConfidenceSetView::new(basis.standings()?, basis.scores()?.scope())))
}

impl Content for ConfidenceSetView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::of_models(&self.standings)
            .number("score", |model| self.standings.series.means[model])
            .number("p", |model| self.p(model))
            .flag("included", |model| self.includes(model))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("The set", self.set.as_ref().err().copied());
        caveats.extend(self.standings.scarcity().caveat().or_else(|| self.kept_despite_p()));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let mut remarks = Vec::from_iter(self.summary());
        remarks.extend(warnings(self.caveats()));
        let confidence = standings.level.confidence();
        Page {
            title: phrase!["Model Confidence Set"],
            caption: phrase![format!(
                "The set holds the best model with {confidence} confidence. \
                 A model is out if its p is at most {} and another beats it significantly.",
                standings.level
            )],
            figure: self.text_table().with_cursor_in(rows.at).into(),
            remarks,
            rows,
            ..Page::default()
        }
    }
}

impl ConfidenceSetView {
    pub fn new(standings: Arc<Standings>, scope: &Scope) -> Self {
        Self { set: scope.confidence_set(&standings.series), standings }
    }

    fn p(&self, model: usize) -> Option<f64> {
        Some(self.set.as_ref().ok()?[model].p)
    }

    fn includes(&self, model: usize) -> Option<bool> {
        Some(self.set.as_ref().ok()?[model].is_included)
    }

    pub fn membership(&self, model: usize) -> InkedText {
        match self.includes(model) {
            Some(true) => InkedText::from("in").strong(true),
            Some(false) => InkedText::new("out", Ink::Faint),
            None => InkedText::new(number::UNDEFINED, Ink::Faint),
        }
    }

    fn kept_despite_p(&self) -> Option<String> {
        let set = self.set.as_ref().ok()?;
        let level = self.standings.level.chance();
        let kept = self.standings.each().filter(|&model| set[model].is_included && set[model].p <= level);
        let names = kept.map(|model| self.standings.name(model)).join(", ");
        (!names.is_empty()).then(|| format!("Kept despite a small p, as no model is significantly better: {names}."))
    }

    fn text_table(&self) -> TextTable {
        let scores = number::column(&self.standings.series.means);
        let mut rows = Vec::new();
        for &model in &self.standings.ranking {
            let p = number::probability(self.p(model).unwrap_or(f64::NAN));
            rows.push(vec![
                self.standings.label(model),
                scores[model].as_str().into(),
                p.into(),
                self.membership(model),
            ]);
        }
        TextTable::new(["Model", "Score", "p", "Set"], rows)
    }

    fn summary(&self) -> Option<Phrase> {
        let set = self.set.as_ref().ok()?;
        let members = self.standings.ranking.iter().copied().filter(|&model| set[model].is_included);
        Some(phrase!["Could be the best: "].and(self.standings.names(members)))
    }
}
