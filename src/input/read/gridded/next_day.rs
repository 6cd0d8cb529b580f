//! The California next-day database, which has an HDF5 dataset for each day.

use std::collections::HashMap;

use hdf5_reader::Dataset;
use itertools::Itertools;

use super::bin_sums::BinSums;
use super::csep_rows::{AxisOrder, CsepRow, CsepRows};
use super::hdf5_chunks::{Chunking, Walk};
use super::hdf5_parts;
use super::hdf5_values::{numbers, precision, unknown_layout};
use crate::input::contents::{FileContents, ForecastFormat, ForecastWindow, gather};
use crate::input::read::context::ReadContext;
use crate::input::read::dated_name::DatedName;
use crate::input::read::file_template::FileTemplate;
use crate::input::resources::in_order;
use crate::study::Span;
use crate::support::{Error, Result};

/// `attributes` and `size` are those of the file.
pub fn read(
    datasets: &[Dataset],
    attributes: &[String],
    size: u64,
    context: &ReadContext,
) -> Result<Vec<FileContents>> {
    let days: Vec<Day> = datasets.iter().map(|dataset| Day::of(dataset, attributes)).try_collect()?;
    let settled = settle(&days, context)?;
    let mut files = Vec::new();
    in_order(
        days.iter().zip(settled).map(Ok),
        |(day, settled)| settled.map_or_else(|| day.read(context), Ok),
        |contents| {
            context.progress.advance(size / days.len() as u64);
            gather(&mut files, contents);
            Ok(())
        },
    )?;
    Ok(files)
}

/// A model's first day, by which its other days are judged.
struct FirstDay<'a> {
    shape: &'a [u64],
    template: Option<FileTemplate>,
}

/// For each day, its contents if they are settled here: those of a model's first day, or a stand-in.
fn settle(days: &[Day], context: &ReadContext) -> Result<Vec<Option<FileContents>>> {
    let mut first_days: HashMap<&str, FirstDay> = HashMap::new();
    let mut settled = Vec::new();
    for day in days {
        let shape = day.dataset.shape();
        let is_wanted = context.wanted.has_model(&day.model) && context.wanted.has_time(day.window.start);
        settled.push(match first_days.get(day.model.as_str()) {
            None if !context.wanted.is_everything() => {
                let contents = day.read(context)?;
                first_days.insert(&day.model, FirstDay { shape, template: FileTemplate::of(&contents, context) });
                Some(contents)
            }
            Some(first) if !is_wanted && first.shape == shape => {
                first.template.as_ref().map(|template| template.stand_in(day.window))
            }
            _ => None,
        });
    }
    Ok(settled)
}

/// A dataset of the next-day database.
struct Day<'a> {
    dataset: &'a Dataset,
    /// Those of the whole file.
    attributes: &'a [String],
    model: String,
    window: ForecastWindow,
}

impl<'a> Day<'a> {
    fn of(dataset: &'a Dataset, attributes: &'a [String]) -> Result<Self> {
        let name = dataset.name().trim_end_matches("_dat").trim_end_matches(".dat");
        let DatedName { model, window } = DatedName::of(name);
        let mut window = window.ok_or_else(|| placed(unknown_layout("the name has no date"), dataset))?;
        window.end.get_or_insert(window.start + Span::DAY);
        if !matches!(dataset.shape(), [_, 10]) {
            return Err(placed(unknown_layout(&format!("the shape is {:?}", dataset.shape())), dataset));
        }
        Ok(Self { dataset, attributes, model, window })
    }

    fn read(&self, context: &ReadContext) -> Result<FileContents> {
        context.progress.cancel.check()?;
        let mut sums = bin_sums(self.dataset, context).map_err(|error| placed(error, self.dataset))?;
        sums.precision = precision(self.dataset);
        let file_parts = hdf5_parts::day_parts(self.attributes, self.dataset);
        let finished = sums.finish(ForecastFormat::NextDayDatabase, Some(self.window), &file_parts);
        let mut contents = finished.map_err(|error| placed(error, self.dataset))?;
        contents.models[0].name.clone_from(&self.model);
        Ok(contents)
    }
}

fn placed(error: Error, dataset: &Dataset) -> Error {
    error.at(format_args!("dataset {}", dataset.name()))
}

fn bin_sums<'a>(dataset: &Dataset, context: &'a ReadContext) -> Result<BinSums<'a>> {
    let order = AxisOrder::of(context.reading);
    if let Some(chunking) = Chunking::of(dataset) {
        let mut rows = CsepRows::new(context, order);
        if chunking.walk(dataset, |row, number| add_row(row, number, &mut rows))? == Walk::Complete {
            return Ok(rows.bins);
        }
    }
    let mut rows = CsepRows::new(context, order);
    let values = numbers(dataset)?;
    let (whole_rows, _) = values.as_chunks();
    for (&row, number) in whole_rows.iter().zip(1..) {
        add_row(row, number, &mut rows)?;
    }
    Ok(rows.bins)
}

fn add_row(row: CsepRow, number: usize, rows: &mut CsepRows) -> Result<()> {
    rows.add(row).map_err(|error| error.at(format_args!("row {number}")))
}
