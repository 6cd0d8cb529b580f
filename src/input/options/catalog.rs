//! The values of the options that describe a catalog.

use std::fmt::{self, Display};
use std::str::FromStr;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::spelled::Spelled;
use crate::input::text::names::{self, Role};
use crate::study::dates::Period;
use crate::study::{Span, Time};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
pub enum DepthUnit {
    #[value(name = "km")]
    #[serde(rename = "km")]
    Kilometres,
    #[value(name = "m", alias = "metres", alias = "meters")]
    #[serde(rename = "m")]
    Metres,
}

impl DepthUnit {
    pub fn to_kilometres(self, depth: f64) -> f64 {
        match self {
            Self::Kilometres => depth,
            Self::Metres => depth / 1000.0,
        }
    }
}

impl Display for DepthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Metres { "m" } else { "km" })
    }
}

/// The first instant that a catalog does not cover.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CatalogEnd(pub Time);

impl FromStr for CatalogEnd {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Period { first, last } = Period::parse(text)?;
        Ok(Self(if first == last { last } else { last + Span(1) }))
    }
}

impl Display for CatalogEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(end) = *self;
        if end.is_midnight() { (end + Span(-1)).civil().date_naive().fmt(f) } else { end.fmt(f) }
    }
}

impl Spelled for CatalogEnd {
    fn read(text: &str) -> Result<Self, String> {
        text.parse()
    }
}

/// One `ROLE=NAME` of `--catalog-columns` or `--simulated-columns`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct ColumnChoice {
    pub role: Role,
    /// The column's name, or its number from 1.
    pub column: String,
}

const CATALOG_ROLES: [Role; 14] = [
    Role::Time,
    Role::Date,
    Role::Year,
    Role::Month,
    Role::Day,
    Role::Hour,
    Role::Minute,
    Role::Second,
    Role::Lon,
    Role::Lat,
    Role::Depth,
    Role::Magnitude,
    Role::EventType,
    Role::Simulation,
];

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (word, column) = text.split_once('=').unwrap_or_default();
        let role = CATALOG_ROLES.into_iter().find(|&role| names::find(&[word.into()], role).is_some());
        match role {
            Some(role) if !column.trim().is_empty() => Ok(Self { role, column: column.trim().into() }),
            _ => {
                let roles = CATALOG_ROLES.into_iter().map(names::usual).join(", ");
                Err(format!("write ROLE=NAME, like mag=Mw, with one of the roles {roles}"))
            }
        }
    }
}

impl Display for ColumnChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", names::usual(self.role), self.column)
    }
}

impl TryFrom<String> for ColumnChoice {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<ColumnChoice> for String {
    fn from(choice: ColumnChoice) -> Self {
        choice.to_string()
    }
}
