//! Raises the lowest magnitude of a converted file to `--min-mag`. Other files were read from there on.

use itertools::Itertools;
use rayon::prelude::*;

use crate::input::contents::{FileContents, Issue, Rates, check_edge, means, outcome_cases};
use crate::input::geometry::snap;
use crate::input::resources::Store;
use crate::study::{Case, Outcomes, Quake, Windows, reaches};
use crate::support::{Error, Result};

/// Leaves a file alone if one of its forecasts has no magnitudes. It is refused when the limits are settled.
pub fn raise(file: &mut FileContents, asked: f64, store: &Store) -> Result<()> {
    let is_lower = file.limits.min_magnitude.is_some_and(|own| own < asked);
    if !is_lower || !file.issues_mut().all(|issue| has_magnitudes(issue)) {
        return Ok(());
    }
    raise_outcomes(file, asked)?;
    let issues = file.issues_mut().collect_vec();
    for bins in issues.iter().filter_map(|issue| issue.bins.as_ref()) {
        check_edge(snap(asked), bins.bins.edges())?;
    }
    issues.into_par_iter().try_for_each(|issue| raise_issue(issue, asked, store))?;
    file.limits.min_magnitude = Some(asked);
    file.limits.masks.retain(|mask| reaches(mask.magnitudes.start, asked));
    Ok(())
}

fn has_magnitudes(issue: &Issue) -> bool {
    match &issue.simulations {
        Some(simulations) => simulations.events.iter().all(|event| !event.magnitude.is_nan()),
        None => issue.bins.is_some(),
    }
}

fn raise_issue(issue: &mut Issue, asked: f64, store: &Store) -> Result<()> {
    if let Some(simulations) = &mut issue.simulations {
        simulations.events.retain(|event| event.magnitude >= asked);
        issue.rates = Rates::F64(store.keep(means(simulations, issue.rates.len()))?);
    } else if let Some(bins) = &mut issue.bins {
        let raised = bins.raised(bins.bins.nearest(asked), &issue.rates.clone().into_f64(), store)?;
        issue.rates = Rates::F64(store.keep(raised.totals)?);
        *bins = raised.bins;
    }
    Ok(())
}

fn raise_outcomes(file: &mut FileContents, asked: f64) -> Result<()> {
    let Some(outcomes) = file.outcomes.take() else { return Ok(()) };
    if let Some(binned) = &mut file.binned_outcomes {
        check_edge(snap(asked), binned.bins.edges())?;
        binned.bins = binned.bins.tail(binned.bins.nearest(asked));
        binned.cases.retain(|case| reaches(case.magnitude, asked));
        file.outcomes = Some(outcome_cases(&binned.cases));
        return Ok(());
    }
    let outcomes = Outcomes::new(outcomes);
    let events = file.events.take().filter(|events| count(&events.quakes, file) == outcomes);
    let Some(mut events) = events else {
        return Err(Error::new(format!("--min-mag is {asked}, but the magnitudes behind the outcomes are not known"))
            .remedy("give --catalog to count the events again"));
    };
    events.raise(asked);
    file.outcomes = Some(count(&events.quakes, file).cases().to_vec());
    file.events = Some(events);
    Ok(())
}

/// The outcomes in a file's own windows, which may come in any order.
fn count(quakes: &[Quake], file: &FileContents) -> Outcomes {
    let order = (0..file.windows.len()).sorted_by_key(|&time| file.windows[time].start).collect_vec();
    let sorted = order.iter().map(|&time| file.windows[time]);
    let windows = Windows {
        starts: sorted.clone().map(|window| window.start).collect(),
        ends: sorted.map(|window| window.end.unwrap_or(window.start)).collect(),
        assumed: false,
    };
    let counted = Outcomes::count(quakes, &windows);
    Outcomes::new(counted.cases().iter().map(|case| Case { time: order[case.time as usize] as u32, ..*case }).collect())
}
