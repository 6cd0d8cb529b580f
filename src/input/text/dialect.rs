//! How a delimited file is laid out, and which of its lines hold no record.

use super::fields::Separator;
use super::number::DecimalMark;

#[derive(Debug, Clone)]
pub struct Dialect {
    pub separator: Separator,
    pub mark: DecimalMark,
    /// Empty if the file has none.
    pub header: Vec<String>,
    /// The fields that every record must have.
    pub columns: usize,
    /// The fields that a record may fill: more than `columns` if the last is mostly empty.
    pub width: usize,
}

impl Dialect {
    /// For fields that are cut already.
    pub fn with_header(header: Vec<String>) -> Self {
        let columns = header.len();
        Self { separator: Separator::Byte(b','), mark: DecimalMark::Point, header, columns, width: columns }
    }
}

/// A spreadsheet's `#N/A` or `#REF!` is a value gone wrong, and must not hide its row.
pub fn is_comment(text: &[u8]) -> bool {
    matches!(text.iter().find(|byte| !b" \t".contains(byte)), Some(b'#' | b'%')) && !is_spreadsheet_fault(text)
}

fn is_spreadsheet_fault(text: &[u8]) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#NUM!", "#DIV/0!", "#NAME?"].iter().any(|fault| text.starts_with(fault.as_bytes()))
}

/// An empty row, a ruled line, or the end-of-file mark of DOS.
pub fn is_blank(fields: &[&[u8]]) -> bool {
    fields.iter().all(|field| field.iter().all(|byte| b"-=\x1a".contains(byte)))
}

/// The number of fields without the empty ones at the end.
pub fn filled(fields: &[&[u8]]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}
