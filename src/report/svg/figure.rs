//! Sharing an area out among figures.

use super::axes::BOTTOM_LABELS;
use super::canvas::{self, Area, Drawing, PixelSize};
use super::text::LINE;
use super::{chart, map, table};
use crate::views::page::{Chart, ChartSize, Figure, Scale};

/// Two such plots fit side by side in a picture of the usual width.
const LEAST_PLOT_WIDTH: u32 = 720;

/// The least height of the plot itself.
const LEAST_PLOT_HEIGHT: u32 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Usual,
    /// As low as can still be read.
    Tight,
}

pub fn draw(area: &Area, figure: &Figure) -> Drawing {
    match figure {
        Figure::TextTable(cells) => table::draw(area, cells),
        Figure::TableWithRanges { table, ranges } => {
            let (top, bottom) = area.split_vertically(table::size(table).height + LINE / 2);
            table::draw(&top, table)?;
            chart::draw(&bottom, ranges)
        }
        Figure::Chart(plot) => chart::draw(area, plot),
        Figure::Map(cells) => map::draw(area, cells),
        Figure::Stack(figures) => draw_stack(area, figures),
        Figure::Tiles { tiles, .. } => draw_tiles(area, tiles),
    }
}

fn draw_stack(area: &Area, figures: &[Figure]) -> Drawing {
    let PixelSize { width, height: room } = PixelSize::of(area);
    let [tight, usual] = [Fit::Tight, Fit::Usual]
        .map(|fit| figures.iter().map(|inner| height(inner, width, fit) + LINE / 2).sum::<u32>());
    // Tables keep their height, and charts share what is left.
    let stretch = f64::from(room.saturating_sub(tight)) / f64::from((usual - tight).max(1));
    let mut rest = area.clone();
    for figure in figures {
        let [tight, usual] = [Fit::Tight, Fit::Usual].map(|fit| height(figure, width, fit));
        let (top, bottom) = rest.split_vertically(tight + (stretch * f64::from(usual - tight)) as u32);
        draw(&top, figure)?;
        rest = canvas::below(&bottom, LINE / 2);
    }
    Ok(())
}

fn legend_height(tiles: &[Figure], width: u32) -> u32 {
    tiles.first().and_then(Figure::as_map).map_or(0, |first| map::legend_height(first, width))
}

fn draw_tiles(area: &Area, tiles: &[Figure]) -> Drawing {
    let (area, legend) =
        &area.split_vertically(PixelSize::of(area).height - legend_height(tiles, PixelSize::of(area).width));
    if let Some(first) = tiles.first().and_then(Figure::as_map) {
        map::draw_legend(legend, first)?;
    }
    let columns = tiles_across(tiles, PixelSize::of(area).width);
    let rows = tiles.len().div_ceil(columns);
    for (place, tile) in area.split_evenly((rows, columns)).iter().zip(tiles) {
        draw(&place.margin(0, LINE, 0, 0), tile)?;
    }
    Ok(())
}

pub fn needs_legend(figure: &Figure) -> bool {
    match figure {
        Figure::Chart(plot) => chart::has_rival_curves(plot),
        Figure::Stack(figures) | Figure::Tiles { tiles: figures, .. } => figures.iter().any(needs_legend),
        Figure::TextTable(_) | Figure::TableWithRanges { .. } | Figure::Map(_) => false,
    }
}

pub fn least_width(figure: &Figure) -> u32 {
    match figure {
        Figure::TextTable(cells) | Figure::TableWithRanges { table: cells, .. } => table::size(cells).width,
        Figure::Chart(_) | Figure::Map(_) => LEAST_PLOT_WIDTH,
        Figure::Stack(figures) | Figure::Tiles { tiles: figures, .. } => widest(figures),
    }
}

fn widest(figures: &[Figure]) -> u32 {
    figures.iter().map(least_width).max().unwrap_or(0)
}

fn tiles_across(tiles: &[Figure], width: u32) -> usize {
    ((width / (widest(tiles) + LINE)) as usize).clamp(1, tiles.len().max(1))
}

/// A tight fit is never the higher.
pub fn height(figure: &Figure, width: u32, fit: Fit) -> u32 {
    match figure {
        Figure::TextTable(cells) => table::size(cells).height,
        Figure::TableWithRanges { table, ranges } => {
            table::size(table).height + LINE / 2 + chart_height(ranges, width, fit)
        }
        Figure::Chart(plot) => chart_height(plot, width, fit),
        Figure::Map(cells) if fit == Fit::Tight => map::height(cells, width).min(2 * LEAST_PLOT_HEIGHT + BOTTOM_LABELS),
        Figure::Map(cells) => map::height(cells, width),
        Figure::Stack(figures) => figures.iter().map(|inner| height(inner, width, fit) + LINE / 2).sum(),
        Figure::Tiles { tiles, .. } => {
            let columns = tiles_across(tiles, width);
            let tallest = tiles.iter().map(|tile| height(tile, width / columns as u32, fit)).max().unwrap_or(0);
            tiles.len().div_ceil(columns) as u32 * (tallest + LINE) + legend_height(tiles, width)
        }
    }
}

fn chart_height(chart: &Chart, width: u32, fit: Fit) -> u32 {
    let plot = match &chart.y.scale {
        Scale::Names(names) if fit == Fit::Tight => names.len() as u32 * LINE,
        Scale::Names(names) => names.len() as u32 * LINE * 5 / 4,
        _ if fit == Fit::Tight => LEAST_PLOT_HEIGHT,
        _ if chart.size == ChartSize::Small => 330,
        Scale::Whole => 330,
        _ if chart.x.scale == Scale::Time && !chart.title.is_empty() => 400,
        _ if chart.x.scale == Scale::Whole => 290,
        _ => (width * 5 / 8).min(710),
    };
    chart::height_above(chart, width) + plot + BOTTOM_LABELS
}
