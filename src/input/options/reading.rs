//! The inputs and the options for reading them, as the command line and the study file give them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::catalog::{CatalogEnd, ColumnChoice, DepthUnit};
use super::held_tables::{HeldTables, stand_in};
use super::named_path::Input;
use super::spelled::{self, parse_number, parse_time};
use crate::input::geometry::NamedRegion;
use crate::input::text::time::DateOrder;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

/// What to read, and how.
#[derive(Debug, Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Reading", about = None, long_about = None)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Reading {
    /// A file, a folder, - for standard input, or NAME=PATH to name a model
    #[arg(value_name = "INPUT", help_heading = None, value_hint = clap::ValueHint::AnyPath)]
    pub inputs: Vec<Input>,

    /// Length of a forecast window, like 7d [default: what the input says, else the spacing of its times]
    #[arg(long, value_name = "SPAN")]
    #[serde(with = "spelled")]
    pub horizon: Option<Span>,

    /// Observed earthquakes, to be counted into cells and windows
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,

    /// Lowest magnitude that counts [default: the forecast's own, else all]
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = parse_number)]
    pub min_mag: Option<f64>,

    /// Greatest depth that counts [default: the forecast's own, else all]
    #[arg(long, value_name = "KM", value_parser = parse_number)]
    pub max_depth: Option<f64>,

    /// Least depth that counts; 0 also counts events above sea level [default: the forecast's own, else all]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, value_parser = parse_number)]
    pub min_depth: Option<f64>,

    /// Where the catalog ends; a bare date means the end of that day. Windows that reach past it are not scored
    #[arg(long, value_name = "DATE")]
    #[serde(with = "spelled")]
    pub observed_until: Option<CatalogEnd>,

    /// Also count blasts, deleted events and others that are no earthquakes
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub all_events: bool,

    /// The catalog's columns by name or number, like time=origin,lon=x,lat=y,mag=Mw,depth=5
    #[arg(long, value_name = "ROLE=NAME", value_delimiter = ',')]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub catalog_columns: Vec<ColumnChoice>,

    /// The unit of the catalog's depths [default: what the catalog says or shows]
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    pub depth_unit: Option<DepthUnit>,

    /// Take the catalog's times as written, even if they are too coarse to tell an event's window
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub exact_times: bool,

    /// Issue time of a forecast whose file gives none
    #[arg(long, value_name = "DATE", value_parser = parse_time)]
    #[serde(with = "spelled")]
    pub start: Option<Time>,

    /// End of that forecast's window, in place of --horizon
    #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "horizon")]
    #[serde(with = "spelled")]
    pub end: Option<Time>,

    /// Issue times for formats that lack them, one on each line
    #[arg(long, value_name = "FILE")]
    pub times: Option<PathBuf>,

    /// The grid for formats that lack one, or a region: italy, california, new-zealand; other forecasts are cut down to it
    #[arg(long, value_name = "FILE")]
    pub cells: Option<PathBuf>,

    /// Size of cells that are given by their centres [default: the grid's spacing]
    #[arg(long, value_name = "DEGREES", value_parser = parse_number)]
    pub cell_size: Option<f64>,

    /// Positions in tables and lists of cells are south-west corners, not centres
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub corners: bool,

    /// Keep only the cells that all inputs have
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub common_cells: bool,

    /// Number of synthetic catalogs in each file [default: the highest catalog_id plus one]
    #[arg(long, value_name = "N")]
    pub simulations: Option<u32>,

    /// The table's column of issue times
    #[arg(long, value_name = "NAME")]
    pub time_column: Option<String>,

    /// The table's column of outcomes
    #[arg(long, value_name = "NAME")]
    pub observed_column: Option<String>,

    /// A long table's column of model names
    #[arg(long, value_name = "NAME")]
    pub model_column: Option<String>,

    /// The table's columns of forecasts [default: all other columns of numbers]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', alias = "forecast-column")]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forecast_columns: Vec<String>,

    /// How to read dates like 01/02/2016 when no other date in the file tells
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,

    /// Forecasts and cell lists without a header have latitude before longitude
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub swap_lon_lat: bool,

    /// Keep the extra runs that a matrix folder has during a day
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub all_runs: bool,

    /// Read Arrow files into memory instead of mapping them
    #[arg(long)]
    #[serde(skip_serializing_if = "is_off")]
    pub no_mmap: bool,

    /// What the library was given in place of files.
    #[arg(skip)]
    #[serde(skip)]
    pub tables: HeldTables,
}

fn is_off(switch: &bool) -> bool {
    !switch
}

fn list_or<T>(list: Vec<T>, other: Vec<T>) -> Vec<T> {
    if list.is_empty() { other } else { list }
}

impl Reading {
    /// These inputs, with default options.
    pub fn of(inputs: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { inputs: inputs.into_iter().map(|word| word.into().into()).collect(), ..Self::default() }
    }

    /// These options, for forecasts that are in no file. With no input at all, they would be for the sample.
    pub fn standing_for(self, name: &str) -> Self {
        Self { inputs: Self::of([stand_in(name)]).inputs, ..self }
    }

    /// Whether no input is given.
    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty()
    }

    /// Every file or folder that is named.
    pub fn paths(&self) -> Vec<&Path> {
        let cells = self.cells.as_ref().filter(|cells| NamedRegion::find(cells).is_none());
        let options = [self.catalog.as_ref(), self.times.as_ref(), cells].into_iter().flatten();
        self.inputs.iter().map(|input| &input.path).chain(options).map(PathBuf::as_path).collect()
    }

    /// The name of a region is no path, unless `folder` has a file of that name.
    pub(in crate::input) fn paths_mut(&mut self, folder: &Path) -> impl Iterator<Item = &mut PathBuf> {
        let cells = self.cells.as_mut().filter(|cells| NamedRegion::find_from(folder, cells).is_none());
        let options = [self.catalog.as_mut(), self.times.as_mut(), cells].into_iter().flatten();
        self.inputs.iter_mut().map(|input| &mut input.path).chain(options)
    }

    /// These inputs and options, and for the options that are not set, those of `other`.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            inputs: self.inputs,
            tables: self.tables,
            horizon: self.horizon.or(other.horizon.filter(|_| self.end.is_none())),
            end: self.end.or(other.end.filter(|_| self.horizon.is_none())),
            catalog: self.catalog.or(other.catalog),
            min_mag: self.min_mag.or(other.min_mag),
            max_depth: self.max_depth.or(other.max_depth),
            min_depth: self.min_depth.or(other.min_depth),
            observed_until: self.observed_until.or(other.observed_until),
            all_events: self.all_events || other.all_events,
            catalog_columns: list_or(self.catalog_columns, other.catalog_columns),
            depth_unit: self.depth_unit.or(other.depth_unit),
            exact_times: self.exact_times || other.exact_times,
            start: self.start.or(other.start),
            times: self.times.or(other.times),
            cells: self.cells.or(other.cells),
            cell_size: self.cell_size.or(other.cell_size),
            corners: self.corners || other.corners,
            common_cells: self.common_cells || other.common_cells,
            simulations: self.simulations.or(other.simulations),
            time_column: self.time_column.or(other.time_column),
            observed_column: self.observed_column.or(other.observed_column),
            model_column: self.model_column.or(other.model_column),
            forecast_columns: list_or(self.forecast_columns, other.forecast_columns),
            date_order: self.date_order.or(other.date_order),
            swap_lon_lat: self.swap_lon_lat || other.swap_lon_lat,
            all_runs: self.all_runs || other.all_runs,
            no_mmap: self.no_mmap || other.no_mmap,
        }
    }

    /// Refuses values that cannot be right, wherever they were given.
    pub(in crate::input) fn check(&self) -> Result<()> {
        let fault = if self.min_mag.is_some_and(|magnitude| !magnitude.is_finite()) {
            "--min-mag must be a finite number"
        } else if self.max_depth.is_some_and(|depth| !depth.is_finite()) {
            "--max-depth must be a finite number"
        } else if self.min_depth.is_some_and(|depth| !depth.is_finite()) {
            "--min-depth must be a finite number"
        } else if self.min_depth.zip(self.max_depth).is_some_and(|(least, most)| least > most) {
            "--min-depth must not be greater than --max-depth"
        } else if self.cell_size.is_some_and(|size| !(1e-6..=180.0).contains(&size)) {
            "--cell-size must be between 0.000001 and 180 degrees"
        } else if self.simulations == Some(0) {
            "--simulations must be at least 1"
        } else if self.end.is_some() && self.horizon.is_some() {
            "give --end or --horizon, not both"
        } else if self.end.is_some_and(|end| self.start.is_none_or(|start| end <= start)) {
            "--end needs an earlier --start"
        } else {
            return self.check_standard_input();
        };
        Err(Error::usage(fault))
    }
}
