//! One NumPy array, as `numpy.save` writes it.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use npyz::{DType, Deserialize, NpyFile, NpyHeader, Order, TypeChar};

use super::layout::{ArrayAxes, ArrayLayout};
use crate::input::contents::{
    FileContents, FileParts, ForecastFormat, ForecastWindow, Precision, Rates, checked_count,
};
use crate::input::read::context::ReadContext;
use crate::input::resources::{decoding, ensure_room};
use crate::support::{Error, Result};

pub const FORMAT: &str = "NumPy";

type Values<'a> = Box<dyn Iterator<Item = io::Result<f64>> + 'a>;

/// An array whose header has been read.
pub struct NumpyArray<R> {
    pub header: NpyHeader,
    source: BufReader<R>,
}

pub fn read(path: &Path, named: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let array = NumpyArray::new(file)?;
    array.check_type()?;
    let axes =
        if array.has_rows() { ArrayAxes::with_listed_times(named, context)? } else { ArrayAxes::new(named, context)? };
    let model = axes.model("", array.rows(&axes, context)?);
    context.progress.advance(size);
    Ok(axes.contents(ForecastFormat::NumpyArray, vec![model], &FileParts::without_parts()))
}

impl<R: Read> NumpyArray<R> {
    pub fn new(source: R) -> Result<Self> {
        let mut source = BufReader::new(source);
        let header = decoding(FORMAT, || NpyHeader::from_reader(&mut source))?;
        Ok(Self { header, source })
    }

    /// Whether more than one axis is longer than one.
    pub fn has_rows(&self) -> bool {
        self.header.shape().iter().filter(|&&length| length > 1).count() > 1
    }

    pub fn holds_numbers(&self) -> bool {
        let DType::Plain(plain) = self.header.dtype() else { return false };
        matches!(plain.type_char(), TypeChar::Float | TypeChar::Int | TypeChar::Uint | TypeChar::Bool)
    }

    pub fn check_type(&self) -> Result<()> {
        if self.holds_numbers() { Ok(()) } else { Err(self.other_type()) }
    }

    pub fn other_type(&self) -> Error {
        let kind = match self.header.dtype() {
            _ if self.header.uses_pickled_array() => "pickled Python objects".into(),
            DType::Plain(plain) => format!("values of type `{plain}`"),
            _ => "records".into(),
        };
        Error::new(format!("the array holds {kind}"))
            .remedy("save rates with astype(float), times with astype('datetime64[us]'), and a table as CSV or Parquet")
    }

    /// The rates of each time, or `None` for a row of nothing but NaN.
    pub fn rows(mut self, axes: &ArrayAxes, context: &ReadContext) -> Result<Vec<Option<Rates>>> {
        let layout = axes.layout(self.header.shape())?;
        let cells = axes.cells.grid.len();
        let times = if layout == ArrayLayout::Cells { 1 } else { axes.windows.len() };
        let precision = self.precision();
        let rows_lie_together =
            times == 1 || (layout == ArrayLayout::TimesByCells) == (self.header.order() == Order::C);
        context.store.expect_rows((times * cells * size_of::<f32>()) as u64)?;
        let mut values = self.values()?;
        let all = if rows_lie_together { Vec::new() } else { next_values(&mut values, times * cells)? };
        let mut rows = Vec::new();
        for time in 0..times {
            context.progress.cancel.check()?;
            let row = if rows_lie_together {
                next_values(&mut values, cells)?
            } else {
                all[time..].iter().step_by(times).copied().collect()
            };
            let row = checked_row(row, time)?;
            rows.push(row.map(|row| Rates::keep(row, precision, context.store)).transpose()?);
        }
        drop(values);
        self.finish()?;
        Ok(rows)
    }

    /// All values, in the order of the file.
    pub fn numbers(mut self) -> Result<Vec<f64>> {
        let count = self.header.len() as usize;
        let numbers = next_values(&mut self.values()?, count)?;
        self.finish()?;
        Ok(numbers)
    }

    /// The same for a type that a float cannot hold.
    pub fn into_vec<T: Deserialize>(self) -> Result<Vec<T>> {
        decoding(FORMAT, || NpyFile::with_header(self.header, self.source).into_vec())
    }

    fn precision(&self) -> Precision {
        match self.header.dtype() {
            DType::Plain(plain) if plain.type_char() == TypeChar::Float && plain.size_field() == 4 => Precision::Single,
            _ => Precision::Double,
        }
    }

    fn values(&mut self) -> Result<Values<'_>> {
        let DType::Plain(plain) = self.header.dtype() else { return Err(self.other_type()) };
        match (plain.type_char(), plain.size_field()) {
            (TypeChar::Float, 4) => self.values_of::<f32>(f64::from),
            (TypeChar::Float, 8) => self.values_of::<f64>(f64::from),
            (TypeChar::Int, 1) => self.values_of::<i8>(f64::from),
            (TypeChar::Int, 2) => self.values_of::<i16>(f64::from),
            (TypeChar::Int, 4) => self.values_of::<i32>(f64::from),
            (TypeChar::Int, 8) => self.values_of::<i64>(|value| value as f64),
            (TypeChar::Uint, 1) => self.values_of::<u8>(f64::from),
            (TypeChar::Uint, 2) => self.values_of::<u16>(f64::from),
            (TypeChar::Uint, 4) => self.values_of::<u32>(f64::from),
            (TypeChar::Uint, 8) => self.values_of::<u64>(|value| value as f64),
            (TypeChar::Bool, _) => self.values_of::<bool>(f64::from),
            _ => Err(self.other_type()),
        }
    }

    fn values_of<T: Deserialize + 'static>(&mut self, to_double: fn(T) -> f64) -> Result<Values<'_>> {
        let reader = NpyFile::with_header(self.header.clone(), &mut self.source).data::<T>().map_err(Error::new)?;
        Ok(Box::new(reader.map(move |value| value.map(to_double))))
    }

    /// Reading on to the end is also what makes an archive verify its checksum.
    fn finish(mut self) -> Result<()> {
        if decoding(FORMAT, || self.source.read(&mut [0]))? > 0 {
            return Err(
                Error::new("more data follows the array").remedy("save one array in a file, or use numpy.savez")
            );
        }
        Ok(())
    }
}

fn next_values(values: &mut Values, count: usize) -> Result<Vec<f64>> {
    if count > 1 << 20 {
        ensure_room((count as u64).saturating_mul(16))?;
    }
    decoding(FORMAT, || values.take(count).collect::<io::Result<_>>())
}

fn checked_row(mut row: Vec<f64>, time: usize) -> Result<Option<Vec<f64>>> {
    if row.iter().all(|value| value.is_nan()) {
        return Ok(None);
    }
    for (cell, value) in row.iter_mut().enumerate() {
        *value =
            checked_count(*value).map_err(|error| error.at(format_args!("time {}, cell {}", time + 1, cell + 1)))?;
    }
    Ok(Some(row))
}
