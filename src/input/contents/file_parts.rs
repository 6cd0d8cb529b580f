//! The named parts of a file, and which of them its reader has taken.
//!
//! No `FileContents` can be made without these, and what was never taken is then named to the user. So a reader
//! that forgets a column causes a remark, and not a quiet change of the result.

use itertools::Itertools;
use polars::prelude::PlIndexMap;

use super::remarks::{Remark, Remarks};
use crate::input::text::names;
use crate::support::text::grouped;

const MOST_NAMED: usize = 12;

#[derive(Debug, Clone)]
pub struct FileParts {
    /// What the parts are, as a sentence starts: "Columns".
    kind: &'static str,
    parts: Vec<FilePart>,
    advice: Option<&'static str>,
}

#[derive(Debug, Clone)]
struct FilePart {
    /// As a message shows it.
    label: String,
    is_taken: bool,
}

impl FileParts {
    /// For bare numbers, all of which are read.
    pub fn without_parts() -> Self {
        Self { kind: "Parts", parts: Vec::new(), advice: None }
    }

    pub fn new(kind: &'static str, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let parts = names.into_iter().map(|name| FilePart { label: format!("`{}`", name.as_ref()), is_taken: false });
        Self { kind, parts: parts.collect(), advice: None }
    }

    /// The row numbers that pandas and R put first say nothing, and count as taken.
    pub fn of_columns(header: &[String]) -> Self {
        let mut file_parts = Self::new("Columns", header);
        for (column, name) in header.iter().enumerate() {
            if column == 0 && names::is_index(name, column) || name.starts_with("__index_level_") {
                file_parts.take([column]);
            } else if name.is_empty() {
                file_parts.parts[column].label = format!("number {}, which has no name", column + 1);
            }
        }
        file_parts
    }

    /// For parts that are met while the file is read. Each name says whether it was taken.
    pub fn of_met(kind: &'static str, met: &PlIndexMap<String, bool>) -> Self {
        let mut file_parts = Self::new(kind, met.keys());
        file_parts.take(met.values().positions(|&is_taken| is_taken));
        file_parts
    }

    pub fn called(self, kind: &'static str) -> Self {
        Self { kind, ..self }
    }

    /// Makes a warning of the note, for a format in which a part that is left over is likely to hold rates.
    pub fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }

    pub fn take(&mut self, positions: impl IntoIterator<Item = usize>) {
        for position in positions {
            if let Some(part) = self.parts.get_mut(position) {
                part.is_taken = true;
            }
        }
    }

    /// The positions of the parts that have not been taken.
    pub fn left(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().positions(|part| !part.is_taken)
    }

    pub fn remarks(&self) -> Remarks {
        let left = self.left().map(|position| &self.parts[position].label).unique().collect_vec();
        let mut remarks = Remarks::new();
        if left.is_empty() {
            return remarks;
        }
        let mut names = left.iter().take(MOST_NAMED).join(", ");
        if left.len() > MOST_NAMED {
            names += &format!(" and {} more", grouped(left.len() - MOST_NAMED));
        }
        let sentence = format!("{} that are not used: {names}.", self.kind);
        match self.advice {
            Some(advice) => remarks.push(Remark::Warning(format!("{sentence} {advice}"))),
            None => remarks.push(Remark::Note(sentence)),
        }
        remarks
    }
}
