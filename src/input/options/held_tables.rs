//! Tables in memory that stand in for the files of options such as `--catalog`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use polars::prelude::DataFrame;

use crate::input::text::Text;
use crate::support::{Progress, Result};

/// Each table has a made-up path, such as `<catalog>`, by which options and messages name it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct HeldTables(BTreeMap<PathBuf, DataFrame>);

impl HeldTables {
    /// Keeps a table, and returns its path.
    pub fn hold(&mut self, name: &str, table: DataFrame) -> PathBuf {
        let path = stand_in(name);
        self.0.insert(path.clone(), table);
        path
    }

    pub(in crate::input) fn get(&self, path: &Path) -> Option<&DataFrame> {
        self.0.get(path)
    }

    /// The text of the table that has this path, or else of the file.
    pub(in crate::input) fn text<'a>(&self, path: &Path, progress: &'a Progress) -> Result<Text<'a>> {
        match self.get(path) {
            Some(table) => Text::of_frame(path, table),
            None => Text::open(path, progress),
        }
    }
}

/// The path of something that is in no file.
pub fn stand_in(name: &str) -> PathBuf {
    format!("<{name}>").into()
}
