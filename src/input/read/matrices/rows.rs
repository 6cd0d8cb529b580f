//! The numbers in some lines of a matrix.

use crate::input::contents::checked_count;
use crate::input::text::{Chunk, Dialect, LastLine, Record};
use crate::support::{Error, Result};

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
