//! The records in a chunk of delimited text, and the values in their fields.

use std::ops::ControlFlow;

use super::chunks::{Chunk, lines_in};
use super::clock::Clock;
use super::dialect::{Dialect, filled, is_blank, is_comment};
use super::fields::{Separator, decode, line_end, quoted};
use super::number;
use crate::study::Time;
use crate::study::dates::RoughTime;
use crate::support::text::counted;
use crate::support::{Error, Result};

impl Dialect {
    pub fn each(&self, chunk: &Chunk, mut visit: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        self.visit(chunk, |record| visit(record).map(ControlFlow::Continue)).map(drop)
    }

    pub fn visit<'a>(
        &self,
        chunk: &'a Chunk,
        mut visit: impl FnMut(&Record<'_, 'a>) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let mut text = &chunk.bytes[..];
        let mut line = chunk.line;
        let mut fields = Vec::new();
        let has_quotes = memchr::memchr(b'"', text).is_some();
        let split = if has_quotes { Separator::split } else { Separator::split_unquoted };
        while !text.is_empty() {
            let length = if is_comment(text) {
                text.len().min(line_end(text, 0) + 1)
            } else {
                let Some(length) = split(self.separator, text, &mut fields) else {
                    return Err(Error::new("a quote is opened and never closed").at(format_args!("line {line}")));
                };
                if !is_blank(&fields) && !self.repeats_header(&fields) {
                    let record = Record { fields: &fields, line, dialect: self };
                    let flow = self.check_width(&fields).and_then(|()| visit(&record));
                    if flow.map_err(|error| error.at(format_args!("line {line}")))?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                length
            };
            line += if has_quotes { lines_in(&text[..length]) } else { 1 };
            text = &text[length..];
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Files joined with `cat` have their header again in the middle.
    fn repeats_header(&self, fields: &[&[u8]]) -> bool {
        self.header.first().is_some_and(|name| name.as_bytes().first() == fields[0].first())
            && self.header.iter().map(String::as_bytes).eq(fields[..filled(fields)].iter().copied())
    }

    fn check_width(&self, fields: &[&[u8]]) -> Result<()> {
        let remedy = if fields.len() < self.columns {
            "the line lacks a value, or the file is cut short"
        } else if filled(fields) > self.width {
            "put quotes around a value that holds the separator"
        } else {
            return Ok(());
        };
        Err(Error::new(format!("found {} where {} belong", counted(fields.len(), "field"), self.columns))
            .remedy(remedy))
    }
}

/// What runs for each field is inlined, since passing results through memory slows a large catalog's reading.
pub struct Record<'r, 'a> {
    fields: &'r [&'a [u8]],
    pub line: usize,
    dialect: &'r Dialect,
}

impl<'r, 'a> Record<'r, 'a> {
    /// A record whose fields were cut by another reader.
    pub fn new(fields: &'r [&'a [u8]], line: usize, dialect: &'r Dialect) -> Self {
        Self { fields, line, dialect }
    }

    pub fn field(&self, column: usize) -> &'a [u8] {
        self.fields.get(column).copied().unwrap_or_default()
    }

    /// A number of any kind, or `None` for a field that says it has none.
    #[inline(always)]
    pub fn optional(&self, column: usize) -> Result<Option<f64>> {
        let field = self.field(column);
        match number::parse(field, self.dialect.mark) {
            None if !number::is_missing(field) => Err(self.no_number(column)),
            found => Ok(found),
        }
    }

    /// A finite number.
    #[inline(always)]
    pub fn number(&self, column: usize) -> Result<f64> {
        self.optional(column)?.filter(|value| value.is_finite()).ok_or_else(|| self.no_number(column))
    }

    pub fn numbers<const N: usize>(&self, columns: [usize; N]) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for (number, column) in numbers.iter_mut().zip(columns) {
            *number = self.number(column)?;
        }
        Ok(numbers)
    }

    pub fn time(&self, clock: &Clock) -> Result<Time> {
        clock.read(|column| self.field(column)).map_err(|error| self.in_column(clock.when.columns()[0], error))
    }

    /// The time as far as the record gives it.
    #[inline(always)]
    pub fn rough_time(&self, clock: &Clock) -> Result<Option<RoughTime>> {
        clock.read_roughly(|column| self.field(column)).map_err(|error| self.in_column(clock.when.columns()[0], error))
    }

    pub fn text(&self, column: usize) -> std::borrow::Cow<'a, str> {
        decode(self.field(column))
    }

    /// Adds the column to the place of an error.
    #[cold]
    pub fn in_column(&self, column: usize, error: Error) -> Error {
        match self.dialect.header.get(column).filter(|name| !name.is_empty()) {
            Some(name) => error.at(format_args!("column `{name}`")),
            None => error.at(format_args!("column {}", column + 1)),
        }
    }

    #[cold]
    fn no_number(&self, column: usize) -> Error {
        let error = Error::new(format!("expected a number, found {}", quoted(self.field(column))));
        self.in_column(column, error.remedy("write numbers like 0.25 or 2.5e-6, without units or thousands separators"))
    }
}
