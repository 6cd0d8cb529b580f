//! The row of models. Names shrink until all fit; at worst only the markers and the reference are left.

use ratatui::layout::Rect;

use super::painter::{Painter, after, shortened, width};
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::state::State;
use crate::views::page::{Ink, InkedText, Phrase, marker, phrase};

#[derive(Clone, Copy)]
enum ChipStyle {
    Spaced,
    Tight { name_width: u16 },
    MarkerOnly,
}

pub fn draw(painter: &mut Painter, state: &State, mut row: Rect) {
    let mut styles = vec![ChipStyle::Spaced];
    styles.extend((4..=20).rev().map(|name_width| ChipStyle::Tight { name_width }));
    let style = styles.into_iter().find(|&style| fits(state, style, row)).unwrap_or(ChipStyle::MarkerOnly);
    if matches!(style, ChipStyle::MarkerOnly) {
        let reference = state.reference();
        let name = shortened(&state.roster.names[reference], (row.width / 3).max(4));
        let area = painter.line(row, &phrase![InkedText::new(name, Ink::Model(reference)).strong(true), " (ref)  "]);
        row = after(row, area.width);
        let label = "models (m lists them): ";
        let has_room = usize::from(row.width) >= label.len() + state.roster.names.len();
        let area = painter.text(row, if has_room { label } else { "models: " }, Ink::Faint);
        row = after(row, area.width);
    }
    for model in 0..state.roster.names.len() {
        let area = painter.line(row, &chip(state, model, style));
        painter.zone(area, Zone::Button(Action::ToggleModel(model)));
        row = after(row, area.width);
    }
}

fn fits(state: &State, style: ChipStyle, row: Rect) -> bool {
    let needed: usize = (0..state.roster.names.len()).map(|model| usize::from(width(&chip(state, model, style)))).sum();
    // The blank after the last chip needs no room.
    needed <= usize::from(row.width) + 1
}

fn chip(state: &State, model: usize, style: ChipStyle) -> Phrase {
    let is_on = state.roster.chosen.contains(&model);
    let is_reference = model == state.reference();
    let marker = marker(model);
    let dot = if is_on { '●' } else { '○' };
    let name = &state.roster.names[model];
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
