//! A view's page in its frame, alone or on the overview.

use ratatui::layout::Rect;

use super::words::Words;
use crate::engine::Mix;
use crate::tui::draw::canvas::painter::{Painter, ShownCharts, indented, take_top, width};
use crate::tui::draw::figures::{figure, sizes};
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{Ink, InkedText, Page, Phrase, Variants, Viewpoint, phrase};

/// Within a wider frame, text keeps a blank from it.
const WIDE: u16 = 90;

/// The signs that end words which are cut.
pub const CUT: &str = " ...";
const SEE_HELP: &str = " ... (? has the rest)";

/// Returns the page's words if not all of them fit, so that the help can show them.
pub fn single(painter: &mut Painter, state: &State, view: View, area: Rect) -> Vec<Phrase> {
    let viewpoint = state.viewpoint();
    let page = page(state, view, &viewpoint);
    let is_cut = draw(painter, &page, if state.is_interactive { SEE_HELP } else { CUT }, area);
    if state.is_interactive {
        let room = area.width.saturating_sub(width(&page.title).saturating_add(8));
        if let Some(names) = variant_names(state, view, room) {
            let button = painter.flush_right(indented(area), &phrase![" "].and(names).and(phrase![" "]));
            painter.zone(button, Zone::Button(Action::NextVariant));
        }
    }
    if is_cut { [vec![page.caption], page.readout, page.remarks].concat() } else { Vec::new() }
}

/// Where the key for variants leads, with the chosen one marked, or as much of that as there is `room` for.
fn variant_names(state: &State, view: View, room: u16) -> Option<Phrase> {
    let (variants, chosen) = match view {
        View::Nullcheck => (Variants::of::<Mix>(), state.selection.mix as usize),
        _ => (view.variants(), view.variants().choices().position(|choice| choice == state.viewpoint().variant)?),
    };
    let faint = |text: &str| InkedText::new(text, Ink::Faint);
    let marked = |(position, name): (usize, &String)| {
        if position == chosen { InkedText::from(format!("[{name}]")).strong(true) } else { faint(name) }
    };
    let names: Vec<InkedText> = variants.names().iter().enumerate().map(marked).collect();
    let then = if names.is_empty() { "" } else { "then " };
    let next = Some(state.next_in_pane()).filter(|&next| next != state.pane);
    let onward = Vec::from_iter(next.map(|next| faint(&format!("{then}{}", next.title()))));
    let forms = [[names.as_slice(), &onward].concat(), names.clone(), Vec::from_iter(names.get(chosen).cloned())];
    let with_key = |form: Vec<InkedText>| Phrase::joined([faint("v:")].into_iter().chain(form), " ");
    forms.into_iter().filter(|form| !form.is_empty()).map(with_key).find(|form| width(form) <= room)
}

/// The view's page, or one that says why there is none.
pub fn page(state: &State, view: View, viewpoint: &Viewpoint) -> Page {
    let empty = Page { title: phrase![view.title()], ..Page::default() };
    match state.content(view) {
        Some(Ok(content)) => content.page(viewpoint),
        Some(Err(error)) => {
            let mut remarks = Vec::new();
            for line in error.to_string().lines() {
                remarks.push(phrase![InkedText::new(line.trim(), Ink::Warning)]);
            }
            if view.refusal(state.study()).is_none() {
                remarks.push(phrase!["Press u to undo, 0 to clear all filters, or m to choose models."]);
            }
            Page { remarks, ..empty }
        }
        None => empty,
    }
}

/// The rows for a page that has a caption and a table, in a frame of this width.
pub fn table_height(page: &Page, width: u16) -> u16 {
    let inside = width.saturating_sub(if width > WIDE + 2 { 4 } else { 2 });
    let words = page.caption.wrapped(inside.into()).len() + 2 * page.remarks.len();
    sizes::least(&page.figure, inside).height.saturating_add(words as u16 + 2)
}

/// Returns whether any words were cut, which then end in `sign`.
pub fn draw(painter: &mut Painter, page: &Page, sign: &'static str, area: Rect) -> bool {
    let mut inside = painter.frame(area, &page.title, Ink::Faint);
    if inside.width > WIDE {
        inside = indented(inside);
    }
    let mut caption = Words::new(inside.width, sign);
    caption.add(&recoloured(&page.caption, Ink::Plain, Ink::Faint), inside.height * 2 / 5);
    painter.lines(take_top(&mut inside, caption.height()), &caption.lines);

    let mut words = Words::new(inside.width, sign);
    if page.figure.is_empty() {
        take_top(&mut inside, caption.height().min(1));
        // With nothing else to see, they must not recede.
        let paragraphs = page.readout.iter().chain(&page.remarks).map(|text| recoloured(text, Ink::Faint, Ink::Plain));
        words.add_paragraphs(&paragraphs.collect::<Vec<_>>(), inside.height);
    } else {
        draw_figure(painter, page, &mut words, &mut inside);
    }
    painter.lines(inside, &words.lines);
    if let Some(ShownCharts { shown, all }) = painter.shown_charts.take() {
        let lower_edge = indented(area.rows().next_back().unwrap_or_default());
        painter.flush_right(
            lower_edge,
            &phrase![InkedText::new(format!(" showing {shown} of {all} charts "), Ink::Accent)],
        );
    }
    caption.is_cut || words.is_cut
}

/// Takes the figure's rows off the area, and fits the page's words to the rest.
fn draw_figure(painter: &mut Painter, page: &Page, words: &mut Words, area: &mut Rect) {
    // The values of many models would crowd out a chart.
    let most = if sizes::is_elastic(&page.figure, area.width) { (area.height / 8).max(2) } else { u16::MAX };
    for readout in &page.readout {
        words.add(readout, most);
    }
    for remark in &page.remarks {
        words.add(remark, u16::MAX);
    }
    let room = Rect { height: area.height - words.height().min(area.height / 2), ..*area };
    take_top(area, figure::draw(painter, &page.figure, room));
    take_top(area, u16::from(area.height > words.height()));
    words.cut_to(area.height);
}

/// One ink becomes another. The names of models keep their colours.
fn recoloured(phrase: &Phrase, from: Ink, to: Ink) -> Phrase {
    let mut recoloured = phrase.clone();
    for inked in recoloured.0.iter_mut().filter(|inked| inked.ink == from) {
        inked.ink = to;
    }
    recoloured
}
