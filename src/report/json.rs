//! A `DataFrame` as JSON: an array with an object for each row.

use std::io::{self, Write};

use polars::prelude::DataFrame;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::values::{TableValue, column_names, exact, rows};
use crate::support::{Error, Result};

pub fn json(table: &DataFrame) -> Result<String> {
    let names = column_names(table);
    let objects = rows(table).map(|values| JsonRow { names: &names, values });
    let mut bytes = Vec::new();
    serde_json::Serializer::with_formatter(&mut bytes, RowPerLine).collect_seq(objects).map_err(Error::new)?;
    bytes.push(b'\n');
    String::from_utf8(bytes).map_err(Error::new)
}

/// An object whose fields keep the order of the columns.
struct JsonRow<'a> {
    names: &'a [&'a str],
    values: Vec<TableValue>,
}

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.names.iter().zip(&self.values))
    }
}

impl Serialize for TableValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Undefined => serializer.serialize_none(),
            // JSON has no infinity, so that is the string "inf".
            Self::Number(number) if number.is_infinite() => serializer.serialize_str(&exact(*number)),
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Whole(number) => serializer.serialize_u64(*number),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Time(time) => serializer.collect_str(time),
        }
    }
}

/// Gives each row a line of its own, and numbers the digits that they have in CSV.
struct RowPerLine;

impl Formatter for RowPerLine {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b"[\n")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"  " } else { b",\n  " })
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, number: f64) -> io::Result<()> {
        out.write_all(exact(number).as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_is_a_line_with_its_fields_in_order() {
        let table = polars::df!(
            "model" => ["\"a\"\x1b", "B"],
            "p" => [Some(1.5e-5), None],
            "z" => [f64::NEG_INFINITY, 1e16],
            "cases" => [3_u64, 0],
            "in_set" => [true, false],
        )
        .unwrap();
        let expected = r#"[
  {"model": "\"a\"?", "p": 1.5e-5, "z": "-inf", "cases": 3, "in_set": true},
  {"model": "B", "p": null, "z": 1e16, "cases": 0, "in_set": false}
]
"#;
        assert_eq!(json(&table).unwrap(), expected);
        assert_eq!(json(&table.clear()).unwrap(), "[\n\n]\n");
    }
}
