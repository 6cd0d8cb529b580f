//! Changing to a study that was read again, with as little else changing as can be.
//!
//! Models are followed by name, since their positions shift when others come or go.

use std::sync::Arc;

use itertools::Itertools;

use super::bookmark::Bookmark;
use super::explorer_state::{State, seismicity};
use super::freshness::Freshness;
use super::overlay::Overlay;
use crate::comparison::Comparison;
use crate::engine::{Roster, Selection};
use crate::study::Study;
use crate::support::names;
use crate::support::text::counted;
use crate::views::page::{Figure, Target};

impl State {
    pub fn change_study(&mut self, comparison: Arc<Comparison>) {
        let study = comparison.study();
        let mut selection = fitted(&self.selection, study);
        let mut roster = match Roster::new(study, &selection) {
            Ok(roster) => roster,
            Err(error) => return self.freshness = Freshness::Unreadable(error),
        };
        // By default the reference is the first model, which a newcomer must not displace.
        let reference = &self.roster.names[self.reference()];
        if let Some(at) = roster.chosen.iter().position(|&model| &roster.names[model] == reference)
            && at != roster.reference
        {
            selection.reference = Some(reference.clone());
            roster.reference = at;
        }

        self.pin_cursor();
        self.focus = self.focus.and_then(|model| roster.find(self.roster.names.get(model)?).ok());
        if let Some(Overlay::Models { row }) = &mut self.overlay {
            *row = roster.find(&self.roster.names[*row]).unwrap_or(0);
        }
        self.tell(self.news(study, &roster));
        self.history = self.history.iter().map(|earlier| fitted(earlier, study)).collect();
        self.seismicity = seismicity(study);
        self.selection = selection;
        self.roster = roster;
        self.comparison = comparison;
        self.edition += 1;
        self.freshness = Freshness::AsLastRead;
    }

    /// A cursor is a position in a list, or has a default that follows the data. Either would drift.
    fn pin_cursor(&mut self) {
        let Some(page) = self.page().filter(|_| !self.is_computing()) else { return };
        if let Some(Target::Time(time)) = page.target {
            self.viewpoint_mut().time = Some(time);
        }
        if let Figure::Tiles { tiles, front } = &page.figure
            && let Some(map) = tiles.get(*front).and_then(Figure::as_map)
        {
            self.viewpoint_mut().place = map.cursor;
        }
        self.bookmark = Some(Bookmark::new(self.pane, &page, &self.roster.names));
    }

    fn news(&self, study: &Study, roster: &Roster) -> String {
        let times = counted(study.windows.len(), "issue time");
        let last = study.windows.starts[study.windows.len() - 1].brief();
        let mut news = format!("Read again: {times}, up to {last}.");
        for (word, these, without) in [("New", roster, &self.roster), ("Gone", &self.roster, roster)] {
            let names = these.names.iter().filter(|name| !without.names.contains(name)).join(", ");
            if !names.is_empty() {
                news += &format!(" {word}: {names}.");
            }
        }
        news
    }
}

/// The selection without the models that the study lacks, and without those that were derived from them.
fn fitted(selection: &Selection, study: &Study) -> Selection {
    let mut known: Vec<String> = study.models.iter().map(|model| model.name.clone()).collect();
    let mut fitted = Selection { derived: Vec::new(), ..selection.clone() };
    for derived in &selection.derived {
        if !known.contains(&derived.name) && derived.parents.iter().all(|parent| names::find(&known, parent).is_ok()) {
            known.push(derived.name.clone());
            fitted.derived.push(derived.clone());
        }
    }
    fitted.models.retain(|name| names::find(&known, name).is_ok());
    fitted.reference.take_if(|name| names::find(&known, name).is_err());
    fitted
}
