//! Arrays of times x cells. Forecasts are copied once, so that their owner may change them afterwards.

use std::ops::Add;
use std::sync::Arc;

use bytemuck::Pod;
use itertools::Itertools;
use memmap2::MmapMut;
use polars_buffer::Buffer;
use rayon::prelude::*;

use super::held::Numbers;
use crate::input::contents::{
    COUNT_LIMIT, FileContents, FileParts, ForecastFormat, ForecastWindow, Issue, ModelIssues, Rates, checked_count,
};
use crate::input::geometry;
use crate::input::read::ReadContext;
use crate::study::{Grid, Rate, Row};
use crate::support::text::counted;
use crate::support::{Error, Result};

const LAYOUT: &str = "an array has a row for each issue time and a column for each cell";

pub fn rates(array: &Numbers, windows: Vec<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    check_times(array.times.len, &windows)?;
    let grid = grid(array, context)?;
    // The study's order, so that assembling has nothing to move.
    let mut order = (0..grid.len()).collect_vec();
    if let Some(cells) = grid.cells() {
        order.sort_by_cached_key(|&cell| geometry::key(&cells[cell]));
    }
    let issues = match array.values {
        Row::F32(values) => issues(array, copied(values, array, &order, context)?, Rates::F32),
        Row::F64(values) => issues(array, copied(values, array, &order, context)?, Rates::F64),
    };
    let models = vec![ModelIssues { name: String::new(), issues }];
    Ok(contents(Arc::new(geometry::subset(&grid, &order)), windows, models, context))
}

pub fn contents(
    grid: Arc<Grid>,
    windows: Vec<ForecastWindow>,
    models: Vec<ModelIssues>,
    context: &ReadContext,
) -> FileContents {
    let mut contents = FileContents::new(ForecastFormat::Array, grid, windows, models, &FileParts::without_parts());
    if let Some(cells) = context.cells {
        contents.facts.inherit_from(cells);
    }
    contents
}

pub fn check_times(rows: usize, windows: &[ForecastWindow]) -> Result<()> {
    if rows == windows.len() {
        return Ok(());
    }
    Err(Error::new(format!("it has {} for {}", counted(rows, "row"), counted(windows.len(), "issue time")))
        .remedy(LAYOUT))
}

/// The listed cells, or else places that are known by their column alone.
pub fn grid(array: &Numbers, context: &ReadContext) -> Result<Arc<Grid>> {
    let columns = array.cells.len;
    let Some(list) = context.cells else {
        let labels = (0..columns).map(|column| column.to_string()).collect();
        return Ok(Arc::new(if columns == 1 { Grid::Single } else { Grid::Labels(labels) }));
    };
    if list.grid.len() != columns {
        let fault = format!("it has {} for {}", counted(columns, "column"), counted(list.grid.len(), "cell"));
        return Err(Error::new(fault).remedy(LAYOUT));
    }
    if let Some(cell) = list.grid.cells().unwrap_or_default().iter().duplicates_by(|cell| geometry::key(cell)).next() {
        return Err(Error::new(format!("the cell at lon {}, lat {} is listed twice", cell.lon, cell.lat)));
    }
    Ok(Arc::clone(&list.grid))
}

/// All rows in one piece, with the cells in this order.
fn copied<T>(values: &[T], array: &Numbers, order: &[usize], context: &ReadContext) -> Result<Buffer<T>>
where
    T: Rate + Pod + Add<Output = T>,
{
    let bytes = array.times.len * order.len() * size_of::<T>();
    context.store.expect_rows(bytes as u64)?;
    let mut memory = MmapMut::map_anon(bytes)?;
    // With small pages, faulting the memory in takes longer than the copy.
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    let offsets = order.iter().map(|cell| cell * array.cells.stride).collect_vec();
    let rows = bytemuck::cast_slice_mut::<u8, T>(&mut memory).par_chunks_mut(order.len()).enumerate();
    let first_fault = rows.find_map_first(|(time, row)| {
        let source = &values[time * array.times.stride..];
        for (slot, &offset) in row.iter_mut().zip(&offsets) {
            // Adding zero turns -0 into 0.
            *slot = source[offset] + T::default();
        }
        check_row(row, time, array, order).and_then(|()| context.progress.cancel.check()).err()
    });
    match first_fault {
        Some(fault) => Err(fault),
        None => Ok(Buffer::from_owner(memory).try_transmute().expect("a page is aligned for any number")),
    }
}

fn check_row<T: Rate>(row: &[T], time: usize, array: &Numbers, order: &[usize]) -> Result<()> {
    // Unlike `all`, a fold has no early exit, and so it vectorises.
    let limit = T::at_most(COUNT_LIMIT);
    let is_sound = row.iter().fold(true, |sound, &rate| sound & (rate >= T::default()) & (rate < limit));
    if is_sound || array.is_gap(time) {
        return Ok(());
    }
    for (&rate, &cell) in row.iter().zip(order) {
        let rate: f64 = rate.into();
        if rate.is_nan() {
            let fault = Error::new("NaN is no count of earthquakes");
            return Err(at_index(fault, time, cell).remedy("mend the value; a whole row of NaN stands for no forecast"));
        }
        checked_count(rate).map_err(|error| at_index(error, time, cell))?;
    }
    Ok(())
}

fn issues<T: Rate>(array: &Numbers, all: Buffer<T>, as_rates: fn(Buffer<T>) -> Rates) -> Vec<Option<Issue>> {
    let width = array.cells.len;
    let rows = (0..array.times.len).map(|time| all.clone().sliced(time * width..(time + 1) * width));
    rows.map(|row| (!row[0].into().is_nan()).then(|| as_rates(row).into())).collect()
}

pub fn at_index(error: Error, time: usize, cell: usize) -> Error {
    error.at(format_args!("index [{time}, {cell}]"))
}
