//! Remakes the coastlines in `src/views/page/coast/`, whose `NOTICE.md` gives their source and their format.
//!
//!     npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
//!     cargo run --example coastlines -- package/land-10m.json

use std::fs;
use std::path::Path;

use color_eyre::eyre::OptionExt;
use itertools::Itertools;
use serde::Deserialize;

struct Level {
    name: &'static str,
    /// How many degrees a simplified line may stray from the true one.
    tolerance: f64,
    steps_per_degree: f64,
}

const LEVELS: [Level; 3] = [
    Level { name: "coarse", tolerance: 0.2, steps_per_degree: 10.0 },
    Level { name: "medium", tolerance: 0.04, steps_per_degree: 50.0 },
    Level { name: "fine", tolerance: 0.008, steps_per_degree: 200.0 },
];

/// What is needed of a TopoJSON file. An arc is a list of steps, each from the point before it.
#[derive(Deserialize)]
struct Topology {
    arcs: Vec<Vec<[f64; 2]>>,
    transform: Transform,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Clone, Copy)]
struct Place {
    lon: f64,
    lat: f64,
}

fn main() -> color_eyre::Result<()> {
    let source = std::env::args_os().nth(1).ok_or_eyre("give the path of land-10m.json from world-atlas")?;
    let topology: Topology = serde_json::from_slice(&fs::read(source)?)?;
    let arcs = topology.arcs.iter().map(|arc| places(arc, &topology.transform)).collect_vec();
    let shores = arcs.iter().flat_map(|arc| arc.chunk_by(is_shore)).collect_vec();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/views/page/coast");
    for level in &LEVELS {
        let packed = zstd::encode_all(as_text(&shores, level).as_bytes(), 19)?;
        fs::write(folder.join(format!("{}.zst", level.name)), &packed)?;
        println!("{}.zst: {} bytes", level.name, packed.len());
    }
    Ok(())
}

fn places(arc: &[[f64; 2]], transform: &Transform) -> Vec<Place> {
    let [lon_scale, lat_scale] = transform.scale;
    let [mut lon, mut lat] = transform.translate;
    let mut places = Vec::new();
    for [east, north] in arc {
        lon += east * lon_scale;
        lat += north * lat_scale;
        places.push(Place { lon, lat });
    }
    places
}

/// Land that crosses 180° is cut there, and neither the cut nor the leap to the other side is a coast.
fn is_shore(from: &Place, to: &Place) -> bool {
    let is_cut = from.lon.abs() > 179.999 && to.lon.abs() > 179.999;
    !is_cut && (from.lon - to.lon).abs() < 180.0
}

fn as_text(shores: &[&[Place]], level: &Level) -> String {
    let mut text = format!("{}\n", level.steps_per_degree);
    for shore in shores {
        // At this level a smaller island would be a speck.
        if shore.iter().all(|&place| distance(place, shore[0], shore[0]) < 3.0 * level.tolerance) && is_ring(shore) {
            continue;
        }
        let mut kept = vec![shore[0]];
        simplify(shore, level.tolerance, &mut kept);
        text += &steps(&kept, level.steps_per_degree).iter().join(" ");
        text.push('\n');
    }
    text
}

fn is_ring(shore: &[Place]) -> bool {
    distance(shore[shore.len() - 1], shore[0], shore[0]) < 1e-6
}

fn steps(line: &[Place], steps_per_degree: f64) -> Vec<i32> {
    let mut steps = Vec::new();
    let mut east = 0;
    let mut north = 0;
    for place in line {
        let next_east = (place.lon * steps_per_degree).round() as i32;
        let next_north = (place.lat * steps_per_degree).round() as i32;
        steps.extend([next_east - east, next_north - north]);
        east = next_east;
        north = next_north;
    }
    steps
}

/// Adds the points after the first that the method of Douglas and Peucker (1973) keeps.
fn simplify(line: &[Place], tolerance: f64, kept: &mut Vec<Place>) {
    let first = line[0];
    let last = line[line.len() - 1];
    let furthest = line.iter().map(|&place| distance(place, first, last)).position_max_by(f64::total_cmp).unwrap_or(0);
    if distance(line[furthest], first, last) > tolerance {
        simplify(&line[..=furthest], tolerance, kept);
        simplify(&line[furthest..], tolerance, kept);
    } else {
        kept.push(last);
    }
}

/// From a place to a segment, in degrees of latitude.
fn distance(place: Place, from: Place, to: Place) -> f64 {
    let squeeze = place.lat.to_radians().cos();
    let east = (place.lon - from.lon) * squeeze;
    let north = place.lat - from.lat;
    let run = (to.lon - from.lon) * squeeze;
    let rise = to.lat - from.lat;
    let share = ((east * run + north * rise) / (run * run + rise * rise).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (east - share * run).hypot(north - share * rise)
}
