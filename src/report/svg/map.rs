//! Maps, with a frame around each cell that had an earthquake.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;
use plotters::style::{BLACK, Color, RGBColor, ShapeStyle};

use super::axes::{self, BOTTOM_LABELS, LEFT_LABELS};
use super::canvas::{self, Area, Drawing, Pixel, PixelSize};
use super::text::{self, LINE, WrappedText};
use crate::views::page::{Axis, Map, Point, Scale};

const LEGEND: u32 = 290;

/// The size of the map itself, in true proportions.
fn plot_size(map: &Map, width: u32) -> PixelSize {
    let across = map.extent.width() * map.squeeze();
    let up = map.extent.height();
    let scale = (f64::from(width - LEFT_LABELS - LINE - LEGEND) / across).min(1200.0 / up);
    PixelSize { width: ((across * scale) as u32).max(2), height: ((up * scale) as u32).max(2) }
}

pub fn height(map: &Map, width: u32) -> u32 {
    (plot_size(map, width).height + BOTTOM_LABELS).max(10 * LINE) + LINE
}

pub fn draw(area: &Area, map: &Map) -> Drawing {
    let size = plot_size(map, PixelSize::of(area).width);
    WrappedText::new([map.title.clone()], u32::MAX).draw(&area.margin(0, 0, LEFT_LABELS, 0))?;
    let (left, legend) = canvas::below(area, LINE).split_horizontally(LEFT_LABELS + size.width + LINE);
    let (framed, _) = left.split_vertically(size.height + BOTTOM_LABELS);
    let x = Axis::spanning("longitude", Scale::Linear, [map.extent.west, map.extent.east]);
    let y = Axis::spanning("latitude", Scale::Linear, [map.extent.south, map.extent.north]);
    let plot = axes::draw(&framed, &x, &y)?;

    let cells = cell_boxes(map, &x, &y, PixelSize::of(&plot));
    for joined in join_neighbours(&cells) {
        // One unit of overlap hides the seams that a renderer's smoothing leaves.
        canvas::rectangle(&plot, joined.upper_left, joined.lower_right.moved(1, 1), fill(map, joined.class))?;
    }
    let frame = BLACK.stroke_width(if size.width > 800 { 2 } else { 1 });
    for unit in map.observed.iter().positions(|&observed| observed > 0.0) {
        canvas::rectangle(&plot, cells[unit].upper_left, cells[unit].lower_right, frame)?;
    }
    draw_legend(&legend, map, frame)
}

/// The pixels of one or more cells, and their class on the ramp.
#[derive(Clone, Copy)]
struct CellBox {
    upper_left: Pixel,
    lower_right: Pixel,
    class: usize,
}

impl CellBox {
    fn stands_on(&self, other: &Self) -> bool {
        self.upper_left.x == other.upper_left.x
            && self.lower_right.x == other.lower_right.x
            && self.lower_right.y == other.upper_left.y
    }
}

fn cell_boxes(map: &Map, x: &Axis, y: &Axis, plot: PixelSize) -> Vec<CellBox> {
    let mut boxes = Vec::new();
    for (cell, &value) in map.cells.iter().zip(map.values.iter()) {
        let turn = map.extent.unwrap(cell.lon) - cell.lon;
        boxes.push(CellBox {
            upper_left: axes::pixel(plot, Point::new(x.position(cell.west + turn), y.position(cell.north))),
            lower_right: axes::pixel(plot, Point::new(x.position(cell.east + turn), y.position(cell.south))),
            class: map.ramp.class(value),
        });
    }
    boxes
}

/// Cells of one class that stand on each other become one rectangle, which keeps the file small.
fn join_neighbours(cells: &[CellBox]) -> Vec<CellBox> {
    let mut joined: Vec<CellBox> = Vec::new();
    for cell in cells {
        match joined.last_mut() {
            Some(last) if cell.class == last.class && cell.stands_on(last) => last.upper_left = cell.upper_left,
            _ => joined.push(*cell),
        }
    }
    joined
}

fn fill(map: &Map, class: usize) -> ShapeStyle {
    let [red, green, blue] = map.ramp.colour(class);
    RGBColor(red, green, blue).filled()
}

/// The highest class comes first.
fn draw_legend(area: &Area, map: &Map, earthquake_frame: ShapeStyle) -> Drawing {
    let labels = map.ramp.labels();
    for (row, class) in (0..labels.len()).rev().enumerate() {
        draw_legend_row(area, row, fill(map, class), &labels[class])?;
    }
    if !map.observed.is_empty() {
        draw_legend_row(area, labels.len(), earthquake_frame, "earthquake")?;
    }
    Ok(())
}

fn draw_legend_row(area: &Area, row: usize, style: ShapeStyle, label: &str) -> Drawing {
    let y = text::middle_of_line(row);
    canvas::rectangle(area, Pixel::new(0, y - 15), Pixel::new(30, y + 15), style)?;
    text::write(area, &label.into(), Pixel::new(42, y), HPos::Left)
}
