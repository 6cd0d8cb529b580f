//! Which columns of a table hold an event's time, position, depth, magnitude and type.

use itertools::Itertools;

use super::listing::{self, Listing};
use crate::input::contents::{CatalogEntry, CatalogEvent, CatalogFormat, EventKind, Remark};
use crate::input::options::{ColumnChoice, DepthUnit};
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, Record, TimeColumns, number};
use crate::study::LonLat;
use crate::support::{Error, Result};

pub struct CatalogColumns {
    pub format: CatalogFormat,
    pub when: TimeColumns,
    pub(super) lon: usize,
    pub(super) lat: usize,
    pub(super) magnitude: usize,
    pub(super) depth: Option<usize>,
    pub(super) depth_unit: Option<DepthUnit>,
    pub(super) event_type: Option<usize>,
    pub(super) status: Option<usize>,
}

impl CatalogColumns {
    /// The columns that the header and the user's `choices` name.
    pub(super) fn named(header: &[String], width: usize, choices: &[ColumnChoice]) -> Result<Self> {
        let roles = renamed(header, width, choices)?;
        let lacking = LackingColumn { header };
        let depth = names::find(&roles, Role::Depth);
        Ok(Self {
            format: format_of(header),
            when: TimeColumns::find(&roles).ok_or_else(|| lacking.error(Role::Time))?,
            lon: names::find(&roles, Role::Lon).ok_or_else(|| lacking.error(Role::Lon))?,
            lat: names::find(&roles, Role::Lat).ok_or_else(|| lacking.error(Role::Lat))?,
            magnitude: names::find(&roles, Role::Magnitude).ok_or_else(|| lacking.error(Role::Magnitude))?,
            depth,
            depth_unit: depth.and_then(|depth| unit_in(header.get(depth)?)),
            event_type: names::find(&roles, Role::EventType),
            status: names::find(&roles, Role::ReviewStatus),
        })
    }

    pub(super) fn uses(&self, column: usize) -> bool {
        let single = [Some(self.lon), Some(self.lat), Some(self.magnitude), self.depth, self.event_type, self.status];
        single.contains(&Some(column)) || self.when.columns().contains(&column)
    }

    /// The columns that `parse` reads.
    pub fn of_simulated_event(&self) -> impl Iterator<Item = usize> {
        [self.lon, self.lat, self.magnitude].into_iter().chain(self.depth).chain(self.when.columns().iter().copied())
    }

    pub fn is_blank(&self, record: &Record) -> bool {
        [self.lon, self.lat, self.magnitude].into_iter().all(|column| number::is_unknown(record.field(column)))
    }

    /// A simulated event, which must be complete.
    pub fn parse(&self, record: &Record, clock: &Clock) -> Result<CatalogEvent> {
        let unit = self.depth_unit.unwrap_or(DepthUnit::Kilometres);
        let depth = self.written_depth(record)?.map(|depth| unit.to_kilometres(depth));
        let time = record.time(clock)?;
        let position = LonLat { lon: record.number(self.lon)?, lat: record.number(self.lat)? };
        CatalogEvent::new(time, position, depth, record.optional(self.magnitude)?)
    }

    /// An observed event, of which any part may be unknown.
    pub(super) fn entry(&self, record: &Record, clock: &Clock) -> Result<CatalogEntry> {
        let event_type = self.event_type.map(|column| record.text(column)).unwrap_or_default();
        let status = self.status.map(|column| record.text(column)).unwrap_or_default();
        Ok(CatalogEntry {
            time: record.rough_time(clock)?,
            position: listing::position(observed_value(record, self.lon)?, observed_value(record, self.lat)?)?,
            depth: self.written_depth(record)?,
            magnitude: observed_value(record, self.magnitude)?,
            kind: EventKind::of(&event_type, &status),
        })
    }

    fn written_depth(&self, record: &Record) -> Result<Option<f64>> {
        self.depth.map_or(Ok(None), |column| observed_value(record, column))
    }

    /// The entries, with remarks on what the header leaves open.
    pub(super) fn listing(&self, entries: Vec<CatalogEntry>, header: &[String], choices: &[ColumnChoice]) -> Listing {
        let mut listing = Listing::new(self.format, entries, self.depth_unit);
        let is_chosen = choices.iter().any(|choice| choice.role == Role::Magnitude);
        let others = names::all(header, Role::Magnitude).into_iter().filter(|&column| column != self.magnitude);
        let others = others.map(|column| format!("`{}`", header[column])).unique().join(", ");
        if !others.is_empty() && !is_chosen {
            listing.remarks.push(Remark::Note(format!(
                "Magnitudes are taken from the catalog's column `{}`, not from {others}; \
                 --catalog-columns mag=NAME chooses another.",
                header[self.magnitude]
            )));
        }
        let mut time_names = self.when.columns().iter().filter_map(|&column| header.get(column));
        if let Some(name) = time_names.find(|name| names_a_time_zone(name)) {
            let warning = format!("The catalog's column `{name}` is read as UTC, unless its times carry an offset.");
            listing.remarks.push(Remark::Warning(warning));
        }
        listing
    }
}

/// Bulletins write dashes for what is not known.
fn observed_value(record: &Record, column: usize) -> Result<Option<f64>> {
    if record.field(column).iter().all(|&byte| byte == b'-') { Ok(None) } else { record.optional(column) }
}

struct LackingColumn<'a> {
    header: &'a [String],
}

impl LackingColumn<'_> {
    fn error(&self, role: Role) -> Error {
        let role = names::usual(role);
        let columns = names::listed(self.header);
        Error::new(format!(
            "a catalog needs a time, a position and a magnitude, and no column is known as `{role}`; {columns}"
        ))
        .remedy(format!("give its name or its number with --catalog-columns {role}=NAME"))
    }
}

/// The header with each chosen column called after its role, and no other column in that role.
fn renamed(header: &[String], width: usize, choices: &[ColumnChoice]) -> Result<Vec<String>> {
    let mut roles = header.to_vec();
    roles.resize(width.max(header.len()), String::new());
    let chooses_parts = choices.iter().any(|choice| choice.role == Role::Year);
    let displaced = if chooses_parts { &[Role::Time, Role::Date][..] } else { &[] };
    for &role in choices.iter().map(|choice| &choice.role).chain(displaced) {
        for column in names::all(header, role) {
            roles[column].clear();
        }
    }
    for ColumnChoice { role, column } in choices {
        let by_name = header.iter().position(|name| name == column);
        let in_any_case = header.iter().position(|name| name.eq_ignore_ascii_case(column));
        let by_number = column.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let Some(found) = by_name.or(in_any_case).or(by_number).filter(|&found| found < roles.len()) else {
            return Err(Error::new(format!("there is no column `{column}`; {}", names::listed(header)))
                .remedy("check --catalog-columns"));
        };
        roles[found] = names::usual(*role).into();
    }
    Ok(roles)
}

/// The format, by a column that only it has.
fn format_of(header: &[String]) -> CatalogFormat {
    if has_column(header, "timestring") {
        CatalogFormat::CsepCsv
    } else if has_column(header, "contributorid") {
        CatalogFormat::FdsnText
    } else if has_column(header, "magsource") {
        CatalogFormat::ComCat
    } else if has_column(header, "sigmw") {
        CatalogFormat::Horus
    } else if has_column(header, "timeorig") {
        CatalogFormat::Rcmt
    } else if has_column(header, "publicid") {
        CatalogFormat::GeoNet
    } else if has_column(header, "sigmamagnitude") {
        CatalogFormat::Hmtk
    } else {
        CatalogFormat::Delimited
    }
}

fn has_column(header: &[String], plain_name: &str) -> bool {
    header.iter().any(|name| names::plain(name) == plain_name)
}

fn unit_in(depth_name: &str) -> Option<DepthUnit> {
    let name = depth_name.to_lowercase();
    let last_word = name.split(|letter: char| !letter.is_alphabetic()).rfind(|word| !word.is_empty())?;
    match last_word.strip_prefix("depth").unwrap_or(last_word) {
        "m" | "metres" | "meters" => Some(DepthUnit::Metres),
        "km" => Some(DepthUnit::Kilometres),
        _ => None,
    }
}

/// `Time (local)` or `time [JST]`.
fn names_a_time_zone(name: &str) -> bool {
    let Some((_, remark)) = name.split_once(['(', '[']) else { return false };
    let zone = remark.trim_end_matches([')', ']']).trim().to_uppercase();
    let is_abbreviation = matches!(zone.len(), 3 | 4) && zone.ends_with('T') && zone != "GMT";
    is_abbreviation || zone.contains("LOCAL") || zone.starts_with("UTC+") || zone.starts_with("UTC-")
}
