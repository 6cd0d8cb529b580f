//! The values of a `DataFrame`, row by row, as the formats of tables need them.

use std::ops::Range;

use polars::prelude::{AnyValue, Column, DataFrame};

use crate::study::Time;
use crate::support::text::printable;

pub enum TableValue {
    Undefined,
    Number(f64),
    Whole(u64),
    Flag(bool),
    /// Free of control characters.
    Text(String),
    Time(Time),
}

impl TableValue {
    fn at(column: &Column, row: usize) -> Self {
        // Polars gives borrowed or owned values, depending on how it holds the column.
        match column.get(row).unwrap_or(AnyValue::Null).into_static() {
            AnyValue::Null => Self::Undefined,
            AnyValue::Float64(number) => Self::Number(number),
            AnyValue::UInt64(number) => Self::Whole(number),
            AnyValue::Boolean(flag) => Self::Flag(flag),
            AnyValue::DatetimeOwned(microseconds, ..) => Self::Time(Time(microseconds)),
            other => Self::Text(printable(&other.str_value()).into_owned()),
        }
    }

    /// The formats differ only in how they spell numbers and text.
    pub fn spell(&self, spell_number: fn(f64) -> String, spell_text: fn(&str) -> String) -> String {
        match self {
            Self::Undefined => String::new(),
            Self::Number(number) => spell_number(*number),
            Self::Whole(number) => number.to_string(),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) => spell_text(text),
            Self::Time(time) => time.to_string(),
        }
    }
}

pub fn rows(table: &DataFrame) -> impl Iterator<Item = Vec<TableValue>> {
    some_rows(table, 0..table.height())
}

pub fn some_rows(table: &DataFrame, rows: Range<usize>) -> impl Iterator<Item = Vec<TableValue>> {
    rows.map(|row| table.columns().iter().map(|column| TableValue::at(column, row)).collect())
}

pub fn column_names(table: &DataFrame) -> Vec<&str> {
    table.columns().iter().map(|column| column.name().as_str()).collect()
}

/// The shortest digits that read back as the same number.
pub fn exact(number: f64) -> String {
    format!("{number:?}")
}
