//! The columns of a table that options name.

use itertools::Itertools;

use crate::input::options::Reading;
use crate::input::text::names;
use crate::support::{Error, Result};

#[derive(Default)]
pub struct ChosenColumns {
    pub time: Option<usize>,
    pub observed: Option<usize>,
    pub model: Option<usize>,
    pub forecasts: Vec<usize>,
}

impl ChosenColumns {
    pub fn of(header: &[String], reading: &Reading) -> Result<Self> {
        let time = optional_column(header, reading.time_column.as_deref())?;
        let observed = optional_column(header, reading.observed_column.as_deref())?;
        let model = optional_column(header, reading.model_column.as_deref())?;
        let forecasts: Vec<usize> =
            reading.forecast_columns.iter().map(|name| column_called(header, name)).try_collect()?;
        Ok(Self { time, observed, model, forecasts: forecasts.into_iter().unique().collect() })
    }

    /// The header with an empty name for each column that is spoken for, so that it is not taken for something else.
    pub fn free_names(&self, header: &[String], models: &[&str]) -> Vec<String> {
        let mut free = header.to_vec();
        for (column, name) in free.iter_mut().enumerate() {
            let is_chosen =
                [self.time, self.observed, self.model].contains(&Some(column)) || self.forecasts.contains(&column);
            if is_chosen || models.contains(&name.as_str()) {
                name.clear();
            }
        }
        free
    }
}

pub fn missing(fault: &str, header: &[String]) -> Error {
    Error::new(format!("{fault}; {}", names::listed(header)))
}

fn optional_column(header: &[String], name: Option<&str>) -> Result<Option<usize>> {
    name.map(|name| column_called(header, name)).transpose()
}

fn column_called(header: &[String], name: &str) -> Result<usize> {
    let exact = header.iter().position(|found| found == name);
    let found = exact.or_else(|| header.iter().position(|found| found.to_lowercase() == name.to_lowercase()));
    found.ok_or_else(|| missing(&format!("there is no column `{name}`"), header))
}
