//! What columns are called.

use itertools::Itertools;

use super::fields::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Time,
    Date,
    Year,
    DecimalYear,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    End,
    Horizon,
    Lon,
    Lat,
    West,
    East,
    South,
    North,
    Tile,
    Label,
    Top,
    Bottom,
    Depth,
    Magnitude,
    LowerMagnitude,
    UpperMagnitude,
    MagnitudeType,
    EventId,
    EventType,
    ReviewStatus,
    Simulation,
    Mask,
    Model,
    Forecast,
    Observed,
}

/// Columns with these roles describe a case, and are never taken for a model.
pub const KEYS: [Role; 18] = {
    use Role::*;
    [Time, Date, Year, Month, Day, End, Horizon, Lon, Lat, West, East, South, North, Tile, Label, Top, Bottom, Depth]
};

/// The names of each role in their [`plain`] form, the most telling first.
const NAMES: &[(Role, &str)] = &[
    (
        Role::Time,
        "time timestring datetime timestamp origintime timeutc datetimeutc utc issuetime starttime start \
                  windowstart forecasttime eventtime timeorig",
    ),
    (Role::Date, "date issuedate startdate forecastdate origindate eventdate"),
    (Role::Year, "year yr yyyy"),
    (Role::DecimalYear, "decimalyear decyear decyr yeardecimal"),
    (Role::Month, "month mo mon"),
    (Role::Day, "day da dy dd"),
    (Role::Hour, "hour ho hr hh"),
    (Role::Minute, "minute mi min mn"),
    (Role::Second, "second se sec ss seconds"),
    (Role::End, "endtime end enddate windowend forecastend forecastenddate targetenddate timeend validto validuntil"),
    (Role::Horizon, "horizon horizondays horizond horizonhours horizonh horizonweeks horizonyears"),
    (Role::Lon, "lon longitude long lng londeg longorig lonorig londef longitudes lons"),
    (Role::Lat, "lat latitude latdeg latorig latdef latitudes lats"),
    (Role::West, "lonmin minlon lon0 west minlongitude longitudemin"),
    (Role::East, "lonmax maxlon lon1 east maxlongitude longitudemax"),
    (Role::South, "latmin minlat lat0 south minlatitude latitudemin"),
    (Role::North, "latmax maxlat lat1 north maxlatitude latitudemax"),
    (Role::Tile, "tile quadkey"),
    (Role::Label, "cell cellid region station site location"),
    (Role::Top, "depthmin mindepth z0 depth0"),
    (Role::Bottom, "depthmax maxdepth z1 depth1"),
    (Role::Depth, "depth depthkm dep depthm depdef"),
    (Role::Magnitude, "mag magnitude mw m ml mb ms md mj mwdef"),
    (Role::LowerMagnitude, "magmin minmag mag0 mmin magfrom"),
    (Role::UpperMagnitude, "magmax maxmag mag1 mmax magto"),
    (Role::MagnitudeType, "magtype magnitudetype"),
    (Role::EventId, "eventid publicid evid"),
    (Role::EventType, "eventtype evtype etype type"),
    (Role::ReviewStatus, "evaluationstatus status"),
    (Role::Simulation, "catalogid catid simulation simulationid simid realizationid realisationid catalogueid idxcat"),
    (Role::Mask, "mask flag"),
    (Role::Model, "model modelname forecaster"),
    (Role::Forecast, "forecast rate expected prediction predicted"),
    (Role::Observed, "observed obs observation observations outcome count counts nobs events actual"),
];

/// A name without letter case, punctuation and unit: `Depth/km` and `DEPTH (km)` give `depth`.
pub fn plain(name: &str) -> String {
    let bare = name.split(['(', '[', '/']).next().unwrap_or(name);
    bare.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The columns that have one of the role's names, the most telling first.
pub fn all(header: &[String], role: Role) -> Vec<usize> {
    let header = header.iter().map(|name| plain(name)).collect_vec();
    let names = NAMES.iter().filter(|(owner, _)| *owner == role).flat_map(|(_, names)| names.split(' '));
    names.flat_map(|name| header.iter().positions(move |found| found == name)).collect()
}

pub fn find(header: &[String], role: Role) -> Option<usize> {
    all(header, role).first().copied()
}

/// A column for each of the roles, or nothing.
pub fn find_each<const N: usize>(header: &[String], roles: [Role; N]) -> Option<[usize; N]> {
    roles.into_iter().map_while(|role| find(header, role)).collect_array()
}

/// The most telling name of a role.
pub fn usual(role: Role) -> &'static str {
    NAMES.iter().find(|(owner, _)| *owner == role).and_then(|(_, names)| names.split(' ').next()).unwrap_or_default()
}

pub fn has_role(name: &str, role: Role) -> bool {
    find(&[name.to_owned()], role).is_some()
}

/// Row numbers, as pandas, Polars and R write and rewrite them.
pub fn is_index(name: &str, column: usize) -> bool {
    let numbered = ["Unnamed: ", "__index_level_", "..."].iter().any(|start| name.starts_with(start));
    let plain = matches!(name.to_lowercase().as_str(), "" | "index" | "level_0" | "row" | "row_nr" | "id");
    numbered || plain || (column == 0 && matches!(name, "X" | "V1"))
}

pub fn is_known(name: &str) -> bool {
    let name = plain(name);
    NAMES.iter().flat_map(|(_, names)| names.split(' ')).any(|known| known == name)
}

/// The header as a message shows it.
pub fn listed(header: &[String]) -> String {
    const SHOWN: usize = 24;
    let shown = header.iter().take(SHOWN).map(|name| quoted(name.as_bytes())).join(", ");
    match header.len() {
        0 => "no header was found".into(),
        1..=SHOWN => format!("the columns are {shown}"),
        _ => format!("the columns begin {shown}"),
    }
}
