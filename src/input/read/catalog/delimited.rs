//! Catalogs as delimited text: any table whose columns are named, and the layouts that need no header.

use super::columns::CatalogColumns;
use super::listing::Listing;
use crate::input::contents::CatalogFormat;
use crate::input::find::matrix_folder;
use crate::input::options::{ColumnChoice, Reading};
use crate::input::text::names::{self, Role};
use crate::input::text::{Delimited, number, time};
use crate::support::Result;

impl CatalogColumns {
    /// By the header and the user's `choices`, or else by a layout that needs no header.
    pub fn find(text: &Delimited, choices: &[ColumnChoice]) -> Result<Self> {
        Self::named(text.header(), text.dialect.width, choices)
            .or_else(|error| Self::by_position(text, choices).ok_or(error))
    }

    fn by_position(text: &Delimited, choices: &[ColumnChoice]) -> Option<Self> {
        let is_unnamed = !text.header().iter().any(|name| names::is_known(name));
        let (format, layout) = match text.dialect.width {
            5.. if text.path.parent().is_some_and(matrix_folder::is_folder) && holds_times(text, 0) => {
                (CatalogFormat::OefItaly, "time lat lon depth mag")
            }
            5 | 6 if is_unnamed && holds_japanese_times(text, 0) => (CatalogFormat::Jma, "time lon lat depth mag"),
            5..=7 if is_unnamed && (holds_times(text, 3) || is_empty(text, 0)) => {
                (CatalogFormat::CsepCsv, "lon lat mag time depth")
            }
            9..=14 if is_unnamed && holds_years(text, 2) => {
                (CatalogFormat::Zmap, "lon lat year month day mag depth hour minute second")
            }
            _ => return None,
        };
        let header: Vec<String> = layout.split(' ').take(text.dialect.columns.max(5)).map(String::from).collect();
        Some(Self::named(&header, text.dialect.width, choices).ok()?.in_format(format))
    }
}

/// Whether a table that was given as a forecast is a catalog. A model may well be called `ML`.
pub fn fits(text: &Delimited) -> bool {
    let header = text.header();
    let Ok(columns) = CatalogColumns::find(text, &[]) else { return false };
    let says_magnitude = header.get(columns.magnitude).is_some_and(|name| names::plain(name).starts_with("mag"));
    let is_table = names::find(header, Role::Forecast).is_some() || names::find(header, Role::Observed).is_some();
    (columns.depth.is_some() || says_magnitude) && !is_table
}

pub fn read(text: Delimited, reading: &Reading) -> Result<Listing> {
    let header = text.header().to_vec();
    let columns = CatalogColumns::find(&text, &reading.catalog_columns)?;
    let clock = text.clock(columns.when.clone(), reading.date_order)?;
    let entries = text.collect(|record| columns.entry(record, &clock))?;
    Ok(columns.listing(entries, &header, reading))
}

/// The offset is all that tells JMA's order of columns from any other.
fn holds_japanese_times(text: &Delimited, column: usize) -> bool {
    holds_times(text, column)
        && text.sample(column).iter().all(|field| field.ends_with(b"+0900") || field.ends_with(b"+09:00"))
}

fn holds_times(text: &Delimited, column: usize) -> bool {
    text.sample(column).into_iter().any(time::is_time)
}

fn holds_years(text: &Delimited, column: usize) -> bool {
    let mut numbers = text.sample(column).into_iter().filter_map(|field| number::parse(field, text.dialect.mark));
    numbers.any(|year| (1000.0..2200.0).contains(&year))
}

fn is_empty(text: &Delimited, column: usize) -> bool {
    text.sample(column).iter().all(|field| field.is_empty())
}
