//! The options for reading, each with its help and its spelling.

use std::ffi::OsString;

use super::catalog::DepthUnit;
use super::named_path::Input;
use super::reading::Reading;
use super::spelled::{parse_number, parse_time};
use crate::input::text::time::DateOrder;
use crate::support::settings::{NewSetting, Setting, Settings, Spelling, ValueKind};

impl Settings for Reading {
    const OCCASION: &str = "when the study is opened";

    fn settings() -> Vec<Setting<Self>> {
        let option = NewSetting::<Self>::new;
        let switch = NewSetting::<Self>::switch;
        vec![
            option("horizon", "SPAN", HORIZON).optional(|it| &mut it.horizon, Spelling::plain()),
            option("catalog", "FILE", "Observed earthquakes, to be counted into cells and windows")
                .file(|it| &mut it.catalog),
            option("min-mag", "M", "Lowest magnitude that counts [default: the forecast's own, else all]")
                .of_kind(ValueKind::Signed)
                .optional(|it| &mut it.min_mag, Spelling::read_by(parse_number)),
            option("max-depth", "KM", "Greatest depth that counts [default: the forecast's own, else all]")
                .optional(|it| &mut it.max_depth, Spelling::read_by(parse_number)),
            option("min-depth", "KM", MIN_DEPTH)
                .of_kind(ValueKind::Signed)
                .optional(|it| &mut it.min_depth, Spelling::read_by(parse_number)),
            option("observed-until", "DATE", OBSERVED_UNTIL)
                .of_kind(ValueKind::Date)
                .optional(|it| &mut it.observed_until, Spelling::plain()),
            option("catalog-columns", "ROLE=NAME", CATALOG_COLUMNS)
                .listed(|it| &mut it.catalog_columns, Spelling::plain()),
            option("magnitude-type", "TYPES", MAGNITUDE_TYPE).listed(|it| &mut it.magnitude_type, Spelling::plain()),
            option("depth-unit", "UNIT", "The unit of the catalog's depths [default: what the catalog says or shows]")
                .among::<DepthUnit>()
                .optional(|it| &mut it.depth_unit, Spelling::of_choice()),
            switch("all-events", "Also count blasts, deleted events and others that are no earthquakes", |it| {
                &mut it.all_events
            }),
            switch("exact-times", EXACT_TIMES, |it| &mut it.exact_times),
            option("start", "DATE", "Issue time of a forecast whose file gives none")
                .of_kind(ValueKind::Date)
                .optional(|it| &mut it.start, Spelling { read: parse_time, write: |time| time.brief() }),
            option("end", "DATE", "End of that forecast's window, in place of --horizon")
                .of_kind(ValueKind::Date)
                .optional(|it| &mut it.end, Spelling { read: parse_time, write: |time| time.brief() }),
            option("times", "FILE", "Issue times for formats that lack them, one on each line")
                .file(|it| &mut it.times),
            option("cells", "FILE", CELLS).file(|it| &mut it.cells),
            option("cell-size", "DEGREES", CELL_SIZE).optional(|it| &mut it.cell_size, Spelling::read_by(parse_number)),
            switch("regrid", "Share each forecast out over --cells, by area on the sphere", |it| &mut it.regrid),
            option("rates-per", "SPAN", "The period that the rates are for, like 5y; they are scaled to each window")
                .optional(|it| &mut it.rates_per, Spelling::plain()),
            switch("probabilities", "The forecasts are chances of at least one earthquake", |it| &mut it.probabilities),
            option("likelihood-columns", "TERM=NAME", LIKELIHOOD_COLUMNS)
                .listed(|it| &mut it.likelihood_columns, Spelling::plain()),
            option("simulations", "N", SIMULATIONS).optional(|it| &mut it.simulations, Spelling::plain()),
            option("simulated-columns", "ROLE=NAME", SIMULATED_COLUMNS)
                .listed(|it| &mut it.simulated_columns, Spelling::plain()),
            option("time-column", "NAME", "The table's column of issue times")
                .optional(|it| &mut it.time_column, Spelling::plain()),
            option("observed-column", "NAME", "The table's column of outcomes")
                .optional(|it| &mut it.observed_column, Spelling::plain()),
            option("model-column", "NAME", "A long table's column of model names")
                .optional(|it| &mut it.model_column, Spelling::plain()),
            option("forecast-columns", "NAMES", FORECAST_COLUMNS)
                .also_called("forecast-column")
                .listed(|it| &mut it.forecast_columns, Spelling::plain()),
            option("date-order", "ORDER", "How to read dates like 01/02/2016 when no other date in the file tells")
                .among::<DateOrder>()
                .optional(|it| &mut it.date_order, Spelling::of_choice()),
            switch("corners", "Positions in tables and lists of cells are south-west corners, not centres", |it| {
                &mut it.corners
            }),
            switch("common-cells", "Keep only the cells that all inputs have", |it| &mut it.common_cells),
            switch("swap-lon-lat", "Forecasts and cell lists without a header have latitude before longitude", |it| {
                &mut it.swap_lon_lat
            }),
            switch("all-runs", "Keep the extra runs that a matrix folder has during a day", |it| &mut it.all_runs),
            switch("no-mmap", "Read Arrow files into memory instead of mapping them", |it| &mut it.no_mmap),
        ]
    }
}

const HORIZON: &str = "Length of a forecast window, like 7d; it chooses among the horizons of a table [default: what the input says, else the spacing of its times]";
const MIN_DEPTH: &str =
    "Least depth that counts; 0 also counts events above sea level [default: the forecast's own, else all]";
const OBSERVED_UNTIL: &str =
    "Where the catalog ends; a bare date means the end of that day. Windows that reach past it are not scored";
const CATALOG_COLUMNS: &str = "The catalog's columns by name or number, like time=origin,lon=x,lat=y,mag=Mw,depth=5";
const EXACT_TIMES: &str = "Take the catalog's times as written, even if they are too coarse to tell an event's window";
const CELLS: &str = "The grid for formats that lack one, or a region: italy, california, new-zealand; \
    other forecasts are cut down to it";
const CELL_SIZE: &str = "Size of cells that are given by their centres [default: the grid's spacing]";
const LIKELIHOOD_COLUMNS: &str =
    "The columns of log-likelihoods for each earthquake, like total=LL,time=TLL,place=SLL,magnitude=MLL";
const SIMULATIONS: &str = "Number of synthetic catalogs for each window [default: what the highest catalog_id shows]";
const SIMULATED_COLUMNS: &str = "The columns of synthetic catalogs by name or number, like catalog_id=run,mag=Mw";
const MAGNITUDE_TYPE: &str =
    "Of an event's several magnitudes, take the first of these types that it has, like Mw,Ms [default: its first]";
const FORECAST_COLUMNS: &str = "The table's columns of forecasts [default: all other columns of numbers]";

impl Reading {
    /// The inputs and the options, as unquoted words of a command line.
    pub fn words(&self) -> Vec<OsString> {
        self.inputs.iter().map(Input::word).chain(self.arguments()).collect()
    }

    /// These inputs and options, and for the options that are not set, those of `other`.
    pub(super) fn or(mut self, mut other: Self) -> Self {
        // Either gives the end of the windows.
        if self.horizon.is_some() || self.end.is_some() {
            other.horizon = None;
            other.end = None;
        }
        for setting in Self::settings() {
            if setting.values(&self).is_empty() {
                setting.swap(&mut self, &mut other);
            }
        }
        self
    }
}
