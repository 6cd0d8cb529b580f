//! What fills the screen: the overview, or one view.

use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use ratatui::layout::Size;

use crate::engine::{SelectedModels, Selection};
use crate::study::{Quantity, Study};
use crate::views::{Guide, OVERVIEW_GUIDE, StudyOffer, Topic, View};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pane {
    Overview,
    View(View),
}

/// After the overview, `Tab` stops once at each of these. The key for variants leads on through its views.
const SHARED_PANES: [&[View]; 11] = {
    use View::*;
    [
        &[Summary],
        &[Scores],
        &[Murphy, Alarms],
        &[Dm, Ttest, Wtest, ConfidenceSet, Autocorrelation, Nullcheck],
        &[Reliability],
        &[Consistency, Bias, Windows, Magnitudes],
        &[Map],
        &[Timeline, Ranking, Weights],
        &[Events],
        &[Parts, Decomposition],
        &[Info],
    ]
};

/// What must be computed to show a pane.
#[derive(Debug, Clone, PartialEq)]
pub struct PaneRequest {
    pub selection: Selection,
    pub pane: Pane,
    pub views: Vec<View>,
    /// How often the study has been read again, so that a result for an older one is not taken for current.
    pub edition: usize,
}

impl Pane {
    /// In the order of their topics.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Pane>> = LazyLock::new(|| {
            let views = SHARED_PANES.into_iter().flatten().copied();
            [Pane::Overview].into_iter().chain(views.map(Pane::View)).collect()
        });
        &ALL
    }

    /// The views that take turns in this pane.
    pub(super) fn shared_by(self) -> &'static [View] {
        let Self::View(view) = self else { return &[] };
        SHARED_PANES.into_iter().find(|views| views.contains(&view)).unwrap_or_default()
    }

    pub(super) fn overview_fits(size: Size) -> bool {
        size.width >= 120 && size.height >= 34
    }

    /// The views whose results it shows.
    pub(super) fn views(self, study: &Study, selection: &Selection, selected_models: &SelectedModels) -> Vec<View> {
        if let Self::View(view) = self {
            return vec![view];
        }
        let offer = StudyOffer::new(study, selection, selected_models);
        let has_map = offer.has_something_for(View::Map) && study.grid.cells().is_some();
        if study.quantity == Quantity::Likelihoods {
            let last_two = if has_map { [View::Timeline, View::Map] } else { [View::Ranking, View::Timeline] };
            return [[View::Scores, View::Dm, View::Parts].as_slice(), &last_two].concat();
        }
        let last = if has_map { View::Map } else { View::Timeline };
        let test = if offer.has_several_times || View::Ttest.refusal(study).is_some() { View::Dm } else { View::Ttest };
        vec![View::Scores, test, View::Murphy, View::Reliability, last]
    }

    /// The view that stands for it in exports.
    pub fn view(self) -> View {
        if let Self::View(view) = self { view } else { View::Scores }
    }

    pub(super) fn topic(self) -> Topic {
        if self == Self::Overview { Topic::Overview } else { self.view().topic() }
    }

    pub(super) fn guide(self) -> &'static Guide {
        if self == Self::Overview { &OVERVIEW_GUIDE } else { self.view().guide() }
    }

    pub(super) fn title(self) -> &'static str {
        if self == Self::Overview { "Overview" } else { self.view().title() }
    }

    pub(super) fn purpose(self) -> String {
        if self == Self::Overview { "The main views at once".into() } else { self.view().purpose() }
    }
}

impl ValueEnum for Pane {
    fn value_variants<'a>() -> &'a [Self] {
        Self::all()
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Overview => Some(PossibleValue::new("overview").help(self.purpose())),
            Self::View(view) => view.to_possible_value(),
        }
    }
}
