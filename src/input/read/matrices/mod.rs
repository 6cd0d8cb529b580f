//! The OEF-Italy layout: for each model a text matrix with a row for each run and a column for each cell.

mod reader;
mod rows;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use self::reader::{MatrixReader, model_name};
use crate::input::contents::{FileContents, ForecastWindow, Ledger, ListedPoints, ModelIssues, Precision};
use crate::input::find::matrix_folder;
use crate::input::find::matrix_folder::{CELLS, TIMES};
use crate::input::read::context::ReadContext;
use crate::input::read::lists;
use crate::input::resources::in_turns;
use crate::input::text::Delimited;
use crate::study::{Span, Time};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Whether a file on its own is a matrix: one from a matrix folder, or one that fits `--cells` and `--times`.
pub fn fits(text: &Delimited, context: &ReadContext) -> bool {
    let by_options = context.times.and(context.cells).is_some_and(|cells| cells.grid.len() == text.dialect.columns);
    text.header().is_empty() && (by_options || text.path.parent().is_some_and(matrix_folder::is_folder))
}

pub fn read_alone(path: &Path, text: Delimited, context: &ReadContext) -> Result<FileContents> {
    read(path.parent().unwrap_or(path), vec![MatrixReader::alone(path, text)], context)
}

pub fn read_folder(folder: &Path, files: &[PathBuf], context: &ReadContext) -> Result<FileContents> {
    let wanted = files.iter().filter(|path| context.wanted.has_model(&model_name(path)));
    let mut contents = read(folder, wanted.map(|path| MatrixReader::open(path, context)).try_collect()?, context)?;
    for (position, path) in files.iter().enumerate() {
        let name = model_name(path);
        let is_skipped = !context.wanted.has_model(&name);
        contents.account.skipped.push(is_skipped.then_some(Precision::Single));
        if is_skipped {
            contents.models.insert(position, ModelIssues { name, issues: vec![None; contents.windows.len()] });
        }
    }
    Ok(contents)
}

fn read<'a>(folder: &Path, mut matrices: Vec<MatrixReader<'a>>, context: &'a ReadContext) -> Result<FileContents> {
    let reading = context.reading;
    let own_cells = matrix_folder::list(folder, CELLS)
        .map(|path| lists::cells(&path, ListedPoints::Centres, reading))
        .transpose()?;
    let own_times = matrix_folder::list(folder, TIMES).map(|path| lists::times(&path, reading)).transpose()?;
    let cells = own_cells.as_ref().or(context.cells).ok_or_else(|| lacking(folder, CELLS, "--cells"))?;
    let times = own_times
        .as_ref()
        .map(|listed| &listed.times[..])
        .or(context.times)
        .ok_or_else(|| lacking(folder, TIMES, "--times"))?;
    let kept = if reading.all_runs { vec![true; times.len()] } else { regular_runs(times) };
    let kept = kept.into_iter().zip(times).map(|(is_kept, &time)| is_kept.then_some(time)).collect_vec();
    let windows = kept.iter().flatten().map(|&start| ForecastWindow { start, end: None }).collect_vec();
    let wanted_rows = windows.iter().filter(|window| context.wanted.has_time(window.start)).count();
    let least_bytes = size_of::<f32>() * wanted_rows * cells.grid.len() * matrices.len();
    context.store.expect_rows(least_bytes as u64).map_err(|error| error.in_file(folder))?;

    in_turns(&mut matrices, |matrix| matrix.advance(cells, &kept, context).map_err(|error| matrix.placed(error)))?;
    let extra_runs = times.len() - windows.len();
    let models = matrices.into_iter().map(MatrixReader::finish).collect();
    let mut contents =
        FileContents::new("text matrices", Arc::clone(&cells.grid), windows, models, &Ledger::without_parts());
    contents.account.inherit_from(cells);
    contents.remarks.absorb(cells.remarks.clone());
    contents.remarks.absorb(own_times.map(|listed| listed.remarks).unwrap_or_default());
    if extra_runs > 0 {
        let extra = counted(extra_runs, "extra run");
        contents.remarks.notes.push(format!("Left out {extra} during a day; --all-runs keeps them."));
    }
    Ok(contents)
}

fn lacking(folder: &Path, list: &str, option: &str) -> Error {
    Error::new(format!("{list} is missing")).in_file(folder).remedy(format!("add it, or give {option}"))
}

/// Which runs are the first at the usual time of day.
fn regular_runs(times: &[Time]) -> Vec<bool> {
    let counts = times.iter().map(micros_of_day).counts();
    let usual = counts.keys().copied().max_by_key(|micros| (counts[micros], Reverse(*micros)));
    let mut seen = HashSet::new();
    times.iter().map(|time| Some(micros_of_day(time)) == usual && seen.insert(time)).collect()
}

fn micros_of_day(time: &Time) -> i64 {
    time.0.rem_euclid(Span::DAY.0)
}
