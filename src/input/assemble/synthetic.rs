//! What all files of synthetic catalogs settle together: a window in several files, the number of simulations, and
//! the lowest magnitude.
//!
//! On a quiet day the last catalogs are empty and absent, and the smallest events may not occur.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use itertools::Itertools;

use crate::input::contents::{FileContents, IdRange, Issue, Rates, Remark, SyntheticSummary, means};
use crate::input::options::DepthUnit;
use crate::input::read::ReadContext;
use crate::input::resources::{Store, ensure_room};
use crate::study::Simulations;
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// What the tests of one window need for each of its events, beyond the study itself.
const WORKING_BYTES: u64 = 48;

/// A file of synthetic catalogs, which has one model and one window.
struct SyntheticFile<'a>(&'a mut FileContents);

pub fn pool(files: &mut [FileContents], context: &ReadContext) -> Result<()> {
    let is_lowest_stated = files.iter().any(|file| file.limits.min_magnitude.is_some());
    let synthetic = files.iter_mut().filter(|file| file.facts.synthetic_catalogs.is_some());
    let mut files = synthetic.map(SyntheticFile).collect_vec();
    join_parts(&mut files, context.store)?;
    check_depth_units(&mut files)?;

    let mut by_model: HashMap<String, SyntheticSummary> = HashMap::new();
    let mut of_all = SyntheticSummary::default();
    for file in &files {
        by_model.entry(file.model().into()).or_default().absorb(file.summary());
        of_all.absorb(file.summary());
    }
    let lowest = of_all.lowest_magnitude.map(|lowest| round_threshold(lowest, of_all.tally.total()));
    for file in &mut files {
        ensure_room(WORKING_BYTES * file.summary().tally.counted as u64)?;
        let model_ids = by_model[file.model()].ids;
        file.settle_numbering(model_ids, context.store).map_err(|error| error.in_file(&file.0.path))?;
        let Some(lowest) = lowest else { continue };
        match context.reading.min_mag {
            None => {
                file.0.limits.min_magnitude = Some(lowest);
                if !is_lowest_stated {
                    file.0.remarks.push(Remark::Note(format!(
                        "The lowest magnitude is taken to be {lowest}, from the lowest simulated; --min-mag sets it."
                    )));
                }
            }
            Some(asked) if asked < lowest - 0.1 => file.0.remarks.push(Remark::Warning(format!(
                "No simulated event is below magnitude {lowest}, but observed ones count from {asked}."
            ))),
            Some(_) => {}
        }
    }
    Ok(())
}

/// The roundest threshold from which so many `events` could have this lowest magnitude. One with two decimals is kept.
fn round_threshold(lowest: f64, events: usize) -> f64 {
    let rounded_down = |steps: f64| (lowest * steps + 1e-9).floor() / steps;
    if rounded_down(100.0) == lowest {
        return lowest;
    }
    // With a b-value of 1, the lowest of n magnitudes lies more than 3 / n above the threshold once in a thousand.
    let reach = 3.0 / events as f64;
    [10.0, 20.0].map(rounded_down).into_iter().find(|round| lowest - round <= reach).unwrap_or(rounded_down(100.0))
}

/// Moves the catalogs of each model and window into the first of its files.
fn join_parts(files: &mut [SyntheticFile], store: &Store) -> Result<()> {
    let mut parts_by_window: HashMap<_, Vec<usize>> = HashMap::new();
    let mut own_ids = Vec::new();
    for position in 0..files.len() {
        let (earlier, [file, ..]) = files.split_at_mut(position) else { break };
        own_ids.push(file.summary().ids);
        if file.simulations().is_none() {
            continue;
        }
        let parts = match parts_by_window.entry((file.model().to_owned(), file.0.windows[0].start)) {
            Entry::Vacant(new) => {
                new.insert(vec![position]);
                continue;
            }
            Entry::Occupied(known) => known.into_mut(),
        };
        let shares_ids = |&&part: &&usize| own_ids[part].zip(own_ids[position]).is_some_and(|(a, b)| a.overlaps(b));
        if let Some(&part) = parts.iter().find(shares_ids) {
            return Err(Error::new(format!(
                "`{}` has two forecasts for {}, with the same ids of catalogs in {} and in {}",
                file.model(),
                file.0.windows[0].start.brief(),
                earlier[part].0.path.display(),
                file.0.path.display()
            ))
            .remedy("number the catalogs through all files of a window, or tell the models apart with NAME=PATH"));
        }
        earlier[parts[0]].take_from(file);
        parts.push(position);
    }
    for parts in parts_by_window.into_values().filter(|parts| parts.len() > 1) {
        let joined = &mut files[parts[0]];
        joined.simulations().into_iter().for_each(Simulations::sort);
        joined.renew_rates(store)?;
    }
    Ok(())
}

/// Each file shows its own unit, and a quiet one in metres could pass for km.
fn check_depth_units(files: &mut [SyntheticFile]) -> Result<()> {
    let mut first_in_metres = HashMap::new();
    for file in files.iter_mut().filter(|file| file.summary().apparent_depth_unit == Some(DepthUnit::Metres)) {
        let note = format!("The simulated depths of `{}` are taken to be in metres.", file.model());
        file.0.remarks.push(Remark::Note(note));
        first_in_metres.entry(file.model().to_owned()).or_insert_with(|| file.0.path.clone());
    }
    for file in files.iter().filter(|file| file.summary().apparent_depth_unit == Some(DepthUnit::Kilometres)) {
        if let Some(other) = first_in_metres.get(file.model()) {
            let fault = format!("the depths look like km, but those in {} can only be metres", other.display());
            return Err(Error::new(fault).in_file(&file.0.path).remedy("call the column depth_m or depth_km"));
        }
    }
    Ok(())
}

impl SyntheticFile<'_> {
    fn model(&self) -> &str {
        &self.0.models[0].name
    }

    fn summary(&self) -> SyntheticSummary {
        self.0.facts.synthetic_catalogs.unwrap_or_default()
    }

    /// There are none in a file that was skipped, or that has been joined to another.
    fn simulations(&mut self) -> Option<&mut Simulations> {
        self.0.issues_mut().next()?.simulations.as_mut()
    }

    fn take_from(&mut self, part: &mut Self) {
        let more = part.0.models[0].issues[0].take().and_then(|issue| issue.simulations);
        if let Some((simulations, more)) = self.simulations().zip(more) {
            simulations.events.extend(more.events);
        }
        let mut summary = self.summary();
        summary.absorb(part.summary());
        self.0.facts.synthetic_catalogs = Some(summary);
        part.0.facts.synthetic_catalogs = Some(part.summary().without_events());
    }

    /// Sets the number of catalogs, and numbers them from 0.
    fn settle_numbering(&mut self, model_ids: Option<IdRange>, store: &Store) -> Result<()> {
        let SyntheticSummary { given_count, ids, .. } = self.summary();
        // A given count is for each window, and a count that is not given is for the whole model.
        let telling_ids = if given_count.is_some() { ids } else { model_ids };
        let first_id = u32::from(telling_ids.is_some_and(|ids| ids.starts_from_one(given_count)));
        let count = given_count.unwrap_or_else(|| model_ids.map_or(1, |ids| ids.highest + 1 - first_id));
        if let Some(IdRange { highest, .. }) = ids.filter(|ids| ids.highest - first_id >= count) {
            let fault = format!("there is a catalog_id {highest}, but only {}", counted(count as usize, "simulation"));
            return Err(Error::new(fault).remedy("check --simulations"));
        }
        if given_count.is_none() {
            let numbering = if first_id == 1 { " and ids that start from 1" } else { "" };
            self.0.remarks.push(Remark::Note(format!(
                "`{}` is taken to have {} simulations, from its highest catalog_id{numbering}; --simulations sets that.",
                self.model(),
                grouped(count as usize)
            )));
        }
        let Some(simulations) = self.simulations() else { return Ok(()) };
        if first_id > 0 {
            simulations.events.iter_mut().for_each(|event| event.catalog -= first_id);
        }
        if simulations.count == count {
            return Ok(());
        }
        simulations.count = count;
        self.renew_rates(store)
    }

    fn renew_rates(&mut self, store: &Store) -> Result<()> {
        let cells = self.0.grid.len();
        if let Some(Issue { rates, simulations: Some(simulations), .. }) = self.0.issues_mut().next() {
            *rates = Rates::F64(store.keep(means(simulations, cells))?);
        }
        Ok(())
    }
}
