//! Sharing an area out among figures.

use ratatui::layout::{Constraint, Layout, Rect, Size};

use super::painter::{Painter, after, take_bottom, take_top};
use super::{chart, map, table};
use crate::views::page::{Chart, ChartSize, Figure, Ink, Scale, TextTable};

const LEAST_RANGES_WIDTH: u16 = 18;

pub fn draw(painter: &mut Painter, figure: &Figure, area: Rect) {
    let area = area.intersection(painter.buffer.area);
    match figure {
        _ if area.is_empty() => {}
        Figure::TextTable(cells) => table::draw(painter, cells, area),
        Figure::TableWithRanges { table, ranges } => draw_table_with_ranges(painter, table, ranges, area),
        Figure::Chart(plot) => chart::draw(painter, plot, area),
        Figure::Map(cells) => map::draw(painter, cells, area),
        Figure::Stack(figures) => draw_stack(painter, figures, area),
        Figure::Tiles { tiles, front } => draw_tiles(painter, tiles, *front, area),
    }
}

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
            let rows = tiles.len().div_ceil(across(tiles, width)) as u16;
            tiles.iter().map(|inner| height(inner, width)).max().unwrap_or(0).saturating_mul(rows)
        }
    }
}

/// Whether a figure can use any number of rows.
fn is_elastic(figure: &Figure, width: u16) -> bool {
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
        Figure::Tiles { .. } => Size::new(width, height(figure, width)),
    }
}

/// A row for each name, a title and an axis.
fn ranges_height(chart: &Chart) -> u16 {
    if let Scale::Names(names) = &chart.y.scale { names.len() as u16 + 2 } else { 0 }
}

fn draw_table_with_ranges(painter: &mut Painter, table: &TextTable, ranges: &Chart, mut area: Rect) {
    let size = table::size(table);
    let spare_rows = area.height.saturating_sub(size.height);
    let beside = after(area, size.width.saturating_add(2));
    if spare_rows >= ranges_height(ranges) {
        table::draw(painter, table, take_top(&mut area, size.height + u16::from(spare_rows > ranges_height(ranges))));
        chart::draw(painter, ranges, take_top(&mut area, ranges_height(ranges)));
    } else if beside.width >= LEAST_RANGES_WIDTH {
        table::draw(painter, table, Rect { width: size.width + 1, ..area });
        chart::draw_beside_table(painter, ranges, table::visible_rows(table, area.height), beside);
    } else {
        table::draw(painter, table, area);
    }
}

fn across(tiles: &[Figure], width: u16) -> usize {
    let widest = tiles.iter().map(|tile| least(tile, width).width).max().unwrap_or(0);
    usize::from(width.saturating_add(2) / widest.saturating_add(2)).clamp(1, tiles.len().max(1))
}

fn draw_stack(painter: &mut Painter, figures: &[Figure], mut area: Rect) {
    let mut heights = least_heights(figures, area);
    let mut spare = usize::from(area.height).saturating_sub(heights.iter().sum());
    let gap = usize::from(spare + 1 >= heights.len());
    spare -= gap * heights.len().saturating_sub(1);
    // Tiles of a fixed height need only one row of them, and take more if they can.
    for (rows, figure) in heights.iter_mut().zip(figures).filter(|(_, figure)| !is_elastic(figure, area.width)) {
        let more = (usize::from(height(figure, area.width)) - *rows).min(spare);
        *rows += more;
        spare -= more;
    }
    let elastic: Vec<usize> = (0..heights.len()).filter(|&at| is_elastic(&figures[at], area.width)).collect();
    for (rank, &at) in elastic.iter().enumerate() {
        heights[at] += (spare + elastic.len() - 1 - rank) / elastic.len();
    }
    for (figure, height) in figures.iter().zip(heights) {
        draw(painter, figure, take_top(&mut area, height.min(u16::MAX.into()) as u16));
        take_top(&mut area, gap as u16);
    }
}

/// The rows that each figure of a stack needs, for the first and as many more as fit.
fn least_heights(figures: &[Figure], area: Rect) -> Vec<usize> {
    let mut heights: Vec<usize> = figures.iter().map(|figure| least(figure, area.width).height.into()).collect();
    // The first figure is the main one, and is not squeezed for the sake of a table below it.
    if let [main, others @ ..] = figures
        && is_elastic(main, area.width)
        && others.iter().any(|other| !is_elastic(other, area.width))
    {
        heights[0] *= 3;
    }
    while heights.len() > 1 && heights.iter().sum::<usize>() > usize::from(area.height) {
        heights.pop();
    }
    heights
}

fn draw_tiles(painter: &mut Painter, tiles: &[Figure], front: usize, mut area: Rect) {
    let Some(first) = tiles.first() else { return };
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
    if have_fixed_height {
        area.height = area.height.min(tile_height.saturating_mul(grid.rows as u16));
    }
    let places = grid.places(area);

    let start = front / capacity * capacity;
    let shown = start..(start + capacity).min(tiles.len());
    // The tile in front comes last, so that it is its map on which keys move.
    for tile in shown.clone().filter(|&tile| tile != front).chain([front]) {
        match &tiles[tile] {
            Figure::Map(map) if legend_of.is_some() => map::draw_without_legend(painter, map, places[tile - start]),
            figure => draw(painter, figure, places[tile - start]),
        }
    }
    if shown.len() < tiles.len() && !are_tables {
        painter.text(take_bottom(&mut area, 1), &format!("{} of {}", front + 1, tiles.len()), Ink::Accent);
    }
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

    /// Row by row.
    fn places(self, area: Rect) -> Vec<Rect> {
        let down = Layout::vertical(vec![Constraint::Fill(1); self.rows]);
        let across = Layout::horizontal(vec![Constraint::Fill(1); self.columns]).spacing(2);
        down.split(area).iter().flat_map(|&row| across.split(row).to_vec()).collect()
    }
}
