//! One `TERM=NAME` of `--likelihood-columns`.

use std::fmt::{self, Display};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::study::Term;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct TermColumn {
    pub term: Term,
    pub column: String,
}

impl FromStr for TermColumn {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (word, column) = text.split_once('=').unwrap_or_default();
        match Term::ALL.into_iter().find(|term| term.to_string().eq_ignore_ascii_case(word.trim())) {
            Some(term) if !column.trim().is_empty() => Ok(Self { term, column: column.trim().into() }),
            _ => Err("write TERM=NAME, like total=LL, with one of the terms total, time, place and magnitude".into()),
        }
    }
}

impl Display for TermColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.term, self.column)
    }
}

impl TryFrom<String> for TermColumn {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<TermColumn> for String {
    fn from(choice: TermColumn) -> Self {
        choice.to_string()
    }
}
