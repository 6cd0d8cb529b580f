//! Which columns of a table hold an event's time, position, depth, magnitude and type.

use itertools::Itertools;

use super::listing::{self, Listing};
use super::magnitude_types::MagnitudeColumn;
use crate::input::contents::{CatalogEntry, CatalogFormat, EventKind, Remark};
use crate::input::options::{ColumnChoice, DepthUnit, Reading};
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, Record, TimeColumns, number};
use crate::support::{Error, Result};

const PLACE_AND_SIZE: [Role; 3] = [Role::Lon, Role::Lat, Role::Magnitude];

pub struct CatalogColumns {
    pub format: CatalogFormat,
    pub when: TimeColumns,
    lon: usize,
    lat: usize,
    pub(super) magnitude: usize,
    pub depth: Option<usize>,
    pub depth_unit: Option<DepthUnit>,
    /// The number of a synthetic catalog.
    pub simulation: Option<usize>,
    event_type: Option<usize>,
    status: Option<usize>,
    event_id: Option<usize>,
    typed_magnitudes: Vec<MagnitudeColumn>,
}

impl CatalogColumns {
    /// The columns that the header and the user's `choices` name.
    pub fn named(header: &[String], width: usize, choices: &[ColumnChoice]) -> Result<Self> {
        let roles = renamed(header, width, choices)?;
        let when = TimeColumns::find(&roles);
        let place_and_size = names::find_each(&roles, PLACE_AND_SIZE);
        let Some((when, [lon, lat, magnitude])) = when.zip(place_and_size) else { return Err(lacking(header, &roles)) };
        let format = format_of(header);
        // GeoNet's list of moment tensors has the centroid's depth under this name.
        let centroid_depth = column_called(header, "cd").filter(|_| format == CatalogFormat::GeoNet);
        let depth = names::find(&roles, Role::Depth).or(centroid_depth);
        Ok(Self {
            format,
            when,
            lon,
            lat,
            magnitude,
            depth,
            depth_unit: depth.and_then(|depth| unit_in(header.get(depth)?)),
            simulation: names::find(&roles, Role::Simulation),
            event_type: names::find(&roles, Role::EventType),
            status: names::find(&roles, Role::ReviewStatus),
            event_id: names::find(&roles, Role::EventId).or_else(|| column_called(&roles, "id")),
            typed_magnitudes: MagnitudeColumn::all(header),
        })
    }

    pub(super) fn in_format(self, format: CatalogFormat) -> Self {
        Self { format, ..self }
    }

    /// Every simulated event is an earthquake with one magnitude, and its own number says nothing.
    pub fn of_simulated_events(self) -> Self {
        Self { event_type: None, status: None, event_id: None, typed_magnitudes: Vec::new(), ..self }
    }

    pub fn uses(&self, column: usize) -> bool {
        let needed = [self.lon, self.lat, self.magnitude];
        let optional = [self.depth, self.event_type, self.status, self.event_id];
        needed.contains(&column)
            || optional.contains(&Some(column))
            || self.when.columns().contains(&column)
            || self.typed_magnitudes.iter().any(|magnitude| magnitude.uses(column))
    }

    pub fn is_blank(&self, record: &Record) -> bool {
        [self.lon, self.lat, self.magnitude].into_iter().all(|column| number::is_unknown(record.field(column)))
    }

    /// An event, of which any part may be unknown.
    #[inline(always)]
    pub fn entry(&self, record: &Record, clock: &Clock) -> Result<CatalogEntry> {
        let text_in = |column: Option<usize>| column.map(|column| record.text(column)).unwrap_or_default();
        let has_kind = self.event_type.or(self.status).is_some();
        Ok(CatalogEntry {
            time: record.rough_time(clock)?,
            position: listing::position(degrees(record, self.lon, b"EW")?, degrees(record, self.lat, b"NS")?)?,
            depth: self.written_depth(record)?,
            magnitude: observed_value(record, self.magnitude)?,
            kind: if has_kind {
                EventKind::of(&text_in(self.event_type), &text_in(self.status))
            } else {
                EventKind::Earthquake
            },
            id: self.event_id.map(|column| record.text(column).into()),
            typed_magnitudes: self.typed_magnitudes.iter().filter_map(|column| column.read(record)).collect(),
        })
    }

    #[inline(always)]
    fn written_depth(&self, record: &Record) -> Result<Option<f64>> {
        self.depth.map_or(Ok(None), |column| observed_value(record, column))
    }

    /// The entries, with remarks on what the header leaves open.
    pub(super) fn listing(&self, entries: Vec<CatalogEntry>, header: &[String], reading: &Reading) -> Listing {
        let mut listing = Listing::new(self.format, entries, self.depth_unit);
        let is_chosen = !reading.magnitude_type.is_empty()
            || reading.catalog_columns.iter().any(|choice| choice.role == Role::Magnitude);
        let others = names::all(header, Role::Magnitude)
            .into_iter()
            .filter(|&column| header.get(column) != header.get(self.magnitude));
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
#[inline(always)]
fn observed_value(record: &Record, column: usize) -> Result<Option<f64>> {
    if record.field(column).iter().all(|&byte| byte == b'-') { Ok(None) } else { record.optional(column) }
}

/// A coordinate, which may end in the letter of its hemisphere: first the positive one, then the negative.
#[inline(always)]
fn degrees(record: &Record, column: usize, [positive, negative]: &[u8; 2]) -> Result<Option<f64>> {
    if let [digits @ .., letter] = record.field(column)
        && (letter == positive || letter == negative)
        && let Some(degrees @ 0.0..) = number::parse_with_either_mark(digits.trim_ascii_end())
    {
        return Ok(Some(if letter == positive { degrees } else { -degrees }));
    }
    observed_value(record, column)
}

/// Names all that a catalog needs and that none of the `roles` has.
fn lacking(header: &[String], roles: &[String]) -> Error {
    let time = TimeColumns::find(roles).is_none().then_some(Role::Time);
    let others = PLACE_AND_SIZE.into_iter().filter(|&role| names::find(roles, role).is_none());
    let lacking = time.into_iter().chain(others).map(names::usual).collect_vec();
    let known_as = lacking.iter().map(|role| format!("`{role}`")).join(" or ");
    let choices = lacking.iter().map(|role| format!("{role}=NAME")).join(",");
    let columns = names::listed(header);
    let otherwise = if header.is_empty() { "; text of fixed or uneven width must first be saved as CSV" } else { "" };
    Error::new(format!(
        "a catalog needs a time, a position and a magnitude, and no column is known as {known_as}; {columns}"
    ))
    .remedy(format!("give the name or the number of each with --catalog-columns {choices}{otherwise}"))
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
                .remedy("check --catalog-columns, or --simulated-columns for synthetic catalogs"));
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
    column_called(header, plain_name).is_some()
}

fn column_called(header: &[String], plain_name: &str) -> Option<usize> {
    header.iter().position(|name| names::plain(name) == plain_name)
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
