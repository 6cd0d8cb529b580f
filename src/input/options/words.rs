//! The options written back as the words of a command line.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::Path;

use itertools::Itertools;

use super::named_path::{Input, joined};
use super::reading::Reading;
use crate::study::Time;

impl Reading {
    /// Unquoted words that parse back to this.
    pub fn arguments(&self) -> Vec<OsString> {
        let forecast_columns = Some(self.forecast_columns.join(",")).filter(|names| !names.is_empty());
        let catalog_columns = Some(self.catalog_columns.iter().join(",")).filter(|names| !names.is_empty());
        let options = [
            value("--horizon", self.horizon),
            path("--catalog", self.catalog.as_deref()),
            value("--min-mag", self.min_mag),
            value("--max-depth", self.max_depth),
            value("--min-depth", self.min_depth),
            value("--observed-until", self.observed_until),
            value("--catalog-columns", catalog_columns),
            value("--depth-unit", self.depth_unit),
            switch("--all-events", self.all_events),
            switch("--exact-times", self.exact_times),
            value("--start", self.start.map(Time::brief)),
            value("--end", self.end.map(Time::brief)),
            path("--times", self.times.as_deref()),
            path("--cells", self.cells.as_deref()),
            value("--cell-size", self.cell_size),
            value("--simulations", self.simulations),
            value("--time-column", self.time_column.as_ref()),
            value("--observed-column", self.observed_column.as_ref()),
            value("--model-column", self.model_column.as_ref()),
            value("--forecast-columns", forecast_columns),
            value("--date-order", self.date_order),
            switch("--corners", self.corners),
            switch("--common-cells", self.common_cells),
            switch("--swap-lon-lat", self.swap_lon_lat),
            switch("--all-runs", self.all_runs),
            switch("--no-mmap", self.no_mmap),
        ];
        self.inputs.iter().map(Input::word).chain(options.into_iter().flatten()).collect()
    }
}

fn value(option: &str, value: Option<impl Display>) -> Option<OsString> {
    value.map(|value| format!("{option}={value}").into())
}

fn path(option: &str, path: Option<&Path>) -> Option<OsString> {
    path.map(|path| joined(option, path.as_os_str()))
}

fn switch(option: &str, is_on: bool) -> Option<OsString> {
    is_on.then(|| option.into())
}
