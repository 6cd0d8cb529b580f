//! What is always in sight: the tabs, the models, the score, and the selected period on a strip of the whole.

use ratatui::layout::Rect;

use super::painter::{Painter, take_top};
use super::{model_chips, period_strip, tabs};
use crate::stats::verdict::Level;
use crate::support::text::{counted, from_to};
use crate::tui::state::{Follow, Freshness, State};
use crate::views::page::{Ink, InkedText, Phrase, phrase};

/// The least room for the dates and sizes, so that the strip holds still while they change.
const SUMMARY_WIDTH: u16 = 57;

/// The room for the number of cells, which is left out of a header that is narrower than `WIDE`.
const CELLS_WIDTH: u16 = 14;
const WIDE: u16 = 96;

pub fn draw(painter: &mut Painter, state: &State, mut area: Rect) {
    tabs::draw_topics(painter, state, take_top(&mut area, 1));

    let row = take_top(&mut area, 1);
    let method = painter.flush_right(row, &method(state));
    model_chips::draw(painter, state, Rect { width: row.width.saturating_sub(method.width + 1), ..row });

    let mut summary = summary(state);
    let mut least_width = SUMMARY_WIDTH;
    if area.width >= WIDE {
        summary.push(
            state
                .standings()
                .map_or(String::new(), |standings| format!(" · {}", counted(standings.units, "cell")))
                .into(),
        );
        least_width += CELLS_WIDTH;
    }
    let summary = painter.flush_right(area, &summary);
    let strip_width = area.width.saturating_sub((summary.width + 1).max(least_width));
    period_strip::draw(painter, state, Rect { width: strip_width, ..area });
}

fn method(state: &State) -> Phrase {
    let windows = &state.study().windows;
    let mut details = String::new();
    if let Some(horizon) = windows.horizon() {
        details += &format!(" · {horizon}{}", if windows.assumed { " assumed" } else { "" });
    }
    if let Some(standings) = state.standings() {
        details += &format!(" · lag {}", standings.lag);
    }
    match state.freshness {
        Freshness::Reading => details += " · reading…",
        _ if state.follow == Follow::On => details += " · following",
        _ => {}
    }
    phrase![InkedText::from(state.selection.score.title()).strong(true), details]
}

/// The first and last date, and the numbers of earthquakes and times.
fn summary(state: &State) -> Phrase {
    let period = state.period();
    // The period answers a key at once; the result then tells which of its times were compared.
    let times = match state.standings() {
        Some(standings) if !state.is_computing() => &standings.times[..],
        _ => &state.study().windows.starts[period.first..=period.last],
    };
    let first = times[0].civil().date_naive();
    let last = times[times.len() - 1].civil().date_naive();
    let size = state
        .standings()
        .map(|standings| format!(" · {} · {}", standings.earthquakes, counted(standings.times.len(), "time")));
    phrase![InkedText::from(from_to(first, last)).strong(true), size.unwrap_or_default()]
}

/// The filters that the header has no fixed place for, and what to beware of.
pub fn notices(state: &State) -> Vec<Phrase> {
    let filters = state.selection.filters().map(|filter| InkedText::new(filter, Ink::Accent));
    let mut notices = vec![Phrase::joined(filters, " · ")];
    if state.follow == Follow::On && state.selection.level == Some(Level::FOR_MANY_LOOKS) {
        let level = Level::FOR_MANY_LOOKS;
        let text = format!("Level {level}, a fifth of the usual: each new look gives chance another try.");
        notices.push(phrase![InkedText::new(text, Ink::Accent)]);
    }
    if let Freshness::Unreadable(error) = &state.freshness {
        let text = format!("Not read again, so this is the earlier study: {}", error.in_one_line());
        notices.push(phrase![InkedText::new(text, Ink::Warning).strong(true)]);
    }
    let cautions = state.standings().into_iter().flat_map(|standings| &standings.cautions);
    for caution in cautions.chain(&state.study().provenance.warnings) {
        notices.push(phrase![InkedText::new(caution, Ink::Warning)]);
    }
    notices
}
