//! Gathers the outcomes that the parts bring themselves.

use itertools::{EitherOrBoth, Itertools};

use super::{named, windows};
use crate::input::catalog::Events;
use crate::input::geometry::describe;
use crate::input::part::{Part, Remarks};
use crate::input::text::names;
use crate::study::{Case, Grid, Outcomes, Windows};
use crate::support::{Error, Result};

pub fn unify(
    parts: &mut [Part],
    grid: &Grid,
    windows: &Windows,
    remarks: &mut Remarks,
) -> Result<(Outcomes, Option<Events>)> {
    let mut known: Vec<Option<(Vec<Case>, &Part)>> = vec![None; windows.len()];
    for part in &*parts {
        let Some(cases) = &part.outcomes else { continue };
        let positions = windows::positions(part, windows);
        let own = Outcomes::new(
            cases.iter().map(|case| Case { time: positions[case.time as usize] as u32, ..*case }).collect(),
        );
        for time in positions {
            let own = &own.cases()[own.during(time..time + 1)];
            let (first, other) = known[time].get_or_insert_with(|| (own.to_vec(), part));
            let mut pairs = first.iter().merge_join_by(own, |a, b| a.cell.cmp(&b.cell));
            if let Some(pair) = pairs.find(|pair| !matches!(pair, EitherOrBoth::Both(a, b) if a == b)) {
                let (a, b) = pair.clone().map_any(|case| case.observed, |case| case.observed).or_default();
                let (time, place) = (windows.starts[time].brief(), describe(grid, pair.into_left().cell as usize));
                return Err(Error::new(format!(
                    "the outcome for {time}{place} is {a} in {} and {b} in {}",
                    named(other),
                    named(part)
                ))
                .remedy("give --catalog to count the same events for all"));
            }
        }
    }
    if let Some(time) = known.iter().position(Option::is_none) {
        let has_time = |part: &&Part| windows::positions(part, windows).contains(&time);
        return Err(lacking(parts.iter().find(has_time).unwrap_or(&parts[0])));
    }
    let outcomes = Outcomes::new(known.into_iter().flatten().flat_map(|(cases, _)| cases).collect());

    let Some(mut events) = parts.iter_mut().filter_map(|part| part.events.take()).reduce(Events::join) else {
        return Ok((outcomes, None));
    };
    events.confine(windows);
    let explains =
        events.quakes.is_sorted_by_key(|quake| quake.time) && Outcomes::count(&events.quakes, windows) == outcomes;
    if !explains {
        remarks.notes.push(
            "The earthquakes stored in a converted file do not add up to the outcomes, and are not shown.".into(),
        );
    }
    Ok((outcomes, explains.then_some(events)))
}

fn lacking(part: &Part) -> Error {
    match &part.origin.columns[..] {
        [] => Error::new("there are forecasts, but no earthquakes to judge them by").remedy("give --catalog FILE"),
        columns => Error::new(format!("there is no column of outcomes; {}", names::listed(columns)))
            .remedy("give --catalog FILE, or name the column with --observed-column"),
    }
    .in_file(&part.path)
}
