//! The inputs and the options for reading them, as the command line and the study file give them.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::catalog::{CatalogEnd, ColumnChoice, DepthUnit};
use super::held_tables::{HeldTables, stand_in};
use super::named_path::Input;
use super::{TermColumn, spelled};
use crate::input::geometry::NamedRegion;
use crate::input::text::STANDARD_INPUT;
use crate::input::text::time::DateOrder;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

/// What to read, and how. `settings` says what each field means.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Reading {
    pub inputs: Vec<Input>,
    #[serde(with = "spelled")]
    pub horizon: Option<Span>,
    pub catalog: Option<PathBuf>,
    pub min_mag: Option<f64>,
    pub max_depth: Option<f64>,
    pub min_depth: Option<f64>,
    #[serde(with = "spelled")]
    pub observed_until: Option<CatalogEnd>,
    #[serde(skip_serializing_if = "is_off")]
    pub all_events: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub catalog_columns: Vec<ColumnChoice>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub magnitude_type: Vec<String>,
    pub depth_unit: Option<DepthUnit>,
    #[serde(skip_serializing_if = "is_off")]
    pub exact_times: bool,
    #[serde(with = "spelled")]
    pub start: Option<Time>,
    #[serde(with = "spelled")]
    pub end: Option<Time>,
    pub times: Option<PathBuf>,
    pub cells: Option<PathBuf>,
    pub cell_size: Option<f64>,
    #[serde(skip_serializing_if = "is_off")]
    pub corners: bool,
    #[serde(skip_serializing_if = "is_off")]
    pub common_cells: bool,
    #[serde(skip_serializing_if = "is_off")]
    pub regrid: bool,
    #[serde(with = "spelled")]
    pub rates_per: Option<Span>,
    #[serde(skip_serializing_if = "is_off")]
    pub probabilities: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub likelihood_columns: Vec<TermColumn>,
    pub simulations: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub simulated_columns: Vec<ColumnChoice>,
    pub time_column: Option<String>,
    pub observed_column: Option<String>,
    pub model_column: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forecast_columns: Vec<String>,
    pub date_order: Option<DateOrder>,
    #[serde(skip_serializing_if = "is_off")]
    pub swap_lon_lat: bool,
    #[serde(skip_serializing_if = "is_off")]
    pub all_runs: bool,
    #[serde(skip_serializing_if = "is_off")]
    pub no_mmap: bool,
    /// What the library was given in place of files.
    #[serde(skip)]
    pub tables: HeldTables,
}

fn is_off(switch: &bool) -> bool {
    !switch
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
        } else if self.probabilities && (self.regrid || self.rates_per.is_some()) {
            "--regrid and --rates-per need expected counts: a probability cannot be shared out or scaled"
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

const DASH: &str = "-";

impl Reading {
    /// Whether standard input takes the place of a file. It can be read only once.
    pub(crate) fn reads_standard_input(&self) -> bool {
        self.paths().into_iter().any(is_standard_input)
    }

    /// Gives standard input its path, under which a file that was redirected to it opens in any format.
    pub(in crate::input) fn with_dash_resolved(mut self) -> Self {
        for path in self.paths_mut(Path::new("")).filter(|path| path.as_os_str() == DASH) {
            *path = STANDARD_INPUT.into();
        }
        self
    }

    pub(super) fn check_standard_input(&self) -> Result<()> {
        match self.paths().into_iter().filter(|path| is_standard_input(path)).count() {
            2.. => Err(Error::usage("standard input can take the place of only one file").remedy("give `-` once")),
            1 if io::stdin().is_terminal() => {
                Err(Error::usage("`-` stands for standard input, but nothing is piped in").remedy("name a file"))
            }
            _ => Ok(()),
        }
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == DASH || path.as_os_str() == STANDARD_INPUT
}
