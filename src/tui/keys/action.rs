//! What a key or a click can ask for.

use crate::engine::Derivation;
use crate::report::Format;
use crate::stats::Score;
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
    StepMagnitude(Direction),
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

    pub fn examples(self) -> String {
        match self {
            Self::Period => "2016-08-01 2016-12-31, or 2016, or 2016-08.. with an open end. Nothing means all.".into(),
            Self::Score => Score::listed("or"),
            Self::Derive => format!("NAME={}", Derivation::EXAMPLES),
            Self::Options => {
                "The selection as on the command line, such as --lag 3 --floor 1e-9 --seed 2 --level 0.05".into()
            }
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyGroup {
    Questions,
    Cursor,
    Models,
    Cases,
    Program,
}

impl KeyGroup {
    pub const ALL: [Self; 5] = [Self::Cursor, Self::Questions, Self::Models, Self::Cases, Self::Program];

    pub fn title(self) -> &'static str {
        match self {
            Self::Cursor => "In this pane",
            Self::Questions => "Ask a question",
            Self::Models => "Choose models and score",
            Self::Cases => "Choose times and earthquakes",
            Self::Program => "Files and screen",
        }
    }
}
