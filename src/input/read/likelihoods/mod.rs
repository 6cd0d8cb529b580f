//! Tables with a row for each earthquake and a point-process model's log-likelihood of it.

mod columns;
mod rows;

use std::path::Path;

use polars::prelude::{DataFrame, DataType, Series};

pub use self::columns::LikelihoodColumns;
use self::rows::{Rows, RowsByModel};
use super::ReadContext;
use super::signature::Signature;
use super::stored_table::StoredTable;
use crate::input::contents::{FileContents, Remark};
use crate::input::text::frame_text::{self, ColumnBatch, ColumnBatches, FrameText};
use crate::input::text::{Delimited, LastLine, Text, TimeColumns};
use crate::study::Time;
use crate::support::{Error, Result};

pub fn read(text: Delimited, columns: &LikelihoodColumns, context: &ReadContext) -> Result<FileContents> {
    let clock = text.clock(columns.when.clone(), context.reading.date_order)?;
    let mut all = RowsByModel::default();
    let last_line = text.fold(
        Rows::default,
        |rows, record| {
            let text_in = |column: Option<usize>| column.map(|column| record.text(column)).unwrap_or_default();
            rows.add(columns, || record.time(&clock), |column| record.optional(column), text_in)
        },
        |rows| all.take(rows, context.store),
    )?;
    let mut contents = all.finish(columns)?;
    if last_line == LastLine::Unterminated {
        let warning = "A table's last line has no line break: check that the file is not cut short.";
        contents.remarks.push(Remark::Warning(warning.into()));
    }
    Ok(contents)
}

/// `None` if this is no Parquet or Arrow file of log-likelihoods.
pub fn read_stored(path: &Path, signature: &Signature, context: &ReadContext) -> Result<Option<FileContents>> {
    // The reader of tables tells what is wrong with a damaged file.
    let Ok(Some(table)) = StoredTable::open(path, signature) else { return Ok(None) };
    let Some(columns) = LikelihoodColumns::find(&table.header(), context.reading) else { return Ok(None) };
    let batches = table.batches((0..columns.header.len()).map(|column| columns.uses(column)).collect())?;
    read_typed(batches, &columns, context).map(Some)
}

/// `None` if this is no table of log-likelihoods.
pub fn read_frame(frame: &DataFrame, context: &ReadContext) -> Result<Option<FileContents>> {
    let header: Vec<String> = frame.get_column_names().iter().map(ToString::to_string).collect();
    let Some(columns) = LikelihoodColumns::find(&header, context.reading) else { return Ok(None) };
    let used: Vec<bool> = (0..header.len()).map(|column| columns.uses(column)).collect();
    read_typed(Box::new([Ok(ColumnBatch::of_frame(frame, &used))].into_iter()), &columns, context).map(Some)
}

/// Times and numbers that are not stored as such take the same path as text.
fn read_typed(batches: ColumnBatches, columns: &LikelihoodColumns, context: &ReadContext) -> Result<FileContents> {
    let mut batches = batches.peekable();
    let (&TimeColumns::Stamp(time), Some(Ok(first))) = (&columns.when, batches.peek()) else {
        return read_as_text(Box::new(batches), columns, context);
    };
    let has_its_type = |(column, series): (usize, &Option<Series>)| match series.as_ref().map(|series| series.dtype()) {
        Some(dtype) if column == time => matches!(dtype, DataType::Datetime(..)),
        Some(dtype) => dtype.is_float() || [columns.model, columns.split].contains(&Some(column)),
        None => true,
    };
    if !first.columns.iter().enumerate().all(has_its_type) {
        return read_as_text(Box::new(batches), columns, context);
    }
    let mut all = RowsByModel::default();
    let mut earlier = 0;
    for batch in batches {
        let batch = batch?;
        all.take(typed_rows(&batch, time, columns, earlier)?, context.store)?;
        earlier += batch.rows;
    }
    all.finish(columns)
}

fn read_as_text(batches: ColumnBatches, columns: &LikelihoodColumns, context: &ReadContext) -> Result<FileContents> {
    let text = Text::of_reader(Path::new(""), Box::new(FrameText::new(&columns.header, batches)?))?;
    read(Delimited::new(text)?, columns, context)
}

fn typed_rows(batch: &ColumnBatch, time: usize, columns: &LikelihoodColumns, earlier: usize) -> Result<Rows> {
    let mut times = Vec::new();
    let mut numbers = vec![Vec::new(); batch.columns.len()];
    let mut texts = vec![None; batch.columns.len()];
    for (column, series) in batch.columns.iter().enumerate() {
        let Some(series) = series else { continue };
        if series.len() != batch.rows {
            return Err(Error::new("the file is damaged: its columns differ in length"));
        } else if column == time {
            times = frame_text::instants(series)?;
        } else if [columns.model, columns.split].contains(&Some(column)) {
            texts[column] = Some(frame_text::spelled(series)?);
        } else {
            numbers[column] = frame_text::floats(series)?;
        }
    }
    let mut rows = Rows::default();
    for (row, time) in times.into_iter().enumerate() {
        let time = || time.map(Time).ok_or_else(|| Error::new("the time is missing"));
        let text_in = |column: Option<usize>| {
            column.and_then(|column| texts[column].as_ref()?.get(row)).unwrap_or_default().into()
        };
        rows.add(columns, time, |column| Ok(Some(numbers[column][row])), text_in)
            .map_err(|error| error.at(format_args!("row {}", earlier + row + 1)))?;
    }
    Ok(rows)
}
