//! What the first of a model's files or datasets tells of the later ones, so that those need not be read.

use std::sync::Arc;

use super::context::ReadContext;
use crate::input::contents::{FileContents, FileParts, ForecastWindow, ModelIssues, SyntheticSummary};

/// Contents without their forecast and their window.
pub struct FileTemplate(FileContents);

impl FileTemplate {
    /// `first` has one model and one window. There is no template if the study depends on what each file holds.
    pub fn of(first: &FileContents, context: &ReadContext) -> Option<Self> {
        let reading = context.reading;
        // What the options leave open is taken from all synthetic catalogs together.
        let is_pooled = first
            .facts
            .synthetic_catalogs
            .is_some_and(|summary| summary.given_count.is_none() || reading.min_mag.is_none());
        if is_pooled || reading.common_cells {
            return None;
        }
        Some(Self(emptied(first, Vec::new())))
    }

    pub fn is_of_synthetic_catalogs(&self) -> bool {
        self.0.facts.synthetic_catalogs.is_some()
    }

    /// What stands for the forecast of another window.
    pub fn stand_in(&self, window: ForecastWindow) -> FileContents {
        emptied(&self.0, vec![window])
    }
}

fn emptied(original: &FileContents, windows: Vec<ForecastWindow>) -> FileContents {
    let model = ModelIssues { name: original.models[0].name.clone(), issues: vec![None; windows.len()] };
    let mut contents = FileContents::new(
        original.format,
        Arc::clone(&original.grid),
        windows,
        vec![model],
        &FileParts::without_parts(),
    );
    contents.limits = original.limits.clone();
    contents.facts = original.facts.clone();
    contents.facts.synthetic_catalogs = original.facts.synthetic_catalogs.map(SyntheticSummary::without_events);
    contents
}
