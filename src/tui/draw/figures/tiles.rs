//! Figures of one kind in a grid.

use ratatui::layout::{Constraint, Layout, Rect};

use super::map;
use super::sizes::{across, is_elastic, least};
use crate::tui::draw::canvas::painter::{Painter, ShownCharts};
use crate::views::page::{ChartSize, Figure};

/// As many as fit, with the one at `front` among them. Returns how many rows they took.
pub fn draw(
    painter: &mut Painter,
    tiles: &[Figure],
    front: usize,
    mut area: Rect,
    draw_tile: fn(&mut Painter, &Figure, Rect) -> u16,
) -> u16 {
    let Some(first) = tiles.first() else { return 0 };
    let mut rows_taken = area.height;
    let legend_of = first.as_map().filter(|_| tiles.len() > 1);
    if let Some(map) = legend_of {
        map::draw_shared_legend(painter, map, &mut area);
    }
    let are_tables = matches!(first, Figure::TextTable(_));
    let are_small = matches!(first, Figure::Chart(chart) if chart.size == ChartSize::Small);
    let have_fixed_height = !is_elastic(first, area.width);
    let tile_height = least(first, area.width).height.max(if have_fixed_height || are_small { 1 } else { 14 });
    let most = TileGrid { columns: across(tiles, area.width), rows: usize::from(area.height / tile_height).max(1) };
    let capacity = (most.columns * most.rows).min(tiles.len());
    let grid = TileGrid::roomiest(capacity, most, area);
    let mut gap = 0;
    if have_fixed_height {
        let without_gaps = tile_height.saturating_mul(grid.rows as u16);
        let with_gaps = without_gaps.saturating_add(grid.rows as u16 - 1);
        let has_room_for_gaps = with_gaps <= area.height;
        gap = u16::from(has_room_for_gaps);
        area.height = if has_room_for_gaps { with_gaps } else { without_gaps.min(area.height) };
        rows_taken = area.height;
    }
    let places = grid.places(area, gap);

    // The last screenful is as full as the others.
    let start = (front / capacity * capacity).min(tiles.len() - capacity);
    let shown = start..start + capacity;
    // The tile in front comes last, so that it is its map on which keys move.
    for tile in shown.clone().filter(|&tile| tile != front).chain([front]) {
        match &tiles[tile] {
            Figure::Map(map) if legend_of.is_some() => map::draw_without_legend(painter, map, places[tile - start]),
            other => _ = draw_tile(painter, other, places[tile - start]),
        }
    }
    if shown.len() < tiles.len() && !are_tables {
        painter.shown_charts = Some(ShownCharts { shown: shown.len(), all: tiles.len() });
    }
    rows_taken
}

#[derive(Clone, Copy)]
struct TileGrid {
    columns: usize,
    rows: usize,
}

impl TileGrid {
    /// Of the grids for so many tiles that are no larger than `most`, the one whose tiles come out largest.
    fn roomiest(tiles: usize, most: Self, area: Rect) -> Self {
        (1..=most.columns)
            .map(|columns| Self { columns, rows: tiles.div_ceil(columns) })
            .filter(|grid| grid.rows <= most.rows)
            .max_by_key(|grid| grid.shorter_side(area))
            .unwrap_or(Self { columns: 1, rows: 1 })
    }

    /// Of a tile, given that a character is twice as tall as it is wide.
    fn shorter_side(self, area: Rect) -> usize {
        (usize::from(area.width) / self.columns).min(2 * usize::from(area.height) / self.rows)
    }

    /// Row by row, with `gap` blank lines between the rows.
    fn places(self, area: Rect, gap: u16) -> Vec<Rect> {
        let down = Layout::vertical(vec![Constraint::Fill(1); self.rows]).spacing(gap);
        // All equally wide, so that maps have one scale.
        let width = (area.width.saturating_add(2) / self.columns as u16).saturating_sub(2);
        let across = Layout::horizontal(vec![Constraint::Length(width); self.columns]).spacing(2);
        down.split(area).iter().flat_map(|&row| across.split(row).to_vec()).collect()
    }
}
