//! The OEF-Italy layout: for each model a text matrix with a row for each run and a column for each cell.

mod reader;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use self::reader::{MatrixReader, model_name};
use super::context::ReadContext;
use super::lists::{self, TimeList};
use crate::input::contents::{
    CellList, FileContents, FileParts, ForecastFormat, ForecastWindow, ListedPoints, ModelIssues, Precision, Remark,
    Remarks,
};
use crate::input::find::matrix_folder::{self, CELLS, TIMES};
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
        contents.facts.skipped.push(is_skipped.then_some(Precision::Single));
        if is_skipped {
            contents.models.insert(position, ModelIssues { name, issues: vec![None; contents.windows.len()] });
        }
    }
    Ok(contents)
}

fn read<'a>(folder: &Path, mut matrices: Vec<MatrixReader<'a>>, context: &'a ReadContext) -> Result<FileContents> {
    let own_cells = own_cells(folder, context)?;
    let cells = own_cells.as_ref().or(context.cells).ok_or_else(|| lacking(folder, CELLS, "--cells"))?;
    let TimeList { times, remarks: of_times } = listed_times(folder, context)?;
    let runs = if context.reading.all_runs { times.iter().copied().map(Some).collect() } else { regular_runs(&times) };
    let windows = runs.iter().flatten().map(|&start| ForecastWindow { start, end: None }).collect_vec();
    let extra_runs = runs.len() - windows.len();

    check_room(&windows, cells.grid.len() * matrices.len(), context).map_err(|error| error.in_file(folder))?;
    in_turns(&mut matrices, |matrix| matrix.advance(cells, &runs, context).map_err(|error| matrix.placed(error)))?;

    let models = matrices.into_iter().map(MatrixReader::finish).collect();
    let grid = Arc::clone(&cells.grid);
    let mut contents = FileContents::new(ForecastFormat::Matrices, grid, windows, models, &FileParts::without_parts());
    contents.facts.inherit_from(cells);
    contents.remarks = [cells.remarks.clone(), of_times].concat();
    contents.remarks.extend(extra_runs_note(extra_runs));
    Ok(contents)
}

fn own_cells(folder: &Path, context: &ReadContext) -> Result<Option<CellList>> {
    matrix_folder::list(folder, CELLS)
        .map(|path| lists::cells(&path, ListedPoints::Centres, context.reading))
        .transpose()
}

/// The folder's own list wins over `--times`.
fn listed_times(folder: &Path, context: &ReadContext) -> Result<TimeList> {
    if let Some(path) = matrix_folder::list(folder, TIMES) {
        return lists::times(&path, context.reading);
    }
    let times = context.times.ok_or_else(|| lacking(folder, TIMES, "--times"))?;
    Ok(TimeList { times: times.to_vec(), remarks: Remarks::new() })
}

/// Refuses at once what would not fit even in single precision.
fn check_room(windows: &[ForecastWindow], values_in_each: usize, context: &ReadContext) -> Result<()> {
    let wanted = windows.iter().filter(|window| context.wanted.has_time(window.start)).count();
    context.store.expect_rows((size_of::<f32>() * wanted * values_in_each) as u64)
}

fn extra_runs_note(count: usize) -> Option<Remark> {
    let runs = counted(count, "extra run");
    (count > 0).then(|| Remark::Note(format!("Left out {runs} during a day; --all-runs keeps them.")))
}

fn lacking(folder: &Path, list: &str, option: &str) -> Error {
    Error::new(format!("{list} is missing")).in_file(folder).remedy(format!("add it, or give {option}"))
}

/// The time of each run that is the first at the usual time of day.
fn regular_runs(times: &[Time]) -> Vec<Option<Time>> {
    let counts = times.iter().map(micros_of_day).counts();
    let usual = counts.keys().copied().max_by_key(|micros| (counts[micros], Reverse(*micros)));
    let mut seen = HashSet::new();
    times.iter().map(|&time| (Some(micros_of_day(&time)) == usual && seen.insert(time)).then_some(time)).collect()
}

fn micros_of_day(time: &Time) -> i64 {
    time.0.rem_euclid(Span::DAY.0)
}
