//! Times, spans and numbers in options. A study file writes times and spans as the command line does.

use std::fmt::Display;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::input::text::number::{self, DecimalMark};
use crate::study::dates::Period;
use crate::study::{Span, Time};
use crate::support::Result;

pub fn parse_time(text: &str) -> Result<Time, String> {
    Period::parse(text).map(|period| period.first).map_err(|advice| format!("`{text}` is no clear date: {advice}"))
}

/// A number as a file may have it.
pub fn parse_number(text: &str) -> Result<f64, String> {
    number::parse(text.trim().as_bytes(), DecimalMark::Point).ok_or_else(|| "write a number like 4.0 or 30".into())
}

pub trait Spelled: Sized + Display {
    fn read(text: &str) -> Result<Self, String>;
}

impl Spelled for Span {
    fn read(text: &str) -> Result<Self, String> {
        text.parse()
    }
}

impl Spelled for Time {
    fn read(text: &str) -> Result<Self, String> {
        parse_time(text)
    }
}

pub fn serialize<S: Serializer>(value: &Option<impl Spelled>, serializer: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>, T: Spelled>(deserializer: D) -> Result<Option<T>, D::Error> {
    let text = match toml::Value::deserialize(deserializer)? {
        toml::Value::String(text) => text,
        toml::Value::Datetime(date) => date.to_string(),
        other => other.to_string(),
    };
    T::read(&text).map(Some).map_err(de::Error::custom)
}
