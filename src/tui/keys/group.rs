//! The headings under which the help lists the keys.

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
