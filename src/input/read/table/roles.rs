//! Which column of a table means what.

use itertools::Itertools;

use super::bin_lists::BinListRole;
use super::chosen::{ChosenColumns, missing};
use super::ends::EndColumn;
use crate::input::contents::{Ledger, Remarks};
use crate::input::converted::Metadata;
use crate::input::options::Reading;
use crate::input::read::gridded::bin_names::lower_edge;
use crate::input::read::periods::Frequency;
use crate::input::read::place_columns::PlaceColumns;
use crate::input::text::names::Role;
use crate::input::text::{TimeColumns, names};
use crate::support::{Error, Result};

/// Columns that state a forecast's terms are never taken for a model.
const TERMS: [&str; 8] = ["mag", "magnitude", "magmin", "magmax", "minmag", "maxmag", "mask", "flag"];

/// The names of a column of magnitude bins, the most telling first.
const LOWER_EDGES: [&str; 4] = ["magmin", "minmag", "magnitude", "mag"];

/// What a column holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    Numbers,
    Times,
    Other,
}

#[derive(Debug, Clone)]
pub struct ColumnRoles {
    pub header: Vec<String>,
    /// `None` if all rows are for `--start`, or each is a case of its own.
    pub when: Option<TimeColumns>,
    pub rows_are_cases: bool,
    pub ends: Option<EndColumn>,
    /// Present if the times are periods of pandas.
    pub periods: Option<Frequency>,
    pub place: PlaceColumns,
    pub observed: Option<usize>,
    /// The model names of a long table.
    pub model: Option<usize>,
    pub forecasts: Vec<usize>,
    pub bin_lists: Vec<BinListRole>,
    /// A column that may hold the lower edges of bins. The rows tell whether it does.
    pub magnitude: Option<usize>,
    pub is_converted: bool,
    ledger: Ledger,
    /// The column of outcomes, if a catalog takes its place.
    overruled: Option<usize>,
}

impl ColumnRoles {
    /// The metadata of a converted file knows which columns hold forecasts, whatever they are called.
    pub fn assign(
        header: Vec<String>,
        kind: impl Fn(usize) -> ColumnKind,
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
        let when = when.or_else(|| index_of_times(&header, &kind).map(TimeColumns::Stamp));
        let place = PlaceColumns::find(&free)?;
        let observed = if chosen.observed.is_some() { chosen.observed } else { outcome_column(&free)? };
        let has_forecast_column = !chosen.forecasts.is_empty() || names::find(&free, Role::Forecast).is_some();
        let model = chosen.model.or_else(|| {
            names::find(&free, Role::Model).filter(|&column| kind(column) != ColumnKind::Numbers || has_forecast_column)
        });

        let mut roles = Self {
            ledger: Ledger::of_columns(&header),
            header,
            when,
            rows_are_cases: false,
            ends: EndColumn::find(&free).filter(|_| metadata.is_none()),
            periods: None,
            place,
            observed,
            model,
            forecasts: Vec::new(),
            bin_lists: Vec::new(),
            magnitude: None,
            is_converted: metadata.is_some(),
            overruled: None,
        };
        let others = (0..roles.header.len())
            .filter(|&column| !roles.uses(column))
            .filter(|&column| {
                models.contains(&roles.header[column].as_str()) || !names::is_index(&roles.header[column], column)
            })
            .collect_vec();
        roles.forecasts = match names::find(&free, Role::Forecast) {
            _ if !chosen.forecasts.is_empty() => chosen.forecasts,
            Some(column) if model.is_some() => vec![column],
            _ => rate_columns(&others, &free, &kind),
        };
        roles.bin_lists = metadata.map_or(Vec::new(), |metadata| roles.find_bin_lists(metadata));
        let used = (0..roles.header.len()).filter(|&column| roles.uses(column)).collect_vec();
        roles.ledger.take(used);
        if metadata.is_none() {
            roles.magnitude = roles.magnitude_column(&kind);
        }
        roles.rows_are_cases = roles.when.is_none() && roles.rows_can_be_cases(reading);
        if roles.when.is_none() && reading.start.is_none() && !roles.rows_are_cases {
            return Err(missing("there is no column of times", &roles.header).remedy(
                "name it with --time-column, or give --start if all rows are for one window; \
                 for plain pairs, name the forecasts with --forecast-columns",
            ));
        }
        roles.check_forecasts()?;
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

    fn magnitude_column(&self, kind: impl Fn(usize) -> ColumnKind) -> Option<usize> {
        let numeric = self.ledger.left().filter(|&column| kind(column) == ColumnKind::Numbers).collect_vec();
        LOWER_EDGES
            .iter()
            .find_map(|name| numeric.iter().copied().find(|&column| names::plain(&self.header[column]) == *name))
    }

    /// `bins` is the column of magnitudes, if it turned out to hold bins.
    pub fn ledger(&self, bins: Option<usize>) -> Ledger {
        let mut ledger = self.ledger.clone();
        ledger.take(bins);
        ledger
    }

    pub fn remarks(&self) -> Remarks {
        let mut remarks = Remarks::default();
        if let Some(column) = self.overruled {
            let name = &self.header[column];
            remarks.notes.push(format!("Outcomes are counted from the catalog, not taken from the column `{name}`."));
        }
        let like_bins = self.forecasts.iter().map(|&column| &self.header[column]);
        let like_bins = like_bins.filter(|name| name.contains('.') && lower_edge(name).is_some()).collect_vec();
        if let [first, .., last] = like_bins[..]
            && !self.is_converted
        {
            remarks.warnings.push(format!(
                "The columns `{first}` to `{last}` are taken for models. If they are magnitude bins, give each bin a \
                 row, with its lower edge in a column `magnitude`."
            ));
        }
        remarks
    }

    /// Plain pairs of forecast and outcome. A column that is left over could be their time under an unknown name.
    fn rows_can_be_cases(&self, reading: &Reading) -> bool {
        let is_plain = self.place == PlaceColumns::Nowhere && self.model.is_none() && self.ends.is_none();
        let needs_real_times = reading.catalog.is_some() || reading.times.is_some() || reading.end.is_some();
        let is_understood = self.ledger.left().next().is_none() || !reading.forecast_columns.is_empty();
        is_plain && self.magnitude.is_none() && self.observed.is_some() && is_understood && !needs_real_times
    }

    /// Whether the only column of forecasts has a name like `rate`, which is not a model's.
    pub fn is_anonymous(&self) -> bool {
        matches!(self.forecasts[..], [only] if self.model.is_none() && names::find(&self.header, Role::Forecast) == Some(only))
    }

    pub fn uses(&self, column: usize) -> bool {
        let mut lists = self.when.iter().map(TimeColumns::columns).chain([self.place.coordinates(), &self.forecasts]);
        lists.any(|list| list.contains(&column))
            || self.bin_lists.iter().any(|role| role.column == column)
            || [self.place.label(), self.observed, self.model, self.magnitude, self.ends.map(|ends| ends.column)]
                .contains(&Some(column))
    }
}

/// pandas writes an index of times without a name.
fn index_of_times(header: &[String], kind: impl Fn(usize) -> ColumnKind) -> Option<usize> {
    (0..header.len()).find(|&column| names::is_index(&header[column], column) && kind(column) == ColumnKind::Times)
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
fn rate_columns(candidates: &[usize], free: &[String], kind: impl Fn(usize) -> ColumnKind) -> Vec<usize> {
    let keys = names::KEYS.into_iter().chain([Role::Observed]).flat_map(|role| names::all(free, role)).collect_vec();
    let by_name = names::find(free, Role::Forecast);
    let mut columns = Vec::new();
    for &column in candidates {
        let is_key = keys.contains(&column) || TERMS.contains(&names::plain(&free[column]).as_str());
        if !is_key && (kind(column) == ColumnKind::Numbers || by_name == Some(column)) {
            columns.push(column);
        }
    }
    columns
}
