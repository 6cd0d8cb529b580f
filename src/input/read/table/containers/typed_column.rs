//! One typed column, read as times, positions, names, outcomes or forecasts.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use polars::prelude::{CategoricalPhysical, ChunkedArray, DataType, PolarsNumericType, Series, TimeUnit};
use polars_arrow::array::PrimitiveArray;
use polars_buffer::Buffer;

use crate::input::contents::{Rates, checked_count};
use crate::input::read::table::batch::{
    BinLists, NameColumn, Numbering, PositiveOutcome, RateColumn, RowEnd, missing_outcome,
};
use crate::input::read::table::columns::ends::{EndColumn, EndMeaning};
use crate::input::text::time::DateOrder;
use crate::input::text::{Clock, spelled};
use crate::study::{Span, Time};
use crate::support::{Error, Result};

pub struct TypedColumn<'a> {
    pub series: &'a Series,
    /// This many rows of the table come before.
    pub first_row: usize,
}

impl TypedColumn<'_> {
    pub fn at(&self, row: usize, error: Error) -> Error {
        error.at(format_args!("column `{}`", self.series.name())).at(Numbering::After(self.first_row).row_number(row))
    }

    pub fn cast(&self, dtype: &DataType) -> Result<Series> {
        // Polars would give the counts that times and durations are stored as.
        let is_meaningless = dtype.is_float() && self.series.dtype().is_temporal();
        self.series.strict_cast(dtype).ok().filter(|_| !is_meaningless).ok_or_else(|| {
            Error::new(format!(
                "column `{}` holds {}, which cannot be read as {dtype}",
                self.series.name(),
                self.series.dtype()
            ))
        })
    }

    fn refuse_gaps(&self, error: impl FnOnce() -> Error) -> Result<()> {
        let gap =
            self.series.has_nulls().then(|| self.series.is_null().iter().position(|null| null == Some(true))).flatten();
        gap.map_or(Ok(()), |row| Err(self.at(row, error())))
    }

    pub fn is_instant(&self) -> bool {
        matches!(self.series.dtype(), DataType::Date | DataType::Datetime(..))
    }

    pub fn instants(&self) -> Result<Buffer<i64>> {
        self.refuse_gaps(|| Error::new("the time is missing"))?;
        self.microseconds()
    }

    pub fn ends(&self, ends: EndColumn, order: Option<DateOrder>) -> Result<Vec<RowEnd>> {
        let dtype = self.series.dtype();
        if self.series.has_nulls() {
            Ok(vec![RowEnd::Unreadable; self.series.len()])
        } else if self.is_instant() {
            Ok(self.microseconds()?.iter().map(|&micros| RowEnd::At(Time(micros))).collect())
        } else if dtype.is_duration() {
            Ok(self.microseconds()?.iter().map(|&micros| RowEnd::After(Span(micros))).collect())
        } else if dtype.is_primitive_numeric() && ends.meaning != EndMeaning::Instant {
            Ok(self.coordinates()?.iter().map(|&number| ends.of_number(number)).collect())
        } else {
            Ok(self.spelled_ends(ends, order))
        }
    }

    fn spelled_ends(&self, ends: EndColumn, order: Option<DateOrder>) -> Vec<RowEnd> {
        let Ok(fields) = spelled(self.series) else { return vec![RowEnd::Unreadable; self.series.len()] };
        let fields: Vec<&str> = fields.iter().map(Option::unwrap_or_default).collect();
        let mut clock = Clock::new(ends.times(), order);
        for field in fields.iter().dedup() {
            clock.learn(field.as_bytes());
        }
        let mut found = Vec::new();
        for run in fields.chunk_by(|field, next| field == next) {
            found.resize(found.len() + run.len(), ends.read(run[0].as_bytes(), &clock));
        }
        found
    }

    /// Of times, dates or durations.
    fn microseconds(&self) -> Result<Buffer<i64>> {
        let counts = in_one_piece(self.series.to_physical_repr().cast(&DataType::Int64)?.i64()?).values().clone();
        Ok(match self.series.dtype() {
            DataType::Datetime(TimeUnit::Nanoseconds, _) | DataType::Duration(TimeUnit::Nanoseconds) => {
                counts.iter().map(|count| count.div_euclid(1000)).collect()
            }
            DataType::Datetime(TimeUnit::Microseconds, _) | DataType::Duration(TimeUnit::Microseconds) => counts,
            DataType::Datetime(TimeUnit::Milliseconds, _) | DataType::Duration(TimeUnit::Milliseconds) => {
                scaled(&counts, 1000)
            }
            _ => scaled(&counts, Span::DAY.0),
        })
    }

    pub fn coordinates(&self) -> Result<Buffer<f64>> {
        self.refuse_gaps(|| Error::new("the position is missing"))?;
        Ok(in_one_piece(self.cast(&DataType::Float64)?.f64()?).values().clone())
    }

    pub fn magnitudes(&self) -> Result<Vec<f64>> {
        Ok(self.cast(&DataType::Float64)?.f64()?.iter().map(|magnitude| magnitude.unwrap_or(f64::NAN)).collect())
    }

    pub fn names(&self) -> Result<NameColumn> {
        let mut names = NameColumn::default();
        let mut push = |(row, name): (usize, Option<&str>)| {
            names.push(name.unwrap_or_default()).map_err(|error| self.at(row, error))
        };
        // Polars' own cast of categories is in a crate that is not optimised.
        match self.series.dtype().cat_physical() {
            Ok(CategoricalPhysical::U8) => self.series.cat8()?.iter_str().enumerate().try_for_each(&mut push)?,
            Ok(CategoricalPhysical::U16) => self.series.cat16()?.iter_str().enumerate().try_for_each(&mut push)?,
            Ok(CategoricalPhysical::U32) => self.series.cat32()?.iter_str().enumerate().try_for_each(&mut push)?,
            Err(_) => self.cast(&DataType::String)?.str()?.iter().enumerate().try_for_each(&mut push)?,
        }
        Ok(names)
    }

    pub fn outcomes(&self) -> Result<Vec<PositiveOutcome>> {
        self.refuse_gaps(missing_outcome)?;
        let found = match self.series.dtype() {
            DataType::UInt8 => not_zero(self.series.u8()?),
            DataType::UInt16 => not_zero(self.series.u16()?),
            DataType::Int32 => not_zero(self.series.i32()?),
            _ => not_zero(self.cast(&DataType::Float64)?.f64()?),
        };
        for outcome in &found {
            checked_count(outcome.observed).map_err(|error| self.at(outcome.row, error))?;
        }
        Ok(found)
    }

    /// `None` if the lists no longer fit the forecasts, as when another tool has changed either.
    pub fn bin_lists(&self, width: usize, forecasts: &RateColumn) -> Result<Option<BinLists>> {
        let Ok(lists) = self.series.list() else { return Ok(None) };
        let lists = lists.rechunk();
        let array = lists.downcast_as_array();
        let values = Series::from_arrow(self.series.name().clone(), array.values().clone())?;
        let Ok(values) = (TypedColumn { series: &values, first_row: 0 }).rates(f64::INFINITY) else { return Ok(None) };
        let found = BinLists { rates: values.rates, offsets: array.offsets().buffer().clone() };
        let fits = (0..self.series.len()).all(|row| found.fits(row, width, forecasts.rates.get(row)));
        Ok(fits.then_some(found))
    }

    pub fn rates(&self, limit: f64) -> Result<RateColumn> {
        if matches!(self.series.dtype(), DataType::Float32 | DataType::Float16) {
            let single = in_one_piece(self.cast(&DataType::Float32)?.f32()?);
            let rates = Rates::F32(single.values().clone());
            RateColumn::checked(rates, single.validity().cloned(), limit, |row, error| self.at(row, error))
        } else {
            let double = in_one_piece(self.cast(&DataType::Float64)?.f64()?);
            let rates = Rates::F64(double.values().clone());
            RateColumn::checked(rates, double.validity().cloned(), limit, |row, error| self.at(row, error))
        }
    }
}

fn in_one_piece<T: PolarsNumericType>(column: &ChunkedArray<T>) -> PrimitiveArray<T::Native> {
    column.rechunk().downcast_as_array().clone()
}

fn scaled(counts: &[i64], factor: i64) -> Buffer<i64> {
    counts.iter().map(|count| count.saturating_mul(factor)).collect()
}

/// Nearly all outcomes are zero, so they are passed over many at a time.
fn not_zero<T: PolarsNumericType<Native: Into<f64>>>(column: &ChunkedArray<T>) -> Vec<PositiveOutcome> {
    const STRIDE: usize = 128;
    let array = in_one_piece(column);
    let zero = T::Native::default();
    let mut found = Vec::new();
    for (values, first_row) in array.values().chunks(STRIDE).zip((0..).step_by(STRIDE)) {
        // Unlike `any`, a fold has no early exit, and so it vectorises.
        if !values.iter().fold(false, |any, value| any | (*value != zero)) {
            continue;
        }
        for (&value, row) in values.iter().zip(first_row..) {
            if value != zero {
                found.push(PositiveOutcome { row, observed: value.into() });
            }
        }
    }
    found
}

/// Consecutive rows. Columns that the table does not use may be left out, and so may idle ones without gaps.
pub struct DecodedRows {
    pub columns: Vec<Option<Series>>,
    pub rows: usize,
    pub first_row: usize,
    pub mapped: bool,
    /// The file, if the table has several.
    pub part: Option<PathBuf>,
}

impl DecodedRows {
    pub fn new(columns: Vec<Option<Series>>, rows: usize, first_row: usize) -> Self {
        Self { columns, rows, first_row, mapped: false, part: None }
    }

    pub fn column(&self, index: usize) -> Result<TypedColumn<'_>> {
        let series =
            self.columns.get(index).and_then(Option::as_ref).ok_or_else(|| Error::new("a column is missing"))?;
        Ok(TypedColumn { series, first_row: self.first_row })
    }

    pub fn names(&self, index: Option<usize>) -> Result<NameColumn> {
        match index {
            Some(index) => self.column(index)?.names(),
            None => Ok(NameColumn::default()),
        }
    }
}

pub fn in_part(error: Error, part: Option<&Path>) -> Error {
    match part {
        Some(path) => error.in_file(path),
        None => error,
    }
}
