//! Tables with typed columns: a Polars `DataFrame`, and what Parquet and Arrow files decode to.

use itertools::Itertools;
use polars::prelude::{
    ArrowDataType, ArrowSchema, ChunkedArray, CompatLevel, DataFrame, DataType, PolarsNumericType, SchemaExt, Series,
    TimeUnit,
};
use polars_arrow::bitmap::Bitmap;
use polars_buffer::Buffer;

use super::batch::{Batch, Names, Numbering, Values, missing_outcome};
use super::builder::Builder;
use super::roles::{Place, Roles};
use crate::input::context::Context;
use crate::input::converted::Metadata;
use crate::input::parallel::in_order;
use crate::input::part::{Part, Rates, checked_count};
use crate::input::text::{Clock, When};
use crate::study::Span;
use crate::support::{Error, Result};

const FRAME_ROWS: usize = 1 << 18;

pub fn read(frame: &DataFrame, context: &Context) -> Result<Part> {
    let table = Typed::new(&frame.schema().to_arrow(CompatLevel::newest()), None, context)?;
    let slice = |first_row: usize| {
        let rows = frame.slice(first_row as i64, FRAME_ROWS);
        let columns = rows.columns().iter().map(|column| Some(column.as_materialized_series().clone())).collect();
        Ok(Slab { columns, first_row, mapped: false })
    };
    table.read("Polars", frame.height(), (0..frame.height()).step_by(FRAME_ROWS).map(Ok), slice)
}

/// Consecutive rows. Columns that the table does not use may be left out.
pub struct Slab {
    pub columns: Vec<Option<Series>>,
    pub first_row: usize,
    pub mapped: bool,
}

pub struct Typed<'a> {
    pub roles: Roles,
    metadata: Option<Metadata>,
    context: &'a Context<'a>,
}

impl<'a> Typed<'a> {
    pub fn new(schema: &ArrowSchema, metadata: Option<Metadata>, context: &'a Context) -> Result<Self> {
        let header = schema.iter_names().map(ToString::to_string).collect();
        let types = schema.iter_values().map(|field| field.dtype()).collect_vec();
        let models = metadata.iter().flat_map(Metadata::columns).collect_vec();
        let roles = Roles::assign(header, |column| is_numeric(types[column]), &models, context.reading)?;
        if let Place::Tile(column) = roles.place
            && is_numeric(types[column])
        {
            return Err(Error::new("the quadkeys are numbers, which have lost their leading zeros")
                .remedy("store them as text"));
        }
        Ok(Self { roles, metadata, context })
    }

    /// Refuses a table whose forecasts cannot fit in memory, even as 32-bit values.
    pub fn expect_rows(&self, rows: usize) -> Result<()> {
        self.context.store.expect_rows((rows as u64).saturating_mul(4 * self.roles.forecasts.len() as u64))
    }

    pub fn read<I: Send>(
        &self,
        container: &str,
        rows: usize,
        items: impl Iterator<Item = Result<I>> + Send,
        decode: impl Fn(I) -> Result<Slab> + Sync,
    ) -> Result<Part> {
        let mut builder = Builder::new(&self.roles, Some(rows as u64), self.context);
        let work =
            |item| decode(item).and_then(|slab| super::decoding(container, || Ok::<_, Error>(self.batch(&slab)))?);
        in_order(items, work, |batch| builder.add(&batch))?;
        let mut part = builder.finish(container)?;
        if let Some(metadata) = &self.metadata {
            metadata.restore(&mut part, self.context)?;
        }
        Ok(part)
    }

    fn batch(&self, slab: &Slab) -> Result<Batch> {
        let (roles, numbering) = (&self.roles, Numbering::After(slab.first_row));
        let column = |index: usize| {
            let series =
                slab.columns.get(index).and_then(Option::as_ref).ok_or_else(|| Error::new("a column is missing"))?;
            Ok::<_, Error>(Column { series, numbering: &numbering })
        };
        let rows = column(roles.forecasts[0])?.series.len();
        if slab.columns.iter().flatten().any(|series| series.len() != rows) {
            return Err(Error::new("the file is damaged: its columns differ in length"));
        }
        let times = match &roles.when {
            None => vec![self.context.reading.start.map_or(0, |start| start.0); rows].into(),
            Some(When::Stamp(index)) if column(*index)?.is_instant() => column(*index)?.instants()?,
            Some(when) => self
                .spelled_times(when, &when.columns().iter().map(|&index| column(index)).collect::<Result<Vec<_>>>()?)?,
        };
        let names = |index: Option<usize>| index.map_or(Ok(Names::default()), |index| column(index)?.names());
        Ok(Batch {
            times,
            coordinates: roles.place.coordinates().iter().map(|&index| column(index)?.coordinates()).try_collect()?,
            labels: names(roles.place.label())?,
            models: names(roles.model)?,
            observed: roles.observed.map_or(Ok(Vec::new()), |index| column(index)?.outcomes())?,
            forecasts: roles.forecasts.iter().map(|&index| column(index)?.values()).try_collect()?,
            mapped: slab.mapped,
            numbering,
        })
    }

    /// Times that are not stored as such take the same path as those in text.
    fn spelled_times(&self, when: &When, columns: &[Column]) -> Result<Buffer<i64>> {
        let texts: Vec<Series> = columns.iter().map(|column| column.cast(&DataType::String)).try_collect()?;
        let fields: Vec<Vec<&str>> = texts
            .iter()
            .map(|text| Ok::<_, Error>(text.str()?.iter().map(Option::unwrap_or_default).collect()))
            .try_collect()?;
        let mut clock = Clock::new(when.clone(), self.context.reading.date_order);
        fields[0].iter().dedup().for_each(|field| clock.learn(field.as_bytes()));
        let mut times: Vec<i64> = Vec::with_capacity(fields[0].len());
        for row in 0..fields[0].len() {
            let field =
                |index| fields[when.columns().iter().position(|&column| column == index).unwrap_or(0)][row].as_bytes();
            times.push(match times.last() {
                Some(&last) if fields.iter().all(|column| column[row] == column[row - 1]) => last,
                _ => clock.read(field).map_err(|error| columns[0].at(row, error))?.0,
            });
        }
        Ok(times.into())
    }
}

fn is_numeric(dtype: &ArrowDataType) -> bool {
    use ArrowDataType::*;
    matches!(
        dtype,
        Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64 | Float16 | Float32 | Float64 | Decimal(..)
    )
}

struct Column<'a> {
    series: &'a Series,
    numbering: &'a Numbering,
}

impl Column<'_> {
    fn at(&self, row: usize, error: Error) -> Error {
        error.at(format_args!("column `{}`", self.series.name())).at(self.numbering.spot(row))
    }

    fn cast(&self, dtype: &DataType) -> Result<Series> {
        self.series.strict_cast(dtype).map_err(|_| {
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

    fn is_instant(&self) -> bool {
        matches!(self.series.dtype(), DataType::Date | DataType::Datetime(..))
    }

    fn instants(&self) -> Result<Buffer<i64>> {
        self.refuse_gaps(|| Error::new("the time is missing"))?;
        let (counts, _) = buffer(self.series.to_physical_repr().cast(&DataType::Int64)?.i64()?);
        let scaled = |factor: i64| counts.iter().map(|count| count.saturating_mul(factor)).collect();
        Ok(match self.series.dtype() {
            DataType::Datetime(TimeUnit::Nanoseconds, _) => counts.iter().map(|count| count.div_euclid(1000)).collect(),
            DataType::Datetime(TimeUnit::Microseconds, _) => counts,
            DataType::Datetime(TimeUnit::Milliseconds, _) => scaled(1000),
            _ => scaled(Span::DAY.0),
        })
    }

    fn coordinates(&self) -> Result<Buffer<f64>> {
        self.refuse_gaps(|| Error::new("the position is missing"))?;
        Ok(buffer(self.cast(&DataType::Float64)?.f64()?).0)
    }

    fn names(&self) -> Result<Names> {
        let mut names = Names::default();
        for (row, name) in self.cast(&DataType::String)?.str()?.iter().enumerate() {
            names.push(name.unwrap_or_default()).map_err(|error| self.at(row, error))?;
        }
        Ok(names)
    }

    fn outcomes(&self) -> Result<Vec<(usize, f64)>> {
        self.refuse_gaps(missing_outcome)?;
        let found = match self.series.dtype() {
            DataType::UInt8 => not_zero(self.series.u8()?),
            DataType::UInt16 => not_zero(self.series.u16()?),
            DataType::Int32 => not_zero(self.series.i32()?),
            _ => not_zero(self.cast(&DataType::Float64)?.f64()?),
        };
        found
            .into_iter()
            .map(|(row, value)| Ok((row, checked_count(value).map_err(|error| self.at(row, error))?)))
            .collect()
    }

    fn values(&self) -> Result<Values> {
        let checked = if matches!(self.series.dtype(), DataType::Float32 | DataType::Float16) {
            let (rates, present) = buffer(self.cast(&DataType::Float32)?.f32()?);
            Values::checked(Rates::F32(rates), present)
        } else {
            let (rates, present) = buffer(self.cast(&DataType::Float64)?.f64()?);
            Values::checked(Rates::F64(rates), present)
        };
        checked.map_err(|(row, error)| self.at(row, error))
    }
}

fn buffer<T: PolarsNumericType>(column: &ChunkedArray<T>) -> (Buffer<T::Native>, Option<Bitmap>) {
    let whole = column.rechunk();
    let array = whole.downcast_as_array();
    (array.values().clone(), array.validity().cloned())
}

/// Nearly all outcomes are zero, so they are passed over in blocks.
fn not_zero<T: PolarsNumericType<Native: Into<f64>>>(column: &ChunkedArray<T>) -> Vec<(usize, f64)> {
    const BLOCK: usize = 128;
    let (values, zero) = (buffer(column).0, T::Native::default());
    let blocks = values.chunks(BLOCK).zip((0..).step_by(BLOCK));
    let busy = blocks.filter(|(block, _)| block.iter().fold(false, |any, value| any | (*value != zero)));
    busy.flat_map(|(block, first)| (first..).zip(block))
        .filter(|(_, value)| **value != zero)
        .map(|(row, &value)| (row, value.into()))
        .collect()
}
