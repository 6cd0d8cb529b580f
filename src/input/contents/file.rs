//! What one forecast file says, before it is joined with the others. Every reader of forecasts returns this.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::ScoredQuakes;
use super::cell_list::{CellList, Positions};
use super::counted_events::CountedEvents;
use super::file_parts::FileParts;
use super::format::ForecastFormat;
use super::issue::{Issue, ModelIssues, new_numbers, renumber};
use super::limits::EventLimits;
use super::rates::Precision;
use super::remarks::Remarks;
use super::synthetic_summary::SyntheticSummary;
use crate::input::resources::Store;
use crate::study::{BinnedOutcomes, Case, Grid, Time};
use crate::support::Result;

pub struct FileContents {
    pub path: PathBuf,
    pub format: ForecastFormat,
    pub grid: Arc<Grid>,
    /// Distinct starts, in any order.
    pub windows: Vec<ForecastWindow>,
    pub models: Vec<ModelIssues>,
    /// For each model, if the file has log-likelihoods in place of forecasts.
    pub scored_quakes: Vec<ScoredQuakes>,
    /// The positive outcomes, if the file has outcomes.
    pub outcomes: Option<Vec<Case>>,
    /// The same by magnitude, if the file gives them so. The cases are in any order.
    pub binned_outcomes: Option<BinnedOutcomes>,
    pub events: Option<CountedEvents>,
    pub limits: EventLimits,
    pub facts: FileFacts,
    pub remarks: Remarks,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ForecastWindow {
    pub start: Time,
    pub end: Option<Time>,
}

/// How far a file's own account of itself can be relied on.
#[derive(Debug, Clone, Default)]
pub struct FileFacts {
    /// The name of the study that a converted file holds. Its cells keep their order.
    pub study: Option<String>,
    /// What the file's name calls its model, unless the user has named it.
    pub named_model: Option<String>,
    /// A table's header.
    pub columns: Vec<String>,
    pub synthetic: bool,
    /// A converted file says so itself.
    pub has_probabilities: bool,
    /// The rows have no times, and are numbered from `--start`.
    pub times_made_up: bool,
    pub ends_assumed: bool,
    pub cell_size_assumed: bool,
    pub positions: Positions,
    pub synthetic_catalogs: Option<SyntheticSummary>,
    /// By model, the precision of the forecasts that were not wanted and not read, if there are any.
    pub skipped: Vec<Option<Precision>>,
}

impl FileFacts {
    /// For a file whose grid is this list.
    pub fn inherit_from(&mut self, cells: &CellList) {
        self.cell_size_assumed = cells.locator.is_none();
        self.positions = cells.positions;
    }
}

impl FileContents {
    /// The remarks start with whatever the reader has left in the file's `file_parts`.
    pub fn new(
        format: ForecastFormat,
        grid: Arc<Grid>,
        windows: Vec<ForecastWindow>,
        models: Vec<ModelIssues>,
        file_parts: &FileParts,
    ) -> Self {
        Self {
            path: PathBuf::new(),
            format,
            grid,
            windows,
            models,
            scored_quakes: Vec::new(),
            outcomes: None,
            binned_outcomes: None,
            events: None,
            limits: EventLimits::default(),
            facts: FileFacts::default(),
            remarks: file_parts.remarks(),
        }
    }

    /// Records the file, and names the models: as `given` by the user, else as the file does, else `fallback`.
    pub fn label(&mut self, path: &Path, given: Option<&str>, fallback: &str) {
        path.clone_into(&mut self.path);
        self.facts.named_model = given.is_none().then(|| fallback.into());
        let several = self.models.len() > 1;
        for ModelIssues { name, .. } in &mut self.models {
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

    /// Moves onto `grid`, whose cells are this file's `cells`. The others are dropped.
    pub fn rearrange(&mut self, grid: Arc<Grid>, cells: &[usize], store: &Store) -> Result<()> {
        let count = std::mem::replace(&mut self.grid, grid).len();
        if cells.iter().copied().eq(0..count) {
            return Ok(());
        }
        let moved = new_numbers(cells, count);
        if let Some(cases) = &mut self.outcomes {
            cases.retain_mut(|case| renumber(&mut case.cell, &moved));
        }
        if let Some(events) = &mut self.events {
            events.renumber(&moved);
        }
        if let Some(binned) = &mut self.binned_outcomes {
            binned.cases.retain_mut(|case| renumber(&mut case.cell, &moved));
        }
        let mut issues: Vec<&mut Issue> = self.issues_mut().collect();
        // A forecast that is repeated for many windows stays one copy.
        issues.par_chunk_by_mut(|a, b| a.rates.is_same_memory(&b.rates)).try_for_each(|same| {
            same[0].select(cells, &moved, store)?;
            for repeat in 1..same.len() {
                *same[repeat] = same[0].clone();
            }
            Ok(())
        })
    }

    /// Keeps only the windows at these rising positions.
    pub fn keep_windows(&mut self, kept: &[usize]) {
        let moved = new_numbers(kept, self.windows.len());
        self.windows = kept.iter().map(|&time| self.windows[time]).collect();
        for model in &mut self.models {
            model.issues = kept.iter().map(|&time| model.issues[time].take()).collect();
        }
        if let Some(cases) = &mut self.outcomes {
            cases.retain_mut(|case| renumber(&mut case.time, &moved));
        }
        if let Some(binned) = &mut self.binned_outcomes {
            binned.cases.retain_mut(|case| renumber(&mut case.time, &moved));
        }
    }

    /// The file as a message names it. A database has the contents of many days in one file.
    pub fn name_in_messages(&self) -> String {
        match &self.windows[..] {
            [only] if self.format == ForecastFormat::NextDayDatabase => {
                format!("{} on {}", self.path.display(), only.start.brief())
            }
            _ => self.path.display().to_string(),
        }
    }
}

/// Adds a file's contents to a list. Thousands of daily files would otherwise hold as many copies of one grid.
pub fn gather(files: &mut Vec<FileContents>, mut contents: FileContents) {
    if let Some(last) = files.last().filter(|last| last.grid == contents.grid) {
        contents.grid = Arc::clone(&last.grid);
    }
    files.push(contents);
}
