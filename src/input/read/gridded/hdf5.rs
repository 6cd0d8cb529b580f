//! HDF5: floatCSEP's file for one forecast, and the California next-day database with a dataset for each day.

use std::fs;
use std::path::Path;

use hdf5_reader::group::Group;
use hdf5_reader::{Dataset, Datatype, H5Type, Hdf5File, OpenOptions};
use itertools::Itertools;

use super::bin::{BinBounds, BinFlag};
use super::bin_sums::BinSums;
use super::csep_rows::{AxisOrder, CsepRows};
use super::hdf5_parts;
use crate::input::contents::{FileContents, ForecastWindow, Precision, gather};
use crate::input::geometry::{self, CellEdges};
use crate::input::read::context::ReadContext;
use crate::input::read::dated_name::DatedName;
use crate::input::resources::{decoding, ensure_room, in_order};
use crate::study::{Cell, Span};
use crate::support::{Error, Result};

const FORMAT: &str = "HDF5";
const DEEPEST_GROUP: usize = 4;

pub fn read(path: &Path, window: Option<ForecastWindow>, context: &ReadContext) -> Result<Vec<FileContents>> {
    // Every chunk is read once, so a cache would only hold memory.
    let file =
        decoding(FORMAT, || Hdf5File::open_with_options(path, OpenOptions::default().with_chunk_cache_bytes(0)))?;
    let mut datasets = Vec::new();
    collect(&decoding(FORMAT, || file.root_group())?, 0, &mut datasets)?;
    let size = fs::metadata(path)?.len();
    decoding(FORMAT, || if size < file.superblock().eof_address { Err("its end is missing") } else { Ok(()) })?;
    let attributes = hdf5_parts::attributes(&file)?;
    datasets.iter().try_for_each(|dataset| hdf5_parts::refuse_spare_columns(&file, dataset))?;
    if datasets.iter().any(|dataset| dataset.name() == "rates") {
        context.progress.advance(size);
        return Ok(vec![read_single(&datasets, &attributes, window, context)?]);
    }
    if datasets.is_empty() {
        return Err(unknown_layout("it has no datasets"));
    }
    let mut days = Vec::new();
    in_order(
        datasets.iter().map(Ok),
        |dataset| {
            read_day(dataset, &attributes, context)
                .map_err(|error| error.at(format_args!("dataset {}", dataset.name())))
        },
        |contents| {
            context.progress.advance(size / datasets.len() as u64);
            gather(&mut days, contents);
            Ok(())
        },
    )?;
    Ok(days)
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

fn read_day(dataset: &Dataset, attributes: &[String], context: &ReadContext) -> Result<FileContents> {
    let DatedName { model, window } = DatedName::of(dataset.name().trim_end_matches("_dat").trim_end_matches(".dat"));
    let mut window = window.ok_or_else(|| unknown_layout("the name has no date"))?;
    window.end.get_or_insert(window.start + Span::DAY);
    if !matches!(dataset.shape(), [_, 10]) {
        return Err(unknown_layout(&format!("the shape is {:?}", dataset.shape())));
    }
    let mut rows = CsepRows::new(context, AxisOrder::of(context.reading));
    rows.bins.precision = precision(dataset);
    let values = numbers(dataset)?;
    let (whole_rows, _) = values.as_chunks();
    for (&row, number) in whole_rows.iter().zip(1..) {
        rows.add(row).map_err(|error| error.at(format_args!("row {number}")))?;
    }
    let mut contents =
        rows.bins.finish("next-day HDF5 database", Some(window), &hdf5_parts::day_ledger(attributes, dataset))?;
    contents.models[0].name = model;
    Ok(contents)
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
    sums.finish("floatCSEP HDF5", window, &hdf5_parts::floatcsep_ledger(attributes, datasets))
}

fn add_bins(magnitudes: &[f64], rates: &[f64], flag: f64, sums: &mut BinSums) -> Result<()> {
    let flag = BinFlag::of(flag)?;
    for (&magnitude, &rate) in magnitudes.iter().zip(rates) {
        sums.add(BinBounds { magnitude, depths: None }, rate, flag)?;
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

fn precision(dataset: &Dataset) -> Precision {
    match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => Precision::Single,
        _ => Precision::Double,
    }
}

fn numbers(dataset: &Dataset) -> Result<Vec<f64>> {
    fn all<T: H5Type + Copy + Default>(dataset: &Dataset, to_double: fn(T) -> f64) -> Result<Vec<f64>> {
        let count = decoding(FORMAT, || dataset.num_elements())?;
        ensure_room(count.saturating_mul(16))?;
        let mut values = vec![T::default(); count as usize];
        decoding(FORMAT, || dataset.read_into(&mut values))?;
        Ok(values.into_iter().map(to_double).collect())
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
