//! Cutting a line into fields.
//!
//! The `csv` crate knows neither aligned columns nor blanks before a quote, and both are common here.

use std::array;
use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use memchr::memchr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Any run of blanks.
    Blanks,
    /// Two or more blanks, so that a field may hold several words.
    Gaps,
}

impl Separator {
    /// Splits the record that `text` starts with and gives its length, or `None` if a quote is never closed.
    pub fn split<'a>(self, text: &'a [u8], fields: &mut Vec<&'a [u8]>) -> Option<usize> {
        fields.clear();
        let mut at = 0;
        let mut end = line_end(text, 0);
        loop {
            while at < end && text[at].is_ascii_whitespace() && self != Self::Byte(text[at]) {
                at += 1;
            }
            if at == end && !matches!(self, Self::Byte(_)) {
                break;
            }
            let close = if text.get(at) == Some(&b'"') { Some(closing_quote(text, at + 1)?) } else { None };
            if let Some(close) = close.filter(|&close| close > end) {
                end = line_end(text, close);
            }
            let stop = self.field_end(&text[..end], close.unwrap_or(at));
            fields.push(match text[at..stop].trim_ascii_end() {
                [b'"', inner @ .., b'"'] => inner.trim_ascii(),
                bare => bare,
            });
            if stop == end {
                break;
            }
            at = stop + 1;
        }
        Some(text.len().min(end + 1))
    }

    /// The same, and quicker, for a text that has no quotes.
    pub fn split_unquoted<'a>(self, text: &'a [u8], fields: &mut Vec<&'a [u8]>) -> Option<usize> {
        let Self::Byte(separator) = self else { return self.split(text, fields) };
        fields.clear();
        let end = line_end(text, 0);
        let mut start = 0;
        for word_start in (0..end).step_by(8) {
            let mut found = places_in_word(&text[word_start..], separator);
            while found != 0 {
                let stop = word_start + found.trailing_zeros() as usize / 8;
                if stop >= end {
                    break;
                }
                fields.push(text[start..stop].trim_ascii());
                start = stop + 1;
                found &= found - 1;
            }
        }
        fields.push(text[start..end].trim_ascii());
        Some(text.len().min(end + 1))
    }

    fn field_end(self, line: &[u8], from: usize) -> usize {
        let rest = &line[from..];
        let length = match self {
            Self::Byte(separator) => rest.iter().position(|&byte| byte == separator),
            Self::Gaps => rest.windows(2).position(|pair| pair.iter().all(u8::is_ascii_whitespace)),
            Self::Blanks => match rest.iter().position(u8::is_ascii_whitespace) {
                // A time of day belongs to the date before it.
                Some(blank) if starts_with_clock(&rest[blank + 1..]) && is_date(&rest[..blank]) => {
                    return self.field_end(line, from + blank + 1);
                }
                found => found,
            },
        };
        from + length.unwrap_or(rest.len())
    }
}

/// The top bit of each of the first eight bytes that is the `wanted` one. Fields are too short for `memchr` to pay.
fn places_in_word(text: &[u8], wanted: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
    let word = text.first_chunk().copied().unwrap_or_else(|| array::from_fn(|at| text.get(at).copied().unwrap_or(0)));
    let differences = u64::from_le_bytes(word) ^ u64::from_ne_bytes([wanted; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}

fn starts_with_clock(text: &[u8]) -> bool {
    matches!(text, [b'0'..=b'9', b':', ..] | [b'0'..=b'9', b'0'..=b'9', b':', ..])
}

fn is_date(word: &[u8]) -> bool {
    !word.contains(&b':') && word.iter().filter(|byte| b"-/.".contains(byte)).count() == 2
}

pub fn line_end(text: &[u8], from: usize) -> usize {
    memchr(b'\n', &text[from..]).map_or(text.len(), |length| from + length)
}

fn closing_quote(text: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let quote = from + memchr(b'"', &text[from..])?;
        if text.get(quote + 1) != Some(&b'"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

/// A field as text: UTF-8 if it is that, else Windows-1252.
pub fn decode(field: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(field).map_or_else(|_| from_windows_1252(field), Cow::from);
    if text.contains(['"', '\u{a0}']) {
        text.replace("\"\"", "\"").replace('\u{a0}', " ").trim().to_owned().into()
    } else {
        text
    }
}

fn from_windows_1252(field: &[u8]) -> Cow<'_, str> {
    let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(field);
    text
}

/// A field as a message quotes it.
pub fn quoted(field: &[u8]) -> String {
    match field.split_at_checked(48) {
        _ if field.is_empty() => "an empty field".into(),
        Some((start, [_, ..])) => format!("`{}...`", decode(start)),
        _ => format!("`{}`", decode(field)),
    }
}
