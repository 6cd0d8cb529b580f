//! Gathers the windows of all parts, and gives each an end.

use std::collections::BTreeMap;

use chrono::{Datelike, Months};
use itertools::Itertools;

use super::named;
use crate::input::Reading;
use crate::input::part::{Part, Remarks, Window};
use crate::study::{Span, Time, Windows};
use crate::support::{Error, Result};

pub fn unify(parts: &[Part], reading: &Reading, remarks: &mut Remarks) -> Result<Windows> {
    let mut ends: BTreeMap<Time, Option<(Time, &Part)>> = BTreeMap::new();
    for part in parts {
        // What one shard assumed from its own few times does not hold for all of them together.
        let trusted = !part.origin.ends_assumed || parts.len() == 1;
        for &Window { start, end } in &part.windows {
            match (ends.entry(start).or_default(), end.filter(|_| trusted)) {
                (Some((known, other)), Some(end)) if *known != end && reading.horizon.is_none() => {
                    let (start, [a, b]) = (start.brief(), [*known, end].map(Time::brief));
                    return Err(Error::new(format!(
                        "the window from {start} ends at {a} in {} and at {b} in {}",
                        named(other),
                        named(part)
                    ))
                    .remedy("compare forecasts of one horizon; --horizon overrides what the files say"));
                }
                (known, end) => *known = known.or(end.map(|end| (end, part))),
            }
        }
    }
    let starts = ends.keys().copied().collect_vec();
    let stated = || ends.iter().filter_map(|(&start, end)| end.map(|(end, part)| (end - start, part)));
    if let Some(horizon) = reading.horizon {
        if let Some((own, part)) =
            stated().find(|(own, part)| *own != horizon && (!part.origin.ends_assumed || part.events.is_some()))
        {
            let fault = format!("--horizon is {horizon}, but {} has windows of {own}", named(part));
            if part.events.is_some() {
                return Err(
                    Error::new(fault).remedy("leave out --horizon, or give --catalog to count the events again")
                );
            }
            remarks.warnings.push(format!("{fault}; the rates are not scaled."));
        }
        return Ok(Windows::of_length(starts, horizon));
    }

    let windows = match (
        ends.values().map(|end| end.map(|(end, _)| end)).collect(),
        stated().map(|(length, _)| length).all_equal_value(),
    ) {
        (Some(ends), _) => Windows { starts, ends, assumed: parts.iter().all(|part| part.origin.ends_assumed) },
        (None, Ok(length)) => Windows::of_length(starts, length),
        (None, Err(None)) => assume(starts, reading, remarks)?,
        (None, Err(Some(_))) => {
            return Err(
                Error::new("some windows have no end, and the others differ in length").remedy("give --horizon")
            );
        }
    };
    match windows.ends.iter().tuple_windows().position(|(end, next)| next < end) {
        Some(outer) => Err(Error::new(format!(
            "the window from {} lies inside the one before it",
            windows.starts[outer + 1].brief()
        ))
        .remedy("open forecasts of one horizon at a time")),
        None => Ok(windows),
    }
}

/// Calendar months if all windows start with one, else the median spacing.
fn assume(starts: Vec<Time>, reading: &Reading, remarks: &mut Remarks) -> Result<Windows> {
    let gaps = starts.iter().tuple_windows().map(|(&a, &b)| b - a).sorted().collect_vec();
    let spacing = match gaps.get(gaps.len().saturating_sub(1) / 2) {
        Some(&median) => median,
        None if reading.catalog.is_none() => Span::DAY,
        None => {
            return Err(Error::new("nothing says how long the forecast's window is")
                .remedy("give --horizon, like 1d or 5y, or --end"));
        }
    };
    let months = Months::new((spacing.days() / 30.44).round() as u32);
    let by_calendar = |start: &Time| {
        let is_first = start.is_midnight() && start.civil().day() == 1 && months.as_u32() > 0;
        start.civil().naive_utc().checked_add_months(months).filter(|_| is_first).map(Time::from)
    };
    if reading.catalog.is_some() {
        remarks.warnings.push(
            "Events are counted in windows as long as the spacing of the forecasts; --horizon sets their length."
                .into(),
        );
    }
    let ends = starts.iter().map(by_calendar).collect::<Option<_>>();
    let ends = ends.unwrap_or_else(|| starts.iter().map(|&start| start + spacing).collect());
    Ok(Windows { starts, ends, assumed: true })
}

/// Where each of a part's windows lies among all.
pub fn positions(part: &Part, windows: &Windows) -> Vec<usize> {
    part.windows.iter().map(|window| windows.starts.partition_point(|&start| start < window.start)).collect()
}
