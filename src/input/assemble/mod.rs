//! Joins the parts into one study: one grid, one set of thresholds, all windows, each model once, and the outcomes.

mod grid;
mod models;
mod outcomes;
mod scope;
mod windows;

use std::sync::Arc;

use itertools::Itertools;

use super::catalog::Catalog;
use super::context::Context;
use super::part::{Mask, Part};
use super::plan::Plan;
use super::{geometry, simulated};
use crate::study::{Outcomes, Provenance, Study, Time};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// What the inputs must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Outcomes,
    /// A converted file can be given its catalog later.
    Forecasts,
}

/// What a converted file records beyond the study, so that it can be joined with others or counted again.
#[derive(Default)]
pub struct Extras {
    pub lacks_outcomes: bool,
    pub cell_size_assumed: bool,
    pub masks: Vec<Mask>,
    pub too_small: Vec<Time>,
    pub too_deep: Vec<Time>,
}

pub fn study(
    plan: &Plan,
    mut parts: Vec<Part>,
    catalog: Option<Catalog>,
    need: Need,
    context: &Context,
) -> Result<(Study, Extras)> {
    if parts.is_empty() {
        return Err(Error::new("no forecast file is for one of the experiment's windows")
            .remedy("run the experiment in floatCSEP first"));
    }
    simulated::pool(&mut parts, context)?;
    let mut remarks = plan.remarks.clone();
    parts.iter_mut().for_each(|part| remarks.absorb(std::mem::take(&mut part.remarks)));
    let (grid, cell_size_assumed) = grid::unify(&mut parts, context, &mut remarks)?;
    let scope = scope::unify(&parts, &grid, context.reading, &mut remarks)?;
    let windows = windows::unify(&parts, context.reading, &mut remarks)?;

    let lacks_outcomes =
        need == Need::Forecasts && catalog.is_none() && parts.iter().all(|part| part.outcomes.is_none());
    let (outcomes, events) = match &catalog {
        Some(_) if cell_size_assumed => return Err(geometry::unknown_size()),
        Some(catalog) => {
            let events = catalog.count(&grid, &windows, &scope, &mut remarks)?;
            (Outcomes::count(&events.quakes, &windows), Some(events))
        }
        None if lacks_outcomes => (Outcomes::default(), None),
        None => outcomes::unify(&mut parts, &grid, &windows, &mut remarks)?,
    };

    let mut sources = sources(&parts);
    sources.extend(catalog.map(|catalog| (catalog.path.display().to_string(), catalog.format.into())));
    let own_name = parts.iter().map(|part| part.origin.study.clone()).all_equal_value().ok().flatten();
    let synthetic = parts.iter().any(|part| part.origin.synthetic);
    let models = models::unify(parts, &windows, &mut remarks)?;
    let provenance = Provenance {
        sources,
        min_magnitude: scope.min_magnitude,
        max_depth: scope.max_depth,
        events: events.as_ref().and_then(|events| events.tally),
        notes: remarks.notes.into_iter().unique().collect(),
        warnings: remarks.warnings.into_iter().unique().collect(),
        synthetic,
    };
    let mut extras = Extras { lacks_outcomes, cell_size_assumed, masks: scope.masks, ..Extras::default() };
    let quakes = events.map(|events| {
        (extras.too_small, extras.too_deep) = (events.too_small, events.too_deep);
        events.quakes
    });
    let name = own_name.unwrap_or_else(|| plan.name.clone());
    Ok((Study { name, windows, grid: Arc::unwrap_or_clone(grid), models, outcomes, quakes, provenance }, extras))
}

/// Each file with its format, and more than three alike in one folder as that folder.
fn sources(parts: &[Part]) -> Vec<(String, String)> {
    let files = parts.iter().map(|part| (&part.path, &part.format)).dedup().collect_vec();
    let alike = files.chunk_by(|a, b| (a.0.parent(), a.1) == (b.0.parent(), b.1));
    alike
        .flat_map(|files| match files {
            [(first, format), _, _, _, ..] => {
                vec![(
                    first.with_file_name("*").display().to_string(),
                    format!("{format}, {}", counted(files.len(), "file")),
                )]
            }
            _ => files.iter().map(|&(path, format)| (path.display().to_string(), format.clone())).collect(),
        })
        .collect()
}

/// A part as a message names it. A database has many in one file.
fn named(part: &Part) -> String {
    match (&part.windows[..], part.format.contains("database")) {
        ([only], true) => format!("{} on {}", part.path.display(), only.start.brief()),
        _ => part.path.display().to_string(),
    }
}
