//! CSEP ASCII: `lon0 lon1 lat0 lat1 z0 z1 mag0 mag1 rate flag`, a line for each bin.
//!
//! For a quadtree, pyCSEP has the quadkey before these columns, and no flag.

use itertools::Itertools;

use super::csep_rows::{AxisOrder, CsepRow, CsepRows};
use crate::input::contents::{FileContents, FileParts, ForecastFormat, ForecastWindow, Remark};
use crate::input::geometry;
use crate::input::read::context::ReadContext;
use crate::input::text::names::{self, Role};
use crate::input::text::{Delimited, Record, TimeColumns, number};
use crate::support::Result;

/// The roles of the columns in CSEP's order.
const ROLES: [Role; 10] = {
    use Role::*;
    [West, East, South, North, Top, Bottom, LowerMagnitude, UpperMagnitude, Forecast, Mask]
};
const RATE: usize = 8;
const FLAG: usize = 9;

pub enum AsciiColumns {
    /// Where the file has each of CSEP's columns.
    Edges(Vec<usize>),
    Quadtree,
}

impl AsciiColumns {
    pub fn find(text: &Delimited) -> Option<Self> {
        let header = text.header();
        let is_table = TimeColumns::find(header).is_some()
            || names::find(header, Role::Observed).is_some()
            || names::all(header, Role::Lon).len() == 1;
        if is_table || !matches!(text.dialect.columns, 9 | 10) {
            return None;
        }
        if is_quadtree(text) {
            return Some(Self::Quadtree);
        }
        let columns = in_csep_order(header, text.dialect.columns);
        [0, 2, 6].into_iter().all(|low| is_below(text, columns[low], columns[low + 1])).then_some(Self::Edges(columns))
    }

    fn parse(&self, record: &Record) -> Result<CsepRow> {
        // Without a column of flags, every bin is in use.
        let mut row = [1.0; 10];
        match self {
            Self::Edges(columns) => {
                for role in (0..columns.len()).filter(|&role| role != RATE) {
                    row[role] = record.number(columns[role])?;
                }
                // A masked rate is never used, and may be anything.
                row[RATE] = if row[FLAG] != 0.0 { record.number(columns[RATE])? } else { f64::NAN };
            }
            Self::Quadtree => {
                let tile = geometry::from_quadkey(&record.text(0))?;
                row[..4].copy_from_slice(&[tile.west, tile.east, tile.south, tile.north]);
                row[4..9].copy_from_slice(&record.numbers([5, 6, 7, 8, 9])?);
            }
        }
        Ok(row)
    }
}

/// A column with a known name has that role. The others take the roles that are left, in their order.
fn in_csep_order(header: &[String], count: usize) -> Vec<usize> {
    let named = ROLES[..count].iter().map(|&role| names::find(header, role)).collect_vec();
    let mut others = (0..count).filter(|&column| !named.contains(&Some(column)));
    named.iter().filter_map(|column| column.or_else(|| others.next())).collect()
}

/// Whether some value in one column is less than its neighbour in the other.
fn is_below(text: &Delimited, low: usize, high: usize) -> bool {
    sampled(text, low).zip(sampled(text, high)).any(|edges| matches!(edges, (Some(low), Some(high)) if low < high))
}

fn sampled(text: &Delimited, column: usize) -> impl Iterator<Item = Option<f64>> {
    text.sample(column).into_iter().map(|field| number::parse(field, text.dialect.mark))
}

/// Whether the first line starts with a quadkey and goes on with the edges of that tile.
fn is_quadtree(text: &Delimited) -> bool {
    let Some(key) = text.sample(0).first().and_then(|key| str::from_utf8(key).ok()) else { return false };
    let Ok(tile) = geometry::from_quadkey(key) else { return false };
    let mut edges = [tile.west, tile.east, tile.south, tile.north].into_iter().zip(1..);
    text.dialect.columns == 10
        && edges
            .all(|(edge, column)| sampled(text, column).next().flatten().is_some_and(|own| (own - edge).abs() < 0.01))
}

pub fn read(
    text: Delimited,
    columns: &AsciiColumns,
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    let header = text.header().to_vec();
    let names_lat_first = names::find(&header, Role::South) == Some(0);
    let is_order_known = names_lat_first || matches!(columns, AsciiColumns::Quadtree);
    let order = if is_order_known { AxisOrder::LonFirst } else { AxisOrder::of(context.reading) };
    let mut file_parts = FileParts::of_columns(&header);
    file_parts.take(0..text.dialect.columns);
    let mut rows = CsepRows::new(context, order);
    text.stream(|record| columns.parse(record), |row| rows.add(row))?;
    let AsciiColumns::Edges(columns) = columns else {
        return rows.bins.finish(ForecastFormat::QuadtreeAscii, window, &file_parts);
    };
    let mut contents = rows.bins.finish(ForecastFormat::CsepAscii, window, &file_parts)?;
    if let Some(flag) = columns.get(FLAG).and_then(|&column| header.get(column))
        && !names::has_role(flag, Role::Mask)
    {
        let rate = &header[columns[RATE]];
        let warning = format!("As in CSEP ASCII, column `{rate}` is taken for the rate and `{flag}` for its flag.");
        contents.remarks.push(Remark::Warning(warning));
    }
    Ok(contents)
}
