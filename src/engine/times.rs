//! Which issue times are selected, and how they fall into the blocks that the indexes sum over.

use std::ops::Range;

use super::Selection;
use crate::study::{Time, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Issue times in a block: one for each bit of a mask.
pub const BLOCK: usize = u64::BITS as usize;

pub struct Times {
    /// Positions in the study's windows, rising.
    pub selected: Vec<usize>,
    /// Times that pass the filters, but at which a selected model has no forecast.
    pub missing: usize,
    /// The most later selected windows that any one overlaps.
    pub overlap: usize,
    pub blocks: Vec<Block>,
}

/// The selected times among [`BLOCK`] successive ones.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub number: usize,
    pub mask: u64,
    /// An end of the window cuts this block, so its sums are not worth keeping.
    pub cut: bool,
}

impl Block {
    pub fn times(self) -> impl Iterator<Item = usize> {
        (0..BLOCK).filter(move |bit| self.mask >> bit & 1 == 1).map(move |bit| self.number * BLOCK + bit)
    }
}

/// The times of a block in a study of `count` times.
pub fn block_range(number: usize, count: usize) -> Range<usize> {
    number * BLOCK..((number + 1) * BLOCK).min(count)
}

impl Times {
    pub fn new(
        windows: &Windows,
        selection: &Selection,
        has_cases: impl Fn(usize) -> bool,
        has_forecasts: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let starts = &windows.starts;
        let window = starts.partition_point(|&start| selection.from.is_some_and(|from| start < from))
            ..starts.partition_point(|&start| selection.to.is_none_or(|to| start <= to));
        let on_weekday = |time: usize| selection.weekday.is_none_or(|day| starts[time].weekday() == day);
        let (mut selected, missing): (Vec<usize>, Vec<usize>) =
            window.clone().filter(|&time| on_weekday(time) && has_cases(time)).partition(|&time| has_forecasts(time));
        if selected.is_empty() {
            return Err(nothing_selected(windows, missing.len()));
        }
        if selection.disjoint {
            let mut free_from = Time(i64::MIN);
            selected.retain(|&time| {
                let free = starts[time] >= free_from;
                free_from = if free { windows.ends[time] } else { free_from };
                free
            });
        }

        let (mut overlap, mut later) = (0, 0);
        for (position, &time) in selected.iter().enumerate() {
            later += selected[later..].iter().take_while(|&&next| starts[next] < windows.ends[time]).count();
            overlap = overlap.max(later.saturating_sub(position + 1));
        }
        let block = |times: &[usize]| {
            let range = block_range(times[0] / BLOCK, starts.len());
            let mask = times.iter().fold(0, |mask, time| mask | 1 << (time % BLOCK));
            Block { number: times[0] / BLOCK, mask, cut: range.start < window.start || window.end < range.end }
        };
        let blocks = selected.chunk_by(|a, b| a / BLOCK == b / BLOCK).map(block).collect();
        Ok(Self { selected, missing: missing.len(), overlap, blocks })
    }
}

fn nothing_selected(windows: &Windows, missing: usize) -> Error {
    if missing > 0 {
        let times = counted(missing, "issue time");
        return Error::new(format!("the selection is empty: at each of its {times}, a selected model has no forecast"))
            .remedy("select fewer models with --models; `quakescore info` shows when each has forecasts");
    }
    let (first, last) = (windows.starts[0].brief(), windows.starts[windows.len() - 1].brief());
    Error::new("the selection is empty: no issue time passes the filters")
        .remedy(format!("forecasts were issued from {first} to {last}; check --from, --to, --weekday and --leave-out"))
}
