//! Which column of a table means what.

use itertools::Itertools;

use super::bin_lists::BinListRole;
use crate::input::converted::Metadata;
use crate::input::options::Reading;
use crate::input::read::place_columns::PlaceColumns;
use crate::input::text::names::Role;
use crate::input::text::{TimeColumns, names};
use crate::support::{Error, Result};

/// Columns with these roles describe a case, and are never taken for a model.
const KEYS: [Role; 16] = {
    use Role::*;
    [Time, Date, Year, Month, Day, Lon, Lat, West, East, South, North, Tile, Label, Top, Bottom, Depth]
};

/// Nor are columns that state a forecast's terms.
const TERMS: [&str; 9] = ["mag", "magnitude", "magmin", "magmax", "minmag", "maxmag", "horizon", "mask", "flag"];

/// The names of a column of magnitude bins, the most telling first.
const LOWER_EDGES: [&str; 4] = ["magmin", "minmag", "magnitude", "mag"];

#[derive(Debug, Clone)]
pub struct ColumnRoles {
    pub header: Vec<String>,
    /// `None` if all rows are for `--start`.
    pub when: Option<TimeColumns>,
    pub place: PlaceColumns,
    pub observed: Option<usize>,
    /// The model names of a long table.
    pub model: Option<usize>,
    pub forecasts: Vec<usize>,
    pub bin_lists: Vec<BinListRole>,
    /// A column that may hold the lower edges of bins. The rows tell whether it does.
    pub magnitude: Option<usize>,
    unused: Vec<usize>,
    /// The column of outcomes, if a catalog takes its place.
    overruled: Option<usize>,
}

impl ColumnRoles {
    /// The metadata of a converted file knows which columns hold forecasts, whatever they are called.
    pub fn assign(
        header: Vec<String>,
        is_numeric: impl Fn(usize) -> bool,
        metadata: Option<&Metadata>,
        reading: &Reading,
    ) -> Result<Self> {
        let models = &metadata.into_iter().flat_map(Metadata::columns).collect_vec();
        if let Some(twice) = header.iter().filter(|name| !name.is_empty()).duplicates().next() {
            return Err(Error::new(format!("two columns are called `{twice}`")).remedy("rename one of them"));
        }
        // Options are meant for the user's own tables, which may be opened together with converted ones.
        let chosen = if models.is_empty() { ChosenColumns::of(&header, reading)? } else { ChosenColumns::default() };
        let free = chosen.free_names(&header, models);

        let when = chosen.time.map(TimeColumns::Stamp).or_else(|| TimeColumns::find(&free));
        if when.is_none() && reading.start.is_none() {
            return Err(missing("there is no column of times", &header)
                .remedy("name it with --time-column, or give --start if all rows are for one window"));
        }
        let place = PlaceColumns::find(&free)?;
        let observed = if chosen.observed.is_some() { chosen.observed } else { outcome_column(&free)? };
        let has_forecast_column = !chosen.forecasts.is_empty() || names::find(&free, Role::Forecast).is_some();
        let model = chosen
            .model
            .or_else(|| names::find(&free, Role::Model).filter(|&column| !is_numeric(column) || has_forecast_column));

        let mut roles = Self {
            header,
            when,
            place,
            observed,
            model,
            forecasts: Vec::new(),
            bin_lists: Vec::new(),
            magnitude: None,
            unused: Vec::new(),
            overruled: None,
        };
        let others = (0..roles.header.len())
            .filter(|&column| !roles.uses(column) && !is_index(&roles.header[column], column, models))
            .collect_vec();
        roles.forecasts = match names::find(&free, Role::Forecast) {
            _ if !chosen.forecasts.is_empty() => chosen.forecasts,
            Some(column) if model.is_some() => vec![column],
            _ => rate_columns(&others, &free, &is_numeric),
        };
        roles.check_forecasts()?;
        roles.bin_lists = metadata.map_or(Vec::new(), |metadata| roles.find_bin_lists(metadata));
        roles.unused = others.into_iter().filter(|&column| !roles.uses(column)).collect();
        if metadata.is_none() {
            roles.magnitude = roles.magnitude_column(&is_numeric);
        }
        if reading.catalog.is_some() {
            roles.overruled = roles.observed.take();
        }
        Ok(roles)
    }

    fn check_forecasts(&self) -> Result<()> {
        let fault = match self.forecasts.len() {
            0 => "there is no column of forecasts",
            2.. if self.model.is_some() => "a long table has one column of forecasts",
            _ => return Ok(()),
        };
        Err(missing(fault, &self.header).remedy("name it with --forecast-columns"))
    }

    fn find_bin_lists(&self, metadata: &Metadata) -> Vec<BinListRole> {
        let mut found = Vec::new();
        for stored in metadata.bin_columns() {
            if let Some(column) = self.header.iter().position(|name| name == stored.name)
                && let Some(forecast) = self.forecasts.iter().position(|&column| self.header[column] == stored.forecast)
                && self.model.is_none()
            {
                found.push(BinListRole { column, forecast, bins: stored.bins });
            }
        }
        found
    }

    fn magnitude_column(&self, is_numeric: impl Fn(usize) -> bool) -> Option<usize> {
        let numeric = self.unused.iter().copied().filter(|&column| is_numeric(column)).collect_vec();
        LOWER_EDGES
            .iter()
            .find_map(|name| numeric.iter().copied().find(|&column| names::plain(&self.header[column]) == *name))
    }

    /// `bins` is the column of magnitudes, if it turned out to hold bins.
    pub fn notes(&self, bins: Option<usize>) -> Vec<String> {
        let mut notes = Vec::new();
        let unused = self.unused.iter().filter(|&&column| Some(column) != bins);
        let unused = unused.map(|&column| format!("`{}`", self.header[column])).join(", ");
        if !unused.is_empty() {
            notes.push(format!("Columns that are not used: {unused}."));
        }
        if let Some(column) = self.overruled {
            let name = &self.header[column];
            notes.push(format!("Outcomes are counted from the catalog, not taken from the column `{name}`."));
        }
        notes
    }

    /// Whether the only column of forecasts has a name like `rate`, which is not a model's.
    pub fn is_anonymous(&self) -> bool {
        matches!(self.forecasts[..], [only] if self.model.is_none() && names::find(&self.header, Role::Forecast) == Some(only))
    }

    pub fn uses(&self, column: usize) -> bool {
        let mut lists = self.when.iter().map(TimeColumns::columns).chain([self.place.coordinates(), &self.forecasts]);
        lists.any(|list| list.contains(&column))
            || self.bin_lists.iter().any(|role| role.column == column)
            || [self.place.label(), self.observed, self.model, self.magnitude].contains(&Some(column))
    }
}

/// The columns that options name.
#[derive(Default)]
struct ChosenColumns {
    time: Option<usize>,
    observed: Option<usize>,
    model: Option<usize>,
    forecasts: Vec<usize>,
}

impl ChosenColumns {
    fn of(header: &[String], reading: &Reading) -> Result<Self> {
        let time = optional_column(header, reading.time_column.as_deref())?;
        let observed = optional_column(header, reading.observed_column.as_deref())?;
        let model = optional_column(header, reading.model_column.as_deref())?;
        let forecasts: Vec<usize> =
            reading.forecast_columns.iter().map(|name| column_called(header, name)).try_collect()?;
        Ok(Self { time, observed, model, forecasts: forecasts.into_iter().unique().collect() })
    }

    /// The header with an empty name for each column that is spoken for, so that it is not taken for something else.
    fn free_names(&self, header: &[String], models: &[&str]) -> Vec<String> {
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

fn outcome_column(free: &[String]) -> Result<Option<usize>> {
    match names::all(free, Role::Observed)[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        [first, second, ..] => {
            Err(Error::new(format!("both `{}` and `{}` could be the outcomes", free[first], free[second]))
                .remedy("name the right one with --observed-column"))
        }
    }
}

/// Those of the `candidates` that hold forecasts.
fn rate_columns(candidates: &[usize], free: &[String], is_numeric: impl Fn(usize) -> bool) -> Vec<usize> {
    let keys = KEYS.into_iter().chain([Role::Observed]).flat_map(|role| names::all(free, role)).collect_vec();
    let by_name = names::find(free, Role::Forecast);
    let mut columns = Vec::new();
    for &column in candidates {
        let is_key = keys.contains(&column) || TERMS.contains(&names::plain(&free[column]).as_str());
        if !is_key && (is_numeric(column) || by_name == Some(column)) {
            columns.push(column);
        }
    }
    columns
}

fn missing(fault: &str, header: &[String]) -> Error {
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

/// Row numbers, as pandas, Polars and R write and rewrite them.
fn is_index(name: &str, column: usize, models: &[&str]) -> bool {
    let numbered = ["Unnamed: ", "__index_level_", "..."].iter().any(|start| name.starts_with(start));
    let plain = matches!(name.to_lowercase().as_str(), "" | "index" | "level_0" | "row" | "row_nr" | "id");
    !models.contains(&name) && (numbered || plain || (column == 0 && matches!(name, "X" | "V1")))
}
