//! A view's page in its frame, alone or on the overview.

use ratatui::layout::Rect;

use super::figure;
use super::painter::{Painter, indented, take_bottom, take_top, width, wrap};
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{Ink, InkedText, Page, Phrase, VariantChoice, Variants, Viewpoint, phrase};

/// Within a wider frame, text keeps a blank from it.
const WIDE: u16 = 90;

pub fn single(painter: &mut Painter, state: &State, view: View, area: Rect) {
    let viewpoint = state.viewpoint();
    let page = page(state, view, &viewpoint);
    draw(painter, &page, area);
    if state.is_interactive {
        let room = area.width.saturating_sub(width(&page.title).saturating_add(8));
        if let Some(names) = variant_names(&view.variants(), viewpoint.variant, room) {
            let button = painter.flush_right(indented(area), &phrase![" "].and(names).and(phrase![" "]));
            painter.zone(button, Zone::Button(Action::NextVariant));
        }
    }
}

/// All the variants with the chosen one marked, or else only that one, if there is room.
fn variant_names(variants: &Variants, chosen: VariantChoice, room: u16) -> Option<Phrase> {
    let mut names = Vec::new();
    for (choice, name) in variants.choices().zip(variants.names()) {
        if choice == chosen {
            names.push(InkedText::from(format!("[{name}]")).strong(true));
        } else {
            names.push(InkedText::new(name, Ink::Faint));
        }
    }
    let only_chosen = phrase![names.iter().find(|name| name.strong)?.clone()];
    [Phrase::joined(names, " "), only_chosen].into_iter().find(|names| width(names) <= room)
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
            remarks.push(phrase!["Press u to undo, 0 to clear all filters, or m to choose models."]);
            Page { remarks, ..empty }
        }
        None => empty,
    }
}

/// The rows for a page that has a caption and a table, in a frame of this width.
pub fn table_height(page: &Page, width: u16) -> u16 {
    let inside = width.saturating_sub(if width > WIDE + 2 { 4 } else { 2 });
    let words = page.caption.wrapped(inside.into()).len() + 2 * page.remarks.len();
    figure::least(&page.figure, inside).height.saturating_add(words as u16 + 2)
}

pub fn draw(painter: &mut Painter, page: &Page, area: Rect) {
    let mut inside = painter.frame(area, &page.title, Ink::Faint);
    if inside.width > WIDE {
        inside = indented(inside);
    }
    let caption = wrap(&[faded(&page.caption)], inside.width);
    let share = inside.height * 2 / 5;
    painter.lines(take_top(&mut inside, (caption.len() as u16).min(share)), &caption);

    if page.figure.is_empty() && page.readout.is_empty() {
        return draw_paragraphs(painter, &page.remarks, inside);
    }
    let mut text = wrap(&page.readout, inside.width);
    text.truncate(3);
    text.extend(wrap(&page.remarks, inside.width));
    // Words that follow a short table stand right below it, and not at the foot of an empty pane.
    let needed = figure::height(&page.figure, inside.width).saturating_add(1);
    let rows = (text.len() as u16).min(inside.height / 2).max(inside.height.saturating_sub(needed));
    painter.lines(take_bottom(&mut inside, rows), &text);
    figure::draw(painter, &page.figure, inside);
}

/// With blank lines between them, if there is room.
fn draw_paragraphs(painter: &mut Painter, paragraphs: &[Phrase], mut area: Rect) {
    let is_roomy = wrap(paragraphs, area.width).len() + paragraphs.len() <= usize::from(area.height) + 1;
    for paragraph in paragraphs {
        let lines = paragraph.wrapped(area.width.into());
        painter.lines(take_top(&mut area, lines.len() as u16 + u16::from(is_roomy)), &lines);
    }
}

/// Plain ink becomes faint. The names of models keep their colours.
fn faded(phrase: &Phrase) -> Phrase {
    let mut faded = Phrase::default();
    for inked in phrase.texts() {
        faded.push(if inked.ink == Ink::Plain { InkedText::new(inked.text(), Ink::Faint) } else { inked.clone() });
    }
    faded
}
