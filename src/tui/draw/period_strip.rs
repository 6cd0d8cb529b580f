//! The earthquakes of the whole study as a row of bars, with brackets around the selected period.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::painter::{Painter, indented};
use super::plot::EIGHTHS;
use crate::tui::layout::Zone;
use crate::tui::state::State;
use crate::views::page::Ink;

/// Each column shows its busiest time, so no sequence vanishes.
pub fn draw(painter: &mut Painter, state: &State, row: Rect) {
    let bars = indented(row);
    if bars.is_empty() {
        return;
    }
    let columns = times_by_column(state.seismicity.len(), bars.width.into());
    let period = state.period();
    let Some(first) = columns.iter().position(|times| period.first < times.end) else { return };
    let Some(last) = columns.iter().rposition(|times| times.start <= period.last) else { return };
    let peak = state.seismicity.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    for (column, times) in columns.into_iter().enumerate() {
        let busiest = state.seismicity[times].iter().copied().fold(0.0, f64::max);
        let height = (7.0 * (busiest / peak).sqrt()).ceil() as usize;
        // Bars outside the period move outwards, to make room for the brackets.
        let x = bars.x + column as u16 + u16::from(column > last) - u16::from(column < first);
        let ink = if (first..=last).contains(&column) { Ink::Accent } else { Ink::Faint };
        painter.mark(Position::new(x, row.y), EIGHTHS[height + 1], ink);
    }
    painter.mark(Position::new(row.x + first as u16, row.y), '[', Ink::Plain);
    painter.mark(Position::new(row.x + last as u16 + 2, row.y), ']', Ink::Plain);
    painter.zone(bars, Zone::Strip);
}

/// The issue times that each column stands for, which is at least one.
fn times_by_column(times: usize, columns: usize) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    for column in 0..columns {
        let start = column * times / columns;
        let end = (column + 1) * times / columns;
        ranges.push(start..end.max(start + 1));
    }
    ranges
}
