//! Joins the contents of all files into one study: one grid, one set of limits, all windows, each model once, and
//! the outcomes.

mod binned_outcomes;
mod count;
mod coverage;
mod grid;
mod likelihoods;
mod limits;
mod magnitudes;
mod models;
mod outcomes;
mod probabilities;
mod regrid;
mod scaling;
mod simulated_losses;
mod synthetic;
mod threshold;
mod twins;
mod unused_options;
mod windows;

use std::mem;
use std::sync::Arc;

use itertools::Itertools;

use self::grid::CommonGrid;
use self::outcomes::Observations;
use super::contents::{Catalog, FileContents, Positions, Remark, Remarks, StudyExtras};
use super::converted::Shard;
use super::find::Plan;
use super::geometry::{self, CellSize};
use super::options::Reading;
use super::read::ReadContext;
use crate::study::{Cell, Grid, Outcomes, Provenance, Quantity, RecognisedInput, Study, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// What the inputs must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Requirement {
    Outcomes,
    /// A converted file can be given its catalog later.
    Forecasts,
}

pub struct AssembledStudy {
    pub study: Study,
    pub extras: StudyExtras,
}

pub fn study(
    plan: &Plan,
    mut files: Vec<FileContents>,
    catalog: Option<Catalog>,
    requirement: Requirement,
    context: &ReadContext,
) -> Result<AssembledStudy> {
    if files.is_empty() {
        return Err(Error::new("the inputs hold no forecast"));
    }
    let mut remarks = plan.remarks.clone();
    if files.iter().any(|file| !file.scored_quakes.is_empty()) {
        if requirement == Requirement::Forecasts {
            return Err(Error::usage(
                "log-likelihoods for each earthquake cannot be converted into a table of forecasts",
            )
            .remedy("they open as they are; `quakescore save` records the files and options in a study file"));
        }
        let study = likelihoods::study(&mut files, context.reading, &mut remarks)?;
        let provenance = with_remarks(sources(&files, None), remarks);
        let study = Study { name: plan.name.clone(), provenance, ..study };
        return Ok(AssembledStudy { study, extras: StudyExtras::default() });
    }
    twins::pass_over_converted_copies(&mut files, context.reading, &mut remarks);
    twins::name_after_files(&mut files, &mut remarks);
    synthetic::pool(&mut files, context)?;
    remarks.extend(context.cells.map(|cells| cells.remarks.clone()).unwrap_or_default());
    for file in &mut files {
        if let Some(asked) = context.reading.min_mag {
            threshold::raise(file, asked, context.store).map_err(|error| error.in_file(&file.path))?;
        }
        remarks.extend(mem::take(&mut file.remarks));
    }
    if context.reading.regrid {
        regrid::all(&mut files, context, &mut remarks)?;
    }
    let quantity = probabilities::quantity(&files, context.reading)?;
    let CommonGrid { grid, cell_size_assumed } = grid::unify(&mut files, context, &mut remarks)?;
    let limits = limits::unify(&files, &grid, context.reading, &mut remarks)?;
    let windows = windows::unify(&files, context.reading, &mut remarks)?;
    if let Some(period) = context.reading.rates_per {
        scaling::to_windows(&mut files, &windows, period, plan, context.store, &mut remarks)?;
    }
    let observed_windows = windows::observed(&windows, context.reading, &mut remarks)?;
    remark_on_horizon(&windows, &mut remarks);
    remark_on_cells(&files, &grid, context.reading, &mut remarks);
    unused_options::warn(&files, &grid, context, &mut remarks);

    let lacks_outcomes =
        requirement == Requirement::Forecasts && catalog.is_none() && files.iter().all(|file| file.outcomes.is_none());
    let Observations { outcomes, events } = match &catalog {
        Some(_) if cell_size_assumed => return Err(geometry::unknown_size()),
        Some(catalog) => {
            let events = count::events(catalog, &grid, &observed_windows, &limits, context, &mut remarks)?;
            Observations { outcomes: Outcomes::count(&events.quakes, &windows), events: Some(events) }
        }
        None if lacks_outcomes => Observations::default(),
        None => outcomes::unify(&mut files, &grid, &windows, &mut remarks)?,
    };

    let binned_outcomes = binned_outcomes::unify(&files, &windows, &mut remarks)?;

    let mut provenance = sources(&files, catalog);
    provenance.simulated_events = simulated_losses::tallies(&files, &mut remarks);
    let own_name = files.iter().map(|file| file.facts.study.clone()).all_equal_value().ok().flatten();
    provenance.synthetic = files.iter().any(|file| file.facts.synthetic);
    let models = models::unify(files, &windows, limits.min_magnitude, context.store, &mut remarks)?;
    // A converted file stores the deviation itself, so that its shards speak only of their own models.
    if requirement == Requirement::Outcomes {
        remarks.extend(models.iter().filter_map(magnitudes::approximation_note).map(Remark::Note));
    }
    provenance.min_magnitude = limits.min_magnitude;
    provenance.min_depth = limits.min_depth;
    provenance.max_depth = limits.max_depth;
    let name = own_name.unwrap_or_else(|| plan.name.clone());
    let mut study = Study {
        name,
        quantity,
        windows,
        grid: Arc::unwrap_or_clone(grid),
        models,
        outcomes,
        quakes: None,
        binned_outcomes,
        provenance: with_remarks(provenance, remarks),
    };
    let mut extras = StudyExtras { lacks_outcomes, cell_size_assumed, masks: limits.masks, ..StudyExtras::default() };
    if let Some(events) = events {
        events.put_into(&mut study, &mut extras);
    }
    Shard { to: observed_windows.starts.last().copied(), ..Shard::default() }.cut(&mut study, &mut extras)?;
    // A converted file keeps the counts, by which its earthquakes are checked.
    if quantity == Quantity::Probabilities && requirement == Requirement::Outcomes {
        study.outcomes = study.outcomes.as_binary();
    }
    Ok(AssembledStudy { study, extras })
}

fn with_remarks(mut provenance: Provenance, remarks: Remarks) -> Provenance {
    for remark in remarks.into_iter().unique() {
        match remark {
            Remark::Note(text) | Remark::AssumedHorizon(text) => provenance.notes.push(text),
            Remark::Warning(text) | Remark::EarlyCatalogEnd(text) => provenance.warnings.push(text),
        }
    }
    provenance
}

/// A provenance that lists each file with its format, and more than three alike in one folder as that folder.
fn sources(files: &[FileContents], catalog: Option<Catalog>) -> Provenance {
    let mut sources = Vec::new();
    let distinct = files.iter().dedup_by(|a, b| a.path == b.path && a.format == b.format).collect_vec();
    for alike in distinct.chunk_by(|a, b| a.path.parent() == b.path.parent() && a.format == b.format) {
        if alike.len() > 3 {
            let pattern = alike[0].path.with_file_name("*").display().to_string();
            let format = format!("{}, {}", alike[0].format, counted(alike.len(), "file"));
            sources.push(RecognisedInput { path: pattern, format });
        } else {
            for file in alike {
                sources
                    .push(RecognisedInput { path: file.path.display().to_string(), format: file.format.to_string() });
            }
        }
    }
    if let Some(catalog) = catalog {
        sources.push(RecognisedInput { path: catalog.path.display().to_string(), format: catalog.format.to_string() });
    }
    Provenance { sources, ..Provenance::default() }
}

/// A converted file may have kept such a note, which no longer holds once `--horizon` is given.
fn remark_on_horizon(windows: &Windows, remarks: &mut Remarks) {
    remarks.retain(|remark| !matches!(remark, Remark::AssumedHorizon(_)));
    if !windows.assumed {
        return;
    }
    let length = windows.horizon().map_or("whole calendar months".into(), |horizon| horizon.to_string());
    remarks.push(Remark::AssumedHorizon(format!("{} to be {length}; --horizon sets it.", Remark::ASSUMED_HORIZON)));
}

/// One file that gives the edges of the cells settles both their place and their size.
fn remark_on_cells(files: &[FileContents], grid: &Grid, reading: &Reading, remarks: &mut Remarks) {
    let Some(cells @ [first, ..]) = grid.cells() else { return };
    if files.iter().any(|file| file.facts.positions == Positions::Edges) {
        return;
    }
    let size = CellSize::of(first);
    let side = size.width;
    if reading.cell_size.is_none() {
        remarks.push(Remark::Note(format!("Cells are assumed to be {size} degrees; --cell-size sets that.")));
    }
    if reading.corners || files.iter().any(|file| file.facts.positions == Positions::Corners) {
        return;
    }
    let centres = "Positions are assumed to be centres";
    let advice = "--corners makes them corners.";
    if reading.catalog.is_some() && cells.iter().all(|cell| is_on_grid_lines(cell, side)) {
        remarks.push(Remark::Warning(format!(
            "{centres}, though they are multiples of {side}, as corners often are; {advice}"
        )));
    } else {
        remarks.push(Remark::Note(format!("{centres}; {advice}")));
    }
}

fn is_on_grid_lines(cell: &Cell, side: f64) -> bool {
    [cell.lon / side, cell.lat / side].iter().all(|steps| (steps - steps.round()).abs() < 1e-3)
}
