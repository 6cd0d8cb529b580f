//! The frame of a chart or map. Axes do their own scaling, so plotters sees every plot as the unit square.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::canvas::{Area, Drawing, Pixel, PixelSize, colour};
use super::text::{self, LINE};
use crate::views::page::{Axis, Ink, Point, Tick};

/// The least room for the labels of the y axis.
pub const LEFT_LABELS: u32 = 170;
/// The room for the labels of the x axis.
pub const BOTTOM_LABELS: u32 = 90;

/// Draws the axes with their labels, and returns the area between them.
pub fn draw<'a>(area: &Area<'a>, x: &Axis, y: &Axis) -> Drawing<Area<'a>> {
    let size = PixelSize::of(area);
    let across = UnitAxis::new(x, size.width / 190);
    let up = UnitAxis::new(y, (size.height / 80).min(9));
    let gutter = up.ticks.iter().map(|tick| text::width(&tick.label) + 20).fold(LEFT_LABELS, u32::max);
    let mut context = ChartBuilder::on(area)
        .y_label_area_size(gutter.min(size.width / 2))
        .x_label_area_size(BOTTOM_LABELS)
        .margin_right(LINE)
        .build_cartesian_2d(across, up)?;
    context
        .configure_mesh()
        .bold_line_style(RGBColor(0xE8, 0xE8, 0xE8).stroke_width(2))
        .axis_style(colour(Ink::Plain).stroke_width(2))
        .set_all_tick_mark_size(8)
        .label_style(text::font(Ink::Plain))
        .x_desc(&x.label)
        .y_desc(&y.label)
        .draw()?;
    Ok(context.plotting_area().strip_coord_spec())
}

/// The pixel of a plot at these shares of its axes.
pub fn pixel(plot: PixelSize, shares: Point) -> Pixel {
    let x = shares.x * f64::from(plot.width - 1);
    let y = (1.0 - shares.y) * f64::from(plot.height - 1);
    Pixel::new(x.round() as i32, y.round() as i32)
}

/// From 0 to 1, with the ticks of an [`Axis`] at their positions.
struct UnitAxis {
    ticks: Vec<Tick>,
}

impl UnitAxis {
    fn new(axis: &Axis, count: u32) -> Self {
        let mut ticks = axis.ticks(count as usize);
        for tick in &mut ticks {
            tick.value = axis.position(tick.value);
        }
        Self { ticks }
    }
}

impl Ranged for UnitAxis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, share: &f64, limits: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(share, limits)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        // There is no fine grid between the ticks.
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        self.ticks.iter().map(|tick| tick.value).collect()
    }

    fn range(&self) -> Range<f64> {
        0.0..1.0
    }
}

impl ValueFormatter<f64> for UnitAxis {
    fn format_ext(&self, share: &f64) -> String {
        self.ticks.iter().find(|tick| tick.value == *share).map(|tick| tick.label.clone()).unwrap_or_default()
    }
}
