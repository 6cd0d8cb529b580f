//! Tables, ruled above and below as journals set them.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::text::{self, LINE};
use super::{Area, Drawing};
use crate::views::page::{Ink, InkedText, TextTable};

/// Longer tables are for the CSV file.
const MOST_ROWS: usize = 40;

fn widths(sheet: &TextTable) -> Vec<u32> {
    let rows = || sheet.rows.iter().take(MOST_ROWS).chain([&sheet.header]);
    (0..sheet.header.len())
        .map(|column| rows().map(|row| text::width(row[column].text())).max().unwrap_or(0) + LINE)
        .collect()
}

pub fn size(sheet: &TextTable) -> (u32, u32) {
    (widths(sheet).iter().sum(), (sheet.rows.len().min(MOST_ROWS + 1) as u32 + 1) * LINE + 4)
}

pub fn draw(area: &Area, sheet: &TextTable) -> Drawing {
    let widths = widths(sheet);
    let header: Vec<InkedText> = sheet.header.iter().map(|title| title.clone().strong(true)).collect();
    let middle = |row: usize| (row as u32 * LINE + LINE / 2 + 2) as i32;
    for (row, cells) in [&header].into_iter().chain(sheet.rows.iter().take(MOST_ROWS)).enumerate() {
        let mut x = 0;
        for (column, (cell, &width)) in cells.iter().zip(&widths).enumerate() {
            let (at, side) =
                if column < sheet.text_columns { (x, HPos::Left) } else { (x + width as i32 - 8, HPos::Right) };
            text::write(area, cell, (at, middle(row)), side)?;
            x += width as i32;
        }
    }
    if sheet.rows.len() > MOST_ROWS {
        let note = InkedText::new("The CSV file has the other rows.", Ink::Faint);
        text::write(area, &note, (0, middle(MOST_ROWS + 1)), HPos::Left)?;
    }
    let (width, height) = size(sheet);
    [1, LINE, height - 2].into_iter().try_for_each(|y| {
        area.draw(&PathElement::new([(0, y as i32), (width as i32, y as i32)], BLACK.stroke_width(2)))
    })
}
