//! Forecasts that are bare numbers in the order of `--cells`: NumPy's files, and text with one rate on each line.

pub mod archive;
mod layout;
pub mod npy;
pub mod spelled;
use self::layout::ArrayAxes;
use super::context::ReadContext;
use crate::input::contents::{FileContents, FileParts, ForecastFormat, ForecastWindow, Rates, checked_count};
use crate::input::text::{Delimited, Record};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

pub fn is_rate_list(text: &Delimited, context: &ReadContext) -> bool {
    let columns = text.dialect.columns;
    let is_one_line = text.header().is_empty() && text.sample(0).len() == 1;
    context.cells.is_some_and(|cells| columns == 1 || is_one_line && columns == cells.grid.len())
}

pub fn read_rate_list(text: Delimited, named: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let axes = ArrayAxes::new(named, context)?;
    let columns = text.dialect.columns;
    let rates = text.collect(|record| parse(record, columns))?.concat();
    let cells = axes.cells.grid.len();
    if rates.len() != cells {
        let fault = format!("there are {}, but {} cells are listed", counted(rates.len(), "rate"), grouped(cells));
        return Err(Error::new(fault).remedy("check that the file is whole, and that it belongs with --cells"));
    }
    let model = axes.model("", vec![Some(Rates::F64(context.store.keep(rates)?))]);
    Ok(axes.contents(ForecastFormat::RateList, vec![model], &FileParts::without_parts()))
}

fn parse(record: &Record, columns: usize) -> Result<Vec<f64>> {
    (0..columns).map(|column| checked_count(record.number(column)?)).collect()
}
