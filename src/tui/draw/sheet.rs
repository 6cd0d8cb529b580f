//! Tables, which scroll to keep the cursor in sight.

use std::ops::Range;

use ratatui::layout::{Rect, Size};
use ratatui::style::Modifier;

use super::painter::{Painter, after, columns, shortened, take_top};
use crate::views::page::{Ink, InkedText, TextTable, phrase};

/// A heading widens its column up to this, and is shortened beyond it.
const HEADING: u16 = 14;

/// Each column's width, with headings and names of models counted up to `heading`.
fn widths(sheet: &TextTable, heading: u16) -> Vec<u16> {
    let width = |(column, title): (usize, &InkedText)| {
        let is_name = |cell: &InkedText| column > 0 && matches!(cell.ink, Ink::Model(_)) && title.ink == Ink::Plain;
        let needed = |cell: &InkedText| columns(cell.text()).min(if is_name(cell) { heading } else { u16::MAX });
        sheet.rows.iter().map(|row| needed(&row[column])).fold(columns(title.text()).min(heading), u16::max).min(500)
    };
    sheet.header.iter().enumerate().map(width).collect()
}

fn total(widths: &[u16], gap: u16) -> u16 {
    widths.iter().fold(0, |sum: u16, width| sum.saturating_add(width + gap)).saturating_sub(gap)
}

pub fn size(sheet: &TextTable) -> Size {
    Size::new(total(&widths(sheet, HEADING), 2), (sheet.rows.len() + 1).try_into().unwrap_or(u16::MAX - 1))
}

pub fn draw(painter: &mut Painter, sheet: &TextTable, mut area: Rect) {
    let layouts =
        [(u16::MAX, 3), (HEADING, 2), (HEADING, 1), (9, 1)].map(|(heading, gap)| (widths(sheet, heading), gap));
    let roomy = layouts.iter().find(|(widths, gap)| total(widths, *gap) <= area.width);
    let (mut widths, gap) = roomy.unwrap_or(&layouts[3]).clone();
    if roomy.is_none() {
        widths[0] = widths[0].min(
            (area.width / 4).max(area.width.saturating_sub(total(&widths[1..], gap) + gap)).max(20.min(area.width / 2)),
        );
    }
    let room = area.width.saturating_sub(widths[0] + gap);
    widths[1..].iter_mut().for_each(|width| *width = room.min(*width));
    let shown_columns = visible_columns(&widths, gap, room, sheet.column.unwrap_or(1));
    let capacity = usize::from(area.height.saturating_sub(1));
    let first_row = sheet.row.unwrap_or(0).saturating_sub(capacity / 2).min(sheet.rows.len().saturating_sub(capacity));

    let header: Vec<InkedText> = sheet.header.iter().map(|title| title.clone().strong(true)).collect();
    let body = sheet.rows.iter().enumerate().skip(first_row).take(capacity).map(|(at, row)| (Some(at), row));
    let whole = area;
    for (at, cells) in [(None, &header)].into_iter().chain(body) {
        let mut rest = take_top(&mut area, 1);
        for column in [0].into_iter().chain(shown_columns.clone()) {
            let (cell, place) = (&cells[column], Rect { width: widths[column].min(rest.width), ..rest });
            let text = phrase![InkedText::new(shortened(cell.text(), place.width), cell.ink).strong(cell.strong)];
            if column < sheet.text_columns {
                painter.line(place, &text)
            } else {
                painter.flush_right(place, &text)
            };
            if at.is_some() && at == sheet.row && column == sheet.column.unwrap_or(0) {
                painter.buffer.set_style(place, painter.theme.style(cell).add_modifier(Modifier::REVERSED));
            }
            rest = after(rest, widths[column] + gap);
        }
    }
    // On the frame beside the table, where they cover no number.
    let more = [
        (first_row > 0, (whole.right(), whole.y + 1), '▲'),
        (first_row + capacity < sheet.rows.len(), (whole.right(), whole.bottom() - 1), '▼'),
        (shown_columns.start > 1, (whole.x + widths[0], whole.y), '<'),
        (shown_columns.end < widths.len(), (whole.right(), whole.y), '>'),
    ];
    more.into_iter().filter(|sign| sign.0).for_each(|(_, at, arrow)| painter.mark(at, arrow, Ink::Accent));
}

/// The columns after the first that fit in `room`, with `cursor` among them.
fn visible_columns(widths: &[u16], gap: u16, room: u16, cursor: usize) -> Range<usize> {
    let from = |start: usize| {
        start
            ..(start + 1..=widths.len())
                .take_while(|&end| total(&widths[start..end], gap) <= room)
                .last()
                .unwrap_or(start)
    };
    (1..widths.len()).map(from).find(|shown| cursor < shown.end).unwrap_or(1..1)
}
