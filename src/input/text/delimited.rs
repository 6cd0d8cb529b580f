//! Records of delimited text, parsed on all threads.

use std::iter::{self, Chain, Once};
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::dialect::{filled, is_blank, is_comment};
use super::fields::line_end;
use super::stream::{Chunk, lines_in};
use super::time::DateOrder;
use super::{Chunks, Clock, Dialect, Text, When, decode, number, quoted};
use crate::input::parallel::in_order;
use crate::study::Time;
use crate::support::text::counted;
use crate::support::{Error, Progress, Result};

const SAMPLE_RECORDS: usize = 200;

pub struct Delimited<'a> {
    pub dialect: Dialect,
    /// An upper estimate of the number of records.
    pub most_records: Option<u64>,
    pub path: PathBuf,
    first: Chunk,
    rest: Chunks<'a>,
}

impl<'a> Delimited<'a> {
    pub fn new(text: Text<'a>) -> Result<Self> {
        let (path, most_bytes) = (text.path.clone(), text.most_bytes);
        let mut rest = text.chunks();
        let mut first = rest.next().transpose()?.unwrap_or_default();
        // A matrix can have lines so long that a chunk holds only its title.
        if lines_in(&first.bytes) < 20 {
            first.bytes.append(&mut rest.next().transpose()?.unwrap_or_default().bytes);
        }
        let (dialect, start) = Dialect::sniff(&first.bytes);
        if dialect.columns == 0 {
            return Err(Error::new("the file is empty"));
        }
        first.line += lines_in(first.bytes.drain(..start).as_slice());
        let line_length = first.bytes.len() / (lines_in(&first.bytes) + 1) + 1;
        Ok(Self { dialect, most_records: most_bytes.map(|bytes| bytes / line_length as u64), path, first, rest })
    }

    pub fn header(&self) -> &[String] {
        &self.dialect.header
    }

    /// One column of the first records, as far as they are sound.
    pub fn sample(&self, column: usize) -> Vec<&[u8]> {
        let mut sample = Vec::new();
        let _reported_when_read = self.dialect.visit(&self.first, |record| {
            sample.push(record.field(column));
            Ok(if sample.len() < SAMPLE_RECORDS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        sample
    }

    /// A clock for these columns. If the first dates leave day and month open, the file is searched for one that tells.
    pub fn clock(&self, when: When, order: Option<DateOrder>) -> Result<Clock> {
        let column = when.columns()[0];
        let mut clock = Clock::new(when, order);
        self.sample(column).into_iter().for_each(|field| clock.learn(field));
        let mut search = |chunk: &Chunk| {
            self.dialect.visit(chunk, |record| {
                clock.learn(record.field(column));
                Ok(if clock.is_undecided() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
            })
        };
        if search(&self.first)?.is_continue() && self.path.is_file() {
            let unseen = Progress::default();
            for chunk in Delimited::new(Text::open(&self.path, &unseen)?)?.rest {
                if search(&chunk?)?.is_break() {
                    break;
                }
            }
        }
        Ok(clock)
    }

    pub fn into_chunks(self) -> (Dialect, Chain<Once<Result<Chunk>>, Chunks<'a>>) {
        (self.dialect, iter::once(Ok(self.first)).chain(self.rest))
    }

    /// Folds the records of each chunk into a `T`, and hands those to `take` in the file's order.
    ///
    /// Tells whether the last line lacks its line break, as it would in a file that was cut off.
    pub fn fold<T: Send>(
        mut self,
        empty: impl Fn() -> T + Sync,
        add: impl Fn(&mut T, &Record) -> Result<()> + Sync,
        take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<bool> {
        let work = |chunk| {
            let mut folded = empty();
            self.dialect.each(&chunk, |record| add(&mut folded, record))?;
            Ok(folded)
        };
        in_order(iter::once(Ok(self.first)).chain(&mut self.rest), work, take)?;
        Ok(self.rest.unterminated)
    }

    /// Parses the records in parallel and hands them to `take` one by one.
    pub fn stream<T: Send>(
        self,
        parse: impl Fn(&Record) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let add = |items: &mut Vec<_>, record: &Record| parse(record).map(|item| items.push((record.line, item)));
        let mut take = |(line, item)| take(item).map_err(|error| error.at(format_args!("line {line}")));
        self.fold(Vec::new, add, |items| items.into_iter().try_for_each(&mut take)).map(drop)
    }

    pub fn collect<T: Send>(self, parse: impl Fn(&Record) -> Result<T> + Sync) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.stream(parse, |item| {
            items.push(item);
            Ok(())
        })?;
        Ok(items)
    }
}

impl Dialect {
    pub fn each(&self, chunk: &Chunk, mut visit: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        self.visit(chunk, |record| visit(record).map(ControlFlow::Continue)).map(drop)
    }

    fn visit<'a>(
        &self,
        chunk: &'a Chunk,
        mut visit: impl FnMut(&Record<'_, 'a>) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let (mut text, mut line, mut fields) = (&chunk.bytes[..], chunk.line, Vec::new());
        let has_quotes = memchr::memchr(b'"', text).is_some();
        while !text.is_empty() {
            let placed = move |error: Error| error.at(format_args!("line {line}"));
            let length = if is_comment(text) {
                text.len().min(line_end(text, 0) + 1)
            } else {
                let length = self.separator.split(text, &mut fields);
                let length = length.ok_or_else(|| placed(Error::new("a quote is opened and never closed")))?;
                if !is_blank(&fields) && !self.repeats_header(&fields) {
                    let record = Record { fields: &fields, line, dialect: self };
                    if self.check_width(&fields).and_then(|()| visit(&record)).map_err(placed)?.is_break() {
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
        !self.header.is_empty() && self.header.iter().map(String::as_bytes).eq(fields[..filled(fields)].iter().copied())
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

pub struct Record<'r, 'a> {
    fields: &'r [&'a [u8]],
    pub line: usize,
    dialect: &'r Dialect,
}

impl<'a> Record<'_, 'a> {
    pub fn field(&self, column: usize) -> &'a [u8] {
        self.fields.get(column).copied().unwrap_or_default()
    }

    /// A number of any kind, or `None` for a field that says it has none.
    pub fn optional(&self, column: usize) -> Result<Option<f64>> {
        let field = self.field(column);
        match number::parse(field, self.dialect.mark) {
            None if !number::is_missing(field) => Err(self.no_number(column)),
            found => Ok(found),
        }
    }

    /// A finite number.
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

    pub fn text(&self, column: usize) -> std::borrow::Cow<'a, str> {
        decode(self.field(column))
    }

    /// Adds the column to the place of an error.
    pub fn in_column(&self, column: usize, error: Error) -> Error {
        match self.dialect.header.get(column).filter(|name| !name.is_empty()) {
            Some(name) => error.at(format_args!("column `{name}`")),
            None => error.at(format_args!("column {}", column + 1)),
        }
    }

    fn no_number(&self, column: usize) -> Error {
        let error = Error::new(format!("expected a number, found {}", quoted(self.field(column))));
        self.in_column(column, error.remedy("write numbers like 0.25 or 2.5e-6, without units or thousands separators"))
    }
}
