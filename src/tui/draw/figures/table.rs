//! Tables, which scroll to keep the cursor in sight.

use std::ops::Range;

use ratatui::layout::{Position, Rect, Size};
use ratatui::style::Modifier;

use crate::tui::draw::canvas::painter::{Painter, after, columns, cut_off, shortened, take_top};
use crate::views::page::{Ink, InkedText, TextTable, phrase};

/// A heading widens its column up to this, and is shortened beyond it.
const HEADING: u16 = 14;

/// How tightly a table is set.
#[derive(Clone, Copy)]
struct Density {
    /// Headings and names of models count up to this width.
    heading: u16,
    gap: u16,
    /// Whether the names of models in the first column give way.
    shortens_labels: bool,
}

const ROOMY: Density = Density { heading: u16::MAX, gap: 3, shortens_labels: false };
const USUAL: Density = Density { heading: HEADING, gap: 2, shortens_labels: false };
const TIGHT: Density = Density { heading: HEADING, gap: 1, shortens_labels: true };
const TIGHTEST: Density = Density { heading: 9, gap: 1, shortens_labels: true };
/// A table that must scroll gains little from being tight.
const SCROLLING: Density = Density { heading: 9, gap: 2, shortens_labels: false };

/// The names of models in the first column give way down to this width, before any heading does.
const LEAST_LABEL: u16 = 16;

pub fn size(table: &TextTable) -> Size {
    let height = (table.rows.len() + 1).try_into().unwrap_or(u16::MAX - 1);
    Size::new(ColumnWidths::new(table, USUAL).total(), height)
}

pub fn draw(painter: &mut Painter, table: &TextTable, area: Rect) {
    let shown = VisibleTable::new(table, area);
    let mut rest = area;
    let header: Vec<InkedText> = table.header.iter().map(|title| title.clone().strong(true)).collect();
    shown.draw_row(painter, &header, None, take_top(&mut rest, 1));
    for row in shown.rows.clone() {
        let highlighted = (table.row == Some(row)).then_some(table.column.unwrap_or(0));
        shown.draw_row(painter, &table.rows[row], highlighted, take_top(&mut rest, 1));
    }
    shown.draw_arrows(painter, area);
}

/// The rows that fit below the header, with the cursor among them.
pub fn visible_rows(table: &TextTable, height: u16) -> Range<usize> {
    let capacity = usize::from(height.saturating_sub(1));
    let first = table.row.unwrap_or(0).saturating_sub(capacity / 2).min(table.rows.len().saturating_sub(capacity));
    first..(first + capacity).min(table.rows.len())
}

struct ColumnWidths {
    widths: Vec<u16>,
    gap: u16,
}

impl ColumnWidths {
    fn new(table: &TextTable, density: Density) -> Self {
        let widths = (0..table.header.len()).map(|column| column_width(table, column, density)).collect();
        Self { widths, gap: density.gap }
    }

    /// The roomiest that fit. If none does, the first column leaves room for the others to scroll in.
    fn fitting(table: &TextTable, width: u16) -> Self {
        for density in [ROOMY, USUAL, TIGHT, TIGHTEST] {
            let mut layout = Self::new(table, density);
            if density.shortens_labels && table.rows.iter().all(|row| row[0].ink.is_model()) {
                layout.shorten_labels(width);
            }
            if layout.total() <= width {
                return layout;
            }
        }
        let mut layout = Self::new(table, SCROLLING);
        let left_over = width.saturating_sub(layout.span(1..layout.widths.len()) + layout.gap);
        let most = left_over.max(width / 4).max(20.min(width / 2));
        layout.widths[0] = layout.widths[0].min(most);
        let room = layout.room_to_scroll(width);
        for other in &mut layout.widths[1..] {
            *other = room.min(*other);
        }
        layout
    }

    fn shorten_labels(&mut self, width: u16) {
        let excess = self.total().saturating_sub(width);
        self.widths[0] -= excess.min(self.widths[0].saturating_sub(LEAST_LABEL));
    }

    /// The width of some columns with the gaps between them.
    fn span(&self, columns: Range<usize>) -> u16 {
        let with_gaps = self.widths[columns].iter().map(|width| width + self.gap);
        with_gaps.fold(0, u16::saturating_add).saturating_sub(self.gap)
    }

    fn total(&self) -> u16 {
        self.span(0..self.widths.len())
    }

    /// What the first column leaves of a width.
    fn room_to_scroll(&self, width: u16) -> u16 {
        width.saturating_sub(self.widths[0] + self.gap)
    }

    /// The columns after the first that fit, with `cursor` among them.
    fn visible(&self, width: u16, cursor: usize) -> Range<usize> {
        let room = self.room_to_scroll(width);
        for start in 1..self.widths.len() {
            let mut end = start;
            while end < self.widths.len() && self.span(start..end + 1) <= room {
                end += 1;
            }
            if cursor < end {
                return start..end;
            }
        }
        1..1
    }
}

fn column_width(table: &TextTable, column: usize, density: Density) -> u16 {
    let title = &table.header[column];
    let mut width = columns(title.text()).min(density.heading);
    for row in &table.rows {
        let cell = &row[column];
        let is_name = column > 0 && cell.ink.is_model() && title.ink == Ink::Plain;
        let needed = columns(cell.text());
        width = width.max(if is_name { needed.min(density.heading) } else { needed });
    }
    width.min(500)
}

/// A sentence loses its end, and a name or a path its middle.
fn fitted(cell: &InkedText, room: u16) -> String {
    let is_sentence = !cell.ink.is_model() && cell.text().split(' ').all(|word| columns(word) < room / 2);
    if is_sentence && columns(cell.text()) > room {
        return format!("{} …", cut_off(&phrase![cell.clone()], room.saturating_sub(2)));
    }
    shortened(cell.text(), room)
}

/// The part of a table that is in sight, besides its header and its first column.
struct VisibleTable<'a> {
    table: &'a TextTable,
    layout: ColumnWidths,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl<'a> VisibleTable<'a> {
    fn new(table: &'a TextTable, area: Rect) -> Self {
        let layout = ColumnWidths::fitting(table, area.width);
        let columns = layout.visible(area.width, table.column.unwrap_or(1));
        Self { table, layout, rows: visible_rows(table, area.height), columns }
    }

    fn draw_row(&self, painter: &mut Painter, cells: &[InkedText], highlighted: Option<usize>, mut rest: Rect) {
        for column in [0].into_iter().chain(self.columns.clone()) {
            let cell = &cells[column];
            let width = self.layout.widths[column];
            let place = Rect { width: width.min(rest.width), ..rest };
            let text = phrase![InkedText::new(fitted(cell, place.width), cell.ink).strong(cell.strong)];
            if column < self.table.text_columns {
                painter.line(place, &text);
            } else {
                painter.flush_right(place, &text);
            }
            if highlighted == Some(column) {
                painter.buffer.set_style(place, painter.theme.style(cell).add_modifier(Modifier::REVERSED));
            }
            rest = after(rest, width + self.layout.gap);
        }
    }

    /// They point to what is out of sight, from the frame beside the table, where they cover no number.
    fn draw_arrows(&self, painter: &mut Painter, area: Rect) {
        if self.rows.start > 0 {
            painter.mark(Position::new(area.right(), area.y + 1), '▲', Ink::Accent);
        }
        if self.rows.end < self.table.rows.len() {
            painter.mark(Position::new(area.right(), area.bottom() - 1), '▼', Ink::Accent);
        }
        if self.columns.start > 1 {
            painter.mark(Position::new(area.x + self.layout.widths[0], area.y), '<', Ink::Accent);
        }
        if self.columns.end < self.table.header.len() {
            painter.mark(Position::new(area.right(), area.y), '>', Ink::Accent);
        }
    }
}
