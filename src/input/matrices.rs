//! The OEF-Italy layout: for each model a text matrix with a row for each run and a column for each cell.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::context::Context;
use super::file_name;
use super::lists::{self, Cells, Points};
use super::parallel::in_turns;
use super::part::{Issue, Issues, Part, Rates, Window, checked_count};
use super::text::{Chunk, Delimited, Dialect, Record, Text};
use crate::study::{Span, Time};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

const TIMES: &str = "meta_rows_dates.csv";
const CELLS: &str = "meta_columns_cells.csv";
/// Half a unit in the ninth digit, which is as far as a printed 32-bit value can lie from the value itself.
const PRINTING_ERROR: f64 = 5.0001e-9;

fn list(folder: &Path, name: &str) -> Option<PathBuf> {
    ["", ".gz", ".xz", ".zst"].iter().map(|packed| folder.join(format!("{name}{packed}"))).find(|path| path.is_file())
}

pub fn is_folder(folder: &Path) -> bool {
    list(folder, TIMES).or_else(|| list(folder, CELLS)).is_some()
}

pub fn is_list(path: &Path) -> bool {
    file_name::stem(path).starts_with("meta_")
}

pub fn is_matrix(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_output = file_name::ends_in(path, &["parquet", "arrow", "json", "xml"]);
    // Exported views land beside the matrices, and they all begin with a header.
    let starts_with_word = || {
        Text::open(path, &Default::default())
            .is_ok_and(|text| text.initial().is_some_and(|first| first.is_ascii_alphabetic()))
    };
    path.is_file() && !is_list(path) && !is_output && (name.contains(".dat") || !starts_with_word())
}

/// Whether a file on its own is a matrix: one from a matrix folder, or one that fits `--cells` and `--times`.
pub fn fits(text: &Delimited, context: &Context) -> bool {
    let by_options = context.times.and(context.cells).is_some_and(|cells| cells.grid.len() == text.dialect.columns);
    text.header().is_empty() && (by_options || text.path.parent().is_some_and(is_folder))
}

pub fn read_alone(path: &Path, text: Delimited, context: &Context) -> Result<Part> {
    read(path.parent().unwrap_or(path), vec![Matrix::new(path, text, false)], context)
}

pub fn read_folder(folder: &Path, files: &[PathBuf], context: &Context) -> Result<Part> {
    read(folder, files.iter().map(|path| Matrix::open(path, context)).try_collect()?, context)
}

fn read<'a>(folder: &Path, mut matrices: Vec<Matrix<'a>>, context: &'a Context) -> Result<Part> {
    let reading = context.reading;
    let own_cells = list(folder, CELLS).map(|path| lists::cells(&path, Points::Centres, reading)).transpose()?;
    let own_times = list(folder, TIMES).map(|path| lists::times(&path, reading)).transpose()?;
    let lacking = |name, option| {
        Error::new(format!("{name} is missing")).in_file(folder).remedy(format!("add it, or give {option}"))
    };
    let cells = own_cells.as_ref().or(context.cells).ok_or_else(|| lacking(CELLS, "--cells"))?;
    let times = own_times.as_deref().or(context.times).ok_or_else(|| lacking(TIMES, "--times"))?;
    let kept = if reading.all_runs { vec![true; times.len()] } else { regular_runs(times) };
    let starts = times.iter().zip(&kept).filter(|(_, kept)| **kept).map(|(&start, _)| start).collect_vec();
    context
        .store
        .expect_rows((4 * starts.len() * cells.grid.len() * matrices.len()) as u64)
        .map_err(|error| error.in_file(folder))?;

    in_turns(&mut matrices, |matrix| matrix.step(cells, &kept, context).map_err(|error| matrix.placed(error)))?;
    let windows = starts.iter().map(|&start| Window { start, end: None }).collect();
    let models = matrices.into_iter().map(Matrix::finish).collect();
    let mut part = Part::new("text matrices", Arc::clone(&cells.grid), windows, models);
    part.origin.cell_size_assumed = cells.locator.is_none();
    if starts.len() < times.len() {
        let extra = counted(times.len() - starts.len(), "extra run");
        part.remarks.notes.push(format!("Left out {extra} during a day; --all-runs keeps them."));
    }
    Ok(part)
}

/// Which runs are the first at the usual time of day.
fn regular_runs(times: &[Time]) -> Vec<bool> {
    let of_day = |time: &Time| time.0.rem_euclid(Span::DAY.0);
    let usual = times.iter().map(of_day).counts().into_iter().max_by_key(|&(of_day, count)| (count, Reverse(of_day)));
    let mut seen = HashSet::new();
    times.iter().map(|time| usual.is_some_and(|(usual, _)| of_day(time) == usual) && seen.insert(time)).collect()
}

/// A matrix that is being read, a few chunks at a time.
struct Matrix<'a> {
    path: PathBuf,
    /// Errors of a file on its own are placed by the caller.
    in_folder: bool,
    dialect: Dialect,
    chunks: Box<dyn Iterator<Item = Result<Chunk>> + Send + 'a>,
    precision: Precision,
    runs: usize,
    rows: Vec<Rates>,
}

#[derive(Clone, Copy, PartialEq)]
enum Precision {
    /// The file's name says that the values have 32 bits.
    Declared,
    /// They have, as long as each is a 32-bit value printed in full.
    Presumed,
    Double,
}

impl<'a> Matrix<'a> {
    fn open(path: &Path, context: &'a Context) -> Result<Self> {
        let text = Text::open(path, context.progress).and_then(Delimited::new);
        Ok(Self::new(path, text.map_err(|error| error.in_file(path))?, true))
    }

    fn new(path: &Path, text: Delimited<'a>, in_folder: bool) -> Self {
        let precision = if file_name::stem(path).ends_with("_FP32") {
            Precision::Declared
        } else if path.is_file() {
            // A pipe could not be read again if the presumption failed.
            Precision::Presumed
        } else {
            Precision::Double
        };
        let (dialect, chunks) = text.into_chunks();
        Self { path: path.into(), in_folder, dialect, chunks: Box::new(chunks), precision, runs: 0, rows: Vec::new() }
    }

    fn placed(&self, error: Error) -> Error {
        if self.in_folder { error.in_file(&self.path) } else { error }
    }

    /// Reads on, and tells whether there is more.
    fn step(&mut self, cells: &Cells, kept: &[bool], context: &'a Context) -> Result<bool> {
        let mismatch = |found: &str, due: usize, what: &str| {
            Error::new(format!("the matrix has {found}, but {} {what} are listed", grouped(due)))
                .remedy("check that the file is whole, and that it belongs with these lists")
        };
        if self.dialect.columns != cells.grid.len() {
            return Err(mismatch(&counted(self.dialect.columns, "column"), cells.grid.len(), "cells"));
        }
        let chunks: Vec<Chunk> = self.chunks.by_ref().take(rayon::current_num_threads().div_ceil(4)).try_collect()?;
        if chunks.is_empty() {
            return if self.runs == kept.len() {
                Ok(false)
            } else {
                Err(mismatch(&counted(self.runs, "row"), kept.len(), "times"))
            };
        }
        let (dialect, precision) = (&self.dialect, self.precision);
        let parsed: Vec<Result<Vec<Vec<f64>>>> = chunks.par_iter().map(|chunk| rows(dialect, chunk)).collect();
        for row in parsed.into_iter().flatten_ok() {
            let row = row?;
            if *kept.get(self.runs).ok_or_else(|| mismatch("more rows", kept.len(), "times"))? {
                self.rows.push(match precision.narrow(&row) {
                    Some(narrow) => Rates::F32(context.store.keep(narrow)?),
                    None if precision == Precision::Double => Rates::F64(context.store.keep(row)?),
                    // Starting again keeps equal values equal, which widening the earlier rows would not.
                    None => {
                        *self = Self {
                            precision: Precision::Double,
                            in_folder: self.in_folder,
                            ..Self::open(&self.path, context)?
                        };
                        return Ok(true);
                    }
                });
            }
            self.runs += 1;
        }
        Ok(true)
    }

    fn finish(self) -> Issues {
        let stem = file_name::stem(&self.path);
        let name = stem.strip_prefix("forecast_").unwrap_or(&stem);
        let name = name.strip_suffix("_FP32").unwrap_or(name).into();
        Issues { name, issues: self.rows.into_iter().map(|rates| Some(Issue::from(rates))).collect() }
    }
}

impl Precision {
    fn narrow(self, row: &[f64]) -> Option<Vec<f32>> {
        let tolerance = match self {
            // Only a value beyond the range of 32 bits lies this far from its nearest.
            Self::Declared => 0.5,
            Self::Presumed => PRINTING_ERROR,
            Self::Double => return None,
        };
        let fits = |&value: &f64| (f64::from(value as f32) - value).abs() <= tolerance * value;
        row.iter().all(fits).then(|| row.iter().map(|&value| value as f32).collect())
    }
}

fn rows(dialect: &Dialect, chunk: &Chunk) -> Result<Vec<Vec<f64>>> {
    let unterminated = chunk.bytes.last().is_some_and(|last| !last.is_ascii_whitespace());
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
