//! Gathers the outcomes that the files bring themselves.

use itertools::{EitherOrBoth, Itertools};

use super::windows;
use crate::input::contents::{CountedEvents, FileContents, Remark, Remarks};
use crate::input::geometry;
use crate::input::text::names;
use crate::study::{Case, Grid, Outcomes, Windows};
use crate::support::{Error, Result};

#[derive(Default)]
pub struct Observations {
    pub outcomes: Outcomes,
    /// The earthquakes behind the outcomes, if they are known.
    pub events: Option<CountedEvents>,
}

/// The positive outcomes of one window, by cell, and the file that gave them.
#[derive(Clone)]
struct WindowOutcomes<'a> {
    cases: Vec<Case>,
    file: &'a FileContents,
}

pub fn unify(
    files: &mut [FileContents],
    grid: &Grid,
    windows: &Windows,
    remarks: &mut Remarks,
) -> Result<Observations> {
    let outcomes = agreed_outcomes(files, grid, windows)?;
    let Some(mut events) = files.iter_mut().filter_map(|file| file.events.take()).reduce(CountedEvents::join) else {
        return Ok(Observations { outcomes, events: None });
    };
    events.confine(windows);
    let explains =
        events.quakes.is_sorted_by_key(|quake| quake.time) && Outcomes::count(&events.quakes, windows) == outcomes;
    if !explains {
        let note = "The earthquakes stored in a converted file do not add up to the outcomes, and are not shown.";
        remarks.push(Remark::Note(note.into()));
    }
    Ok(Observations { outcomes, events: explains.then_some(events) })
}

fn agreed_outcomes(files: &[FileContents], grid: &Grid, windows: &Windows) -> Result<Outcomes> {
    let mut known: Vec<Option<WindowOutcomes>> = vec![None; windows.len()];
    for file in files {
        let Some(cases) = &file.outcomes else { continue };
        let positions = windows::positions(file, windows);
        let own = Outcomes::new(
            cases.iter().map(|case| Case { time: positions[case.time as usize] as u32, ..*case }).collect(),
        );
        for time in positions {
            let own = &own.cases()[own.during(time..time + 1)];
            let first = known[time].get_or_insert_with(|| WindowOutcomes { cases: own.to_vec(), file });
            if let Some(OutcomeConflict { cell, earlier, later }) = first_conflict(&first.cases, own) {
                return Err(Error::new(format!(
                    "the outcome for {}{} is {earlier} in {} and {later} in {}",
                    windows.starts[time].brief(),
                    geometry::describe(grid, cell as usize),
                    first.file.name_in_messages(),
                    file.name_in_messages()
                ))
                .remedy("give --catalog to count the same events for all"));
            }
        }
    }
    if let Some(time) = known.iter().position(Option::is_none) {
        let file = files.iter().find(|file| windows::positions(file, windows).contains(&time));
        return Err(lacking(file.unwrap_or(&files[0])));
    }
    Ok(Outcomes::new(known.into_iter().flatten().flat_map(|window| window.cases).collect()))
}

/// A cell to which two files give different outcomes.
struct OutcomeConflict {
    cell: u32,
    earlier: f64,
    later: f64,
}

fn first_conflict(earlier: &[Case], later: &[Case]) -> Option<OutcomeConflict> {
    earlier.iter().merge_join_by(later, |a, b| a.cell.cmp(&b.cell)).find_map(|pair| match pair {
        EitherOrBoth::Both(a, b) if a == b => None,
        EitherOrBoth::Both(a, b) => Some(OutcomeConflict { cell: a.cell, earlier: a.observed, later: b.observed }),
        EitherOrBoth::Left(a) => Some(OutcomeConflict { cell: a.cell, earlier: a.observed, later: 0.0 }),
        EitherOrBoth::Right(b) => Some(OutcomeConflict { cell: b.cell, earlier: 0.0, later: b.observed }),
    })
}

fn lacking(file: &FileContents) -> Error {
    match &file.facts.columns[..] {
        [] => Error::new("there are forecasts, but no earthquakes to judge them by").remedy("give --catalog FILE"),
        columns => Error::new(format!("there is no column of outcomes; {}", names::listed(columns)))
            .remedy("give --catalog FILE, or name the column with --observed-column"),
    }
    .in_file(&file.path)
}
