//! What the user is told about the reading.

/// The text is for people. Code goes by the variant alone.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Remark {
    /// A choice that was made while reading.
    Note(String),
    /// A sign that the input is not what was meant.
    Warning(String),
    /// A note that `--horizon` answers.
    AssumedHorizon(String),
    /// A warning that `--observed-until` answers.
    EarlyCatalogEnd(String),
}

/// In the order in which they came up. One may come up for many files.
pub type Remarks = Vec<Remark>;

impl Remark {
    /// Converted files keep remarks as text alone, so these openings are part of their format.
    pub const ASSUMED_HORIZON: &str = "The horizon is assumed";
    pub const EARLY_CATALOG_END: &str = "The catalog seems to end";

    pub fn of_stored_note(text: String) -> Self {
        if text.starts_with(Self::ASSUMED_HORIZON) { Self::AssumedHorizon(text) } else { Self::Note(text) }
    }

    pub fn of_stored_warning(text: String) -> Self {
        if text.starts_with(Self::EARLY_CATALOG_END) { Self::EarlyCatalogEnd(text) } else { Self::Warning(text) }
    }
}
