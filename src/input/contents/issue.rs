//! The forecasts that a model issued: for each window a rate in each cell, and perhaps synthetic catalogs.

use bytemuck::Pod;
use polars_buffer::Buffer;

use crate::input::resources::Store;
use crate::study::Simulations;
use crate::support::{Error, Result};

/// A model's forecasts, one for each window of its file.
pub struct ModelIssues {
    /// Empty if the model is to be named after its file.
    pub name: String,
    pub issues: Vec<Option<Issue>>,
}

impl ModelIssues {
    /// One model, named after its file, that forecasts the same for each of so many windows.
    pub fn repeated(issue: Issue, windows: usize) -> Vec<Self> {
        vec![Self { name: String::new(), issues: vec![Some(issue); windows] }]
    }
}

#[derive(Clone)]
pub struct Issue {
    pub rates: Rates,
    pub simulations: Option<Simulations>,
}

impl From<Rates> for Issue {
    fn from(rates: Rates) -> Self {
        Self { rates, simulations: None }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Rates {
    F32(Buffer<f32>),
    F64(Buffer<f64>),
}

impl Rates {
    pub fn into_f64(self) -> Buffer<f64> {
        match self {
            Self::F32(rates) => rates.iter().copied().map(f64::from).collect(),
            Self::F64(rates) => rates,
        }
    }

    /// The rates of these cells, in this order.
    pub fn select(&self, cells: &[usize], store: &Store) -> Result<Self> {
        fn select<T: Pod>(rates: &[T], cells: &[usize], store: &Store) -> Result<Buffer<T>> {
            store.keep(cells.iter().map(|&cell| rates[cell]).collect())
        }
        match self {
            Self::F32(rates) => select(rates, cells, store).map(Self::F32),
            Self::F64(rates) => select(rates, cells, store).map(Self::F64),
        }
    }
}

/// The value if it can be a forecast or an outcome, with -0 as 0.
pub fn checked_count(value: f64) -> Result<f64> {
    match value {
        0.0..=f64::MAX => Ok(value.abs()),
        _ if value.is_nan() => Err(Error::new("NaN is no count of earthquakes")
            .remedy("mend the value; in a table, leave a model's fields empty at times when it has no forecast")),
        _ => Err(Error::new(format!("{value} is no count of earthquakes"))
            .remedy("forecasts and outcomes are finite and not negative; logarithms and fill values cannot be read")),
    }
}

/// The expected count in each cell.
pub fn means(simulations: &Simulations, cells: usize) -> Vec<f64> {
    let mut means = vec![0.0; cells];
    for in_cell in simulations.events.chunk_by(|event, next| event.cell == next.cell) {
        means[in_cell[0].cell as usize] = in_cell.len() as f64 / f64::from(simulations.count);
    }
    means
}

/// Moves simulated events to a new grid. `moved` gives each old cell's new number, if it is still there.
pub fn renumber_simulations(simulations: &mut Simulations, moved: &[Option<u32>]) {
    simulations.events.retain_mut(|event| renumber(&mut event.cell, moved));
    simulations.sort();
}

/// For each of `count` cells, its position among the `kept` ones.
pub fn new_numbers(kept: &[usize], count: usize) -> Vec<Option<u32>> {
    let mut moved = vec![None; count];
    for (&old, new) in kept.iter().zip(0..) {
        moved[old] = Some(new);
    }
    moved
}

/// Gives a cell its new number, and tells whether it has one.
pub fn renumber(cell: &mut u32, moved: &[Option<u32>]) -> bool {
    let Some(&Some(new)) = moved.get(*cell as usize) else { return false };
    *cell = new;
    true
}
