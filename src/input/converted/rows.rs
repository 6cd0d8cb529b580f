//! A study as the columns of a wide table, some windows at a time.

use std::iter::repeat_n;
use std::ops::Range;

use polars::prelude::{ArrowDataType, ArrowField, ArrowSchema, ArrowTimeUnit};
use polars_arrow::array::{Array, PrimitiveArray, Utf8Array};
use polars_arrow::bitmap::MutableBitmap;
use polars_arrow::types::NativeType;
use polars_buffer::Buffer;

use super::Metadata;
use super::metadata::KEY_COLUMNS;
use crate::study::{Forecast, Grid, Study};

/// Small enough to be encoded and decoded within the processor's cache, large enough to compress well.
const GROUP_ROWS: usize = 1 << 18;

pub struct Rows<'a> {
    study: &'a Study,
    metadata: &'a Metadata,
    observed: Option<Observed>,
}

#[derive(Clone, Copy)]
enum Observed {
    Counts,
    Numbers,
}

impl<'a> Rows<'a> {
    pub fn new(study: &'a Study, metadata: &'a Metadata, with_outcomes: bool) -> Self {
        let whole = study.outcomes.cases().iter().all(|case| f64::from(case.observed as i32) == case.observed);
        Self {
            study,
            metadata,
            observed: with_outcomes.then_some(if whole { Observed::Counts } else { Observed::Numbers }),
        }
    }

    /// The windows of each row group. None is split, so that a reader can use a mapped one in place.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Send + use<> {
        let (windows, step) = (self.study.windows.len(), (GROUP_ROWS / self.study.grid.len()).max(1));
        (0..windows).step_by(step).map(move |first| first..windows.min(first + step))
    }

    pub fn schema(&self) -> ArrowSchema {
        let columns = self.columns(0..0).into_iter().enumerate();
        let keys = self.columns(0..0).len() - self.study.models.len();
        columns
            .map(|(index, (name, array))| ArrowField::new(name.into(), array.dtype().clone(), index >= keys))
            .collect()
    }

    pub fn arrays(&self, windows: Range<usize>) -> Vec<Box<dyn Array>> {
        self.columns(windows).into_iter().map(|(_, array)| array).collect()
    }

    fn columns(&self, windows: Range<usize>) -> Vec<(&str, Box<dyn Array>)> {
        let [time, lon, lat, cell, observed] = KEY_COLUMNS;
        let (study, cells) = (self.study, self.study.grid.len());
        let times = study.windows.starts[windows.clone()].iter().flat_map(|start| repeat_n(start.0, cells)).collect();
        let utc = ArrowDataType::Timestamp(ArrowTimeUnit::Microsecond, Some("UTC".into()));
        let mut columns = vec![(time, PrimitiveArray::<i64>::from_vec(times).to(utc).boxed())];
        let tiled = |values: Vec<f64>| PrimitiveArray::from_vec(values.repeat(windows.len())).boxed();
        match &study.grid {
            Grid::Single => {}
            Grid::Labels(labels) => {
                let labels: Vec<&String> = repeat_n(labels, windows.len()).flatten().collect();
                columns.push((cell, Utf8Array::<i64>::from_slice(labels).boxed()));
            }
            Grid::Cells(cells) => {
                columns.push((lon, tiled(cells.iter().map(|cell| cell.lon).collect())));
                columns.push((lat, tiled(cells.iter().map(|cell| cell.lat).collect())));
            }
        }
        columns.extend(self.observed.map(|kind| match kind {
            Observed::Counts => (observed, self.outcomes(windows.clone(), |count| count as i32)),
            Observed::Numbers => (observed, self.outcomes(windows.clone(), |number| number)),
        }));
        columns.extend(self.metadata.columns().zip(&study.models).map(|(name, model)| match &model.forecast {
            Forecast::F32(rows) => (name, forecasts(&rows[windows.clone()], cells)),
            Forecast::F64(rows) => (name, forecasts(&rows[windows.clone()], cells)),
        }));
        columns
    }

    fn outcomes<T: NativeType>(&self, windows: Range<usize>, stored: impl Fn(f64) -> T) -> Box<dyn Array> {
        let (outcomes, cells) = (&self.study.outcomes, self.study.grid.len());
        let mut values = vec![T::default(); windows.len() * cells];
        for case in &outcomes.cases()[outcomes.during(windows.clone())] {
            values[(case.time as usize - windows.start) * cells + case.cell as usize] = stored(case.observed);
        }
        PrimitiveArray::from_vec(values).boxed()
    }
}

fn forecasts<T: NativeType>(rows: &[Option<Buffer<T>>], cells: usize) -> Box<dyn Array> {
    let (mut values, mut present) = (Vec::with_capacity(rows.len() * cells), MutableBitmap::new());
    for row in rows {
        values.extend_from_slice(row.as_deref().unwrap_or_default());
        present.extend_constant(cells, row.is_some());
        values.resize(present.len(), T::default());
    }
    PrimitiveArray::from_vec(values).with_validity(present.into()).boxed()
}
