//! Telling from its first lines how a file is laid out: separator, decimal mark, title and header.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::dialect::{Dialect, filled, is_blank, is_comment};
use super::fields::{Separator, decode, line_end};
use super::number::DecimalMark;
use super::{names, number, time};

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

struct SampledLine<'a> {
    fields: Vec<&'a [u8]>,
    start: usize,
    end: usize,
    is_comment: bool,
}

pub struct Sniffed {
    pub dialect: Dialect,
    /// The offset of the first record.
    pub records_start: usize,
}

/// The first lines, cut with one of the separators.
struct SeparatorTrial<'a> {
    separator: Separator,
    lines: Vec<SampledLine<'a>>,
}

pub fn sniff(text: &[u8]) -> Sniffed {
    let trials = SEPARATORS.map(|separator| SeparatorTrial { separator, lines: sample(text, separator) });
    let best = trials.iter().max_by_key(|trial| fit(trial)).unwrap_or(&trials[0]);
    let first = first_record(&best.lines);
    let data = best.lines[first..].iter().filter(|line| !line.is_comment).collect_vec();
    let width = commonest(data.iter().map(|line| line.fields.len())).unwrap_or(0);
    let columns = commonest(data.iter().map(|line| filled(&line.fields))).unwrap_or(0);
    let mut dialect = Dialect { separator: best.separator, mark: mark(&data), header: Vec::new(), columns, width };

    // R writes row names without a name above them.
    let has_row_names = columns > 2 && are_numbered(&data);
    let header_widths = if data.is_empty() { 0..=usize::MAX } else { columns - usize::from(has_row_names)..=width };
    let Some(header) = header_among(&best.lines[..first], &header_widths) else {
        return Sniffed { dialect, records_start: data.first().map_or(text.len(), |line| line.start) };
    };
    dialect.header = header.fields[..filled(&header.fields)].iter().map(|field| decode(field).into()).collect();
    if dialect.header.len() + 1 == columns && has_row_names {
        dialect.header.insert(0, String::new());
    }
    dialect.columns = dialect.header.len();
    dialect.width = dialect.header.len();
    Sniffed { dialect, records_start: header.end }
}

fn are_numbered(lines: &[&SampledLine]) -> bool {
    lines.iter().enumerate().all(|(row, line)| decode(line.fields[0]).parse().is_ok_and(|number: usize| number > row))
}

/// Of the lines above the records, the last that looks most like a header.
fn header_among<'l, 'a>(above: &'l [SampledLine<'a>], widths: &RangeInclusive<usize>) -> Option<&'l SampledLine<'a>> {
    let candidates = above.iter().filter(|line| line.fills(widths) || (!line.is_comment && known(line) >= 2));
    candidates.max_by_key(|line| (line.fills(widths) && known(line) > 0, known(line)))
}

impl SampledLine<'_> {
    fn fills(&self, widths: &RangeInclusive<usize>) -> bool {
        widths.contains(&filled(&self.fields))
    }

    fn has_value(&self, column: usize) -> bool {
        self.fields.get(column).is_some_and(|field| is_value(field))
    }
}

fn sample(text: &[u8], separator: Separator) -> Vec<SampledLine<'_>> {
    let mut lines = Vec::new();
    let mut start = 0;
    let mut records = 0;
    while start < text.len() && records < SAMPLE_LINES && (start < SAMPLE_BYTES || records < 3) {
        let is_comment = is_comment(&text[start..]);
        let line_end = text.len().min(line_end(text, start) + 1);
        let marks = text[start..].iter().take_while(|byte| is_comment && b"#% ".contains(byte)).count();
        let body = &text[start + marks..if is_comment { line_end } else { text.len() }];
        let mut fields = Vec::new();
        let end = separator.split(body, &mut fields).map_or(line_end, |length| start + marks + length);
        if !is_blank(&fields) {
            records += usize::from(!is_comment);
            lines.push(SampledLine { fields, start, end, is_comment });
        }
        start = end;
    }
    lines
}

fn is_number(field: &[u8]) -> bool {
    number::parse_with_either_mark(field).is_some()
}

fn is_named(field: &[u8]) -> bool {
    field.len() < 32 && !is_number(field) && names::is_known(&decode(field))
}

/// How many of the line's fields are names of columns.
fn known(line: &SampledLine) -> usize {
    line.fields.iter().filter(|field| is_named(field)).count()
}

fn is_value(field: &[u8]) -> bool {
    is_number(field) || time::is_time(field)
}

/// How much sense the lines make when cut this way.
fn fit(trial: &SeparatorTrial) -> isize {
    let most_names = trial.lines.iter().take(20).map(known).max().unwrap_or(0);
    let fields = trial.lines.iter().filter(|line| !line.is_comment).flat_map(|line| &line.fields);
    fields.map(|field| worth(field, trial.separator)).sum::<isize>() + 4 * most_names as isize
}

fn worth(field: &[u8], separator: Separator) -> isize {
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
}

/// The first line that has values where the last lines have them.
fn first_record(lines: &[SampledLine]) -> usize {
    // In a very short file the header is among them, and magnitude bins have numbers for names.
    let mut last = lines.iter().rev().filter(|line| !line.is_comment).take(9).collect_vec();
    last.retain(|line| known(line) < 2 || !line.fields.iter().any(|field| is_number(field)) || lines.len() == 1);
    let width = last.iter().map(|line| line.fields.len()).max().unwrap_or(0);
    let values = (0..width).map(|column| last.iter().filter(|line| line.has_value(column)).count()).collect_vec();
    let most = values.iter().copied().max().unwrap_or(0);
    let value_columns = values.iter().positions(|&count| 2 * count > most).collect_vec();
    lines.iter().position(|line| is_record(line, &value_columns)).unwrap_or(lines.len())
}

fn is_record(line: &SampledLine, value_columns: &[usize]) -> bool {
    // Only the first few, since magnitude bins further right have numbers for names.
    let telling = &value_columns[..value_columns.len().min(3)];
    let values = telling.iter().filter(|&&column| line.has_value(column)).count();
    let has_name = value_columns.iter().filter_map(|&column| line.fields.get(column)).any(|field| is_named(field));
    !line.is_comment && !has_name && values > 0 && 2 * values >= telling.len()
}

fn mark(lines: &[&SampledLine]) -> DecimalMark {
    if numbers_with(b',', lines) > numbers_with(b'.', lines) { DecimalMark::Comma } else { DecimalMark::Point }
}

fn numbers_with(mark: u8, lines: &[&SampledLine]) -> usize {
    lines.iter().flat_map(|line| &line.fields).filter(|field| field.contains(&mark) && is_number(field)).count()
}

fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    values.counts().into_iter().max_by_key(|&(value, count)| (count, value)).map(|(value, _)| value)
}
