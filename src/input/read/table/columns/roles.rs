//! Which column of a table means what.

use itertools::Itertools;

use super::chosen::{ChosenColumns, missing};
use super::ends::EndColumn;
use crate::input::contents::{FileParts, Remark, Remarks};
use crate::input::converted::Metadata;
use crate::input::options::Reading;
use crate::input::read::gridded::bin_names::lower_edge;
use crate::input::read::periods::Frequency;
use crate::input::read::place_columns::PlaceColumns;
use crate::input::text::TimeColumns;
use crate::input::text::names::{self, Role};
use crate::study::MagnitudeBins;
use crate::support::{Error, Result};

/// Columns that state a forecast's terms are never taken for a model.
const TERMS: [&str; 8] = ["mag", "magnitude", "magmin", "magmax", "minmag", "maxmag", "mask", "flag"];

/// The names of a column of magnitude bins, the most telling first.
const LOWER_EDGES: [&str; 4] = ["magmin", "minmag", "magnitude", "mag"];

const UPPER_EDGES: [&str; 2] = ["magmax", "maxmag"];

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
    /// The upper edges beside those.
    pub magnitude_end: Option<usize>,
    pub is_converted: bool,
    file_parts: FileParts,
    /// The column of outcomes, if a catalog takes its place.
    overruled: Option<usize>,
}

/// A converted file's column that lists, in each row, the rates of all magnitude bins of a model.
#[derive(Debug, Clone)]
pub struct BinListRole {
    pub column: usize,
    /// Which of the table's columns of forecasts it belongs to.
    pub forecast: usize,
    pub bins: MagnitudeBins,
}

impl ColumnRoles {
    /// The metadata of a converted file knows which columns hold forecasts, whatever they are called.
    pub fn assign(
        header: Vec<String>,
        kind: impl Fn(usize) -> ColumnKind,
        metadata: Option<&Metadata>,
        reading: &Reading,
    ) -> Result<Self> {
        if let Some(twice) = header.iter().filter(|name| !name.is_empty()).duplicates().next() {
            return Err(Error::new(format!("two columns are called `{twice}`")).remedy("rename one of them"));
        }
        let stored_models = metadata.into_iter().flat_map(Metadata::columns).collect_vec();
        // Options are meant for the user's own tables, which may be opened together with converted ones.
        let chosen =
            if stored_models.is_empty() { ChosenColumns::of(&header, reading)? } else { ChosenColumns::default() };
        let mut free = chosen.free_names(&header, &stored_models);
        if reading.probabilities {
            rename_for_classifiers(&mut free);
        }
        let finder = ColumnFinder { header: &header, chosen, free, stored_models, kind: &kind };

        let mut roles = finder.keys_and_outcomes(metadata.is_some())?;
        roles.forecasts = finder.forecasts(&roles);
        roles.bin_lists = metadata.map_or(Vec::new(), |metadata| roles.find_bin_lists(metadata));
        roles.file_parts.take((0..header.len()).filter(|&column| roles.uses(column)).collect_vec());
        if !roles.is_converted {
            roles.magnitude = roles.edge_column(&LOWER_EDGES, &kind);
            roles.magnitude_end = roles.magnitude.and(roles.edge_column(&UPPER_EDGES, &kind));
        }
        roles.rows_are_cases = roles.when.is_none() && roles.rows_can_be_cases(reading);
        roles.check_times(reading)?;
        roles.check_forecasts()?;
        if reading.catalog.is_some() {
            roles.overruled = roles.observed.take();
        }
        Ok(roles)
    }

    fn check_times(&self, reading: &Reading) -> Result<()> {
        if self.when.is_some() || reading.start.is_some() || self.rows_are_cases {
            return Ok(());
        }
        Err(missing("there is no column of times", &self.header).remedy(
            "name it with --time-column, or give --start if all rows are for one window; \
             for plain pairs, name the forecasts with --forecast-columns",
        ))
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

    fn edge_column(&self, edge_names: &[&str], kind: impl Fn(usize) -> ColumnKind) -> Option<usize> {
        let numeric = self.file_parts.left().filter(|&column| kind(column) == ColumnKind::Numbers).collect_vec();
        edge_names
            .iter()
            .find_map(|name| numeric.iter().copied().find(|&column| names::plain(&self.header[column]) == *name))
    }

    /// `bins` is the column of magnitudes, if it turned out to hold bins.
    pub fn file_parts(&self, bins: Option<usize>) -> FileParts {
        let mut file_parts = self.file_parts.clone();
        file_parts.take(bins);
        file_parts.take(bins.and(self.magnitude_end));
        file_parts
    }

    pub fn remarks(&self) -> Remarks {
        let mut remarks = Remarks::new();
        if let Some(column) = self.overruled {
            let name = &self.header[column];
            remarks.push(Remark::Note(format!(
                "Outcomes are counted from the catalog, not taken from the column `{name}`."
            )));
        }
        let like_bins = self.forecasts.iter().map(|&column| &self.header[column]);
        let like_bins = like_bins.filter(|name| name.contains('.') && lower_edge(name).is_some()).collect_vec();
        if let [first, .., last] = like_bins[..]
            && !self.is_converted
        {
            remarks.push(Remark::Warning(format!(
                "The columns `{first}` to `{last}` are taken for models. If they are magnitude bins, give each bin a \
                 row, with its lower edge in a column `magnitude`."
            )));
        }
        remarks
    }

    /// Plain pairs of forecast and outcome. A column that is left over could be their time under an unknown name.
    fn rows_can_be_cases(&self, reading: &Reading) -> bool {
        let is_plain = self.place == PlaceColumns::Nowhere && self.model.is_none() && self.ends.is_none();
        let needs_real_times = reading.catalog.is_some() || reading.times.is_some() || reading.end.is_some();
        let is_understood = self.file_parts.left().next().is_none() || !reading.forecast_columns.is_empty();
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
            || [
                self.place.label(),
                self.observed,
                self.model,
                self.magnitude,
                self.magnitude_end,
                self.ends.map(|ends| ends.column),
            ]
            .contains(&Some(column))
    }
}

/// Tables of probabilities come from machine learning, and have its names. Elsewhere those may be models.
fn rename_for_classifiers(header: &mut [String]) {
    for (role, own_names) in [(Role::Time, "t0"), (Role::Observed, "y ytrue label target"), (Role::Mask, "window fold")]
    {
        let is_wanted = match role {
            Role::Time => TimeColumns::find(header).is_none(),
            _ => role == Role::Mask || names::find(header, role).is_none(),
        };
        let found =
            header.iter_mut().filter(|name| is_wanted && own_names.split(' ').any(|own| own == names::plain(name)));
        found.for_each(|name| *name = names::usual(role).into());
    }
}

/// Finds the column of each role: the user's choice, or else by its name and kind.
struct ColumnFinder<'a> {
    header: &'a [String],
    chosen: ChosenColumns,
    /// The header, without the names that are chosen or that belong to stored models.
    free: Vec<String>,
    /// The columns that a converted file's metadata lists.
    stored_models: Vec<&'a str>,
    kind: &'a dyn Fn(usize) -> ColumnKind,
}

impl ColumnFinder<'_> {
    /// The roles that do not depend on which other columns are left.
    fn keys_and_outcomes(&self, is_converted: bool) -> Result<ColumnRoles> {
        Ok(ColumnRoles {
            header: self.header.to_vec(),
            when: self.times(),
            rows_are_cases: false,
            ends: EndColumn::find(&self.free).filter(|_| !is_converted),
            periods: None,
            place: PlaceColumns::find(&self.free)?,
            observed: self.outcomes()?,
            model: self.model_names(),
            forecasts: Vec::new(),
            bin_lists: Vec::new(),
            magnitude: None,
            magnitude_end: None,
            is_converted,
            file_parts: FileParts::of_columns(self.header),
            overruled: None,
        })
    }

    fn times(&self) -> Option<TimeColumns> {
        let named = self.chosen.time.map(TimeColumns::Stamp).or_else(|| TimeColumns::find(&self.free));
        // pandas writes an index of times without a name.
        let is_index_of_times = |&column: &usize| self.is_index(column) && (self.kind)(column) == ColumnKind::Times;
        named.or_else(|| (0..self.header.len()).find(is_index_of_times).map(TimeColumns::Stamp))
    }

    fn outcomes(&self) -> Result<Option<usize>> {
        match names::all(&self.free, Role::Observed)[..] {
            _ if self.chosen.observed.is_some() => Ok(self.chosen.observed),
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [first, second, ..] => Err(Error::new(format!(
                "both `{}` and `{}` could be the outcomes",
                self.free[first], self.free[second]
            ))
            .remedy("name the right one with --observed-column")),
        }
    }

    /// A column of numbers that is called `model` is a forecast, unless another column is.
    fn model_names(&self) -> Option<usize> {
        let has_forecast_column = !self.chosen.forecasts.is_empty() || self.named_forecast().is_some();
        let named = names::find(&self.free, Role::Model);
        self.chosen.model.or(named.filter(|&column| has_forecast_column || (self.kind)(column) != ColumnKind::Numbers))
    }

    fn forecasts(&self, roles: &ColumnRoles) -> Vec<usize> {
        match self.named_forecast() {
            _ if !self.chosen.forecasts.is_empty() => self.chosen.forecasts.clone(),
            Some(column) if roles.model.is_some() => vec![column],
            named => {
                let key_roles = names::KEYS.into_iter().chain([Role::Observed]);
                let keys = key_roles.flat_map(|role| names::all(&self.free, role)).collect_vec();
                let left = (0..self.header.len()).filter(|column| !roles.uses(*column) && !keys.contains(column));
                let has_rates = |&column: &usize| named == Some(column) || (self.kind)(column) == ColumnKind::Numbers;
                left.filter(|&column| self.may_be_a_model(column)).filter(has_rates).collect()
            }
        }
    }

    fn may_be_a_model(&self, column: usize) -> bool {
        let numbers_the_rows = self.is_index(column) && !self.stored_models.contains(&self.header[column].as_str());
        !numbers_the_rows && !TERMS.contains(&names::plain(&self.free[column]).as_str())
    }

    fn named_forecast(&self) -> Option<usize> {
        names::find(&self.free, Role::Forecast)
    }

    fn is_index(&self, column: usize) -> bool {
        names::is_index(&self.header[column], column)
    }
}
