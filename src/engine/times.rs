//! Which issue times are selected.

use super::Selection;
use super::blocks::Block;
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
    pub blocks: Vec<Block>,
}

impl Times {
    pub fn new(
        windows: &Windows,
        selection: &Selection,
        has_cases: impl Fn(usize) -> bool,
        has_forecasts: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let starts = &windows.starts;
        let window = windows.issued(selection.from, selection.to);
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
        let blocks = Block::covering(&selected, window, starts.len());
        Ok(Self { selected, missing: missing.len(), overlap, blocks })
    }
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
