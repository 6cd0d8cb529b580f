//! One matrix, read a few chunks at a time and kept in single precision if that loses nothing.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rayon::prelude::*;

use crate::input::contents::{CellList, Issue, ModelIssues, Rates, checked_count};
use crate::input::read::context::ReadContext;
use crate::input::resources::Turn;
use crate::input::text::{Chunk, Delimited, Dialect, LastLine, Record, Text, file_name};
use crate::study::Time;
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Half a unit in the ninth digit, which is as far as a printed 32-bit value can lie from the value itself.
const PRINTING_ERROR: f64 = 5.0001e-9;

pub struct MatrixReader<'a> {
    path: PathBuf,
    /// Errors of a file on its own are placed by the caller.
    in_folder: bool,
    dialect: Dialect,
    chunks: Box<dyn Iterator<Item = Result<Chunk>> + Send + 'a>,
    precision: MatrixPrecision,
    runs: usize,
    rows: Vec<Option<Rates>>,
}

#[derive(Clone, Copy, PartialEq)]
enum MatrixPrecision {
    /// The file's name says that the values have 32 bits.
    DeclaredSingle,
    /// They have, as long as each is a 32-bit value printed in full.
    PresumedSingle,
    Double,
}

impl<'a> MatrixReader<'a> {
    pub fn open(path: &Path, context: &'a ReadContext) -> Result<Self> {
        let text = Text::open(path, context.progress).and_then(Delimited::new).map_err(|error| error.in_file(path))?;
        Ok(Self { in_folder: true, ..Self::alone(path, text) })
    }

    pub fn alone(path: &Path, text: Delimited<'a>) -> Self {
        Self {
            path: path.into(),
            in_folder: false,
            dialect: text.dialect.clone(),
            chunks: Box::new(text.into_chunks()),
            precision: MatrixPrecision::of(path),
            runs: 0,
            rows: Vec::new(),
        }
    }

    pub fn placed(&self, error: Error) -> Error {
        if self.in_folder { error.in_file(&self.path) } else { error }
    }

    /// Reads on. `kept` has the time of each run, unless that is left out.
    pub fn advance(&mut self, cells: &CellList, kept: &[Option<Time>], context: &'a ReadContext) -> Result<Turn> {
        if self.dialect.columns != cells.grid.len() {
            return Err(mismatch(&counted(self.dialect.columns, "column"), cells.grid.len(), "cells"));
        }
        let chunks: Vec<Chunk> = self.chunks.by_ref().take(rayon::current_num_threads().div_ceil(4)).try_collect()?;
        if chunks.is_empty() {
            if self.runs != kept.len() {
                return Err(mismatch(&counted(self.runs, "row"), kept.len(), "times"));
            }
            return Ok(Turn::Finished);
        }
        let dialect = &self.dialect;
        let parsed: Vec<Result<Vec<Vec<f64>>>> = chunks.par_iter().map(|chunk| parse(dialect, chunk)).collect();
        for row in parsed.into_iter().flatten_ok() {
            let row = row?;
            let time = *kept.get(self.runs).ok_or_else(|| mismatch("more rows", kept.len(), "times"))?;
            if let Some(time) = time {
                // Every row has a say in the precision, and the first stands for those that are not wanted.
                let is_wanted = self.rows.is_empty() || context.wanted.has_time(time);
                let rates = match self.precision.as_single(&row) {
                    None if self.precision != MatrixPrecision::Double => return self.restart_in_double(context),
                    _ if !is_wanted => None,
                    Some(single) => Some(Rates::F32(context.store.keep(single)?)),
                    None => Some(Rates::F64(context.store.keep(row)?)),
                };
                self.rows.push(rates);
            }
            self.runs += 1;
        }
        Ok(Turn::Unfinished)
    }

    /// Starting again keeps equal values equal, which converting the earlier rows would not.
    fn restart_in_double(&mut self, context: &'a ReadContext) -> Result<Turn> {
        *self =
            Self { precision: MatrixPrecision::Double, in_folder: self.in_folder, ..Self::open(&self.path, context)? };
        Ok(Turn::Unfinished)
    }

    pub fn finish(self) -> ModelIssues {
        let issues = self.rows.into_iter().map(|rates| rates.map(Issue::from)).collect();
        ModelIssues { name: model_name(&self.path), issues }
    }
}

pub fn model_name(path: &Path) -> String {
    let stem = file_name::stem(path);
    let name = ["forecast_", "forecast-"].iter().find_map(|prefix| stem.strip_prefix(prefix)).unwrap_or(&stem);
    name.strip_suffix("_FP32").unwrap_or(name).into()
}

fn mismatch(found: &str, due: usize, what: &str) -> Error {
    Error::new(format!("the matrix has {found}, but {} {what} are listed", grouped(due)))
        .remedy("check that the file is whole, and that it belongs with these lists")
}

impl MatrixPrecision {
    fn of(path: &Path) -> Self {
        if file_name::stem(path).ends_with("_FP32") {
            Self::DeclaredSingle
        } else if path.is_file() {
            // A pipe could not be read again if the presumption failed.
            Self::PresumedSingle
        } else {
            Self::Double
        }
    }

    fn as_single(self, row: &[f64]) -> Option<Vec<f32>> {
        let tolerance = match self {
            // Only a value beyond the range of 32 bits lies this far from its nearest.
            Self::DeclaredSingle => 0.5,
            Self::PresumedSingle => PRINTING_ERROR,
            Self::Double => return None,
        };
        let fits = row.iter().all(|&value| (f64::from(value as f32) - value).abs() <= tolerance * value);
        fits.then(|| row.iter().map(|&value| value as f32).collect())
    }
}

pub fn parse(dialect: &Dialect, chunk: &Chunk) -> Result<Vec<Vec<f64>>> {
    let unterminated = LastLine::of(&chunk.bytes) == LastLine::Unterminated;
    let mut rows = Vec::new();
    dialect.each(chunk, |record| {
        let mut row = Vec::with_capacity(dialect.columns);
        for column in 0..dialect.columns {
            row.push(checked_count(record.number(column)?).map_err(|error| record.in_column(column, error))?);
        }
        rows.push(row);
        if unterminated && last_is_cut(record, dialect.columns) {
            return Err(Error::new("the last number is cut short").remedy("copy or download the file again"));
        }
        Ok(())
    })?;
    Ok(rows)
}

/// `2.5e-05` cut to `2.5e-0` is still a number, but not in the form that all the others have.
fn last_is_cut(record: &Record, columns: usize) -> bool {
    let lengths = (0..columns - 1).map(|column| record.field(column).len());
    record.field(0).contains(&b'e')
        && lengths.min().is_some_and(|least| record.field(columns - 1).len() < least && least >= 9)
}
