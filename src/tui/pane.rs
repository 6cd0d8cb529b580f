//! What fills the screen: the overview, or one view.

use std::sync::LazyLock;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use ratatui::layout::Size;

use crate::engine::Selection;
use crate::views::View;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pane {
    Overview,
    View(View),
}

/// What must be computed to show a pane.
#[derive(Debug, Clone, PartialEq)]
pub struct PaneRequest {
    pub selection: Selection,
    pub pane: Pane,
    /// How often the study has been read again, so that a result for an older one is not taken for current.
    pub edition: usize,
}

impl Pane {
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Pane>> =
            LazyLock::new(|| [Pane::Overview].into_iter().chain(View::all().iter().copied().map(Pane::View)).collect());
        &ALL
    }

    pub(super) fn overview_fits(size: Size) -> bool {
        size.width >= 120 && size.height >= 34
    }

    /// The views whose results it shows.
    pub(super) fn views(self) -> Vec<View> {
        match self {
            Self::Overview => View::MAIN.into(),
            Self::View(view) => vec![view],
        }
    }

    /// The view that stands for it in exports.
    pub fn view(self) -> View {
        self.views()[0]
    }

    pub(super) fn title(self) -> &'static str {
        if self == Self::Overview { "Overview" } else { self.view().title() }
    }

    pub(super) fn purpose(self) -> String {
        if self == Self::Overview { "The five main views at once".into() } else { self.view().purpose() }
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
