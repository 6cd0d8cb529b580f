//! Takes the number of simulations and the lowest magnitude from all files of synthetic catalogs together.
//!
//! On a quiet day the last catalogs are empty and absent, and the smallest events may not occur.

use std::collections::HashMap;

use crate::input::contents::{FileContents, Issue, Rates, Remark, means};
use crate::input::read::ReadContext;
use crate::input::resources::Store;
use crate::support::Result;
use crate::support::text::grouped;

pub fn pool(files: &mut [FileContents], context: &ReadContext) -> Result<()> {
    let counts = highest_counts(files);
    let lowest = files.iter().filter_map(|file| file.facts.synthetic_catalogs?.lowest_magnitude).min_by(f64::total_cmp);
    let is_lowest_stated = files.iter().any(|file| file.limits.min_magnitude.is_some());
    for file in files {
        let Some(summary) = file.facts.synthetic_catalogs else { continue };
        let name = file.models[0].name.clone();
        let count = counts[&name];
        set_count(file, count, context.store)?;
        if !summary.count_given {
            let count = grouped(count as usize);
            file.remarks.push(Remark::Note(format!(
                "`{name}` is taken to have {count} simulations, from its highest catalog_id; --simulations sets that."
            )));
        }
        let Some(lowest) = lowest else { continue };
        match context.reading.min_mag {
            None => {
                file.limits.min_magnitude = Some(lowest);
                if !is_lowest_stated {
                    file.remarks.push(Remark::Note(format!(
                        "The lowest magnitude is taken to be {lowest}, the lowest simulated; --min-mag sets it."
                    )));
                }
            }
            Some(asked) if asked < lowest - 0.1 => file.remarks.push(Remark::Warning(format!(
                "No simulated event is below magnitude {lowest}, but observed ones count from {asked}."
            ))),
            Some(_) => {}
        }
    }
    Ok(())
}

/// For each model, the most catalogs that one of its files has.
fn highest_counts(files: &[FileContents]) -> HashMap<String, u32> {
    let mut counts: HashMap<String, u32> = HashMap::new();
    for file in files.iter().filter(|file| file.facts.synthetic_catalogs.is_some()) {
        let model = &file.models[0];
        let highest = counts.entry(model.name.clone()).or_default();
        for simulations in model.issues.iter().flatten().filter_map(|issue| issue.simulations.as_ref()) {
            *highest = simulations.count.max(*highest);
        }
    }
    counts
}

fn set_count(file: &mut FileContents, count: u32, store: &Store) -> Result<()> {
    let cells = file.grid.len();
    for Issue { rates, simulations, .. } in file.issues_mut() {
        if let Some(simulations) = simulations
            && simulations.count != count
        {
            simulations.count = count;
            *rates = Rates::F64(store.keep(means(simulations, cells))?);
        }
    }
    Ok(())
}
