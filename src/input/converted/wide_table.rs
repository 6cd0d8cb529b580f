//! A study as the columns of a wide table, some windows at a time.

use std::iter::repeat_n;
use std::ops::Range;

use polars::prelude::{ArrowDataType, ArrowField, ArrowSchema, ArrowTimeUnit, DataFrame, IntoColumn, Series};
use polars_arrow::array::{Array, ListArray, PrimitiveArray, Utf8Array};
use polars_arrow::bitmap::MutableBitmap;
use polars_arrow::offset::Offsets;
use polars_arrow::types::NativeType;
use polars_buffer::Buffer;

use super::describe;
use super::metadata::{KEY_COLUMNS, Metadata};
use crate::input::contents::StudyExtras;
use crate::input::resources::ensure_room;
use crate::study::{Forecast, Grid, MagnitudeSplit, Magnitudes, Study, Time};
use crate::support::Result;

/// Small enough to be encoded and decoded within the processor's cache, large enough to compress well.
const GROUP_ROWS: usize = 1 << 18;
/// The same for the whole bins of all models together.
const GROUP_BINS: usize = 1 << 20;

pub struct WideTable<'a> {
    study: &'a Study,
    metadata: &'a Metadata,
    observed: Option<OutcomeType>,
}

#[derive(Clone, Copy)]
enum OutcomeType {
    Counts,
    Numbers,
}

struct NamedArray<'a> {
    name: &'a str,
    array: Box<dyn Array>,
}

impl<'a> WideTable<'a> {
    pub fn new(study: &'a Study, metadata: &'a Metadata, extras: &StudyExtras) -> Self {
        let whole = study.outcomes.cases().iter().all(|case| f64::from(case.observed as i32) == case.observed);
        Self {
            study,
            metadata,
            observed: (!extras.lacks_outcomes).then_some(if whole {
                OutcomeType::Counts
            } else {
                OutcomeType::Numbers
            }),
        }
    }

    /// The windows of each row group. None is split, so that a reader can use a mapped one in place.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Send + use<> {
        let windows = self.study.windows.len();
        let bins: usize = self.metadata.bin_columns().map(|column| column.bins.len()).sum();
        let rows = GROUP_ROWS.min(GROUP_BINS / bins.max(1));
        let step = (rows / self.study.grid.len()).max(1);
        (0..windows).step_by(step).map(move |first| first..windows.min(first + step))
    }

    pub fn schema(&self) -> ArrowSchema {
        let columns = self.columns(0..0).into_iter().enumerate();
        let keys = self.columns(0..0).len() - self.study.models.len() - self.metadata.bin_columns().count();
        columns
            .map(|(index, NamedArray { name, array })| {
                ArrowField::new(name.into(), array.dtype().clone(), index >= keys)
            })
            .collect()
    }

    pub fn arrays(&self, windows: Range<usize>) -> Vec<Box<dyn Array>> {
        self.columns(windows).into_iter().map(|column| column.array).collect()
    }

    fn columns(&self, windows: Range<usize>) -> Vec<NamedArray<'a>> {
        let [time, lon, lat, cell, observed] = KEY_COLUMNS;
        let study = self.study;
        let cells = study.grid.len();
        let times =
            study.windows.starts[windows.clone()].iter().flat_map(|&Time(start)| repeat_n(start, cells)).collect();
        let utc = ArrowDataType::Timestamp(ArrowTimeUnit::Microsecond, Some("UTC".into()));
        let mut columns =
            vec![NamedArray { name: time, array: PrimitiveArray::<i64>::from_vec(times).to(utc).boxed() }];
        match &study.grid {
            Grid::Single => {}
            Grid::Labels(labels) => {
                let labels: Vec<&String> = repeat_n(labels, windows.len()).flatten().collect();
                columns.push(NamedArray { name: cell, array: Utf8Array::<i64>::from_slice(labels).boxed() });
            }
            Grid::Cells(cells) => {
                columns.push(NamedArray { name: lon, array: tiled(cells.iter().map(|cell| cell.lon), windows.len()) });
                columns.push(NamedArray { name: lat, array: tiled(cells.iter().map(|cell| cell.lat), windows.len()) });
            }
        }
        if let Some(outcome_type) = self.observed {
            let array = match outcome_type {
                OutcomeType::Counts => self.outcomes(windows.clone(), |count| count as i32),
                OutcomeType::Numbers => self.outcomes(windows.clone(), |number| number),
            };
            columns.push(NamedArray { name: observed, array });
        }
        for (name, model) in self.metadata.columns().zip(&study.models) {
            let array = match &model.forecast {
                Forecast::F32(rows) => forecasts(&rows[windows.clone()], cells),
                Forecast::F64(rows) => forecasts(&rows[windows.clone()], cells),
                // Such a study is refused before it gets here.
                Forecast::Likelihoods(_) => continue,
            };
            columns.push(NamedArray { name, array });
        }
        for (entry, model) in self.metadata.models.iter().zip(&study.models) {
            if let Some(name) = entry.magnitudes.as_ref().and_then(|bins| bins.column.as_deref())
                && let Some(magnitudes) = &model.magnitudes
            {
                columns.push(NamedArray { name, array: bin_lists(magnitudes, windows.clone(), cells) });
            }
        }
        columns
    }

    fn outcomes<T: NativeType>(&self, windows: Range<usize>, stored: impl Fn(f64) -> T) -> Box<dyn Array> {
        let outcomes = &self.study.outcomes;
        let cells = self.study.grid.len();
        let mut values = vec![T::default(); windows.len() * cells];
        for case in &outcomes.cases()[outcomes.during(windows.clone())] {
            values[(case.time as usize - windows.start) * cells + case.cell as usize] = stored(case.observed);
        }
        PrimitiveArray::from_vec(values).boxed()
    }
}

fn forecasts<T: NativeType>(rows: &[Option<Buffer<T>>], cells: usize) -> Box<dyn Array> {
    let mut values = Vec::with_capacity(rows.len() * cells);
    let mut present = MutableBitmap::new();
    for row in rows {
        values.extend_from_slice(row.as_deref().unwrap_or_default());
        present.extend_constant(cells, row.is_some());
        values.resize(present.len(), T::default());
    }
    PrimitiveArray::from_vec(values).with_validity(present.into()).boxed()
}

/// A list of rates for each cell of the windows whose bins are kept whole, and null for the others.
fn bin_lists(magnitudes: &Magnitudes, windows: Range<usize>, cells: usize) -> Box<dyn Array> {
    let splits = magnitudes.splits[windows].iter().map(Option::as_ref);
    let width = magnitudes.bins.len();
    if magnitudes.splits.iter().flatten().any(|split| matches!(split, MagnitudeSplit::F64(_))) {
        lists(splits.map(|split| double_rates(split?)), cells, width)
    } else {
        lists(splits.map(|split| single_rates(split?)), cells, width)
    }
}

fn single_rates(split: &MagnitudeSplit) -> Option<&[f32]> {
    if let MagnitudeSplit::F32(rates) = split { Some(rates) } else { None }
}

fn double_rates(split: &MagnitudeSplit) -> Option<&[f64]> {
    if let MagnitudeSplit::F64(rates) = split { Some(rates) } else { None }
}

fn lists<'a, T: NativeType>(
    windows: impl Iterator<Item = Option<&'a [T]>>,
    cells: usize,
    width: usize,
) -> Box<dyn Array> {
    let mut values = Vec::new();
    let mut offsets = Offsets::<i64>::new();
    let mut present = MutableBitmap::new();
    for rates in windows {
        values.extend_from_slice(rates.unwrap_or_default());
        present.extend_constant(cells, rates.is_some());
        for _ in 0..cells {
            offsets.try_push(if rates.is_some() { width } else { 0 }).expect("64 bits count whatever is in memory");
        }
    }
    let values = PrimitiveArray::from_vec(values).boxed();
    let dtype = ListArray::<i64>::default_datatype(values.dtype().clone());
    ListArray::new(dtype, offsets.into(), values, present.into()).boxed()
}

/// One value for each cell, repeated for so many windows.
fn tiled(values: impl Iterator<Item = f64>, windows: usize) -> Box<dyn Array> {
    PrimitiveArray::from_vec(values.collect::<Vec<_>>().repeat(windows)).boxed()
}

pub fn to_frame(study: &Study) -> Result<DataFrame> {
    let extras = StudyExtras::default();
    let metadata = describe::metadata(study, &extras);
    let table = WideTable::new(study, &metadata, &extras);
    let schema = table.schema();
    let rows = study.windows.len() * study.grid.len();
    ensure_room((rows * schema.len() * size_of::<f64>()) as u64)?;
    let mut columns = Vec::new();
    for (field, array) in schema.iter_values().zip(table.arrays(0..study.windows.len())) {
        columns.push(Series::from_arrow(field.name.clone(), array)?.into_column());
    }
    Ok(DataFrame::new(rows, columns)?)
}
