//! Gathers the windows of all files, and gives each an end.

use std::collections::BTreeMap;

use chrono::{Datelike, Months};
use itertools::Itertools;

use crate::input::contents::{FileContents, ForecastWindow, Remark, Remarks};
use crate::input::options::{CatalogEnd, Reading};
use crate::study::{Span, Time, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// The end that a file gives a window.
#[derive(Clone, Copy)]
struct StatedEnd<'a> {
    end: Time,
    file: &'a FileContents,
}

type EndsByStart<'a> = BTreeMap<Time, Option<StatedEnd<'a>>>;

pub fn unify(files: &[FileContents], reading: &Reading, remarks: &mut Remarks) -> Result<Windows> {
    let stated = stated_ends(files, reading)?;
    let starts = stated.keys().copied().collect_vec();
    if let Some(horizon) = reading.horizon {
        let plain = Windows::of_length(starts, horizon);
        if let Some(local) = in_local_days(&plain).filter(|local| agrees_with(local, &stated)) {
            remarks.push(clock_change_note());
            return Ok(local);
        }
        check_horizon(horizon, &stated, reading, remarks)?;
        return Ok(plain);
    }

    let all_ends: Option<Vec<Time>> = stated.values().map(|stated| Some(stated.as_ref()?.end)).collect();
    let windows = match all_ends {
        Some(ends) => Windows { starts, ends, assumed: files.iter().all(|file| file.facts.ends_assumed) },
        None => match common_length(&stated)? {
            Some(length) => Windows::of_length(starts, length),
            None => assume(starts, reading, remarks)?,
        },
    };
    if let Some(outer) = windows.ends.iter().tuple_windows().position(|(end, next)| next < end) {
        let start = windows.starts[outer + 1].brief();
        return Err(Error::new(format!("the window from {start} lies inside the one before it"))
            .remedy("open forecasts of one horizon at a time"));
    }
    Ok(windows)
}

/// The windows that end by `--observed-until`.
pub fn observed(windows: &Windows, reading: &Reading, remarks: &mut Remarks) -> Result<Windows> {
    let mut kept = windows.clone();
    let Some(CatalogEnd(until)) = reading.observed_until else { return Ok(kept) };
    // A converted file keeps the warning that this option answers.
    remarks.retain(|remark| !matches!(remark, Remark::EarlyCatalogEnd(_)));
    let count = windows.ends.partition_point(|&end| end <= until);
    if count == 0 {
        let first_end = windows.ends[0];
        return Err(Error::new(format!("every window reaches past {until}, where --observed-until ends the catalog"))
            .remedy(format!("the first window ends at {first_end}")));
    }
    if count < windows.len() {
        remarks.push(Remark::Note(format!(
            "Left out {} for reaching past {until}, where --observed-until ends the catalog.",
            counted(windows.len() - count, "window")
        )));
    }
    kept.starts.truncate(count);
    kept.ends.truncate(count);
    Ok(kept)
}

fn stated_ends<'a>(files: &'a [FileContents], reading: &Reading) -> Result<EndsByStart<'a>> {
    let mut stated = EndsByStart::new();
    for file in files {
        // What one shard assumed from its own few times does not hold for all of them together.
        let trusted = !file.facts.ends_assumed || files.len() == 1;
        for &ForecastWindow { start, end } in &file.windows {
            let known = stated.entry(start).or_default();
            let Some(end) = end.filter(|_| trusted) else { continue };
            let first = known.get_or_insert(StatedEnd { end, file });
            if first.end != end && reading.horizon.is_none() {
                return Err(Error::new(format!(
                    "the window from {} ends at {} in {} and at {} in {}",
                    start.brief(),
                    first.end.brief(),
                    first.file.name_in_messages(),
                    end.brief(),
                    file.name_in_messages()
                ))
                .remedy("compare forecasts of one horizon; --horizon overrides what the files say"));
            }
        }
    }
    Ok(stated)
}

/// Warns of the first file whose windows have another length, and refuses it if its events were counted in them.
fn check_horizon(horizon: Span, stated: &EndsByStart, reading: &Reading, remarks: &mut Remarks) -> Result<()> {
    for (&start, stated) in stated {
        let Some(StatedEnd { end, file }) = *stated else { continue };
        let own = end - start;
        if own == horizon || ((file.facts.ends_assumed || reading.rates_per.is_some()) && file.events.is_none()) {
            continue;
        }
        let fault = format!("--horizon is {horizon}, but {} has windows of {own}", file.name_in_messages());
        if file.events.is_some() {
            return Err(Error::new(fault).remedy("leave out --horizon, or give --catalog to count the events again"));
        }
        remarks.push(Remark::Warning(format!("{fault}; the rates are not scaled without --rates-per.")));
        break;
    }
    Ok(())
}

/// The length of the windows that have an end, or `None` if none has.
fn common_length(stated: &EndsByStart) -> Result<Option<Span>> {
    let mut lengths = stated.iter().filter_map(|(&start, stated)| Some(stated.as_ref()?.end - start));
    let Some(first) = lengths.next() else { return Ok(None) };
    if lengths.any(|length| length != first) {
        return Err(Error::new("some windows have no end, and the others differ in length").remedy("give --horizon"));
    }
    Ok(Some(first))
}

/// Calendar months if all windows start with one, else the median spacing.
fn assume(starts: Vec<Time>, reading: &Reading, remarks: &mut Remarks) -> Result<Windows> {
    let gaps = starts.iter().tuple_windows().map(|(&a, &b)| b - a).sorted().collect_vec();
    let spacing = match gaps.get(gaps.len().saturating_sub(1) / 2) {
        Some(median) if has_clock_change(&starts) => Span::from_days(median.days().round()),
        Some(&median) => median,
        None if reading.catalog.is_none() => Span::DAY,
        None => {
            return Err(Error::new("nothing says how long the forecast's window is")
                .remedy("give --horizon, like 1d or 5y, or --end"));
        }
    };
    let months = Months::new((spacing.days() / 30.44).round() as u32);
    if reading.catalog.is_some() {
        remarks.push(Remark::Warning(
            "Events are counted in windows as long as the spacing of the forecasts; --horizon sets their length."
                .into(),
        ));
    }
    let ends = starts.iter().map(|&start| calendar_end(start, months, &starts)).collect::<Option<_>>();
    let ends = ends.unwrap_or_else(|| starts.iter().map(|&start| start + spacing).collect());
    let plain = Windows { starts, ends, assumed: true };
    Ok(in_local_days(&plain).inspect(|_| remarks.push(clock_change_note())).unwrap_or(plain))
}

/// Whether forecasts are issued at one local time of day, which a clock change moves by an hour in UTC.
fn has_clock_change(starts: &[Time]) -> bool {
    let times_of_day = starts.iter().map(|Time(micros)| micros.rem_euclid(Span::DAY.0)).unique().take(3).collect_vec();
    let [one, other] = times_of_day[..] else { return false };
    let shift = (one - other).abs();
    shift.min(Span::DAY.0 - shift) == Span::HOUR.0 && starts.iter().tuple_windows().all(|(&a, &b)| b - a > Span::HOUR)
}

/// Windows of whole days that end with a later issue time, where a clock change would make them miss it by an hour.
fn in_local_days(plain: &Windows) -> Option<Windows> {
    let is_whole_days = plain.horizon().is_some_and(|Span(micros)| micros % Span::DAY.0 == 0);
    if !is_whole_days || !has_clock_change(&plain.starts) {
        return None;
    }
    let mut local = plain.clone();
    for end in &mut local.ends {
        let shifted = [*end + Span(-Span::HOUR.0), *end + Span::HOUR];
        *end = shifted.into_iter().find(|time| plain.starts.binary_search(time).is_ok()).unwrap_or(*end);
    }
    (local != *plain).then_some(local)
}

fn clock_change_note() -> Remark {
    let note = "The issue times follow a clock change, so the windows across it are taken to be an hour longer or \
                shorter; a column `end` sets them.";
    Remark::Note(note.into())
}

/// Whether no file insists on another end.
fn agrees_with(windows: &Windows, stated: &EndsByStart) -> bool {
    let is_open = |file: &FileContents| file.facts.ends_assumed && file.events.is_none();
    stated
        .values()
        .zip(&windows.ends)
        .all(|(stated, &end)| stated.is_none_or(|own| own.end == end || is_open(own.file)))
}

/// The end of a window of whole months, if it starts with one in some time zone.
fn calendar_end(start: Time, months: Months, starts: &[Time]) -> Option<Time> {
    const WIDEST_OFFSET: Span = Span(14 * Span::HOUR.0);
    let first_day = (start + WIDEST_OFFSET).civil().date_naive().with_day(1)?;
    let offset = start - Time::from(first_day);
    if offset > WIDEST_OFFSET || months.as_u32() == 0 {
        return None;
    }
    let end = Time::from(first_day.checked_add_months(months)?) + offset;
    let after_a_clock_change = [end + Span(-Span::HOUR.0), end + Span::HOUR];
    Some(after_a_clock_change.into_iter().find(|time| starts.binary_search(time).is_ok()).unwrap_or(end))
}

/// Where each of a file's windows lies among all.
pub fn positions(file: &FileContents, windows: &Windows) -> Vec<usize> {
    file.windows.iter().map(|window| windows.starts.partition_point(|&start| start < window.start)).collect()
}
