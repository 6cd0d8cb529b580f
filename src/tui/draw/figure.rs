//! Sharing an area out among figures.

use ratatui::layout::{Constraint, Layout, Rect, Size};

use super::painter::{Painter, take_bottom, take_top};
use super::{chart, map, sheet};
use crate::views::page::{Figure, Ink, Scale};

pub fn draw(painter: &mut Painter, figure: &Figure, area: Rect) {
    let area = area.intersection(painter.buffer.area);
    match figure {
        _ if area.is_empty() => {}
        Figure::TextTable(table) => sheet::draw(painter, table, area),
        Figure::Chart(plot) => chart::draw(painter, plot, area),
        Figure::Map(cells) => map::draw(painter, cells, area),
        Figure::Stack(figures) => stack(painter, figures, area),
        Figure::Tiles(figures, focus) => tiles(painter, figures, *focus, area),
    }
}

/// The most rows that a figure has any use for.
pub fn height(figure: &Figure, width: u16) -> u16 {
    match figure {
        Figure::Chart(chart) if !matches!(chart.y.scale, Scale::Names(_)) => u16::MAX,
        Figure::Map(_) => u16::MAX,
        Figure::TextTable(_) | Figure::Chart(_) => least(figure, width).height,
        Figure::Stack(figures) => figures
            .iter()
            .map(|inner| height(inner, width))
            .reduce(|a, b| a.saturating_add(b).saturating_add(1))
            .unwrap_or(0),
        Figure::Tiles(figures, _) => {
            let rows = figures.len().div_ceil(across(figures, width)) as u16;
            figures.iter().map(|inner| height(inner, width)).max().unwrap_or(0).saturating_mul(rows)
        }
    }
}

/// The size below which a figure is hard to read.
fn least(figure: &Figure, width: u16) -> Size {
    match figure {
        Figure::TextTable(table) => sheet::size(table),
        Figure::Chart(chart) => match &chart.y.scale {
            Scale::Names(names) => Size::new(36, names.len() as u16 + 2),
            Scale::Whole => Size::new(36, 7),
            _ => Size::new(56, 7 + chart.strips.len() as u16),
        },
        Figure::Map(_) => Size::new(36, 12),
        Figure::Stack(figures) => figures.first().map_or(Size::ZERO, |first| least(first, width)),
        Figure::Tiles(figures, _) if height(figure, width) == u16::MAX => least(&figures[0], width),
        Figure::Tiles(..) => Size::new(width, height(figure, width)),
    }
}

fn across(tiles: &[Figure], width: u16) -> usize {
    let widest = tiles.iter().map(|tile| least(tile, width).width).max().unwrap_or(0);
    usize::from(width.saturating_add(2) / widest.saturating_add(2)).clamp(1, tiles.len().max(1))
}

fn stack(painter: &mut Painter, figures: &[Figure], mut area: Rect) {
    let is_elastic = |figure: &Figure| height(figure, area.width) == u16::MAX;
    // The first figure is the main one, and is not squeezed for the sake of a table below it.
    let wanted = |(at, figure): (usize, &Figure)| {
        let is_main = at == 0 && is_elastic(figure) && !figures.iter().all(is_elastic);
        usize::from(least(figure, area.width).height) * if is_main { 3 } else { 1 }
    };
    let mut heights: Vec<usize> = figures.iter().enumerate().map(wanted).collect();
    while heights.len() > 1 && heights.iter().sum::<usize>() > usize::from(area.height) {
        heights.pop();
    }
    let mut spare = usize::from(area.height).saturating_sub(heights.iter().sum());
    let gap = usize::from(spare + 1 >= heights.len());
    spare -= gap * heights.len().saturating_sub(1);
    let elastic: Vec<usize> = (0..heights.len()).filter(|&at| is_elastic(&figures[at])).collect();
    for (rank, &at) in elastic.iter().enumerate() {
        heights[at] += (spare + elastic.len() - 1 - rank) / elastic.len();
    }
    for (figure, height) in figures.iter().zip(heights) {
        draw(painter, figure, take_top(&mut area, height.min(u16::MAX.into()) as u16));
        take_top(&mut area, gap as u16);
    }
}

fn tiles(painter: &mut Painter, tiles: &[Figure], focus: usize, area: Rect) {
    let Some(first) = tiles.first() else { return };
    let tile_height = least(first, area.width).height.max(if matches!(first, Figure::TextTable(_)) { 1 } else { 14 });
    let (most_columns, most_rows) = (across(tiles, area.width), usize::from(area.height / tile_height).max(1));
    let capacity = (most_columns * most_rows).min(tiles.len());
    // The grid whose tiles come out largest, given that a character is twice as tall as it is wide.
    let grids =
        (1..=most_columns).map(|columns| (columns, capacity.div_ceil(columns))).filter(|&(_, rows)| rows <= most_rows);
    let side = |&(columns, rows): &(usize, usize)| {
        (usize::from(area.width) / columns).min(2 * usize::from(area.height) / rows)
    };
    let (columns, rows) = grids.max_by_key(side).unwrap_or((1, 1));

    let split = |layout: Layout, area: Rect, parts: usize| {
        layout.constraints(vec![Constraint::Fill(1); parts]).split(area).to_vec()
    };
    let rows = split(Layout::vertical([0; 0]), area, rows);
    let places: Vec<Rect> =
        rows.into_iter().flat_map(|row| split(Layout::horizontal([0; 0]).spacing(2), row, columns)).collect();
    let start = focus / capacity * capacity;
    let shown = start..(start + capacity).min(tiles.len());
    // The focus comes last, so that it is its map on which keys move.
    for tile in shown.clone().filter(|&tile| tile != focus).chain([focus]) {
        draw(painter, &tiles[tile], places[tile - start]);
    }
    if shown.len() < tiles.len() && !matches!(first, Figure::TextTable(_)) {
        painter.text(take_bottom(&mut { area }, 1), &format!("{}/{}", focus + 1, tiles.len()), Ink::Accent);
    }
}
