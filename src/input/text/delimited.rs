//! Records of delimited text, parsed on all threads.

use std::iter;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::chunks::{Chunk, Chunks, LastLine, lines_in};
use super::clock::Clock;
use super::dialect::Dialect;
use super::number;
use super::record::Record;
use super::sniff::{Sniffed, sniff};
use super::stream::Text;
use super::time::DateOrder;
use super::time_columns::TimeColumns;
use crate::input::resources::in_order;
use crate::support::{Error, Progress, Result};

const SAMPLE_RECORDS: usize = 200;

pub struct Delimited<'a> {
    pub dialect: Dialect,
    /// An upper estimate of the number of records.
    pub most_records: Option<u64>,
    pub path: PathBuf,
    /// Whether `path` can be read again for the same text.
    is_file: bool,
    first: Chunk,
    rest: Chunks<'a>,
}

impl<'a> Delimited<'a> {
    pub fn new(text: Text<'a>) -> Result<Self> {
        let path = text.path.clone();
        let most_bytes = text.most_bytes;
        let mut rest = Chunks::new(text);
        let mut first = rest.next().transpose()?.unwrap_or_default();
        // A matrix can have lines so long that a chunk holds only its title.
        if lines_in(&first.bytes) < 20 {
            first.bytes.append(&mut rest.next().transpose()?.unwrap_or_default().bytes);
        }
        let Sniffed { dialect, records_start } = sniff(&first.bytes);
        if dialect.columns == 0 {
            return Err(Error::new("the file is empty"));
        }
        first.line += lines_in(first.bytes.drain(..records_start).as_slice());
        let line_length = first.bytes.len() / (lines_in(&first.bytes) + 1) + 1;
        Ok(Self {
            dialect,
            most_records: most_bytes.map(|bytes| bytes / line_length as u64),
            path,
            is_file: most_bytes.is_some(),
            first,
            rest,
        })
    }

    pub fn header(&self) -> &[String] {
        &self.dialect.header
    }

    /// One column of the first records, as far as they are sound.
    pub fn sample(&self, column: usize) -> Vec<&[u8]> {
        self.first_fields(column, |_| true)
    }

    /// The same without what is unknown, since a file may begin with many empty catalogs.
    pub fn known_sample(&self, column: usize) -> Vec<&[u8]> {
        self.first_fields(column, |field| !number::is_unknown(field))
    }

    fn first_fields(&self, column: usize, is_wanted: fn(&[u8]) -> bool) -> Vec<&[u8]> {
        let mut sample = Vec::new();
        let _reported_when_read = self.dialect.visit(&self.first, |record| {
            sample.extend(Some(record.field(column)).filter(|field| is_wanted(field)));
            Ok(if sample.len() < SAMPLE_RECORDS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        sample
    }

    /// A clock for these columns. If the first dates leave day and month open, the file is searched for one that tells.
    pub fn clock(&self, when: TimeColumns, order: Option<DateOrder>) -> Result<Clock> {
        let column = when.columns()[0];
        let mut clock = Clock::new(when, order);
        for field in self.known_sample(column) {
            clock.learn(field);
        }
        if self.teach(&mut clock, &self.first)?.is_continue() && self.is_file {
            let unseen = Progress::default();
            for chunk in Delimited::new(Text::open(&self.path, &unseen)?)?.rest {
                if self.teach(&mut clock, &chunk?)?.is_break() {
                    break;
                }
            }
        }
        Ok(clock)
    }

    /// Shows the clock the dates of a chunk, and breaks once it has no doubt.
    fn teach(&self, clock: &mut Clock, chunk: &Chunk) -> Result<ControlFlow<()>> {
        let column = clock.when.columns()[0];
        self.dialect.visit(chunk, |record| {
            clock.learn(record.field(column));
            Ok(if clock.is_undecided() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })
    }

    pub fn into_chunks(self) -> impl Iterator<Item = Result<Chunk>> + Send + 'a {
        iter::once(Ok(self.first)).chain(self.rest)
    }

    /// Folds the records of each chunk into a `T`, and hands those to `take` in the file's order.
    pub fn fold<T: Send>(
        mut self,
        empty: impl Fn() -> T + Sync,
        add: impl Fn(&mut T, &Record) -> Result<()> + Sync,
        take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<LastLine> {
        in_order(
            iter::once(Ok(self.first)).chain(&mut self.rest),
            |chunk| {
                let mut folded = empty();
                self.dialect.each(&chunk, |record| add(&mut folded, record))?;
                Ok(folded)
            },
            take,
        )?;
        Ok(self.rest.last_line)
    }

    /// Parses the records in parallel and hands them to `take` one by one.
    pub fn stream<T: Send>(
        self,
        parse: impl Fn(&Record) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        self.fold(
            Vec::new,
            |parsed, record| {
                parsed.push(ParsedLine { line: record.line, item: parse(record)? });
                Ok(())
            },
            |parsed| {
                for ParsedLine { line, item } in parsed {
                    take(item).map_err(|error| error.at(format_args!("line {line}")))?;
                }
                Ok(())
            },
        )?;
        Ok(())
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

struct ParsedLine<T> {
    line: usize,
    item: T,
}
