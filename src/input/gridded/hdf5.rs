//! HDF5: floatCSEP's file for one forecast, and the California next-day database with a dataset for each day.

use std::fs;
use std::path::Path;

use hdf5_reader::group::Group;
use hdf5_reader::{Dataset, Datatype, H5Type, Hdf5File, OpenOptions};
use itertools::Itertools;

use super::ascii::Lines;
use super::bins::{Bins, Kind, flag};
use crate::input::context::Context;
use crate::input::parallel::in_order;
use crate::input::part::{Part, Window, gather};
use crate::input::store::ensure_room;
use crate::input::table::decoding;
use crate::input::{file_name, geometry};
use crate::study::{Cell, Span};
use crate::support::{Error, Result};

const FORMAT: &str = "HDF5";
const DEEPEST_GROUP: usize = 4;

pub fn read(path: &Path, window: Option<Window>, context: &Context) -> Result<Vec<Part>> {
    // Every chunk is read once, so a cache would only hold memory.
    let file =
        decoding(FORMAT, || Hdf5File::open_with_options(path, OpenOptions::default().with_chunk_cache_bytes(0)))?;
    let mut datasets = Vec::new();
    collect(&decoding(FORMAT, || file.root_group())?, 0, &mut datasets)?;
    let size = fs::metadata(path)?.len();
    decoding(FORMAT, || if size < file.superblock().eof_address { Err("its end is missing") } else { Ok(()) })?;
    if datasets.iter().any(|dataset| dataset.name() == "rates") {
        context.progress.advance(size);
        return Ok(vec![read_single(&datasets, window, context)?]);
    }
    if datasets.is_empty() {
        return Err(unknown_layout("it has no datasets"));
    }
    let mut parts = Vec::new();
    let day = |dataset: &Dataset| {
        read_day(dataset, context).map_err(|error| error.at(format_args!("dataset {}", dataset.name())))
    };
    in_order(datasets.iter().map(Ok), day, |part| {
        context.progress.advance(size / datasets.len() as u64);
        gather(&mut parts, part);
        Ok(())
    })?;
    Ok(parts)
}

fn collect(group: &Group, depth: usize, all: &mut Vec<Dataset>) -> Result<()> {
    if depth > DEEPEST_GROUP {
        return Err(Error::new(format!("groups are nested more than {DEEPEST_GROUP} deep")));
    }
    let (groups, datasets) = decoding(FORMAT, || group.members())?;
    all.extend(datasets);
    groups.iter().try_for_each(|group| collect(group, depth + 1, all))
}

fn unknown_layout(fault: &str) -> Error {
    Error::new(format!("this HDF5 is neither a floatCSEP forecast nor a next-day database: {fault}")).remedy(
        "the one has `rates`, `magnitudes` and `bboxes`; the other has datasets like ETAS_4_1_2010 with ten columns",
    )
}

fn read_day(dataset: &Dataset, context: &Context) -> Result<Part> {
    let (model, window) = file_name::model_and_window(dataset.name().trim_end_matches("_dat").trim_end_matches(".dat"));
    let window = window.ok_or_else(|| unknown_layout("the name has no date"))?;
    if !matches!(dataset.shape(), [_, 10]) {
        return Err(unknown_layout(&format!("the shape is {:?}", dataset.shape())));
    }
    let mut lines = Lines::new(context, context.reading.swap_lon_lat);
    for (&[numbers @ .., in_use], row) in numbers(dataset)?.as_chunks::<10>().0.iter().zip(1..) {
        lines.add(numbers, in_use).map_err(|error| error.at(format_args!("row {row}")))?;
    }
    let mut part = lines.bins.finish(
        "next-day HDF5 database",
        Some(Window { end: window.end.or(Some(window.start + Span::DAY)), ..window }),
    )?;
    part.models[0].name = model;
    Ok(part)
}

fn read_single(datasets: &[Dataset], window: Option<Window>, context: &Context) -> Result<Part> {
    let find = |name: &str| datasets.iter().find(|dataset| dataset.name() == name);
    let needed = |name: &str| numbers(find(name).ok_or_else(|| unknown_layout(&format!("`{name}` is missing")))?);
    let cells: Vec<Cell> = match find("quadkeys") {
        Some(keys) => {
            decoding(FORMAT, || keys.read_strings())?.iter().map(|key| geometry::from_quadkey(key)).try_collect()?
        }
        None => needed("bboxes")?.as_chunks().0.iter().map(bounding).try_collect()?,
    };
    let (rates, magnitudes) = (needed("rates")?, needed("magnitudes")?);
    let flags = find("poly_mask").map_or(Ok(vec![1.0; cells.len()]), numbers)?;
    let shape = [cells.len(), magnitudes.len()].map(|length| length as u64);
    if find("rates").is_none_or(|rates| rates.shape() != shape) || flags.len() != cells.len() || rates.is_empty() {
        return Err(unknown_layout("`rates` is not cells by magnitudes"));
    }
    let mut bins = Bins::new(context);
    for (row, (cell, rates, in_use)) in itertools::izip!(cells, rates.chunks(magnitudes.len()), flags).enumerate() {
        bins.enter(cell)?;
        let added = magnitudes
            .iter()
            .zip(rates)
            .try_for_each(|(&magnitude, &rate)| bins.add(Kind { magnitude, depths: None }, rate, flag(in_use)?));
        added.map_err(|error| error.at(format_args!("row {} of `rates`", row + 1)))?;
    }
    bins.finish("floatCSEP HDF5", window)
}

/// The cell with these four corners, each a longitude and a latitude.
fn bounding(corners: &[f64; 8]) -> Result<Cell> {
    let axis = |first: usize| corners[first..].iter().step_by(2).copied();
    let [[west, east], [south, north]] =
        [0, 1].map(|first| [f64::min, f64::max].map(|pick| axis(first).fold(f64::NAN, pick)));
    geometry::from_edges([west, east, south, north])
}

fn numbers(dataset: &Dataset) -> Result<Vec<f64>> {
    fn all<T: H5Type + Copy + Default>(dataset: &Dataset, widen: fn(T) -> f64) -> Result<Vec<f64>> {
        let count = decoding(FORMAT, || dataset.num_elements())?;
        ensure_room(count.saturating_mul(16))?;
        let mut values = vec![T::default(); count as usize];
        decoding(FORMAT, || dataset.read_into(&mut values))?;
        Ok(values.into_iter().map(widen).collect())
    }
    match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => all::<f32>(dataset, f64::from),
        Datatype::FloatingPoint { size: 8, .. } => all::<f64>(dataset, f64::from),
        Datatype::FixedPoint { size: 1, signed: false, .. } => all::<u8>(dataset, f64::from),
        Datatype::FixedPoint { size: 4, signed: true, .. } => all::<i32>(dataset, f64::from),
        Datatype::FixedPoint { size: 8, signed: true, .. } => all::<i64>(dataset, |value| value as f64),
        _ => Err(Error::new(format!("`{}` does not hold 32-bit or 64-bit numbers", dataset.name()))),
    }
}
