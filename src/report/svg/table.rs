//! Tables, ruled above and below as journals set them.

use plotters::style::text_anchor::HPos;
use plotters::style::{BLACK, Color};

use super::canvas::{self, Area, Drawing, Pixel, PixelSize};
use super::text::{self, LINE};
use crate::views::page::{Ink, InkedText, TextTable};

/// Longer tables are for the CSV file.
const MOST_ROWS: usize = 40;

fn column_width(table: &TextTable, column: usize) -> u32 {
    let rows = table.rows.iter().take(MOST_ROWS).chain([&table.header]);
    // Models are named in capitals, which are wide.
    let capitals = |cell: &InkedText| cell.text().chars().filter(char::is_ascii_uppercase).count() as u32;
    rows.map(|row| text::width(row[column].text()) + 4 * capitals(&row[column])).max().unwrap_or(0) + LINE * 5 / 8
}

fn widths(table: &TextTable) -> Vec<u32> {
    (0..table.header.len()).map(|column| column_width(table, column)).collect()
}

pub fn size(table: &TextTable) -> PixelSize {
    let lines = table.rows.len().min(MOST_ROWS + 1) as u32 + 1;
    PixelSize { width: widths(table).iter().sum(), height: lines * LINE + 4 }
}

/// The header is row 0.
fn middle_of_row(row: usize) -> i32 {
    text::middle_of_line(row) + 2
}

pub fn draw(area: &Area, table: &TextTable) -> Drawing {
    let widths = widths(table);
    let header: Vec<InkedText> = table.header.iter().map(|title| title.clone().strong(true)).collect();
    for (row, cells) in [&header].into_iter().chain(table.rows.iter().take(MOST_ROWS)).enumerate() {
        let mut start = Pixel::new(0, middle_of_row(row));
        for (column, cell) in cells.iter().enumerate() {
            let width = widths[column] as i32;
            if column < table.text_columns {
                text::write(area, cell, start, HPos::Left)?;
            } else {
                text::write(area, cell, start.moved(width - 8, 0), HPos::Right)?;
            }
            start.x += width;
        }
    }
    if table.rows.len() > MOST_ROWS {
        let note = InkedText::new("The CSV file has the other rows.", Ink::Faint);
        text::write(area, &note, Pixel::new(0, middle_of_row(MOST_ROWS + 1)), HPos::Left)?;
    }
    draw_rules(area, size(table))
}

fn draw_rules(area: &Area, table: PixelSize) -> Drawing {
    for y in [1, LINE, table.height - 2] {
        let start = Pixel::new(0, y as i32);
        canvas::path(area, [start, start.moved(table.width as i32, 0)], BLACK.stroke_width(2))?;
    }
    Ok(())
}
