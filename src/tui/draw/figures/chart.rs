//! What surrounds a chart's plot: its heading, strips, axes and cursor.

use std::collections::BTreeMap;
use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::curves;
use super::plot::{EIGHTHS, Plot};
use crate::tui::draw::canvas::painter::{Painter, after, columns, shortened, take_bottom, take_top};
use crate::views::page::{
    Axis, Chart, ChartShape, ChartSize, Ink, InkedText, Phrase, Scale, Strip, Tick, marker, phrase,
};

/// The least room for the labels of the y axis. Charts in a stack share it, and so line up.
const GUTTER: u16 = 7;

pub fn draw(painter: &mut Painter, chart: &Chart, mut area: Rect) {
    let has_label = area.height >= 10 && !matches!(chart.y.scale, Scale::Names(_)) && !chart.x.label.is_empty();
    let histogram = histogram(chart);
    let has_strips = chart.size == ChartSize::Full || area.height >= 12;
    draw_heading(painter, chart, take_top(&mut area, 1));
    let label_row = take_bottom(&mut area, u16::from(has_label));
    // In a row of its own, since a character cannot hold both a bar and a curve.
    let histogram_row = take_top(&mut area, u16::from(histogram.is_some()));
    let strip_rows = take_top(&mut area, if has_strips { chart.strips.len() as u16 } else { 0 });
    let axis_row = take_bottom(&mut area, 1);

    let ticks = chart.y.ticks(usize::from(area.height / 2).clamp(3, 8));
    let gutter = ticks.iter().map(|tick| columns(&tick.label)).fold(GUTTER, u16::max).min(area.width / 3);
    let plot = Plot { chart, area: after(area, gutter + 1) };
    if plot.area.is_empty() {
        return;
    }
    draw_y_axis(painter, &plot, &ticks, Rect { width: gutter, ..area });
    painter.mark(Position::new(plot.area.x - 1, axis_row.y), '└', Ink::Faint);
    draw_x_axis(painter, &plot, axis_row);
    write_label(painter, label_row, &footing(chart));
    for (row, strip) in strip_rows.rows().zip(&chart.strips) {
        write_label(painter, Rect { width: gutter, ..row }, strip.label);
        draw_strip(painter, &plot, strip, row.y);
    }
    if let Some(heights) = histogram {
        write_label(painter, Rect { width: gutter, ..histogram_row }, "cases");
        draw_histogram(painter, &plot, heights, histogram_row.y);
    }
    plot.draw(painter);
    draw_cursor(painter, &plot, axis_row);
}

/// A chart of ranges, level with some `rows` of a table that names them. Its axis stands in the table's header.
pub fn draw_beside_table(painter: &mut Painter, chart: &Chart, rows: Range<usize>, mut area: Rect) {
    let axis_row = take_top(&mut area, 1);
    let levels = chart.y.high - rows.end as f64..chart.y.high - rows.start as f64;
    let mut visible = Chart { y: Axis::spanning("", Scale::Linear, [levels.start, levels.end]), ..chart.clone() };
    visible.layers.retain(|layer| match &layer.shape {
        ChartShape::Guide(line) if layer.ink.is_model() => levels.contains(&line[0].y),
        ChartShape::NamedPoint { at, .. } => levels.contains(&at.y),
        _ => true,
    });
    let plot = Plot { chart: &visible, area: take_top(&mut area, rows.len() as u16) };
    if !plot.area.is_empty() {
        draw_x_axis(painter, &plot, axis_row);
        plot.draw(painter);
    }
}

fn draw_heading(painter: &mut Painter, chart: &Chart, row: Rect) {
    let written = painter.line(row, &heading(chart));
    let rest = after(row, written.width + 2);
    painter.flush_right(rest, &curves::key(chart, painter.theme.glyphs, rest.width));
}

fn heading(chart: &Chart) -> Phrase {
    if chart.title.is_empty() { phrase![InkedText::new(&chart.y.label, Ink::Faint)] } else { chart.title.clone() }
}

/// The label of the x axis, and of the y axis if a title took its place.
fn footing(chart: &Chart) -> String {
    if chart.title.is_empty() || chart.y.label.is_empty() {
        chart.x.label.clone()
    } else {
        format!("{} by {}", chart.y.label, chart.x.label)
    }
}

fn histogram(chart: &Chart) -> Option<&[f64]> {
    for layer in &chart.layers {
        if let ChartShape::Histogram(heights) = &layer.shape {
            return Some(heights);
        }
    }
    None
}

fn write_label(painter: &mut Painter, area: Rect, label: &str) {
    painter.flush_right(area, &phrase![InkedText::new(label, Ink::Faint)]);
}

fn draw_y_axis(painter: &mut Painter, plot: &Plot, ticks: &[Tick], gutter: Rect) {
    let x = plot.area.x - 1;
    for row in plot.area.rows() {
        painter.mark(Position::new(x, row.y), '│', Ink::Faint);
    }
    for tick in ticks {
        let y = plot.row(tick.value);
        // Padded, so that it wipes out an earlier label on the same row.
        let label = format!("{:>1$}", shortened(&tick.label, gutter.width), gutter.width.into());
        write_label(painter, Rect { y, height: 1, ..gutter }, &label);
        painter.mark(Position::new(x, y), '┤', Ink::Faint);
    }
}

/// Labels stand in the line itself, centred on their values, to leave a row more for the plot.
fn draw_x_axis(painter: &mut Painter, plot: &Plot, row: Rect) {
    let axis = &plot.chart.x;
    for column in plot.area.columns() {
        painter.mark(Position::new(column.x, row.y), '─', Ink::Faint);
    }
    let spacing = if axis.scale == Scale::Time { 12 } else { 8 };
    let mut free = plot.area.x;
    for tick in axis.ticks(usize::from(plot.area.width / spacing).min(16)) {
        // Without the blanks, the line would read as a minus sign.
        let label = format!(" {} ", tick.label);
        let last = plot.area.right().saturating_sub(columns(&label) - 1);
        let x = plot.column(tick.value).saturating_sub(columns(&label) / 2).min(last).max(plot.area.x);
        if x >= free {
            free = painter.text(after(row, x - row.x), &label, Ink::Plain).right();
        }
    }
}

/// A stretch of one model begins with its marker, and goes on as a line.
fn draw_strip(painter: &mut Painter, plot: &Plot, strip: &Strip, y: u16) {
    let mut inks = BTreeMap::new();
    for segment in &strip.segments {
        inks.extend((plot.column(segment.from)..=plot.column(segment.to)).map(|x| (x, segment.ink)));
    }
    for (&x, &ink) in &inks {
        let at = Position::new(x, y);
        if let Ink::Model(model) = ink {
            let symbol = if inks.get(&(x - 1)) == Some(&ink) { '─' } else { marker(model) };
            painter.put(at, symbol, painter.theme.ink(ink).add_modifier(Modifier::REVERSED));
        } else {
            painter.mark(at, '*', ink);
        }
    }
}

fn draw_histogram(painter: &mut Painter, plot: &Plot, heights: &[f64], y: u16) {
    for x in 0..plot.area.width {
        let height = heights[usize::from(x) * heights.len() / usize::from(plot.area.width)];
        painter.mark(Position::new(plot.area.x + x, y), EIGHTHS[(8.0 * height).ceil() as usize], Ink::Faint);
    }
}

/// The cursor and the anchor pass behind the shapes. The range between them is marked on the axis.
fn draw_cursor(painter: &mut Painter, plot: &Plot, axis_row: Rect) {
    let anchor = plot.chart.anchor.map(|x| plot.column(x));
    let cursor = plot.chart.cursor.map(|x| plot.column(x));
    for x in anchor.into_iter().chain(cursor) {
        for at in (Rect { x, width: 1, ..plot.area }).positions() {
            if painter.is_blank(at) {
                painter.mark(at, '│', Ink::Accent);
            }
        }
    }
    if let Some(anchor) = anchor
        && let Some(cursor) = cursor
    {
        let range = Rect::new(anchor.min(cursor), axis_row.y, anchor.abs_diff(cursor) + 1, 1);
        painter.emphasise(range, Modifier::REVERSED);
    }
}
