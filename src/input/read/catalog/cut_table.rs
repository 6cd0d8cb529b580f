//! A catalog whose fields another reader has cut. From here on it is read like delimited text.

use super::columns::CatalogColumns;
use super::listing::Listing;
use crate::input::contents::{CatalogFormat, Remarks};
use crate::input::options::Reading;
use crate::input::text::{Clock, Dialect, Record};
use crate::support::Result;

pub struct CutTable {
    pub format: CatalogFormat,
    pub header: Vec<String>,
    /// What the number of a row is called in messages.
    pub row_word: &'static str,
    pub rows: Vec<CutRow>,
    pub remarks: Remarks,
}

pub struct CutRow {
    pub number: usize,
    pub fields: Vec<String>,
}

impl CutTable {
    pub fn new(format: CatalogFormat, header: Vec<String>, row_word: &'static str) -> Self {
        Self { format, header, row_word, rows: Vec::new(), remarks: Remarks::new() }
    }

    pub fn columns(&self, reading: &Reading) -> Result<CatalogColumns> {
        let named = CatalogColumns::named(&self.header, self.header.len(), &reading.catalog_columns)?;
        Ok(named.in_format(self.format))
    }

    pub fn listing(self, reading: &Reading) -> Result<Listing> {
        let columns = self.columns(reading)?;
        let mut clock = Clock::new(columns.when.clone(), reading.date_order);
        for field in self.rows.iter().filter_map(|row| row.fields.get(columns.when.columns()[0])) {
            clock.learn(field.as_bytes());
        }
        let dialect = Dialect::with_header(self.header);
        let mut entries = Vec::with_capacity(self.rows.len());
        for CutRow { number, fields } in self.rows {
            let fields: Vec<&[u8]> = fields.iter().map(|field| field.trim().as_bytes()).collect();
            let entry = columns.entry(&Record::new(&fields, number, &dialect), &clock);
            entries.push(entry.map_err(|error| error.at(format_args!("{} {number}", self.row_word)))?);
        }
        let mut listing = columns.listing(entries, &dialect.header, reading);
        listing.remarks.extend(self.remarks);
        Ok(listing)
    }
}
