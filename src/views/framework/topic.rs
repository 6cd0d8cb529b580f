//! The questions that users bring, by which the tabs, the lists, the help and the report group the views.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Overview,
    Best,
    Significance,
    Calibration,
    Where,
    When,
    Why,
    Data,
}

impl Topic {
    pub const ALL: [Self; 8] = [
        Self::Overview,
        Self::Best,
        Self::Significance,
        Self::Calibration,
        Self::Where,
        Self::When,
        Self::Why,
        Self::Data,
    ];

    /// The question in one word, for a tab.
    pub fn word(self) -> &'static str {
        match self {
            Self::Overview => "Overview",
            Self::Best => "Best",
            Self::Significance => "Significant",
            Self::Calibration => "Calibrated",
            Self::Where => "Where",
            Self::When => "When",
            Self::Why => "Why",
            Self::Data => "Data",
        }
    }

    pub fn question(self) -> &'static str {
        match self {
            Self::Overview => "What are the findings?",
            Self::Best => "Which model is best?",
            Self::Significance => "Is that significant?",
            Self::Calibration => "Are the models calibrated?",
            Self::Where => "Where does a model win?",
            Self::When => "When does a model win?",
            Self::Why => "Why does a model win?",
            Self::Data => "What was read?",
        }
    }
}
