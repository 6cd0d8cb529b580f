//! Times and spans in a study file, which are written as on the command line.

use std::fmt::Display;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::input::text::time;
use crate::study::{Span, Time};
use crate::support::Result;

pub fn parse_time(text: &str) -> Result<Time, String> {
    time::parse(text.as_bytes(), None).map_err(|_| format!("`{text}` is no clear date; write it like 2016-08-24"))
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
