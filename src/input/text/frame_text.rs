//! Typed columns spelled as text, so that catalogs and lists are read by the same rules wherever they come from.

use std::io::{self, Cursor, Read};

use polars::prelude::{Column, DataFrame, DataType, PolarsResult, Series, TimeUnit};

use crate::study::{Span, Time};

const ROWS_AT_ONCE: usize = 1 << 14;

/// A table as CSV. Rows are spelled as they are asked for, since synthetic catalogs can have many millions.
pub struct FrameText {
    columns: Vec<Column>,
    rows: usize,
    next_row: usize,
    spelled: Cursor<Vec<u8>>,
}

impl FrameText {
    pub fn new(frame: &DataFrame) -> io::Result<Self> {
        let columns: Vec<Column> =
            frame.columns().iter().filter(|column| has_spelling(column.dtype())).cloned().collect();
        let mut header = csv::Writer::from_writer(Vec::new());
        header.write_record(columns.iter().map(|column| column.name().as_str()))?;
        Ok(Self { columns, rows: frame.height(), next_row: 0, spelled: finished(header)? })
    }

    fn spell_more(&mut self) -> io::Result<()> {
        let count = ROWS_AT_ONCE.min(self.rows - self.next_row);
        let mut fields = Vec::new();
        for column in &self.columns {
            let rows = column.slice(self.next_row as i64, count);
            fields.push(spelled(rows.as_materialized_series()).map_err(io::Error::other)?);
        }
        let mut lines = csv::Writer::from_writer(Vec::new());
        for row in 0..count {
            lines.write_record(fields.iter().map(|column| column[row].as_deref().unwrap_or_default()))?;
        }
        self.next_row += count;
        self.spelled = finished(lines)?;
        Ok(())
    }
}

impl Read for FrameText {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.spelled.position() == self.spelled.get_ref().len() as u64 && self.next_row < self.rows {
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
pub fn spelled(series: &Series) -> PolarsResult<Vec<Option<String>>> {
    let counts = series.to_physical_repr();
    Ok(match series.dtype() {
        DataType::Datetime(unit, _) => {
            counts.i64()?.iter().map(|count| Some(Time(micros(count?, *unit)).to_string())).collect()
        }
        DataType::Time => counts.i64()?.iter().map(|count| Some(clock_text(count?))).collect(),
        _ => series.cast(&DataType::String)?.str()?.iter().map(|text| text.map(String::from)).collect(),
    })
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

fn finished(writer: csv::Writer<Vec<u8>>) -> io::Result<Cursor<Vec<u8>>> {
    writer.into_inner().map(Cursor::new).map_err(csv::IntoInnerError::into_error)
}
