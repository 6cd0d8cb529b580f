//! Tables as delimited text.

use polars_arrow::bitmap::MutableBitmap;

use crate::input::contents::{FileContents, Rates, Remark, TableContainer, checked_count};
use crate::input::read::context::ReadContext;
use crate::input::read::table::batch::{
    Batch, NameColumn, Numbering, PositiveOutcome, RateColumn, RowEnd, missing_outcome,
};
use crate::input::read::table::building::builder::TableBuilder;
use crate::input::read::table::columns::ends::EndColumn;
use crate::input::read::table::columns::roles::{ColumnKind, ColumnRoles};
use crate::input::text::{Clock, Delimited, LastLine, Record, TimeColumns, number, time};
use crate::study::Time;
use crate::support::Result;

pub fn read(text: Delimited, context: &ReadContext) -> Result<FileContents> {
    let roles = ColumnRoles::assign(text.header().to_vec(), |column| kind(&text, column), None, context.reading)?;
    let clock = roles.when.clone().map(|when| text.clock(when, context.reading.date_order)).transpose()?;
    let end_clock = roles.ends.map(|ends| text.clock(ends.times(), context.reading.date_order)).transpose()?;
    let start = context.reading.start.map_or(0, |Time(micros)| micros);
    let mut builder = TableBuilder::new(&roles, text.most_records, context);
    let last_line = text.fold(
        || ParsedRecords::new(&roles),
        |records, record| {
            records.push_time(record, clock.as_ref(), start)?;
            if let Some((ends, clock)) = roles.ends.zip(end_clock.as_ref()) {
                records.push_end(record, ends, clock);
            }
            records.push(record, &roles)
        },
        |records| builder.add(&records.into()),
    )?;
    let mut contents = builder.finish(TableContainer::Csv)?;
    if last_line == LastLine::Unterminated {
        let warning = "A table's last line has no line break: check that the file is not cut short.";
        contents.remarks.push(Remark::Warning(warning.into()));
    }
    Ok(contents)
}

/// One number makes a column a model's, so that a typo among its values is an error and drops nothing.
fn kind(text: &Delimited, column: usize) -> ColumnKind {
    let mut values = text.sample(column);
    values.retain(|field| !number::is_missing(field));
    if values.is_empty() || values.iter().any(|field| number::parse_with_either_mark(field).is_some()) {
        ColumnKind::Numbers
    } else if values.iter().any(|field| time::is_time(field)) {
        ColumnKind::Times
    } else {
        ColumnKind::Other
    }
}

#[derive(Default)]
struct ParsedRecords {
    lines: Vec<usize>,
    times: Vec<i64>,
    /// The text of the last time. Most tables repeat it for thousands of rows.
    stamp: Vec<u8>,
    ends: Vec<RowEnd>,
    /// The text of the last end.
    end_stamp: Vec<u8>,
    coordinates: Vec<Vec<f64>>,
    labels: NameColumn,
    models: NameColumn,
    magnitudes: Vec<f64>,
    magnitude_ends: Vec<f64>,
    observed: Vec<PositiveOutcome>,
    forecasts: Vec<ParsedRates>,
}

#[derive(Clone, Default)]
struct ParsedRates {
    values: Vec<f64>,
    present: MutableBitmap,
}

impl ParsedRecords {
    fn new(roles: &ColumnRoles) -> Self {
        Self {
            coordinates: vec![Vec::new(); roles.place.coordinates().len()],
            forecasts: vec![ParsedRates::default(); roles.forecasts.len()],
            ..Self::default()
        }
    }

    fn push_time(&mut self, record: &Record, clock: Option<&Clock>, start: i64) -> Result<()> {
        let time = match (clock, self.times.last()) {
            (None, _) => start,
            (Some(Clock { when: TimeColumns::Stamp(column), .. }), Some(&last))
                if record.field(*column) == self.stamp =>
            {
                last
            }
            (Some(clock), _) => {
                record.field(clock.when.columns()[0]).clone_into(&mut self.stamp);
                let Time(micros) = record.time(clock)?;
                micros
            }
        };
        self.times.push(time);
        Ok(())
    }

    fn push_end(&mut self, record: &Record, ends: EndColumn, clock: &Clock) {
        let field = record.field(ends.column);
        let repeated = self.ends.last().copied().filter(|_| field == self.end_stamp);
        self.ends.push(repeated.unwrap_or_else(|| ends.read(field, clock)));
        field.clone_into(&mut self.end_stamp);
    }

    fn push(&mut self, record: &Record, roles: &ColumnRoles) -> Result<()> {
        for (values, &column) in self.coordinates.iter_mut().zip(roles.place.coordinates()) {
            values.push(record.number(column)?);
        }
        if let Some(column) = roles.place.label() {
            self.labels.push(&record.text(column)).map_err(|error| record.in_column(column, error))?;
        }
        if let Some(column) = roles.model {
            self.models.push(&record.text(column)).map_err(|error| record.in_column(column, error))?;
        }
        if let Some(column) = roles.magnitude {
            self.magnitudes.push(record.number(column).unwrap_or(f64::NAN));
        }
        if let Some(column) = roles.magnitude_end {
            self.magnitude_ends.push(record.number(column).unwrap_or(f64::NAN));
        }
        if let Some(column) = roles.observed {
            let observed = count(record, column)?.ok_or_else(|| record.in_column(column, missing_outcome()))?;
            if observed > 0.0 {
                self.observed.push(PositiveOutcome { row: self.lines.len(), observed });
            }
        }
        for (rates, &column) in self.forecasts.iter_mut().zip(&roles.forecasts) {
            let value = count(record, column)?;
            rates.values.push(value.unwrap_or(0.0));
            rates.present.push(value.is_some());
        }
        self.lines.push(record.line);
        Ok(())
    }
}

/// A forecast or an outcome, or `None` for a field that says it has none.
#[inline]
fn count(record: &Record, column: usize) -> Result<Option<f64>> {
    let value = record.optional(column)?;
    value.map(checked_count).transpose().map_err(|error| record.in_column(column, error))
}

impl From<ParsedRates> for RateColumn {
    fn from(parsed: ParsedRates) -> Self {
        Self { rates: Rates::F64(parsed.values.into()), present: parsed.present.into() }
    }
}

impl From<ParsedRecords> for Batch {
    fn from(records: ParsedRecords) -> Self {
        Self {
            times: records.times.into(),
            ends: records.ends,
            coordinates: records.coordinates.into_iter().map(Into::into).collect(),
            labels: records.labels,
            models: records.models,
            magnitudes: records.magnitudes,
            magnitude_ends: records.magnitude_ends,
            observed: records.observed,
            forecasts: records.forecasts.into_iter().map(RateColumn::from).collect(),
            bin_lists: Vec::new(),
            numbering: Numbering::Lines(records.lines),
            mapped: false,
        }
    }
}
