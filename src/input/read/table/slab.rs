//! Some rows of a table with typed columns, as their container has decoded them.

use std::path::{Path, PathBuf};

use polars::prelude::Series;

use super::batch::NameColumn;
use super::typed_column::TypedColumn;
use crate::support::{Error, Result};

/// Consecutive rows. Columns that the table does not use may be left out, and so may idle ones without gaps.
pub struct Slab {
    pub columns: Vec<Option<Series>>,
    pub rows: usize,
    pub first_row: usize,
    pub mapped: bool,
    /// The file, if the table has several.
    pub part: Option<PathBuf>,
}

impl Slab {
    pub fn new(columns: Vec<Option<Series>>, rows: usize, first_row: usize) -> Self {
        Self { columns, rows, first_row, mapped: false, part: None }
    }

    pub fn column(&self, index: usize) -> Result<TypedColumn<'_>> {
        let series =
            self.columns.get(index).and_then(Option::as_ref).ok_or_else(|| Error::new("a column is missing"))?;
        Ok(TypedColumn { series, first_row: self.first_row })
    }

    pub fn names(&self, index: Option<usize>) -> Result<NameColumn> {
        match index {
            Some(index) => self.column(index)?.names(),
            None => Ok(NameColumn::default()),
        }
    }
}

pub fn in_part(error: Error, part: Option<&Path>) -> Error {
    match part {
        Some(path) => error.in_file(path),
        None => error,
    }
}
