//! Changing to a study that was read again, with as little else changing as can be.
//!
//! Models are followed by name, since their positions shift when others come or go.

use std::sync::Arc;

use itertools::Itertools;

use super::bookmark::Bookmark;
use super::explorer_state::{Freshness, State, seismicity};
use super::prompt::Overlay;
use crate::comparison::Comparison;
use crate::engine::{SelectedModels, Selection};
use crate::study::Study;
use crate::support::names;
use crate::support::text::counted;
use crate::views::page::{Figure, Target};

impl State {
    pub fn change_study(&mut self, comparison: Arc<Comparison>) {
        let study = comparison.study();
        let mut selection = fitted(&self.selection, study);
        let mut selected_models = match SelectedModels::new(study, &selection) {
            Ok(selected_models) => selected_models,
            Err(error) => return self.freshness = Freshness::Unreadable(error),
        };
        // By default the reference is the first model, which a newcomer must not displace.
        let reference = &self.selected_models.names[self.reference()];
        if let Some(at) = selected_models.chosen.iter().position(|&model| &selected_models.names[model] == reference)
            && at != selected_models.reference
        {
            selection.reference = Some(reference.clone());
            selected_models.reference = at;
        }

        self.pin_cursor();
        self.focus = self.focus.and_then(|model| selected_models.find(self.selected_models.names.get(model)?).ok());
        if let Some(Overlay::Models { row }) = &mut self.overlay {
            *row = selected_models.find(&self.selected_models.names[*row]).unwrap_or(0);
        }
        self.tell(self.news(study, &selected_models));
        self.history = self.history.iter().map(|earlier| fitted(earlier, study)).collect();
        self.seismicity = seismicity(study);
        self.selection = selection;
        self.selected_models = selected_models;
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
        self.bookmark = Some(Bookmark::new(self.pane, &page, &self.selected_models.names));
    }

    fn news(&self, study: &Study, selected_models: &SelectedModels) -> String {
        let times = counted(study.windows.len(), "issue time");
        let last = study.windows.starts[study.windows.len() - 1].brief();
        let mut news = format!("Read again: {times}, up to {last}.");
        for (word, these, without) in
            [("New", selected_models, &self.selected_models), ("Gone", &self.selected_models, selected_models)]
        {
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
