//! The tables that the searches of ISC and SCEDC return, with or without the web page around them.

use super::cut_table::{CutRow, CutTable};
use crate::input::contents::{CatalogFormat, Remark};
use crate::input::options::Reading;
use crate::support::text::counted;
use crate::support::{Error, Result};

const ISC_MAGNITUDE: [&str; 3] = ["MAGAUTHOR", "MAGTYPE", "MAG"];

pub fn fits(start: &str) -> bool {
    let opening = start.trim_start().to_lowercase();
    let is_page = ["<html", "<!doctype html", "<pre"].iter().any(|tag| opening.starts_with(tag));
    is_page || start.split(['\r', '\n']).any(|line| is_isc_header(line) || is_scedc_header(line))
}

pub fn read(text: &str, reading: &Reading) -> Result<CutTable> {
    let mut lines = text.lines().zip(1..).map(|(text, number)| NumberedLine { text: text.trim(), number });
    let mut table = loop {
        let Some(line) = lines.next() else {
            return Err(Error::new("this is a web page without a table of ISC or SCEDC")
                .remedy("download the catalog as CSV, text or QuakeML"));
        };
        if is_isc_header(line.text) {
            break isc(line.text, lines, reading)?;
        } else if is_scedc_header(line.text) {
            break scedc(line.text, lines)?;
        }
    };
    let announced: usize = text.lines().filter_map(announced_events).sum();
    if announced > table.rows.len() {
        table.remarks.push(Remark::Warning(format!(
            "The catalog announces {} and lists {}: it may be cut short.",
            counted(announced, "event"),
            table.rows.len()
        )));
    }
    Ok(table)
}

struct NumberedLine<'a> {
    text: &'a str,
    number: usize,
}

impl NumberedLine<'_> {
    /// Headings, comments and the page around the table are passed over.
    fn is_event(&self, fields: &[String], due: usize) -> bool {
        let is_heading = self.text.starts_with(['#', '<']) || is_isc_header(self.text) || is_scedc_header(self.text);
        let starts_with_number = fields.first().is_some_and(|field| field.starts_with(|c: char| c.is_ascii_digit()));
        !is_heading && (starts_with_number || fields.len() >= due)
    }

    fn wrong_width(&self, found: usize, due: usize) -> Error {
        Error::new(format!("found {} where {due} belong", counted(found, "field")))
            .at(format_args!("line {}", self.number))
            .remedy("the line lacks a value, or the file is cut short")
    }
}

fn announced_events(line: &str) -> Option<usize> {
    let (label, count) = line.split_once(':')?;
    count.trim().parse().ok().filter(|_| label.ends_with("Events found") || label.ends_with("Number of events"))
}

/// A spreadsheet may have saved the table with another separator, and with quotes.
fn isc_fields(line: &str, header: &str) -> Vec<String> {
    let separator = [';', '\t'].into_iter().find(|&other| header.contains(other)).unwrap_or(',');
    line.split(separator).map(|field| field.trim().trim_matches('"').trim().into()).collect()
}

fn is_isc_header(line: &str) -> bool {
    line.contains("DEPFIX") && isc_fields(line, line).first().is_some_and(|name| name == "EVENTID")
}

/// After `DEPFIX` come an author, a type and a value for each magnitude, however many the header names.
fn isc<'a>(heading: &str, lines: impl Iterator<Item = NumberedLine<'a>>, reading: &Reading) -> Result<CutTable> {
    let mut header = isc_fields(heading, heading);
    let origin_width = header.iter().position(|name| name == "DEPFIX").unwrap_or(0) + 1;
    header.truncate(origin_width);
    header.extend(ISC_MAGNITUDE.map(String::from));
    let mut table = CutTable::new(CatalogFormat::Isc, header, "line");
    let mut most_filled = 0;
    for line in lines.take_while(|line| !line.text.trim_start_matches('"').starts_with("STOP")) {
        let fields = isc_fields(line.text, heading);
        if !line.is_event(&fields, origin_width) || fields.iter().all(String::is_empty) {
            continue;
        }
        if fields.len() < origin_width {
            return Err(line.wrong_width(fields.len(), table.header.len()));
        }
        most_filled = most_filled.max(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
        table.rows.push(CutRow { number: line.number, fields });
    }
    if most_filled > table.header.len() && reading.magnitude_type.is_empty() {
        let note =
            "Of the magnitudes that ISC lists for an event, the first is taken; --magnitude-type chooses another.";
        table.remarks.push(Remark::Note(note.into()));
    }
    while table.header.len() < most_filled {
        table.header.extend(ISC_MAGNITUDE.map(String::from));
    }
    Ok(table)
}

fn is_scedc_header(line: &str) -> bool {
    line.contains("YY/MM/DD") && line.contains("HH:mm:SS") && line.contains(" MAG ")
}

fn scedc<'a>(header: &str, lines: impl Iterator<Item = NumberedLine<'a>>) -> Result<CutTable> {
    let named = header.split_whitespace().skip_while(|name| !name.starts_with("HH:")).skip(1).map(|name| match name {
        "ET" => "EVENTTYPE",
        "M" => "MAGTYPE",
        other => other,
    });
    let header = ["DATE", "TIME"].into_iter().chain(named).map(String::from).collect();
    let mut table = CutTable::new(CatalogFormat::Scedc, header, "line");
    for line in lines {
        let fields: Vec<String> = line.text.split_whitespace().map(String::from).collect();
        if !line.is_event(&fields, table.header.len()) {
            continue;
        }
        if fields.len() != table.header.len() {
            return Err(line.wrong_width(fields.len(), table.header.len()));
        }
        table.rows.push(CutRow { number: line.number, fields });
    }
    Ok(table)
}
