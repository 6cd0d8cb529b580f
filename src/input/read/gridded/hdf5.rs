//! HDF5: floatCSEP's file for one forecast, and telling it from the next-day database.

use std::fs;
use std::path::Path;

use hdf5_reader::group::Group;
use hdf5_reader::{Dataset, Hdf5File, OpenOptions};
use itertools::Itertools;

use super::bin::{BinBounds, BinFlag};
use super::bin_sums::BinSums;
use super::hdf5_values::{FORMAT, numbers, precision, unknown_layout};
use super::{hdf5_parts, next_day};
use crate::input::contents::{FileContents, ForecastFormat, ForecastWindow};
use crate::input::geometry::{self, CellEdges};
use crate::input::read::context::ReadContext;
use crate::input::resources::decoding;
use crate::study::Cell;
use crate::support::{Error, Result};

const DEEPEST_GROUP: usize = 4;

pub fn read(path: &Path, window: Option<ForecastWindow>, context: &ReadContext) -> Result<Vec<FileContents>> {
    // Every chunk is read once, so a cache would only hold memory.
    let file =
        decoding(FORMAT, || Hdf5File::open_with_options(path, OpenOptions::default().with_chunk_cache_bytes(0)))?;
    let mut groups = Vec::new();
    collect(&decoding(FORMAT, || file.root_group())?, &[], &mut groups)?;
    let size = fs::metadata(path)?.len();
    decoding(FORMAT, || if size < file.superblock().eof_address { Err("its end is missing") } else { Ok(()) })?;
    let attributes = hdf5_parts::attributes(&file)?;
    for dataset in groups.iter().flat_map(|group| &group.datasets) {
        hdf5_parts::refuse_spare_columns(&file, dataset)?;
    }
    if groups.iter().filter(|group| group.has_rates()).count() > 1 {
        context.progress.advance(size);
        return groups
            .iter()
            .filter(|group| group.has_rates())
            .map(|group| group.read(&attributes, window, context))
            .collect();
    }
    let datasets = groups.into_iter().flat_map(|group| group.datasets).collect_vec();
    if datasets.iter().any(|dataset| dataset.name() == "rates") {
        context.progress.advance(size);
        return Ok(vec![read_single(&datasets, &attributes, window, context)?]);
    }
    if datasets.is_empty() {
        return Err(unknown_layout("it has no datasets"));
    }
    next_day::read(&datasets, &attributes, size, context)
}

/// The datasets of one group. floatCSEP can write a forecast into each.
struct NamedGroup {
    name: String,
    datasets: Vec<Dataset>,
}

impl NamedGroup {
    fn has_rates(&self) -> bool {
        find(&self.datasets, "rates").is_some()
    }

    fn read(
        &self,
        attributes: &[String],
        window: Option<ForecastWindow>,
        context: &ReadContext,
    ) -> Result<FileContents> {
        let contents = read_single(&self.datasets, attributes, window, context);
        let mut contents = contents.map_err(|error| error.at(format_args!("group `{}`", self.name)))?;
        contents.models[0].name.clone_from(&self.name);
        Ok(contents)
    }
}

/// `path` has the names of the groups from the root down to this one.
fn collect(group: &Group, path: &[&str], all: &mut Vec<NamedGroup>) -> Result<()> {
    if path.len() > DEEPEST_GROUP {
        return Err(Error::new(format!("groups are nested more than {DEEPEST_GROUP} deep")));
    }
    let (groups, datasets) = decoding(FORMAT, || group.members())?;
    all.push(NamedGroup { name: path.join("_"), datasets });
    groups.iter().try_for_each(|inner| collect(inner, &[path, &[inner.name()]].concat(), all))
}

fn read_single(
    datasets: &[Dataset],
    attributes: &[String],
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    let cells = cells(datasets)?;
    let rate_dataset = needed(datasets, "rates")?;
    let rates = numbers(rate_dataset)?;
    let magnitudes = numbers(needed(datasets, "magnitudes")?)?;
    let flags = find(datasets, "poly_mask").map_or(Ok(vec![1.0; cells.len()]), numbers)?;
    let shape = [cells.len() as u64, magnitudes.len() as u64];
    if rate_dataset.shape() != shape || flags.len() != cells.len() || rates.is_empty() {
        return Err(unknown_layout("`rates` is not cells by magnitudes"));
    }
    let mut sums = BinSums::new(context);
    sums.precision = precision(rate_dataset);
    for (row, rates) in rates.chunks(magnitudes.len()).enumerate() {
        sums.enter(cells[row])?;
        add_bins(&magnitudes, rates, flags[row], &mut sums)
            .map_err(|error| error.at(format_args!("row {} of `rates`", row + 1)))?;
    }
    sums.finish(ForecastFormat::FloatCsepHdf5, window, &hdf5_parts::floatcsep_parts(attributes, datasets))
}

fn add_bins(magnitudes: &[f64], rates: &[f64], flag: f64, sums: &mut BinSums) -> Result<()> {
    let flag = BinFlag::of(flag)?;
    for (&magnitude, &rate) in magnitudes.iter().zip(rates) {
        sums.add(BinBounds { magnitude, magnitude_end: None, depths: None }, rate, flag)?;
    }
    Ok(())
}

fn find<'a>(datasets: &'a [Dataset], name: &str) -> Option<&'a Dataset> {
    datasets.iter().find(|dataset| dataset.name() == name)
}

fn needed<'a>(datasets: &'a [Dataset], name: &str) -> Result<&'a Dataset> {
    find(datasets, name).ok_or_else(|| unknown_layout(&format!("`{name}` is missing")))
}

fn cells(datasets: &[Dataset]) -> Result<Vec<Cell>> {
    if let Some(keys) = find(datasets, "quadkeys") {
        return decoding(FORMAT, || keys.read_strings())?.iter().map(|key| geometry::from_quadkey(key)).try_collect();
    }
    let values = numbers(needed(datasets, "bboxes")?)?;
    let (boxes, _) = values.as_chunks();
    boxes.iter().map(bounding).try_collect()
}

/// The cell with these four corners, each a longitude and a latitude.
fn bounding(corners: &[f64; 8]) -> Result<Cell> {
    let lons = corners.iter().copied().step_by(2);
    let lats = corners.iter().copied().skip(1).step_by(2);
    geometry::from_edges(CellEdges {
        west: lons.clone().fold(f64::NAN, f64::min),
        east: lons.fold(f64::NAN, f64::max),
        south: lats.clone().fold(f64::NAN, f64::min),
        north: lats.fold(f64::NAN, f64::max),
    })
}
