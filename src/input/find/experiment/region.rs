//! An experiment's magnitudes, depths and cells. An option wins over each of them.

use std::path::Path;

use serde_norway::Value;

use super::config::{ExperimentConfig, number};
use crate::input::contents::{ListedPoints, Remark};
use crate::input::find::plan::{ListedCorners, Plan};
use crate::input::geometry::NamedRegion;
use crate::study::LonLat;
use crate::support::{Error, Result};

pub fn adopt(config: &ExperimentConfig, plan: &mut Plan) -> Result<()> {
    let reading = &mut plan.reading;
    reading.min_mag = reading.min_mag.or(lowest_magnitude(config)?);
    reading.min_depth = reading.min_depth.or(setting(config, "depth_min")?);
    reading.max_depth = reading.max_depth.or(setting(config, "depth_max")?);
    plan.magnitude_ceiling = setting(config, "mag_max")?;
    let note = "Events and rates are cut to the experiment's region, magnitudes and depths. floatCSEP 0.5 itself also \
                counts the events of a catalog file that lie outside those depths, and sums a gridded file whole.";
    plan.remarks.push(Remark::Note(note.into()));
    match config.region_setting("region") {
        _ if reading.cells.is_some() => {}
        Some(Value::String(region)) => adopt_named(region, config, plan),
        Some(region) => plan.corners = Some(listed_corners(region).map_err(|error| error.at("`region`"))?),
        None => {}
    }
    Ok(())
}

pub fn lowest_magnitude(config: &ExperimentConfig) -> Result<Option<f64>> {
    let lowest_edge = config.region_setting("magnitudes").map(|edges| edges.get(0).unwrap_or(edges));
    Ok(setting(config, "mag_min")?.or(number(lowest_edge, "magnitudes")?))
}

fn setting(config: &ExperimentConfig, key: &str) -> Result<Option<f64>> {
    number(config.region_setting(key), key)
}

fn adopt_named(region: &str, config: &ExperimentConfig, plan: &mut Plan) {
    let list = config.folder.join(region);
    if list.is_file() {
        plan.reading.cells = Some(list);
        plan.points = ListedPoints::SouthWestCorners;
    } else if NamedRegion::find(Path::new(region)).is_some() {
        plan.reading.cells = Some(region.into());
    } else {
        plan.remarks.push(Remark::Warning(format!(
            "The region `{region}` is no file and no known name, so the forecasts' own cells are used; \
             --cells gives others."
        )));
    }
}

/// A region that is written out as pyCSEP's dictionary.
fn listed_corners(region: &Value) -> Result<ListedCorners> {
    let polygons = region.get("polygons").and_then(Value::as_sequence).ok_or_else(no_region)?;
    let mut corners = Vec::new();
    for polygon in polygons {
        let lon = number(polygon.get("lon"), "lon")?.ok_or_else(no_region)?;
        let lat = number(polygon.get("lat"), "lat")?.ok_or_else(no_region)?;
        corners.push(LonLat { lon, lat });
    }
    let size = number(region.get("dh"), "dh")?.filter(|size| (1e-6..=180.0).contains(size)).ok_or_else(no_region)?;
    Ok(ListedCorners { corners, size })
}

fn no_region() -> Error {
    Error::new("this is no region").remedy("give a file, a name, or `dh` and `polygons` with a lon and a lat each")
}
