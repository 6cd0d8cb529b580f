//! Sharing an area out among figures.

use ratatui::layout::Rect;

use super::sizes::{height, is_elastic, least, ranges_height};
use super::{chart, map, table, tiles};
use crate::tui::draw::canvas::painter::{Painter, ShownCharts, after, take_top, width};
use crate::views::page::{Chart, Figure, TextTable};

const LEAST_RANGES_WIDTH: u16 = 18;

const LEAST_WIDTH_BESIDE_A_TABLE: u16 = 70;

/// A chart below a table only supports it, and must not take the eye from it.
const TALLEST_BELOW_A_TABLE: usize = 14;

/// Returns how many rows it took.
pub fn draw(painter: &mut Painter, figure: &Figure, area: Rect) -> u16 {
    let mut area = area.intersection(painter.buffer.area);
    area.height = area.height.min(height(figure, area.width));
    match figure {
        _ if area.is_empty() => {}
        Figure::TextTable(cells) => table::draw(painter, cells, area),
        Figure::Chart(plot) => chart::draw(painter, plot, area),
        Figure::Map(cells) => map::draw(painter, cells, area),
        Figure::TableWithRanges { table, ranges } => return draw_table_with_ranges(painter, table, ranges, area),
        Figure::Stack(figures) => return draw_stack(painter, figures, area),
        Figure::Tiles { tiles, front } => return tiles::draw(painter, tiles, *front, area, draw),
    }
    area.height
}

fn draw_table_with_ranges(painter: &mut Painter, table: &TextTable, ranges: &Chart, mut area: Rect) -> u16 {
    let size = table::size(table);
    let top = area.y;
    let spare_rows = area.height.saturating_sub(size.height);
    let beside = size.width.saturating_add(2);
    if spare_rows >= ranges_height(ranges) && !ranges.title.is_empty() {
        table::draw(painter, table, take_top(&mut area, size.height + u16::from(spare_rows > ranges_height(ranges))));
        chart::draw(painter, ranges, take_top(&mut area, ranges_height(ranges)));
    } else if after(area, beside).width >= LEAST_RANGES_WIDTH {
        let title_row = take_top(&mut area, u16::from(!ranges.title.is_empty()));
        painter.line(after(title_row, beside.min(title_row.width.saturating_sub(width(&ranges.title)))), &ranges.title);
        let rows = take_top(&mut area, size.height);
        table::draw(painter, table, Rect { width: size.width + 1, ..rows });
        chart::draw_beside_table(painter, ranges, table::visible_rows(table, rows.height), after(rows, beside));
    } else {
        table::draw(painter, table, take_top(&mut area, size.height));
    }
    area.y - top
}

fn draw_stack(painter: &mut Painter, figures: &[Figure], mut area: Rect) -> u16 {
    let mut heights = least_heights(figures, area);
    if heights.len() < figures.len() {
        if let [main @ Figure::Chart(_), Figure::TextTable(table)] = figures
            && area.width >= table::size(table).width.saturating_add(LEAST_WIDTH_BESIDE_A_TABLE)
        {
            return draw_beside(painter, main, table, area);
        }
        if figures.iter().all(|figure| matches!(figure, Figure::Chart(_))) {
            painter.shown_charts = Some(ShownCharts { shown: heights.len(), all: figures.len() });
        }
    }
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
        if !is_elastic(&figures[0], area.width) {
            heights[at] = heights[at].min(TALLEST_BELOW_A_TABLE);
        }
    }
    let top = area.y;
    for (position, (figure, height)) in figures.iter().zip(heights).enumerate() {
        take_top(&mut area, if position > 0 { gap as u16 } else { 0 });
        let room = Rect { height: height.min(area.height.into()) as u16, ..area };
        take_top(&mut area, draw(painter, figure, room));
    }
    area.y - top
}

/// For a table of many models, which names the markers of the chart and has no room below it.
fn draw_beside(painter: &mut Painter, chart: &Figure, table: &TextTable, area: Rect) -> u16 {
    let start = area.width - table::size(table).width;
    table::draw(painter, table, after(area, start));
    draw(painter, chart, Rect { width: start - 3, ..area })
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
