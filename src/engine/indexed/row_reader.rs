//! A model's forecasts of the selected units, one time after another.

use super::source::Source;
use crate::engine::selected::Units;
use crate::kernels::vector;
use crate::study::{Rate, Row, Study, with_values};

/// Reuses its buffers from row to row, and copies nothing when the units are the whole grid.
pub struct RowReader<'a> {
    study: &'a Study,
    source: &'a Source,
    units: &'a Units,
    /// The cells of a derived model.
    derived: Vec<f64>,
    units_f32: Vec<f32>,
    units_f64: Vec<f64>,
    /// Scratch space for adding up squares of cells.
    line: Vec<f64>,
}

impl<'a> RowReader<'a> {
    pub fn new(study: &'a Study, source: &'a Source, units: &'a Units) -> Self {
        Self {
            study,
            source,
            units,
            derived: Vec::new(),
            units_f32: Vec::new(),
            units_f64: Vec::new(),
            line: Vec::new(),
        }
    }

    /// The forecast of each unit. All rows of one reader have the same float type.
    pub fn at(&mut self, time: usize) -> Option<Row<'_>> {
        let units = self.units;
        let row = self.source.row(self.study, time, &mut self.derived)?;
        let left_out = units.left_out(time);
        if units.is_summed {
            with_values!(row, |cells| sum_units(cells, units, &left_out, &mut self.line, &mut self.units_f64));
            return Some(Row::F64(&self.units_f64));
        }
        if units.len() == self.study.grid.len() && left_out.is_empty() {
            return Some(row);
        }
        Some(match row {
            Row::F32(cells) => Row::F32(pick_units(cells, units, &left_out, &mut self.units_f32)),
            Row::F64(cells) => Row::F64(pick_units(cells, units, &left_out, &mut self.units_f64)),
        })
    }
}

fn pick_units<'a, T: Rate>(cells: &[T], units: &Units, left_out: &[usize], scratch: &'a mut Vec<T>) -> &'a [T] {
    let out = units.picks.copy(cells, scratch);
    for &cell in left_out {
        out[units.unit_of[cell] as usize] = T::default();
    }
    out
}

fn sum_units<T: Rate>(cells: &[T], units: &Units, left_out: &[usize], line: &mut Vec<f64>, out: &mut Vec<f64>) {
    if !left_out.is_empty() {
        let mut kept = cells.to_vec();
        for &cell in left_out {
            kept[cell] = T::default();
        }
        return sum_units(&kept, units, &[], line, out);
    }
    if let Some(squares) = &units.squares {
        squares.sum(cells, line, out);
    } else {
        out.clear();
        out.push(units.cell_ranges.iter().map(|range| vector::sum(&cells[range.clone()])).sum());
    }
}

/// A float type that can be taken out of a [`Row`].
pub trait FromRow: Rate {
    fn from_row(row: Row<'_>) -> Option<&[Self]>;
}

impl FromRow for f32 {
    fn from_row(row: Row<'_>) -> Option<&[Self]> {
        if let Row::F32(values) = row { Some(values) } else { None }
    }
}

impl FromRow for f64 {
    fn from_row(row: Row<'_>) -> Option<&[Self]> {
        if let Row::F64(values) = row { Some(values) } else { None }
    }
}
