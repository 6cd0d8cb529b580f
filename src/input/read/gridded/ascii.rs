//! CSEP ASCII: `lon0 lon1 lat0 lat1 z0 z1 mag0 mag1 rate flag`, a line for each bin.

use super::csep_rows::{AxisOrder, CsepRow, CsepRows};
use crate::input::contents::{FileContents, ForecastWindow};
use crate::input::read::context::ReadContext;
use crate::input::text::names::Role;
use crate::input::text::{Delimited, Record, TimeColumns, names, number};
use crate::support::Result;

pub fn fits(text: &Delimited) -> bool {
    let header = text.header();
    let is_table = TimeColumns::find(header).is_some()
        || names::find(header, Role::Observed).is_some()
        || names::all(header, Role::Lon).len() == 1;
    matches!(text.dialect.columns, 9 | 10)
        && !is_table
        && [0, 2, 6].into_iter().all(|column| is_lower_edge(text, column))
}

/// Whether some value in this column is less than its neighbour in the next.
fn is_lower_edge(text: &Delimited, column: usize) -> bool {
    let lows = text.sample(column).into_iter().map(|field| number::parse(field, text.dialect.mark));
    let highs = text.sample(column + 1).into_iter().map(|field| number::parse(field, text.dialect.mark));
    lows.zip(highs).any(|edges| matches!(edges, (Some(low), Some(high)) if low < high))
}

pub fn read(text: Delimited, window: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let columns = text.dialect.columns;
    let names_lat_first = names::find(text.header(), Role::South) == Some(0);
    let order = if names_lat_first { AxisOrder::LatFirst } else { AxisOrder::of(context.reading) };
    let mut rows = CsepRows::new(context, order);
    text.stream(|record| parse(record, columns), |row| rows.add(row))?;
    rows.bins.finish("CSEP ASCII", window)
}

fn parse(record: &Record, columns: usize) -> Result<CsepRow> {
    // Without a column of flags, every bin is in use.
    let mut row = [1.0; 10];
    for (column, value) in row.iter_mut().enumerate().take(columns) {
        *value = record.number(column)?;
    }
    Ok(row)
}
