//! Which issue times are selected.

use std::ops::Range;

use itertools::Itertools;

use super::selection::Selection;
use crate::study::{Time, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

#[derive(Clone)]
pub struct Times {
    /// Positions in the study's windows, rising.
    pub selected: Vec<usize>,
    /// Times that pass the filters, but at which a selected model has no forecast.
    pub missing: usize,
    /// The most later selected windows that any one overlaps.
    pub overlap: usize,
    pub coverage: Coverage,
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
        let coverage = if overlap == 0 { Coverage::ONCE } else { Coverage::of(&selected, windows) };
        Ok(Self { selected, missing, overlap, coverage, chunks })
    }

    pub fn only(time: usize, windows: &Windows) -> Self {
        Self::apart(vec![time], windows)
    }

    /// Those that `--disjoint` would leave.
    pub fn without_overlap(&self, windows: &Windows) -> Self {
        if self.overlap == 0 { self.clone() } else { Self::apart(disjoint(windows, &self.selected), windows) }
    }

    fn apart(selected: Vec<usize>, windows: &Windows) -> Self {
        let period = selected[0]..selected[selected.len() - 1] + 1;
        let chunks = TimeChunk::covering(&selected, period, windows.len());
        Self { selected, missing: 0, overlap: 0, coverage: Coverage::ONCE, chunks }
    }

    /// The selected times within a range of the study's.
    pub fn within(&self, range: Range<usize>) -> &[usize] {
        let first = self.selected.partition_point(|&time| time < range.start);
        &self.selected[first..self.selected.partition_point(|&time| time < range.end).max(first)]
    }
}

impl Coverage {
    const ONCE: Self = Self { of_an_instant: 1.0, of_an_outcome: 1.0 };

    pub fn of(times: &[usize], windows: &Windows) -> Self {
        let openings = times.iter().map(|&time| CoverageStep { at: windows.starts[time], change: 1.0 });
        let closings = times.iter().map(|&time| CoverageStep { at: windows.ends[time], change: -1.0 });
        let mut open = 0.0;
        let mut covered_days = 0.0;
        let mut window_days = 0.0;
        let mut pair_days = 0.0;
        for (step, next) in openings.merge_by(closings, |a, b| a.at < b.at).tuple_windows() {
            open += step.change;
            let days = (next.at - step.at).days();
            covered_days += f64::min(open, 1.0) * days;
            window_days += open * days;
            pair_days += open * open * days;
        }
        Self { of_an_instant: window_days / covered_days, of_an_outcome: pair_days / window_days }
    }
}

/// How many of the selected windows hold the same moment, on average.
#[derive(Debug, Clone, Copy)]
pub struct Coverage {
    /// Over the instants that any of them holds.
    pub of_an_instant: f64,
    /// With each instant counted once for each window that holds it, as an earthquake is among the outcomes.
    pub of_an_outcome: f64,
}

/// A window opens or closes.
#[derive(Clone, Copy)]
struct CoverageStep {
    at: Time,
    change: f64,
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

/// Issue times in a chunk: one for each bit of a mask.
pub const CHUNK_TIMES: usize = u64::BITS as usize;

/// The selected times among [`CHUNK_TIMES`] successive ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TimeChunk {
    pub number: usize,
    /// A set bit for each selected time.
    pub mask: u64,
    /// Whether the selected period begins or ends inside this chunk.
    pub is_cut: bool,
}

impl TimeChunk {
    /// The chunks of the `selected` times within `period`, in a study of `count` times.
    pub fn covering(selected: &[usize], period: Range<usize>, count: usize) -> Vec<Self> {
        let mut chunks = Vec::new();
        for times in selected.chunk_by(|a, b| a / CHUNK_TIMES == b / CHUNK_TIMES) {
            let number = times[0] / CHUNK_TIMES;
            let start = number * CHUNK_TIMES;
            let end = count.min(start + CHUNK_TIMES);
            let mask = times.iter().fold(0, |mask, time| mask | 1 << (time - start));
            chunks.push(Self { number, mask, is_cut: start < period.start || period.end < end });
        }
        chunks
    }

    pub fn all(count: usize) -> Vec<Self> {
        Self::covering(&Vec::from_iter(0..count), 0..count, count)
    }

    pub fn times(self) -> impl Iterator<Item = usize> {
        (0..CHUNK_TIMES).filter(move |bit| self.mask >> bit & 1 == 1).map(move |bit| self.number * CHUNK_TIMES + bit)
    }
}
