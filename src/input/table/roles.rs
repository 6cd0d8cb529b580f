//! Which column of a table means what.

use itertools::Itertools;

use crate::input::Reading;
use crate::input::text::When;
use crate::input::text::names::{self, Role};
use crate::support::{Error, Result};

pub const EDGES: [Role; 4] = [Role::West, Role::East, Role::South, Role::North];
/// Columns with these roles describe a case, and are never taken for a model.
const KEYS: [Role; 16] = {
    use Role::*;
    [Time, Date, Year, Month, Day, Lon, Lat, West, East, South, North, Tile, Label, Top, Bottom, Depth]
};

/// Nor are columns that state a forecast's terms.
const TERMS: [&str; 9] = ["mag", "magnitude", "magmin", "magmax", "minmag", "maxmag", "horizon", "mask", "flag"];

/// The columns that give a row's place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Nowhere,
    Centre([usize; 2]),
    Edges([usize; 4]),
    Tile(usize),
    Label(usize),
}

impl Place {
    pub fn find(header: &[String]) -> Result<Self> {
        let found = names::find_each(header, EDGES)
            .map(Self::Edges)
            .or_else(|| names::find(header, Role::Tile).map(Self::Tile))
            .or_else(|| names::find_each(header, [Role::Lon, Role::Lat]).map(Self::Centre))
            .or_else(|| names::find(header, Role::Label).map(Self::Label));
        let stray = [Role::Lon, Role::Lat].into_iter().chain(EDGES).find_map(|role| names::find(header, role));
        match (found, stray) {
            (None, Some(stray)) => Err(missing(&format!("`{}` alone gives no place", header[stray]), header)
                .remedy("a cell needs lon and lat, or lon_min, lon_max, lat_min and lat_max")),
            _ => Ok(found.unwrap_or(Self::Nowhere)),
        }
    }

    pub fn coordinates(&self) -> &[usize] {
        match self {
            Self::Centre(columns) => columns,
            Self::Edges(columns) => columns,
            Self::Nowhere | Self::Tile(_) | Self::Label(_) => &[],
        }
    }

    pub fn label(self) -> Option<usize> {
        match self {
            Self::Tile(column) | Self::Label(column) => Some(column),
            Self::Nowhere | Self::Centre(_) | Self::Edges(_) => None,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Roles {
    pub header: Vec<String>,
    /// `None` if all rows are for `--start`.
    pub when: Option<When>,
    pub place: Place,
    pub observed: Option<usize>,
    /// The model names of a long table.
    pub model: Option<usize>,
    pub forecasts: Vec<usize>,
    pub notes: Vec<String>,
}

impl Roles {
    /// `models` are columns known to hold forecasts, whatever they are called.
    pub fn assign(
        header: Vec<String>,
        is_numeric: impl Fn(usize) -> bool,
        models: &[&str],
        reading: &Reading,
    ) -> Result<Self> {
        if let Some(twice) = header.iter().filter(|name| !name.is_empty()).duplicates().next() {
            return Err(Error::new(format!("two columns are called `{twice}`")).remedy("rename one of them"));
        }
        // Options are meant for the user's own tables, which may be opened together with converted ones.
        let defaults = Reading::default();
        let options = if models.is_empty() { reading } else { &defaults };
        let named = |name: &Option<String>| name.as_deref().map(|name| column_called(&header, name)).transpose();
        let (time, observed, model) =
            (named(&options.time_column)?, named(&options.observed_column)?, named(&options.model_column)?);
        let mut forecasts: Vec<usize> =
            options.forecast_columns.iter().map(|name| column_called(&header, name)).try_collect()?;
        forecasts = forecasts.into_iter().unique().collect();

        // A column that is spoken for must not be recognised as something else.
        let mut free = header.clone();
        let known = header.iter().positions(|name| models.contains(&name.as_str()));
        [time, observed, model]
            .into_iter()
            .flatten()
            .chain(forecasts.iter().copied())
            .chain(known)
            .for_each(|column| free[column].clear());

        let when = time.map(When::Stamp).or_else(|| When::find(&free));
        if when.is_none() && reading.start.is_none() {
            return Err(missing("there is no column of times", &header)
                .remedy("name it with --time-column, or give --start if all rows are for one window"));
        }
        let place = Place::find(&free)?;
        let outcomes = names::all(&free, Role::Observed);
        if let (None, [first, second, ..]) = (observed, &outcomes[..]) {
            return Err(Error::new(format!(
                "both `{}` and `{}` could be the outcomes",
                header[*first], header[*second]
            ))
            .remedy("name the right one with --observed-column"));
        }
        let observed = observed.or(outcomes.first().copied());
        let model = model.or_else(|| {
            names::find(&free, Role::Model).filter(|&column| {
                !is_numeric(column) || names::find(&free, Role::Forecast).is_some() || !forecasts.is_empty()
            })
        });

        let mut used = when.iter().flat_map(When::columns).chain(place.coordinates()).copied().collect_vec();
        used.extend([place.label(), observed, model].into_iter().flatten());
        let others = (0..header.len())
            .filter(|column| !used.contains(column) && !is_index(&header[*column], *column, models))
            .collect_vec();
        if forecasts.is_empty() {
            let keys = KEYS.iter().flat_map(|&role| names::all(&free, role)).chain(outcomes).collect_vec();
            let by_name = names::find(&free, Role::Forecast);
            let is_key =
                |column: &usize| keys.contains(column) || TERMS.contains(&names::plain(&free[*column]).as_str());
            let holds_rates = |column: &usize| !is_key(column) && (is_numeric(*column) || by_name == Some(*column));
            forecasts = match by_name.filter(|_| model.is_some()) {
                Some(column) => vec![column],
                None => others.iter().copied().filter(holds_rates).collect(),
            };
        }
        if forecasts.is_empty() || (model.is_some() && forecasts.len() > 1) {
            let fault = if forecasts.is_empty() {
                "there is no column of forecasts"
            } else {
                "a long table has one column of forecasts"
            };
            return Err(missing(fault, &header).remedy("name it with --forecast-columns"));
        }
        let unused = others
            .iter()
            .filter(|column| !forecasts.contains(column))
            .map(|&column| format!("`{}`", header[column]))
            .join(", ");
        let mut notes = Vec::from_iter((!unused.is_empty()).then(|| format!("Columns that are not used: {unused}.")));
        if let Some(column) = observed.filter(|_| reading.catalog.is_some()) {
            notes.push(format!(
                "Outcomes are counted from the catalog, not taken from the column `{}`.",
                header[column]
            ));
        }
        Ok(Self {
            when,
            place,
            observed: observed.filter(|_| reading.catalog.is_none()),
            model,
            forecasts,
            notes,
            header,
        })
    }

    /// Whether the only column of forecasts has a name like `rate`, which is not a model's.
    pub fn is_anonymous(&self) -> bool {
        matches!(self.forecasts[..], [only] if self.model.is_none() && names::find(&self.header, Role::Forecast) == Some(only))
    }

    pub fn uses(&self, column: usize) -> bool {
        let mut lists = self.when.iter().map(When::columns).chain([self.place.coordinates(), &self.forecasts]);
        lists.any(|list| list.contains(&column))
            || [self.place.label(), self.observed, self.model].contains(&Some(column))
    }
}

fn missing(fault: &str, header: &[String]) -> Error {
    Error::new(format!("{fault}; {}", names::listed(header)))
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
