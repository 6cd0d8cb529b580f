//! Maps, with a frame around each cell that had an earthquake.

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::chart::{LABELS, axes, pixel};
use super::text::{self, LINE, Lines};
use super::{Area, Drawing};
use crate::views::page::{Axis, InkedText, Map, Scale};

const LEGEND: u32 = 290;

/// The size of the map itself, in true proportions.
fn plot_size(map: &Map, width: u32) -> (u32, u32) {
    let (across, up) = (map.extent.width() * map.squeeze(), map.extent.height());
    let scale = (f64::from(width - LABELS.0 - LINE - LEGEND) / across).min(1200.0 / up);
    (((across * scale) as u32).max(2), ((up * scale) as u32).max(2))
}

pub fn height(map: &Map, width: u32) -> u32 {
    (plot_size(map, width).1 + LABELS.1).max(10 * LINE) + LINE
}

pub fn draw(area: &Area, map: &Map) -> Drawing {
    let (width, height) = plot_size(map, area.dim_in_pixel().0);
    Lines::new([map.title.clone()], u32::MAX).draw(&area.margin(0, 0, LABELS.0, 0))?;
    let (left, legend) = area.margin(LINE, 0, 0, 0).split_horizontally(LABELS.0 + width + LINE);
    let x = Axis::spanning("longitude", Scale::Linear, [map.extent.west, map.extent.east]);
    let y = Axis::spanning("latitude", Scale::Linear, [map.extent.south, map.extent.north]);
    let plot = axes(&left.split_vertically(height + LABELS.1).0, &x, &y)?;

    let fill = |class: usize| {
        let [red, green, blue] = map.ramp.colour(class);
        RGBColor(red, green, blue).filled()
    };
    let corners = |unit: usize| {
        let cell = map.cells[unit];
        let turn = map.extent.unwrap(cell.lon) - cell.lon;
        [(cell.west, cell.north), (cell.east, cell.south)]
            .map(|(lon, lat)| pixel(&plot, (x.position(lon + turn), y.position(lat))))
    };
    // Neighbours of one class become one rectangle, which keeps the file small.
    let patches = (0..map.cells.len()).map(|unit| (corners(unit), map.ramp.class(map.values[unit]))).coalesce(
        |(a, class), (b, next)| {
            let is_above = (b[0].0, b[1].0, b[1].1) == (a[0].0, a[1].0, a[0].1);
            if class == next && is_above { Ok(([b[0], a[1]], class)) } else { Err(((a, class), (b, next))) }
        },
    );
    for ([upper, lower], class) in patches {
        // One unit of overlap hides the seams that a renderer's smoothing leaves.
        plot.draw(&Rectangle::new([upper, (lower.0 + 1, lower.1 + 1)], fill(class)))?;
    }
    let frame = BLACK.stroke_width(if width > 800 { 2 } else { 1 });
    for unit in map.observed.iter().positions(|&observed| observed > 0.0) {
        plot.draw(&Rectangle::new(corners(unit), frame))?;
    }

    let classes = map.ramp.labels().into_iter().enumerate().rev().map(|(class, label)| (fill(class), label));
    let mark = (!map.observed.is_empty()).then(|| (frame, "earthquake".to_owned()));
    classes.chain(mark).zip(0..).try_for_each(|((style, label), row)| {
        let y = row * LINE as i32 + LINE as i32 / 2;
        legend.draw(&Rectangle::new([(0, y - 15), (30, y + 15)], style))?;
        text::write(&legend, &InkedText::from(label), (42, y), HPos::Left)
    })
}
