//! Tables as delimited text.

use polars_arrow::bitmap::MutableBitmap;

use super::batch::{Batch, Names, Numbering, Values, missing_outcome};
use super::builder::Builder;
use super::roles::Roles;
use crate::input::context::Context;
use crate::input::part::{Part, Rates, checked_count};
use crate::input::text::number::{self, Mark};
use crate::input::text::{Clock, Delimited, Record, When};
use crate::support::Result;

pub fn read(text: Delimited, context: &Context) -> Result<Part> {
    // One number makes a column a model's, so that a typo among its values is an error and drops nothing.
    let is_numeric = |column| {
        let mut values = text.sample(column).into_iter().filter(|field| !number::is_missing(field)).peekable();
        values.peek().is_none()
            || values.any(|field| number::parse(field, Mark::Comma).or(number::parse(field, Mark::Point)).is_some())
    };
    let roles = Roles::assign(text.header().to_vec(), is_numeric, &[], context.reading)?;
    let clock = roles.when.clone().map(|when| text.clock(when, context.reading.date_order)).transpose()?;
    let start = context.reading.start.map_or(0, |start| start.0);
    let mut builder = Builder::new(&roles, text.most_records, context);
    let unterminated = text.fold(
        || Rows::new(&roles),
        |rows, record| rows.push_time(record, clock.as_ref(), start).and_then(|()| rows.push(record, &roles)),
        |rows| builder.add(&rows.into()),
    )?;
    let mut part = builder.finish("CSV")?;
    if unterminated {
        part.remarks
            .warnings
            .push("A table's last line has no line break: check that the file is not cut short.".into());
    }
    Ok(part)
}

#[derive(Default)]
struct Rows {
    lines: Vec<usize>,
    times: Vec<i64>,
    /// The text of the last time. Most tables repeat it for thousands of rows.
    stamp: Vec<u8>,
    coordinates: Vec<Vec<f64>>,
    labels: Names,
    models: Names,
    observed: Vec<(usize, f64)>,
    forecasts: Vec<(Vec<f64>, MutableBitmap)>,
}

impl Rows {
    fn new(roles: &Roles) -> Self {
        Self {
            coordinates: vec![Vec::new(); roles.place.coordinates().len()],
            forecasts: vec![Default::default(); roles.forecasts.len()],
            ..Self::default()
        }
    }

    fn push_time(&mut self, record: &Record, clock: Option<&Clock>, start: i64) -> Result<()> {
        let time = match (clock, self.times.last()) {
            (None, _) => start,
            (Some(Clock { when: When::Stamp(column), .. }), Some(&last)) if record.field(*column) == self.stamp => last,
            (Some(clock), _) => {
                record.field(clock.when.columns()[0]).clone_into(&mut self.stamp);
                record.time(clock)?.0
            }
        };
        self.times.push(time);
        Ok(())
    }

    fn push(&mut self, record: &Record, roles: &Roles) -> Result<()> {
        let count = |column| {
            let value = record.optional(column)?;
            value.map(checked_count).transpose().map_err(|error| record.in_column(column, error))
        };
        for (values, &column) in self.coordinates.iter_mut().zip(roles.place.coordinates()) {
            values.push(record.number(column)?);
        }
        for (names, column) in [(&mut self.labels, roles.place.label()), (&mut self.models, roles.model)] {
            if let Some(column) = column {
                names.push(&record.text(column)).map_err(|error| record.in_column(column, error))?;
            }
        }
        if let Some(column) = roles.observed {
            let outcome = count(column)?.ok_or_else(|| record.in_column(column, missing_outcome()))?;
            self.observed.extend((outcome > 0.0).then_some((self.lines.len(), outcome)));
        }
        for ((values, present), &column) in self.forecasts.iter_mut().zip(&roles.forecasts) {
            let value = count(column)?;
            values.push(value.unwrap_or(0.0));
            present.push(value.is_some());
        }
        self.lines.push(record.line);
        Ok(())
    }
}

impl From<Rows> for Batch {
    fn from(rows: Rows) -> Self {
        let values = |(values, present): (Vec<f64>, MutableBitmap)| Values {
            rates: Rates::F64(values.into()),
            present: present.into(),
        };
        Self {
            times: rows.times.into(),
            coordinates: rows.coordinates.into_iter().map(Into::into).collect(),
            labels: rows.labels,
            models: rows.models,
            observed: rows.observed,
            forecasts: rows.forecasts.into_iter().map(values).collect(),
            numbering: Numbering::Lines(rows.lines),
            mapped: false,
        }
    }
}
