//! Which views have something to show for a study, as far as that can be told without computing them.

use super::View;
use crate::engine::{Aggregation, SelectedModels, Selection};
use crate::study::Study;

pub struct StudyOffer<'a> {
    study: &'a Study,
    has_several_models: bool,
    /// Among those that the selected models share.
    pub has_several_times: bool,
    has_several_places: bool,
    has_magnitudes: bool,
    has_ensemble: bool,
}

impl<'a> StudyOffer<'a> {
    pub fn new(study: &'a Study, selection: &Selection, selected_models: &SelectedModels) -> Self {
        let mut shared_times = (0..study.windows.len()).filter(|&time| selected_models.is_shared(study, time));
        let chosen = &selected_models.chosen;
        let mut derived =
            chosen.iter().filter_map(|model| selection.derived.get(model.checked_sub(study.models.len())?));
        Self {
            study,
            has_several_models: chosen.len() > 1,
            has_several_times: shared_times.nth(1).is_some(),
            has_several_places: study.grid.len() > 1 && selection.aggregation != Aggregation::All,
            has_magnitudes: selected_models.stored_in_use().any(|model| study.models[model].magnitudes.is_some()),
            has_ensemble: derived.any(|derived| derived.learns_weights()),
        }
    }

    pub fn has_something_for(&self, view: View) -> bool {
        use View::*;
        let has_its_subject = match view {
            Dm | ConfidenceSet | Autocorrelation | Nullcheck | Ranking => {
                self.has_several_models && self.has_several_times
            }
            Ttest | Wtest | Events => self.has_several_models,
            Timeline | Windows | Bias => self.has_several_times,
            Map => self.has_several_places,
            Magnitudes => self.has_magnitudes,
            Weights => self.has_ensemble && self.has_several_times,
            Summary | Scores | Murphy | Alarms | Reliability | Consistency | Parts | Decomposition | Info => true,
        };
        has_its_subject && view.refusal(self.study).is_none()
    }
}
