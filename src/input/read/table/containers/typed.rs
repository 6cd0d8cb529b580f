//! Tables with typed columns, which is what a `DataFrame` is and what Parquet and Arrow files decode to.

use std::path::PathBuf;

use itertools::Itertools;
use polars::prelude::{ArrowDataType, ArrowSchema, CompatLevel, DataFrame, DataType, SchemaExt, Series};
use polars_buffer::Buffer;

use super::typed_column::{DecodedRows, TypedColumn, in_part};
use crate::input::contents::{COUNT_LIMIT, FileContents, Precision, TableContainer};
use crate::input::converted::Metadata;
use crate::input::read::context::ReadContext;
use crate::input::read::periods::{Frequency, frequency_name};
use crate::input::read::place_columns::PlaceColumns;
use crate::input::read::table::batch::{Batch, Numbering, RateColumn};
use crate::input::read::table::building::builder::TableBuilder;
use crate::input::read::table::building::row_filter::RowFilter;
use crate::input::read::table::columns::roles::{ColumnKind, ColumnRoles};
use crate::input::resources::{decoding, in_order};
use crate::input::text::{Clock, TimeColumns};
use crate::study::Time;
use crate::support::{Error, Result};

pub struct TypedTable<'a> {
    pub roles: ColumnRoles,
    /// By column of forecasts.
    precisions: Vec<Precision>,
    metadata: Option<Metadata>,
    context: &'a ReadContext<'a>,
}

impl<'a> TypedTable<'a> {
    pub fn new(schema: &ArrowSchema, metadata: Option<Metadata>, context: &'a ReadContext) -> Result<Self> {
        let header = schema.iter_names().map(ToString::to_string).collect();
        let types = schema.iter_values().map(|field| field.dtype()).collect_vec();
        let mut roles = ColumnRoles::assign(header, |column| kind(types[column]), metadata.as_ref(), context.reading)?;
        if let Some(TimeColumns::Stamp(column)) = roles.when {
            roles.periods = frequency_name(types[column]).and_then(|name| Frequency::named(&name));
        }
        if let PlaceColumns::Tile(column) = roles.place
            && kind(types[column]) == ColumnKind::Numbers
        {
            return Err(Error::new("the quadkeys are numbers, which have lost their leading zeros")
                .remedy("store them as text"));
        }
        let precisions = roles.forecasts.iter().map(|&column| precision(types[column])).collect();
        Ok(Self { roles, precisions, metadata, context })
    }

    /// Refuses a table whose forecasts cannot fit in memory, even as 32-bit values.
    pub fn expect_rows(&self, rows: usize) -> Result<()> {
        if !self.context.wanted.is_everything() {
            return Ok(());
        }
        self.context.store.expect_rows((rows as u64).saturating_mul(4 * self.roles.forecasts.len() as u64))
    }

    /// Whether a column holds forecasts or their bins.
    pub fn holds_rates(&self, column: usize) -> bool {
        self.roles.forecasts.contains(&column) || self.roles.bin_lists.iter().any(|role| role.column == column)
    }

    /// Whether an idle column can be left out. Where a forecast has gaps, they tell whether its model has any value.
    pub fn may_leave_out(&self, column: usize, has_gaps: bool) -> bool {
        !has_gaps || !self.roles.forecasts.contains(&column)
    }

    /// The columns of rates that none of these rows needs, and that need not be decoded.
    pub fn idle_columns(&self, container: TableContainer, decoded: &DecodedRows) -> Result<Vec<usize>> {
        let roles = &self.roles;
        let mut row_filter = RowFilter::new(roles, self.context.wanted);
        if row_filter.passes_everything() {
            return Ok(Vec::new());
        }
        let times = decoding(container, || Ok::<_, Error>(self.times(decoded)))??;
        let mut idle = Vec::new();
        if roles.model.is_some() {
            let models = decoding(container, || Ok::<_, Error>(decoded.names(roles.model)))??;
            row_filter.learn(&models.distinct);
            if !models.ids.iter().zip(times.iter()).any(|(&model, &time)| row_filter.passes(model as usize, time)) {
                idle.clone_from(&roles.forecasts);
            }
            return Ok(idle);
        }
        row_filter.learn(&roles.forecasts.iter().map(|&column| roles.header[column].clone()).collect());
        let times = times.iter().copied().dedup().collect_vec();
        for (model, &column) in roles.forecasts.iter().enumerate() {
            if !times.iter().any(|&time| row_filter.passes(model, time)) {
                idle.push(column);
                idle.extend(roles.bin_lists.iter().filter(|role| role.forecast == model).map(|role| role.column));
            }
        }
        Ok(idle)
    }

    pub fn read<I: Send>(
        &self,
        container: TableContainer,
        rows: usize,
        items: impl Iterator<Item = Result<I>> + Send,
        decode: impl Fn(I) -> Result<DecodedRows> + Sync,
    ) -> Result<FileContents> {
        let mut builder = TableBuilder::new(&self.roles, Some(rows as u64), self.context);
        in_order(
            items,
            |item| self.guarded_batch(container, decode(item)?),
            |PartBatch { batch, part }| builder.add(&batch).map_err(|error| in_part(error, part.as_deref())),
        )?;
        let mut contents = builder.finish(container)?;
        if let Some(metadata) = &self.metadata {
            metadata.restore(&mut contents, self.context.reading, self.context.store)?;
        }
        Ok(contents)
    }

    /// Polars may panic on a damaged column. The batch's own errors pass unchanged.
    fn guarded_batch(&self, container: TableContainer, decoded: DecodedRows) -> Result<PartBatch> {
        let batch = decoding(container, || Ok::<_, Error>(self.batch(&decoded))).flatten();
        Ok(PartBatch { batch: batch.map_err(|error| in_part(error, decoded.part.as_deref()))?, part: decoded.part })
    }

    fn batch(&self, decoded: &DecodedRows) -> Result<Batch> {
        self.context.progress.cancel.check()?;
        let roles = &self.roles;
        if decoded.columns.iter().flatten().any(|series| series.len() != decoded.rows) {
            return Err(Error::new("the file is damaged: its columns differ in length"));
        }
        let times = self.times(decoded)?;
        // What a release has once converted opens whole.
        let limit = if self.metadata.is_some() { f64::INFINITY } else { COUNT_LIMIT };
        let mut forecasts = Vec::new();
        for (&index, &precision) in roles.forecasts.iter().zip(&self.precisions) {
            let is_skipped = decoded.columns[index].is_none();
            forecasts.push(if is_skipped {
                RateColumn::skipped(precision)
            } else {
                decoded.column(index)?.rates(limit)?
            });
        }
        let mut bin_lists = Vec::new();
        for role in &roles.bin_lists {
            bin_lists.push(match decoded.columns[role.column] {
                Some(_) => decoded.column(role.column)?.bin_lists(role.bins.len(), &forecasts[role.forecast])?,
                None => None,
            });
        }
        Ok(Batch {
            times,
            ends: roles.ends.map_or(Ok(Vec::new()), |ends| {
                decoded.column(ends.column)?.ends(ends, self.context.reading.date_order)
            })?,
            coordinates: roles
                .place
                .coordinates()
                .iter()
                .map(|&index| decoded.column(index)?.coordinates())
                .try_collect()?,
            labels: decoded.names(roles.place.label())?,
            models: decoded.names(roles.model)?,
            magnitudes: roles.magnitude.map_or(Ok(Vec::new()), |index| decoded.column(index)?.magnitudes())?,
            magnitude_ends: roles.magnitude_end.map_or(Ok(Vec::new()), |index| decoded.column(index)?.magnitudes())?,
            observed: roles.observed.map_or(Ok(Vec::new()), |index| decoded.column(index)?.outcomes())?,
            forecasts,
            bin_lists,
            mapped: decoded.mapped,
            numbering: Numbering::After(decoded.first_row),
        })
    }

    fn times(&self, decoded: &DecodedRows) -> Result<Buffer<i64>> {
        match &self.roles.when {
            None => Ok(vec![self.context.reading.start.map_or(0, |Time(micros)| micros); decoded.rows].into()),
            Some(TimeColumns::Stamp(index)) if decoded.column(*index)?.is_instant() => {
                decoded.column(*index)?.instants()
            }
            Some(when) => self.spelled_times(when, decoded),
        }
    }

    /// Times that are not stored as such take the same path as those in text.
    fn spelled_times(&self, when: &TimeColumns, decoded: &DecodedRows) -> Result<Buffer<i64>> {
        let columns: Vec<TypedColumn> = when.columns().iter().map(|&index| decoded.column(index)).try_collect()?;
        let texts: Vec<Series> = columns.iter().map(|column| column.cast(&DataType::String)).try_collect()?;
        let mut fields: Vec<Vec<&str>> = Vec::new();
        for text in &texts {
            fields.push(text.str()?.iter().map(Option::unwrap_or_default).collect());
        }
        let mut clock = Clock::new(when.clone(), self.context.reading.date_order);
        for field in fields[0].iter().dedup() {
            clock.learn(field.as_bytes());
        }
        let mut times: Vec<i64> = Vec::with_capacity(fields[0].len());
        for row in 0..fields[0].len() {
            if row > 0 && fields.iter().all(|column| column[row] == column[row - 1]) {
                times.push(times[row - 1]);
                continue;
            }
            let time = clock.read(|index| fields[position_among(when, index)][row].as_bytes());
            let Time(micros) = time.map_err(|error| columns[0].at(row, error))?;
            times.push(micros);
        }
        Ok(times.into())
    }
}

struct PartBatch {
    batch: Batch,
    part: Option<PathBuf>,
}

pub fn precision(dtype: &ArrowDataType) -> Precision {
    if matches!(dtype, ArrowDataType::Float16 | ArrowDataType::Float32) { Precision::Single } else { Precision::Double }
}

fn kind(dtype: &ArrowDataType) -> ColumnKind {
    use ArrowDataType::*;
    match dtype {
        Int8 | Int16 | Int32 | Int64 | UInt8 | UInt16 | UInt32 | UInt64 => ColumnKind::Numbers,
        Float16 | Float32 | Float64 | Decimal(..) => ColumnKind::Numbers,
        Timestamp(..) | Date32 | Date64 => ColumnKind::Times,
        _ if frequency_name(dtype).is_some() => ColumnKind::Times,
        _ => ColumnKind::Other,
    }
}

/// Which of the time columns a column of the table is.
fn position_among(when: &TimeColumns, index: usize) -> usize {
    when.columns().iter().position(|&column| column == index).unwrap_or(0)
}

const FRAME_ROWS: usize = 1 << 18;

/// A data frame in memory.
pub fn read_frame(frame: &DataFrame, context: &ReadContext) -> Result<FileContents> {
    let table = TypedTable::new(&frame.schema().to_arrow(CompatLevel::newest()), None, context)?;
    let first_rows = (0..frame.height()).step_by(FRAME_ROWS).map(Ok);
    table.read(TableContainer::Polars, frame.height(), first_rows, |first_row| Ok(rows_of_frame(frame, first_row)))
}

fn rows_of_frame(frame: &DataFrame, first_row: usize) -> DecodedRows {
    let rows = frame.slice(first_row as i64, FRAME_ROWS);
    let columns = rows.columns().iter().map(|column| Some(column.as_materialized_series().clone())).collect();
    DecodedRows::new(columns, rows.height(), first_row)
}
