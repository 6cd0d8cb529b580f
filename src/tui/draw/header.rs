//! What is always in sight: the tabs, the models, the score, and the window on a strip of the whole period.

use itertools::Itertools;
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::Zone;
use super::painter::{Painter, after, columns, shortened, take_top, width};

use crate::support::text::counted;
use crate::tui::Pane;
use crate::tui::keys::{self, Action};
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{Ink, InkedText, Phrase, marker, phrase};

pub fn draw(painter: &mut Painter, state: &State, area: Rect) {
    let mut area = super::indented(area);
    tabs(painter, state, take_top(&mut area, 1));
    let row = take_top(&mut area, 1);
    let method = painter.flush_right(row, &method(state));
    models(painter, state, Rect { width: row.width.saturating_sub(method.width + 1), ..row });
    let extent = painter.flush_right(area, &extent(state));
    // A fixed width, so that the strip holds still while the numbers beside it change.
    strip(painter, state, Rect { width: area.width.saturating_sub((extent.width + 1).max(55)), ..area });
}

fn tabs(painter: &mut Painter, state: &State, mut row: Rect) {
    let has_tab = |pane: &Pane| match pane {
        Pane::Overview => Pane::overview_fits(state.size) || state.pane == Pane::Overview,
        Pane::View(view) => *view != View::Info && keys::shortcut(*pane).is_some(),
    };
    let mut tabs = Pane::all()
        .iter()
        .copied()
        .filter(has_tab)
        .map(|pane| (pane.title(), Action::Open(pane), pane == state.pane))
        .collect_vec();
    let is_elsewhere = !has_tab(&state.pane);
    tabs.push((if is_elsewhere { state.pane.title() } else { "More" }, Action::ListPanes, is_elsewhere));
    tabs.retain(|_| state.is_interactive);

    let room = row.width.saturating_sub(tabs.iter().map(|tab| columns(tab.0) + 2).sum::<u16>() + 1);
    let study = state.study();
    let name = study.title();
    let program = if room >= columns(&name).saturating_add(12) { "quakescore  " } else { "" };
    let name =
        if study.provenance.synthetic && columns(&name) > room { "synthetic".into() } else { shortened(&name, room) };
    row = after(row, painter.line(row, &phrase![InkedText::from(program).strong(true), name, " "]).width);
    for (title, action, is_open) in tabs {
        let tab = painter.line(row, &phrase![InkedText::from(format!(" {title} ")).strong(is_open)]);
        let letter = if let Action::Open(pane) = action { keys::shortcut(pane) } else { None };
        if is_open {
            painter.emphasise(tab, Modifier::REVERSED);
        } else if let Some(at) = letter.and_then(|letter| title.to_uppercase().find(letter)) {
            painter.emphasise(Rect { width: 1, ..after(tab, at as u16 + 1) }.intersection(tab), Modifier::UNDERLINED);
        }
        painter.zone(tab, Zone::Button(action));
        row = after(row, tab.width);
    }
}

/// Names shrink until all models fit; at worst only the markers and the reference are left.
fn models(painter: &mut Painter, state: &State, mut row: Rect) {
    let (roster, reference) = (&state.roster, state.reference());
    let chip = |model: usize, room: u16, gap: &str| {
        let (dot, ink) = if roster.chosen.contains(&model) { ('●', Ink::Model(model)) } else { ('○', Ink::Faint) };
        let (marker, name) = (marker(model), shortened(&roster.names[model], room));
        let text = match room {
            0 => (if dot == '●' { marker } else { '-' }).to_string(),
            _ => format!("{marker}{gap}{dot}{gap}{name}{}{gap} ", if model == reference { " (ref)" } else { "" }),
        };
        phrase![InkedText::new(text, ink).strong(model == reference)]
    };
    let chips = |(room, gap): (u16, &str)| (0..roster.names.len()).map(|model| chip(model, room, gap)).collect_vec();
    let choices = [(40, " ")].into_iter().chain((4..=20).rev().map(|room| (room, "")));
    let named = choices
        .map(chips)
        .find(|chips| chips.iter().map(|chip| usize::from(width(chip))).sum::<usize>() <= usize::from(row.width) + 1);
    if named.is_none() {
        let name = InkedText::new(shortened(&roster.names[reference], (row.width / 3).max(4)), Ink::Model(reference))
            .strong(true);
        row = after(row, painter.line(row, &phrase![name, " (ref)  "]).width);
    }
    for (model, chip) in named.unwrap_or_else(|| chips((0, ""))).iter().enumerate() {
        let area = painter.line(row, chip);
        painter.zone(area, Zone::Button(Action::ToggleModel(model)));
        row = after(row, area.width);
    }
}

fn method(state: &State) -> Phrase {
    let windows = &state.study().windows;
    let horizon =
        windows.horizon().map(|horizon| format!("{horizon}{}", if windows.assumed { " assumed" } else { "" }));
    let lag = state.standings().map(|standings| format!("lag {}", standings.lag));
    let details = [horizon, lag].into_iter().flatten().map(|detail| format!(" · {detail}")).join("");
    phrase![InkedText::from(state.selection.score.title()).strong(true), details]
}

fn extent(state: &State) -> Phrase {
    let (window, starts) = (state.window(), &state.study().windows.starts);
    // The window answers a key at once; the result then tells which of its times were compared.
    let times = state
        .standings()
        .filter(|_| !state.is_computing())
        .map_or(&starts[window.first..=window.last], |standings| &standings.times);
    let [first, last] = [times[0], times[times.len() - 1]].map(|time| time.civil().date_naive());
    let size = state.standings().map(|standings| {
        format!(" · {} · {}", counted(standings.times.len(), "time"), counted(standings.units, "cell"))
    });
    phrase![InkedText::from(format!("{first} to {last}")).strong(true), size.unwrap_or_default()]
}

/// Each column shows its busiest time, so no sequence vanishes. Brackets stand around the window.
fn strip(painter: &mut Painter, state: &State, row: Rect) {
    let bars = super::indented(row);
    let (count, length, window) = (state.seismicity.len(), usize::from(bars.width), state.window());
    let peak = state.seismicity.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let times =
        |column: usize| column * count / length..((column + 1) * count / length).max(column * count / length + 1);
    let inside = |column: &usize| times(*column).start <= window.last && window.first < times(*column).end;
    let Some((first, last)) = (0..length).filter(inside).minmax().into_option().filter(|_| !bars.is_empty()) else {
        return;
    };
    for column in 0..length {
        let busiest = state.seismicity[times(column)].iter().copied().fold(0.0, f64::max);
        let height = (7.0 * (busiest / peak).sqrt()).ceil() as usize;
        let x = bars.x + column as u16 + u16::from(column > last) - u16::from(column < first);
        painter.mark(
            (x, row.y),
            super::chart::EIGHTHS[height + 1],
            if inside(&column) { Ink::Accent } else { Ink::Faint },
        );
    }
    painter.mark((row.x + first as u16, row.y), '[', Ink::Plain);
    painter.mark((row.x + last as u16 + 2, row.y), ']', Ink::Plain);
    painter.zone(bars, Zone::Strip);
}

/// The filters that the header has no fixed place for, and what to beware of.
pub fn notices(state: &State) -> Vec<Phrase> {
    let filters = state.selection.filters().map(|filter| InkedText::new(filter, Ink::Accent));
    let cautions = state.standings().into_iter().flat_map(|standings| &standings.cautions);
    let cautions = cautions
        .chain(&state.study().provenance.warnings)
        .map(|caution| phrase![InkedText::new(caution, Ink::Warning)]);
    [Phrase::joined(filters, " · ")].into_iter().chain(cautions).collect()
}
