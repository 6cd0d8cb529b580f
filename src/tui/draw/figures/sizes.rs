//! How much room each kind of figure needs, and how much it can use.

use ratatui::layout::Size;

use super::table;
use crate::views::page::{Chart, ChartSize, Figure, Scale};

/// The most rows that a figure has any use for.
pub fn height(figure: &Figure, width: u16) -> u16 {
    match figure {
        Figure::Chart(chart) if !matches!(chart.y.scale, Scale::Names(_)) => u16::MAX,
        Figure::Map(_) => u16::MAX,
        Figure::TextTable(_) | Figure::Chart(_) => least(figure, width).height,
        Figure::TableWithRanges { table, ranges } => {
            table::size(table).height.saturating_add(ranges_height(ranges) + 1)
        }
        Figure::Stack(figures) => figures
            .iter()
            .map(|inner| height(inner, width))
            .reduce(|a, b| a.saturating_add(b).saturating_add(1))
            .unwrap_or(0),
        Figure::Tiles { tiles, .. } => {
            let rows = rows_for_all(tiles, width);
            let tallest = tiles.iter().map(|inner| height(inner, width)).max().unwrap_or(0);
            tallest.saturating_mul(rows).saturating_add(rows.saturating_sub(1))
        }
    }
}

/// Whether a figure can use any number of rows.
pub fn is_elastic(figure: &Figure, width: u16) -> bool {
    height(figure, width) == u16::MAX
}

/// The size below which a figure is hard to read.
pub fn least(figure: &Figure, width: u16) -> Size {
    match figure {
        Figure::TextTable(table) | Figure::TableWithRanges { table, .. } => table::size(table),
        Figure::Chart(chart) => match &chart.y.scale {
            Scale::Names(_) => Size::new(36, ranges_height(chart)),
            _ if chart.size == ChartSize::Small => Size::new(36, 6),
            Scale::Whole => Size::new(36, 7),
            _ => Size::new(56, 7 + chart.strips.len() as u16),
        },
        Figure::Map(_) => Size::new(36, 12),
        Figure::Stack(figures) => figures.first().map_or(Size::ZERO, |first| least(first, width)),
        Figure::Tiles { tiles, .. } if !matches!(tiles[0], Figure::TextTable(_)) => least(&tiles[0], width),
        Figure::Tiles { tiles, .. } => {
            let rows = rows_for_all(tiles, width);
            Size::new(width, least(&tiles[0], width).height.saturating_mul(rows))
        }
    }
}

/// A row for each name, a title and an axis.
pub fn ranges_height(chart: &Chart) -> u16 {
    if let Scale::Names(names) = &chart.y.scale { names.len() as u16 + 2 } else { 0 }
}

/// How many rows of tiles it takes to show them all.
fn rows_for_all(tiles: &[Figure], width: u16) -> u16 {
    tiles.len().div_ceil(across(tiles, width)) as u16
}

/// How many fit side by side.
pub fn across(tiles: &[Figure], width: u16) -> usize {
    let widest = tiles.iter().map(|tile| least(tile, width).width).max().unwrap_or(0);
    usize::from(width.saturating_add(2) / widest.saturating_add(2)).clamp(1, tiles.len().max(1))
}
