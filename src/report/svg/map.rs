//! Maps, with their coastlines, earthquakes and legend.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;
use plotters::style::{BLACK, Color, RGBColor, ShapeStyle};

use super::axes::{self, BOTTOM_LABELS, LEFT_LABELS};
use super::canvas::{self, Area, Drawing, Pixel, PixelSize};
use super::text::{self, LINE, WrappedText};
use crate::views::page::{Axis, Ink, InkedText, Map, Point, QuakeSize, Scale, coastlines};

const CREDIT: &str = "Coastlines: Natural Earth";
const USUAL_HEIGHT: u32 = 1200;

/// The size of the map itself, in true proportions and within this room.
fn plot_size(map: &Map, width: u32, most_height: u32) -> PixelSize {
    let across = map.extent.width() * map.squeeze();
    let up = map.extent.height();
    let scale = (f64::from(width - LEFT_LABELS - LINE) / across).min(f64::from(most_height) / up);
    PixelSize { width: ((across * scale) as u32).max(2), height: ((up * scale) as u32).max(2) }
}

pub fn height(map: &Map, width: u32) -> u32 {
    plot_size(map, width, USUAL_HEIGHT).height + BOTTOM_LABELS + LINE
}

/// In a narrow picture the credit gets a line of its own.
fn has_room_for_credit(map: &Map, width: u32) -> bool {
    let marks: u32 = map.quakes.legend().map(|(_, label)| text::width(label) + 3 * LINE).sum();
    LEFT_LABELS + marks + text::width(CREDIT) <= width
}

pub fn legend_height(map: &Map, width: u32) -> u32 {
    (4 + u32::from(!has_room_for_credit(map, width))) * LINE + LINE / 2
}

pub fn draw(area: &Area, map: &Map) -> Drawing {
    let room = PixelSize::of(area);
    let size = plot_size(map, room.width, room.height.saturating_sub(BOTTOM_LABELS + LINE));
    WrappedText::new([map.title.clone()], u32::MAX).draw(&area.margin(0, 0, LEFT_LABELS, 0))?;
    let (left, _) = canvas::below(area, LINE).split_horizontally(LEFT_LABELS + size.width + LINE);
    let (framed, _) = left.split_vertically(size.height + BOTTOM_LABELS);
    let x = Axis::spanning("longitude", Scale::Longitude, [map.extent.west, map.extent.east]);
    let y = Axis::spanning("latitude", Scale::Linear, [map.extent.south, map.extent.north]);
    let plot = axes::draw(&framed, &x, &y)?;

    let cells = cell_boxes(map, &x, &y, PixelSize::of(&plot));
    for joined in join_neighbours(&cells) {
        // One unit of overlap hides the seams that a renderer's smoothing leaves.
        canvas::rectangle(&plot, joined.upper_left, joined.lower_right.moved(1, 1), fill(map, joined.class))?;
    }
    draw_coast(&plot, map)?;
    // On the whole area, since the plot would push a ring at its edge inwards.
    let corner = canvas::corner_within(&plot, area);
    for mark in map.quakes.marks.iter() {
        let shares = Point::new(x.position(map.extent.unwrap(mark.place.lon)), y.position(mark.place.lat));
        draw_earthquake(area, axes::pixel(PixelSize::of(&plot), shares).moved(corner.x, corner.y), mark.size)?;
    }
    Ok(())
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

fn draw_coast(plot: &Area, map: &Map) -> Drawing {
    let size = PixelSize::of(plot);
    for line in coastlines(map.extent, f64::from(size.height) / 2.0) {
        let pixels = line.into_iter().map(|shares| axes::pixel(size, shares)).dedup();
        canvas::path(plot, pixels, RGBColor(0x50, 0x50, 0x50).stroke_width(2))?;
    }
    Ok(())
}

/// Rings, through which the colour of the cell shows.
fn draw_earthquake(area: &Area, at: Pixel, size: QuakeSize) -> Drawing {
    match size {
        QuakeSize::Small => canvas::circle(area, at, 5, BLACK.stroke_width(1)),
        QuakeSize::Large => canvas::circle(area, at, 16, BLACK.stroke_width(3)),
    }
}

/// A colour bar with the bounds between its classes, and below it the marks of earthquakes.
pub fn draw_legend(area: &Area, map: &Map) -> Drawing {
    const WIDEST_CLASS: u32 = 130;
    let width = PixelSize::of(area).width;
    let classes = map.ramp.class_count() as u32;
    let left = LEFT_LABELS.min(width.saturating_sub(classes * WIDEST_CLASS) / 2) as i32;
    let class_width = WIDEST_CLASS.min(width / classes) as i32;
    text::write(area, &map.meaning.to_string().into(), Pixel::new(left, text::middle_of_line(0)), HPos::Left)?;
    let area = &canvas::below(area, LINE);
    for class in 0..map.ramp.class_count() {
        let corner = Pixel::new(left + class as i32 * class_width, 4);
        canvas::rectangle(area, corner, corner.moved(class_width, 32), fill(map, class))?;
    }
    let labels = map.ramp.bound_labels();
    let widest = labels.iter().map(|label| text::width(label)).max().unwrap_or(0);
    for (bound, label) in (1..).zip(labels).step_by((widest + 8).div_ceil(class_width.max(1) as u32) as usize) {
        text::write(
            area,
            &label.into(),
            Pixel::new(left + bound * class_width, text::middle_of_line(1)),
            HPos::Center,
        )?;
    }
    let mut at = Pixel::new(left + 16, text::middle_of_line(2) + 8);
    for (size, label) in map.quakes.legend() {
        draw_earthquake(area, at, size)?;
        text::write(area, &label.into(), at.moved(28, 0), HPos::Left)?;
        at.x += (text::width(label) + 3 * LINE) as i32;
    }
    let at = if has_room_for_credit(map, width) { at.moved(-16, 0) } else { Pixel::new(left, at.y + LINE as i32) };
    text::write(area, &InkedText::new(CREDIT, Ink::Faint), at, HPos::Left)
}
