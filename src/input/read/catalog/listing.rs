//! What a catalog's file says, before its values are judged.

use crate::input::contents::{CatalogEntry, CatalogFormat, Remarks};
use crate::input::geometry;
use crate::input::options::DepthUnit;
use crate::study::LonLat;
use crate::support::Result;

pub struct Listing {
    pub format: CatalogFormat,
    /// Their depths are as written.
    pub entries: Vec<CatalogEntry>,
    /// The unit of depth, if the format or the header states it.
    pub depth_unit: Option<DepthUnit>,
    pub remarks: Remarks,
}

impl Listing {
    pub fn new(format: CatalogFormat, entries: Vec<CatalogEntry>, depth_unit: Option<DepthUnit>) -> Self {
        Self { format, entries, depth_unit, remarks: Remarks::new() }
    }
}

/// The position, unless a coordinate is missing or a placeholder.
#[inline(always)]
pub fn position(lon: Option<f64>, lat: Option<f64>) -> Result<Option<LonLat>> {
    let Some((lon, lat)) = lon.zip(lat).filter(|(lon, lat)| !lon.is_nan() && !lat.is_nan()) else { return Ok(None) };
    // A latitude of 99 beside an ordinary longitude is more likely a swap of the two.
    let is_unknown = [lon, lat].into_iter().any(|value| value.abs() > 360.0 && looks_like_placeholder(value));
    if is_unknown {
        return Ok(None);
    }
    geometry::check_position(lon, lat).map_err(|error| {
        error.remedy(
            "give positions in degrees; if the columns are others than they seem, give --catalog-columns, \
            or --simulated-columns for synthetic catalogs",
        )
    })?;
    Ok(Some(LonLat { lon, lat }))
}

/// Nothing but nines, like -999 and 99.9, or the fill value of SAC, of 16-bit integers or of NetCDF.
pub fn looks_like_placeholder(value: f64) -> bool {
    let is_nines = (value as f32).abs().to_string().chars().all(|digit| digit == '9' || digit == '.');
    is_nines || value == -12345.0 || value == -32768.0 || value.abs() >= 1e20
}
