//! Typed columns spelled as text, so that catalogs and lists are read by the same rules wherever they come from.

use std::io::{self, Cursor, Read};
use std::iter;
use std::ops::Range;

use polars::prelude::{DataFrame, DataType, PolarsResult, Series, StringChunked, TimeUnit};
use polars_arrow::array::Utf8ViewArray;

use crate::input::resources::decoding;
use crate::study::{Span, Time};
use crate::support::Result;

const ROWS_AT_ONCE: usize = 1 << 14;

/// Some rows of a table. A column that no reader needs is `None`, and is spelled as empty fields.
#[derive(Default)]
pub struct ColumnBatch {
    pub columns: Vec<Option<Series>>,
    pub rows: usize,
}

pub type ColumnBatches<'a> = Box<dyn Iterator<Item = Result<ColumnBatch>> + Send + 'a>;

pub struct SpelledRows(Vec<Option<Utf8ViewArray>>);

impl ColumnBatch {
    pub fn of_frame(frame: &DataFrame, used: &[bool]) -> Self {
        let columns = frame.columns().iter().zip(used);
        let columns = columns.map(|(column, is_used)| is_used.then(|| column.as_materialized_series().clone()));
        Self { columns: columns.collect(), rows: frame.height() }
    }

    pub fn spelled(&self, rows: Range<usize>) -> Result<SpelledRows> {
        let columns = self.columns.iter().map(|column| {
            let series = column.as_ref().filter(|series| has_spelling(series.dtype()));
            series.map(|series| spelled(&series.slice(rows.start as i64, rows.len()))).transpose()
        });
        decoding("typed", || columns.collect::<PolarsResult<_>>()).map(SpelledRows)
    }

    fn as_csv(&self, rows: Range<usize>) -> io::Result<Vec<u8>> {
        let spelled = self.spelled(rows.clone()).map_err(io::Error::other)?;
        let mut lines = csv::Writer::from_writer(Vec::new());
        for row in 0..rows.len() {
            lines.write_record(spelled.row(row))?;
        }
        finished(lines)
    }
}

impl SpelledRows {
    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        self.0.iter().map(move |column| {
            column.as_ref().filter(|texts| row < texts.len()).and_then(|texts| texts.get(row)).unwrap_or_default()
        })
    }
}

/// A table as CSV. Rows are spelled as they are asked for, since synthetic catalogs can have many millions.
pub struct FrameText<'a> {
    batches: ColumnBatches<'a>,
    batch: ColumnBatch,
    next_row: usize,
    spelled: Cursor<Vec<u8>>,
}

impl<'a> FrameText<'a> {
    pub fn new(header: &[String], batches: ColumnBatches<'a>) -> io::Result<Self> {
        let mut line = csv::Writer::from_writer(Vec::new());
        line.write_record(header)?;
        Ok(Self { batches, batch: ColumnBatch::default(), next_row: 0, spelled: Cursor::new(finished(line)?) })
    }

    pub fn of_frame(frame: &DataFrame) -> io::Result<Self> {
        let mut batch = ColumnBatch::of_frame(frame, &vec![true; frame.width()]);
        batch.columns.retain(|column| column.as_ref().is_some_and(|series| has_spelling(series.dtype())));
        let header: Vec<String> = batch.columns.iter().flatten().map(|series| series.name().to_string()).collect();
        Self::new(&header, Box::new(iter::once(Ok(batch))))
    }

    /// Spells nothing once the table has ended.
    fn spell_more(&mut self) -> io::Result<()> {
        while self.next_row == self.batch.rows {
            let Some(batch) = self.batches.next() else { return Ok(()) };
            self.batch = batch.map_err(io::Error::other)?;
            self.next_row = 0;
        }
        let rows = self.next_row..self.batch.rows.min(self.next_row + ROWS_AT_ONCE);
        self.next_row = rows.end;
        self.spelled = Cursor::new(self.batch.as_csv(rows)?);
        Ok(())
    }
}

impl Read for FrameText<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.spelled.position() == self.spelled.get_ref().len() as u64 {
            self.spell_more()?;
        }
        self.spelled.read(buffer)
    }
}

/// A column of shapes or lists can be none that a reader looks for.
fn has_spelling(dtype: &DataType) -> bool {
    !dtype.is_nested() && !matches!(dtype, DataType::Binary | DataType::Duration(_))
}

/// A 32-bit number gets its shortest spelling, which is the 4.1 that its author meant.
pub fn spelled(series: &Series) -> PolarsResult<Utf8ViewArray> {
    let counts = series.to_physical_repr();
    let texts: StringChunked = match series.dtype() {
        DataType::Datetime(unit, _) => {
            counts.i64()?.iter().map(|count| Some(Time(micros(count?, *unit)).to_string())).collect()
        }
        DataType::Time => counts.i64()?.iter().map(|count| Some(clock_text(count?))).collect(),
        _ => series.cast(&DataType::String)?.str()?.clone(),
    };
    Ok(texts.rechunk().downcast_as_array().clone())
}

/// Microseconds since 1970, of a column of times.
pub fn instants(series: &Series) -> PolarsResult<Vec<Option<i64>>> {
    let times = series.datetime()?;
    let counts = times.physical().downcast_iter().flat_map(|chunk| chunk.iter());
    Ok(counts.map(|count| Some(micros(*count?, times.time_unit()))).collect())
}

/// With NaN where there is none.
pub fn floats(series: &Series) -> PolarsResult<Vec<f64>> {
    let mut floats = Vec::with_capacity(series.len());
    for chunk in series.cast(&DataType::Float64)?.f64()?.downcast_iter() {
        floats.extend(chunk.iter().map(|value| value.copied().unwrap_or(f64::NAN)));
    }
    Ok(floats)
}

fn micros(count: i64, unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Nanoseconds => count.div_euclid(1000),
        TimeUnit::Microseconds => count,
        TimeUnit::Milliseconds => count.saturating_mul(1000),
    }
}

fn clock_text(nanoseconds: i64) -> String {
    (Time(0) + Span(nanoseconds / 1000)).civil().time().to_string()
}

fn finished(writer: csv::Writer<Vec<u8>>) -> io::Result<Vec<u8>> {
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
