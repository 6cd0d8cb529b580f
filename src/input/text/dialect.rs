//! Telling from its first lines how a file is laid out: separator, decimal mark, title and header.

use itertools::Itertools;

use super::fields::{Separator, decode, line_end};
use super::names;
use super::number::{self, Mark};
use super::time::{self, Flaw};

const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 32 << 10;
/// Of separators that fit equally well, the last is taken.
const SEPARATORS: [Separator; 6] = [
    Separator::Byte(b','),
    Separator::Gaps,
    Separator::Blanks,
    Separator::Byte(b'|'),
    Separator::Byte(b';'),
    Separator::Byte(b'\t'),
];

#[derive(Debug, Clone)]
pub struct Dialect {
    pub separator: Separator,
    pub mark: Mark,
    /// Empty if the file has none.
    pub header: Vec<String>,
    /// The fields that every record must have.
    pub columns: usize,
    /// The fields that a record may fill: more than `columns` if the last is mostly empty.
    pub width: usize,
}

struct Line<'a> {
    fields: Vec<&'a [u8]>,
    start: usize,
    end: usize,
    is_comment: bool,
}

impl Dialect {
    /// The dialect, and where the records begin.
    pub fn sniff(text: &[u8]) -> (Self, usize) {
        let tried = SEPARATORS.map(|separator| (separator, sample(text, separator)));
        let best = tried.iter().max_by_key(|(separator, lines)| fit(*separator, lines));
        let (separator, lines) = best.unwrap_or(&tried[0]);
        let (above, data) = lines.split_at(first_record(lines));
        let data = data.iter().filter(|line| !line.is_comment).collect_vec();
        let width = commonest(data.iter().map(|line| line.fields.len())).unwrap_or(0);
        let columns = commonest(data.iter().map(|line| filled(&line.fields))).unwrap_or(0);
        let mut dialect = Self { separator: *separator, mark: mark(&data), header: Vec::new(), columns, width };

        // R writes row names without a name above them.
        let is_numbered =
            |(row, line): (usize, &&Line)| decode(line.fields[0]).parse().is_ok_and(|number: usize| number > row);
        let has_row_names = columns > 2 && data.iter().enumerate().all(is_numbered);
        let fits = |line: &Line| {
            data.is_empty() || (columns - usize::from(has_row_names)..=width).contains(&filled(&line.fields))
        };
        let candidates = above.iter().filter(|line| fits(line) || (!line.is_comment && known(line) >= 2));
        let Some(header) = candidates.max_by_key(|line| (fits(line) && known(line) > 0, known(line))) else {
            return (dialect, data.first().map_or(text.len(), |line| line.start));
        };
        dialect.header = header.fields[..filled(&header.fields)].iter().map(|field| decode(field).into()).collect();
        if dialect.header.len() + 1 == columns && has_row_names {
            dialect.header.insert(0, String::new());
        }
        (dialect.columns, dialect.width) = (dialect.header.len(), dialect.header.len());
        (dialect, header.end)
    }
}

/// A spreadsheet's `#N/A` or `#REF!` is a value gone wrong, and must not hide its row.
pub fn is_comment(text: &[u8]) -> bool {
    let is_fault = || {
        ["#N/A", "#REF!", "#VALUE!", "#NUM!", "#DIV/0!", "#NAME?"]
            .iter()
            .any(|fault| text.starts_with(fault.as_bytes()))
    };
    matches!(text.iter().find(|byte| !b" \t".contains(byte)), Some(b'#' | b'%')) && !is_fault()
}

/// An empty row, a ruled line, or the end-of-file mark of DOS.
pub fn is_blank(fields: &[&[u8]]) -> bool {
    fields.iter().all(|field| field.iter().all(|byte| b"-=\x1a".contains(byte)))
}

/// The number of fields without the empty ones at the end.
pub fn filled(fields: &[&[u8]]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

fn sample(text: &[u8], separator: Separator) -> Vec<Line<'_>> {
    let (mut lines, mut start, mut records) = (Vec::new(), 0, 0);
    while start < text.len() && records < SAMPLE_LINES && (start < SAMPLE_BYTES || records < 3) {
        let (is_comment, line_end) = (is_comment(&text[start..]), text.len().min(line_end(text, start) + 1));
        let marks = text[start..].iter().take_while(|byte| is_comment && b"#% ".contains(byte)).count();
        let body = &text[start + marks..if is_comment { line_end } else { text.len() }];
        let mut fields = Vec::new();
        let end = separator.split(body, &mut fields).map_or(line_end, |length| start + marks + length);
        if !is_blank(&fields) {
            records += usize::from(!is_comment);
            lines.push(Line { fields, start, end, is_comment });
        }
        start = end;
    }
    lines
}

fn is_number(field: &[u8]) -> bool {
    [Mark::Point, Mark::Comma].iter().any(|&mark| number::parse(field, mark).is_some())
}

fn is_named(field: &[u8]) -> bool {
    field.len() < 32 && !is_number(field) && names::is_known(&decode(field))
}

/// How many of the line's fields are names of columns.
fn known(line: &Line) -> usize {
    line.fields.iter().filter(|field| is_named(field)).count()
}

fn is_value(field: &[u8]) -> bool {
    is_number(field) || time::parse(field, None) != Err(Flaw::Unreadable)
}

/// How much sense the lines make when cut this way.
fn fit(separator: Separator, lines: &[Line]) -> isize {
    let worth = |field: &&[u8]| {
        if is_number(field) {
            4
        } else if is_value(field) {
            // More than the three numbers that a date could be cut into.
            13
        } else if matches!(separator, Separator::Byte(_)) {
            // Blanks cut any prose, so words count against them.
            0
        } else {
            -1
        }
    };
    let named = lines.iter().take(20).map(known).max().unwrap_or(0);
    lines.iter().filter(|line| !line.is_comment).flat_map(|line| &line.fields).map(worth).sum::<isize>()
        + 4 * named as isize
}

/// The first line that has values where the last lines have them.
fn first_record(lines: &[Line]) -> usize {
    let has_value = |line: &Line, column: usize| line.fields.get(column).is_some_and(|field| is_value(field));
    let last = lines.iter().rev().filter(|line| !line.is_comment).take(9).collect_vec();
    let width = last.iter().map(|line| line.fields.len()).max().unwrap_or(0);
    let share = |column| last.iter().filter(|line| has_value(line, column)).count();
    let most = (0..width).map(share).max().unwrap_or(0);
    // Only the first few, since magnitude bins further right have numbers for names.
    let telling = (0..width).filter(|&column| 2 * share(column) > most).take(3).collect_vec();
    let is_record = |line: &Line| {
        let values = telling.iter().filter(|&&column| has_value(line, column)).count();
        let has_name =
            line.fields.iter().enumerate().any(|(column, field)| is_named(field) && 2 * share(column) > most);
        !line.is_comment && !has_name && values > 0 && 2 * values >= telling.len()
    };
    lines.iter().position(is_record).unwrap_or(lines.len())
}

fn mark(lines: &[&Line]) -> Mark {
    let with = |mark| {
        lines.iter().flat_map(|line| &line.fields).filter(|field| field.contains(&mark) && is_number(field)).count()
    };
    if with(b',') > with(b'.') { Mark::Comma } else { Mark::Point }
}

fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    values.counts().into_iter().max_by_key(|&(value, count)| (count, value)).map(|(value, _)| value)
}
