//! What is always in sight: the tabs, the models, the score, and the selected period on a strip of the whole.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::tabs;
use crate::stats::verdict::Level;
use crate::study::Quantity;
use crate::support::text::{counted, from_to};
use crate::tui::draw::canvas::painter::{Painter, after, indented, shortened, take_top, width};
use crate::tui::draw::figures::plot::EIGHTHS;
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::state::{Follow, Freshness, State};
use crate::views::page::{Ink, InkedText, Phrase, marker, phrase};

/// The least room for the dates and sizes, so that the strip holds still while they change.
const SUMMARY_WIDTH: u16 = 57;

/// The room for the number of cells, which is left out of a header that is narrower than `WIDE`.
const CELLS_WIDTH: u16 = 14;
const WIDE: u16 = 96;

pub fn draw(painter: &mut Painter, state: &State, mut area: Rect) {
    tabs::draw_topics(painter, state, take_top(&mut area, 1));

    let row = take_top(&mut area, 1);
    let method = painter.flush_right(row, &method(state));
    draw_model_chips(painter, state, Rect { width: row.width.saturating_sub(method.width + 1), ..row });

    let mut summary = summary(state);
    let mut least_width = SUMMARY_WIDTH;
    if area.width >= WIDE && state.study().quantity != Quantity::Likelihoods {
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
    draw_period_strip(painter, state, Rect { width: strip_width, ..area });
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
    phrase![InkedText::from(state.selection.score_for(state.study()).title()).strong(true), details]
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
    let warnings = state.selected_models.remarks(state.study(), &state.study().provenance.warnings);
    for caution in cautions.chain(&warnings) {
        notices.push(phrase![InkedText::new(caution, Ink::Warning)]);
    }
    notices
}

/// Each column shows its busiest time, so no sequence vanishes.
fn draw_period_strip(painter: &mut Painter, state: &State, row: Rect) {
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

#[derive(Clone, Copy)]
enum ChipStyle {
    Spaced,
    Tight { name_width: u16 },
    MarkerOnly,
}

fn draw_model_chips(painter: &mut Painter, state: &State, mut row: Rect) {
    let mut styles = vec![ChipStyle::Spaced];
    styles.extend((4..=20).rev().map(|name_width| ChipStyle::Tight { name_width }));
    let style = styles.into_iter().find(|&style| fits(state, style, row)).unwrap_or(ChipStyle::MarkerOnly);
    if matches!(style, ChipStyle::MarkerOnly) {
        let reference = state.reference();
        let name = shortened(&state.selected_models.names[reference], (row.width / 3).max(4));
        let area = painter.line(row, &phrase![InkedText::new(name, Ink::Model(reference)).strong(true), " (ref)  "]);
        row = after(row, area.width);
        let label = "models (m lists them): ";
        let has_room = usize::from(row.width) >= label.len() + state.selected_models.names.len();
        let area = painter.text(row, if has_room { label } else { "models: " }, Ink::Faint);
        row = after(row, area.width);
    }
    for model in 0..state.selected_models.names.len() {
        let area = painter.line(row, &chip(state, model, style));
        painter.zone(area, Zone::Button(Action::ToggleModel(model)));
        row = after(row, area.width);
    }
}

fn fits(state: &State, style: ChipStyle, row: Rect) -> bool {
    let needed: usize =
        (0..state.selected_models.names.len()).map(|model| usize::from(width(&chip(state, model, style)))).sum();
    // The blank after the last chip needs no room.
    needed <= usize::from(row.width) + 1
}

fn chip(state: &State, model: usize, style: ChipStyle) -> Phrase {
    let is_on = state.selected_models.chosen.contains(&model);
    let is_reference = model == state.reference();
    let marker = marker(model);
    let dot = if is_on { '●' } else { '○' };
    let name = &state.selected_models.names[model];
    let role = if is_reference { " (ref)" } else { "" };
    let text = match style {
        ChipStyle::Spaced => format!("{marker} {dot} {}{role}  ", shortened(name, 40)),
        ChipStyle::Tight { name_width } => format!("{marker}{dot}{}{role} ", shortened(name, name_width)),
        ChipStyle::MarkerOnly if is_on => marker.to_string(),
        ChipStyle::MarkerOnly => "-".into(),
    };
    let ink = if is_on { Ink::Model(model) } else { Ink::Faint };
    phrase![InkedText::new(text, ink).strong(is_reference)]
}
