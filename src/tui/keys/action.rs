//! What a key or a click can ask for.

use crate::report::Format;
use crate::tui::pane::Pane;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    StepPane(Direction),
    Open(Pane),
    ListPanes,
    ToggleModel(usize),
    ListModels,
    NextReference,
    NextScore,
    NextWeekday,
    NextAggregation,
    ToggleDisjoint,
    MovePeriod(Direction),
    StepYear(Direction),
    HalvePeriod,
    DoublePeriod,
    Ask(Question),
    ClearFilters,
    Undo,
    /// Moves the cursor by so many columns and rows.
    Move {
        right: isize,
        down: isize,
    },
    NextFocus,
    NextVariant,
    NextMix,
    ToggleDifferences,
    ToggleMultiples,
    ZoomIn,
    ZoomOut,
    /// Takes what is under the cursor.
    Choose,
    Dismiss,
    LeaveOut,
    BringBack,
    OnlyThis,
    AllModels,
    Save(Format),
    ShowCommand,
    NextGlyphs,
    ToggleMouse,
    Help,
    Reread,
    Repaint,
    Suspend,
    Quit,
    Interrupt,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Back,
    Forward,
}

/// What a prompt asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Period,
    Score,
    Derive,
    Options,
}

impl Question {
    pub fn title(self) -> &'static str {
        match self {
            Self::Period => "Time window",
            Self::Score => "Score",
            Self::Derive => "New model",
            Self::Options => "Options",
        }
    }

    pub fn examples(self) -> &'static str {
        match self {
            Self::Period => "2016-08-01 2016-12-31, or 2016, or 2016-08.. with an open end. Nothing means all.",
            Self::Score => "poisson, quadratic, patton:1.5, elementary:0.01, brier, log or rps",
            Self::Derive => {
                "NAME=scale(A,4), recalibrated(A), overconfident(A,1e-5,4), underconfident(A,1e-5,4), mean(A,B,C) or sma(A,B,C)"
            }
            Self::Options => "The selection as on the command line, such as --lag 3 --floor 1e-9 --seed 2 --rolling 90",
        }
    }
}
