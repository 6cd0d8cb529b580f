//! Which issue times are selected.

use super::chunk::TimeChunk;
use super::selection::Selection;
use crate::study::{Time, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

pub struct Times {
    /// Positions in the study's windows, rising.
    pub selected: Vec<usize>,
    /// Times that pass the filters, but at which a selected model has no forecast.
    pub missing: usize,
    /// The most later selected windows that any one overlaps.
    pub overlap: usize,
    pub chunks: Vec<TimeChunk>,
}

impl Times {
    pub fn new(
        windows: &Windows,
        selection: &Selection,
        has_cases: impl Fn(usize) -> bool,
        has_forecasts: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let period = windows.issued(selection.from, selection.to);
        let mut selected = Vec::new();
        let mut missing = 0;
        for time in period.clone() {
            let is_on_weekday = selection.weekday.is_none_or(|day| windows.starts[time].weekday() == day);
            if !is_on_weekday || !has_cases(time) {
                continue;
            }
            if has_forecasts(time) {
                selected.push(time);
            } else {
                missing += 1;
            }
        }
        if selected.is_empty() {
            return Err(nothing_selected(windows, missing));
        }
        if selection.disjoint {
            selected = disjoint(windows, &selected);
        }
        let overlap = overlap(windows, &selected);
        let chunks = TimeChunk::covering(&selected, period, windows.len());
        Ok(Self { selected, missing, overlap, chunks })
    }
}

/// The first time, and then each whose window starts once the last one taken has closed.
fn disjoint(windows: &Windows, times: &[usize]) -> Vec<usize> {
    let mut taken = Vec::new();
    let mut free_from = Time(i64::MIN);
    for &time in times {
        if windows.starts[time] >= free_from {
            taken.push(time);
            free_from = windows.ends[time];
        }
    }
    taken
}

fn overlap(windows: &Windows, times: &[usize]) -> usize {
    let mut most = 0;
    // How many of the windows start before the present one closes.
    let mut started = 0;
    for (position, &time) in times.iter().enumerate() {
        started += times[started..].iter().take_while(|&&next| windows.starts[next] < windows.ends[time]).count();
        most = most.max(started.saturating_sub(position + 1));
    }
    most
}

fn nothing_selected(windows: &Windows, missing: usize) -> Error {
    if missing > 0 {
        let times = counted(missing, "issue time");
        return Error::new(format!("the selection is empty: at each of its {times}, a selected model has no forecast"))
            .remedy("select fewer models with --models; `quakescore info` shows when each has forecasts");
    }
    Error::new("the selection is empty: no issue time passes the filters")
        .remedy(format!("{}; check --from, --to, --weekday and --leave-out", windows.describe()))
}
