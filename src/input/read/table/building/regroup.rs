//! Rows that run cell by cell, put into the order of their forecasts.
//!
//! Each row of such a table belongs to another forecast than the last, and so to memory that is not in the processor's
//! cache. Once a batch is regrouped, each forecast gets all of its cells in one copy.

use polars::prelude::PlIndexSet;
use polars_buffer::Buffer;

use crate::input::contents::Rates;
use crate::input::read::table::batch::{Batch, NameColumn, Numbering, PositiveOutcome, RateColumn, index_in};

/// So many rows tell how a batch is ordered, and a shorter one is not worth the trouble.
const SAMPLE: usize = 1024;

/// What the rows of one forecast share.
#[derive(PartialEq, Eq, Hash)]
struct ForecastKey {
    time: i64,
    model: Option<u32>,
    magnitude_bits: Option<u64>,
}

pub fn runs_cell_by_cell(batch: &Batch) -> bool {
    let has_places = !batch.coordinates.is_empty() || !batch.labels.ids.is_empty();
    if batch.times.len() < SAMPLE || !has_places || !batch.bin_lists.is_empty() {
        return false;
    }
    (1..SAMPLE).filter(|&row| begins_a_place(batch, row)).count() <= SAMPLE / 2
}

/// Whether a row has another place than the row before it.
pub fn begins_a_place(batch: &Batch, row: usize) -> bool {
    let labels = &batch.labels.ids;
    row == 0
        || batch.coordinates.iter().any(|values| values[row] != values[row - 1])
        || labels.get(row) != labels.get(row - 1)
}

/// Forecasts come in the order of their first rows, and the rows of each keep their order.
pub fn by_forecast(batch: &Batch) -> Batch {
    let positions = new_positions(batch);
    let mut order = vec![0; positions.len()];
    for (row, &position) in positions.iter().enumerate() {
        order[position] = row;
    }
    let mut observed: Vec<PositiveOutcome> =
        batch.observed.iter().map(|outcome| PositiveOutcome { row: positions[outcome.row], ..*outcome }).collect();
    observed.sort_unstable_by_key(|outcome| outcome.row);
    Batch {
        times: picked(&batch.times, &order).into(),
        ends: picked(&batch.ends, &order),
        coordinates: batch.coordinates.iter().map(|values| Buffer::from(picked(values, &order))).collect(),
        labels: picked_names(&batch.labels, &order),
        models: picked_names(&batch.models, &order),
        magnitudes: picked(&batch.magnitudes, &order),
        magnitude_ends: picked(&batch.magnitude_ends, &order),
        observed,
        forecasts: batch.forecasts.iter().map(|column| picked_rates(column, &order)).collect(),
        bin_lists: Vec::new(),
        mapped: false,
        numbering: Numbering::Reordered { original: Box::new(batch.numbering.clone()), order },
    }
}

/// A counting sort.
fn new_positions(batch: &Batch) -> Vec<usize> {
    let mut keys = PlIndexSet::default();
    let mut forecast_of_row = Vec::with_capacity(batch.times.len());
    for (row, &time) in batch.times.iter().enumerate() {
        let model = batch.models.ids.get(row).copied();
        let magnitude_bits = batch.magnitudes.get(row).map(|magnitude| magnitude.to_bits());
        forecast_of_row.push(index_in(&mut keys, ForecastKey { time, model, magnitude_bits }));
    }
    let mut next_position = vec![0; keys.len() + 1];
    for &forecast in &forecast_of_row {
        next_position[forecast + 1] += 1;
    }
    for forecast in 1..next_position.len() {
        next_position[forecast] += next_position[forecast - 1];
    }
    let mut positions = Vec::with_capacity(forecast_of_row.len());
    for forecast in forecast_of_row {
        positions.push(next_position[forecast]);
        next_position[forecast] += 1;
    }
    positions
}

/// A column that the table lacks, or that was skipped, stays empty.
fn picked<T: Copy>(values: &[T], order: &[usize]) -> Vec<T> {
    if values.is_empty() { Vec::new() } else { order.iter().map(|&row| values[row]).collect() }
}

fn picked_names(names: &NameColumn, order: &[usize]) -> NameColumn {
    NameColumn { distinct: names.distinct.clone(), ids: picked(&names.ids, order) }
}

fn picked_rates(column: &RateColumn, order: &[usize]) -> RateColumn {
    let rates = match &column.rates {
        Rates::F32(values) => Rates::F32(picked(values, order).into()),
        Rates::F64(values) => Rates::F64(picked(values, order).into()),
    };
    let present = column.present.as_ref().map(|present| order.iter().map(|&row| present.get_bit(row)).collect());
    RateColumn { rates, present }
}
