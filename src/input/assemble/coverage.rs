//! Signs that a catalog does not cover the forecasts' region or period.

use itertools::Itertools;

use crate::input::contents::{CatalogEvent, Remark};
use crate::input::counting::CountingRegion;
use crate::study::dates::Period;
use crate::study::{EventTally, Span, Time, Windows};
use crate::support::text::counted;

/// The end of a catalog is judged by this many of its last lulls. Older ones may be of a sparser network.
const RECENT_LULLS: usize = 100;
/// If events come at random, a silence twice as long as the longest of ten lulls has a chance of 1 in 66.
const FEWEST_LULLS: usize = 10;

/// The first sign that the catalog is not the one for these forecasts. `events` are all that have a time and a place.
pub fn misfit_warning(
    events: &[CatalogEvent],
    tally: EventTally,
    region: &CountingRegion,
    windows: &Windows,
) -> Option<String> {
    if events.is_empty() {
        return Some("The catalog has no events.".into());
    }
    if events.iter().any(|event| region.cell_of(event).is_some()) {
        return period_warning(events, windows).or_else(|| threshold_warning(tally));
    }
    let warning = if events.iter().any(|event| region.holds_swapped(event)) {
        "No event lies in the grid, but some would with longitude and latitude swapped: \
         check the catalog's columns, or give --swap-lon-lat."
    } else {
        "No event lies in the grid: the catalog may be of another region, or longitude and latitude swapped."
    };
    Some(warning.into())
}

/// Warns if the catalog is silent at either end for much longer than it ever is in between.
fn period_warning(events: &[CatalogEvent], windows: &Windows) -> Option<String> {
    let first = events.first()?.time;
    let last = events.last()?.time;
    let opens = *windows.starts.first()?;
    let closes = *windows.ends.last()?;
    let Span(longest) = longest_lull(events);
    let Span(silence) = (*windows.starts.last()? - last).max(first - windows.ends[0]);
    let Span(period) = closes - opens;
    let is_short = silence > longest.saturating_mul(2).max(period / 20);
    (is_short || last < opens || first >= closes).then(|| {
        format!(
            "The catalog runs from {}, the forecasts from {}: \
             if it is for the wrong period, windows beyond it wrongly count as quiet; \
             --observed-until says where it ends.",
            days(first, last),
            days(opens, closes)
        )
    })
}

fn days(first: Time, last: Time) -> String {
    format!("{} to {}", first.civil().date_naive(), last.civil().date_naive())
}

/// Warns if the last windows go on after the last event for much longer than the catalog has lately been silent.
pub fn end_warning(events: &[CatalogEvent], windows: &Windows) -> Option<String> {
    let recent = &events[events.len().saturating_sub(RECENT_LULLS + 1)..];
    let last = recent.last()?.time;
    let Span(longest) = longest_lull(recent);
    let Span(silence) = *windows.ends.last()? - last;
    let last_day = last.civil().date_naive();
    let covered = Period::days(last_day, 1).last + Span(1);
    let beyond = windows.ends.iter().filter(|&&end| end > covered).count();
    let is_suspect = recent.len() > FEWEST_LULLS && silence > longest.saturating_mul(2) && beyond > 0;
    is_suspect.then(|| {
        format!(
            "{} on {last_day}, before the last {} would end. \
             The time after it counts as quiet; --observed-until {last_day} leaves such windows out.",
            Remark::EARLY_CATALOG_END,
            if beyond == 1 { "window".into() } else { counted(beyond, "window") }
        )
    })
}

fn longest_lull(events: &[CatalogEvent]) -> Span {
    events.iter().tuple_windows().map(|(a, b)| b.time - a.time).max().unwrap_or(Span(0))
}

fn threshold_warning(tally: EventTally) -> Option<String> {
    (tally.counted == 0 && tally.too_deep > 0).then(|| {
        "Every event that is large enough lies outside the depths that count; \
         if the catalog's depths are in metres, give --depth-unit m."
            .into()
    })
}
