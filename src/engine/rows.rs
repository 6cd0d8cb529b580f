//! A model's forecasts as a scope sees them, one time after another.

use super::scope::Scope;
use super::source::Source;
use crate::stats::vector;
use crate::study::{Rate, Row, Study};

/// Runs the same code on a [`Row`] of either float type.
macro_rules! with_values {
    ($row:expr, |$values:ident| $body:expr) => {
        match $row {
            $crate::study::Row::F32($values) => $body,
            $crate::study::Row::F64($values) => $body,
        }
    };
}
pub(super) use with_values;

/// Reuses its buffers from row to row, and copies nothing when the scope is the whole grid.
pub struct Rows<'a> {
    study: &'a Study,
    source: &'a Source,
    scope: &'a Scope,
    derived: Vec<f64>,
    narrow: Vec<f32>,
    wide: Vec<f64>,
}

impl<'a> Rows<'a> {
    pub fn new(study: &'a Study, source: &'a Source, scope: &'a Scope) -> Self {
        Self { study, source, scope, derived: Vec::new(), narrow: Vec::new(), wide: Vec::new() }
    }

    /// The forecast of each unit. All rows of one source and scope have the same float type.
    pub fn at(&mut self, time: usize) -> Option<Row<'_>> {
        let scope = self.scope;
        let row = self.source.row(self.study, time, &mut self.derived)?;
        let left_out = scope.left_out(time);
        Some(match row {
            _ if scope.is_summed => Row::F64(with_values!(row, |x| sum_units(x, scope, &left_out, &mut self.wide))),
            _ if scope.units.len() == self.study.grid.len() && left_out.is_empty() => row,
            Row::F32(cells) => Row::F32(gather(cells, scope, &left_out, &mut self.narrow)),
            Row::F64(cells) => Row::F64(gather(cells, scope, &left_out, &mut self.wide)),
        })
    }
}

fn gather<'a, T: Rate>(cells: &[T], scope: &Scope, left_out: &[usize], units: &'a mut Vec<T>) -> &'a [T] {
    units.clear();
    for run in &scope.runs {
        units.extend_from_slice(&cells[run.clone()]);
    }
    for &cell in left_out {
        units[scope.unit_of[cell] as usize] = T::default();
    }
    units
}

fn sum_units<'a, T: Rate>(cells: &[T], scope: &Scope, left_out: &[usize], units: &'a mut Vec<f64>) -> &'a [f64] {
    if !left_out.is_empty() {
        let mut kept = cells.to_vec();
        left_out.iter().for_each(|&cell| kept[cell] = T::default());
        return sum_units(&kept, scope, &[], units);
    }
    units.clear();
    if scope.units.len() == 1 {
        units.push(scope.runs.iter().map(|run| vector::sum(&cells[run.clone()])).sum());
    } else {
        vector::gathered_sums(cells, &scope.members, units);
        units.truncate(scope.units.len());
    }
    units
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
