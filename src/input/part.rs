//! What one file says, before it is joined with the others.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytemuck::Pod;
use polars_buffer::Buffer;
use rayon::prelude::*;

use super::catalog::Events;
use super::simulated::Sampled;
use super::store::Store;
use crate::study::{Case, Grid, Simulations, Time};
use crate::support::{Error, Result};

pub struct Part {
    pub path: PathBuf,
    pub format: String,
    pub grid: Arc<Grid>,
    /// Distinct starts, in any order.
    pub windows: Vec<Window>,
    pub models: Vec<Issues>,
    /// The positive outcomes, if the file has outcomes.
    pub outcomes: Option<Vec<Case>>,
    pub events: Option<Events>,
    pub scope: Scope,
    pub origin: Origin,
    pub remarks: Remarks,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub start: Time,
    pub end: Option<Time>,
}

/// A model's forecasts, one for each window of the part.
pub struct Issues {
    /// Empty if the model is to be named after its file.
    pub name: String,
    pub issues: Vec<Option<Issue>>,
}

#[derive(Clone)]
pub struct Issue {
    pub rates: Rates,
    pub simulations: Option<Simulations>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Rates {
    F32(Buffer<f32>),
    F64(Buffer<f64>),
}

/// The earthquakes that the forecasts are about.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scope {
    pub min_magnitude: Option<f64>,
    pub max_depth: Option<f64>,
    /// By cell.
    pub masks: Vec<Mask>,
}

/// A masked bin of a cell that also has bins in use.
#[derive(Debug, Clone, PartialEq)]
pub struct Mask {
    /// The cell's [`super::geometry::key`].
    pub cell: [i64; 2],
    pub magnitudes: Range<f64>,
    pub depths: Range<f64>,
}

/// How far the part's own account of itself can be relied on.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    /// The name of the study that a converted file holds. Its cells keep their order.
    pub study: Option<String>,
    /// A table's header.
    pub columns: Vec<String>,
    pub synthetic: bool,
    pub ends_assumed: bool,
    pub cell_size_assumed: bool,
    pub sampled: Option<Sampled>,
}

#[derive(Debug, Clone, Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Remarks {
    pub fn absorb(&mut self, other: Self) {
        for (all, more) in [(&mut self.notes, other.notes), (&mut self.warnings, other.warnings)] {
            for remark in more {
                if !all.contains(&remark) {
                    all.push(remark);
                }
            }
        }
    }
}

impl From<Rates> for Issue {
    fn from(rates: Rates) -> Self {
        Self { rates, simulations: None }
    }
}

impl Rates {
    pub fn into_f64(self) -> Buffer<f64> {
        match self {
            Self::F32(rates) => rates.iter().copied().map(f64::from).collect(),
            Self::F64(rates) => rates,
        }
    }

    fn gather(&self, cells: &[usize], store: &Store) -> Result<Self> {
        fn gather<T: Pod>(rates: &[T], cells: &[usize], store: &Store) -> Result<Buffer<T>> {
            store.keep(cells.iter().map(|&cell| rates[cell]).collect())
        }
        match self {
            Self::F32(rates) => gather(rates, cells, store).map(Self::F32),
            Self::F64(rates) => gather(rates, cells, store).map(Self::F64),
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

impl Issues {
    /// One model, named after its file, that forecasts the same for each of so many windows.
    pub fn repeated(issue: Issue, windows: usize) -> Vec<Self> {
        vec![Self { name: String::new(), issues: vec![Some(issue); windows] }]
    }
}

impl Part {
    pub fn new(format: impl Into<String>, grid: Arc<Grid>, windows: Vec<Window>, models: Vec<Issues>) -> Self {
        Self {
            path: PathBuf::new(),
            format: format.into(),
            grid,
            windows,
            models,
            outcomes: None,
            events: None,
            scope: Scope::default(),
            origin: Origin::default(),
            remarks: Remarks::default(),
        }
    }

    /// Records the file, and names the models: as `given` by the user, else as the file does, else `fallback`.
    pub fn label(&mut self, path: &Path, given: Option<&str>, fallback: &str) {
        path.clone_into(&mut self.path);
        let several = self.models.len() > 1;
        for Issues { name, .. } in &mut self.models {
            match given {
                Some(given) if several => *name = format!("{given}_{name}"),
                Some(given) => given.clone_into(name),
                None if name.is_empty() => fallback.clone_into(name),
                None => {}
            }
        }
    }

    pub fn issues_mut(&mut self) -> impl Iterator<Item = &mut Issue> {
        self.models.iter_mut().flat_map(|model| model.issues.iter_mut().flatten())
    }

    /// Moves onto `grid`, whose cells are this part's `cells`. The others are dropped.
    pub fn rearrange(&mut self, grid: Arc<Grid>, cells: &[usize], store: &Store) -> Result<()> {
        let count = std::mem::replace(&mut self.grid, grid).len();
        if cells.iter().copied().eq(0..count) {
            return Ok(());
        }
        let mut moved = vec![None; count];
        cells.iter().zip(0..).for_each(|(&old, new)| moved[old] = Some(new));
        let renumber = |cell: &mut u32| moved[*cell as usize].map(|new| *cell = new).is_some();
        self.outcomes.iter_mut().for_each(|cases| cases.retain_mut(|case| renumber(&mut case.cell)));
        self.events.iter_mut().for_each(|events| events.renumber(renumber));
        self.issues_mut().collect::<Vec<_>>().into_par_iter().try_for_each(|issue| {
            if let Some(simulations) = &mut issue.simulations {
                simulations.events.retain_mut(|(cell, _)| renumber(cell));
                simulations.events.sort_unstable();
            }
            issue.rates.gather(cells, store).map(|rates| issue.rates = rates)
        })
    }
}

/// Adds a part to a list. Thousands of daily files would otherwise hold as many copies of one grid.
pub fn gather(parts: &mut Vec<Part>, mut part: Part) {
    if let Some(last) = parts.last().filter(|last| last.grid == part.grid) {
        part.grid = Arc::clone(&last.grid);
    }
    parts.push(part);
}
