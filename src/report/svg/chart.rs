//! Charts. Axes do their own scaling, so plotters sees every plot as the unit square.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::text::{self, LINE, Lines};
use super::{Area, Drawing, colour};
use crate::views::page::{Axis, Chart, Ink, InkedText, Shape, marker};

/// From 0 to 1, with the ticks of an [`Axis`].
struct Ticked(Vec<(f64, String)>);

impl Ticked {
    fn new(axis: &Axis, count: u32) -> Self {
        Self(axis.ticks(count as usize).into_iter().map(|(value, label)| (axis.position(value), label)).collect())
    }
}

impl Ranged for Ticked {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, share: &f64, limits: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(share, limits)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.0.iter().map(|tick| tick.0).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        0.0..1.0
    }
}

impl ValueFormatter<f64> for Ticked {
    fn format_ext(&self, share: &f64) -> String {
        self.0.iter().find(|tick| tick.0 == *share).map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

/// The room for the labels of the axes, to the left and below.
pub const LABELS: (u32, u32) = (170, 90);

/// Draws the axes with their labels, and returns the area between them.
pub fn axes<'a>(area: &Area<'a>, x: &Axis, y: &Axis) -> Drawing<Area<'a>> {
    let (width, height) = area.dim_in_pixel();
    let (across, up) = (Ticked::new(x, width / 190), Ticked::new(y, (height / 80).min(9)));
    let gutter = up.0.iter().map(|tick| text::width(&tick.1) + 20).fold(LABELS.0, u32::max).min(width / 2);
    let mut context = ChartBuilder::on(area)
        .y_label_area_size(gutter)
        .x_label_area_size(LABELS.1)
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

/// Where a point of the data lies in the area between the axes.
pub fn pixel(plot: &Area, (x, y): (f64, f64)) -> (i32, i32) {
    let (width, height) = plot.dim_in_pixel();
    ((x * f64::from(width - 1)).round() as i32, ((1.0 - y) * f64::from(height - 1)).round() as i32)
}

/// How many models have a line in the chart.
pub fn curves(chart: &Chart) -> usize {
    chart.layers.iter().filter(|layer| matches!(layer, (Ink::Model(_), Shape::Line(_)))).count()
}

pub fn draw(area: &Area, chart: &Chart) -> Drawing {
    let title = Lines::new([chart.title.clone()], area.dim_in_pixel().0);
    title.draw(area)?;
    let above = title.height() + chart.strips.len() as u32 * LINE + LINE / 2;
    let plot = axes(&area.margin(above, 0, 0, 0), &chart.x, &chart.y)?;
    // Strips and names reach beyond the plot, which would cut them off.
    let origin = (plot.get_base_pixel().0 - area.get_base_pixel().0, above as i32);
    let at_shares = |shares: (f64, f64)| (origin.0 + pixel(&plot, shares).0, origin.1 + pixel(&plot, shares).1);
    let at = |&(x, y): &(f64, f64)| at_shares((chart.x.position(x), chart.y.position(y)));

    for (strip, row) in chart.strips.iter().zip(0..) {
        let y = (title.height() + row * LINE + LINE / 2) as i32;
        text::write(area, &InkedText::from(strip.label), (origin.0 - 16, y), HPos::Right)?;
        let spans = strip
            .stretches
            .iter()
            .map(|stretch| (at(&(stretch.from, 0.0)).0, at(&(stretch.to, 0.0)).0 + 2, stretch.ink));
        for (from, to, ink) in
            spans.coalesce(|a, b| if a.2 == b.2 && b.0 <= a.1 { Ok((a.0, b.1, a.2)) } else { Err((a, b)) })
        {
            area.draw(&Rectangle::new([(from, y - 14), (to, y + 14)], colour(ink).filled()))?;
            if let (Ink::Model(model), 24..) = (ink, to - from) {
                text::write(area, &InkedText::from(marker(model).to_string()), (from.midpoint(to), y), HPos::Center)?;
            }
        }
    }
    let mut names: Vec<(i32, i32)> = Vec::new();
    let mut badges: Vec<(Ink, (i32, i32))> = Vec::new();
    for (turn, (ink, shape)) in chart.layers.iter().enumerate() {
        let paint = colour(*ink);
        match shape {
            Shape::Line(points) => {
                for run in points.split(|point| point.0.is_nan() || point.1.is_nan()).filter(|run| !run.is_empty()) {
                    let thickness = if run.len() > 1000 { 2 } else { 4 };
                    area.draw(&PathElement::new(
                        run.iter().map(at).dedup().collect_vec(),
                        paint.stroke_width(thickness),
                    ))?;
                }
                let share = 0.4 + 0.45 * turn as f64 / chart.layers.len() as f64;
                let marked = points.iter().find(|point| chart.x.position(point.0) >= share && !point.1.is_nan());
                badges.extend(marked.filter(|_| curves(chart) > 1).map(|point| (*ink, at(point))));
            }
            Shape::Guide(points) if matches!(ink, Ink::Model(_)) => {
                area.draw(&PathElement::new(points.iter().map(at).collect_vec(), paint.stroke_width(5)))?
            }
            Shape::Guide(points) => {
                area.draw(&DashedPathElement::new(points.iter().map(at).collect_vec(), 4, 8, paint.stroke_width(2)))?
            }
            Shape::Dots(points) => {
                points.iter().map(at).dedup().try_for_each(|at| area.draw(&Circle::new(at, 3, paint.filled())))?
            }
            Shape::Band(outline) => {
                let side = |side: usize| outline.iter().map(move |(x, ends)| at(&(*x, ends[side])));
                area.draw(&Polygon::new(side(0).chain(side(1).rev()).dedup().collect_vec(), paint.mix(0.22).filled()))?;
            }
            Shape::Bars(bars) => {
                for ([from, to], height) in bars {
                    area.draw(&Rectangle::new(
                        [at(&(*from, height.max(0.0))), at(&(*to, height.min(0.0)))],
                        paint.filled(),
                    ))?;
                }
            }
            Shape::Histogram(heights) => {
                let edge = |bar: usize| bar as f64 / heights.len() as f64;
                for (bar, &height) in heights.iter().enumerate() {
                    area.draw(&Rectangle::new(
                        [at_shares((edge(bar) + 0.003, 0.15 * height)), at_shares((edge(bar + 1), 0.0))],
                        paint.mix(0.3).filled(),
                    ))?;
                }
            }
            Shape::Point(point, name) => {
                let (x, mut y) = at(point);
                badges.push((*ink, (x, y)));
                while names.iter().any(|other| (other.0 - x).abs() < 200 && (other.1 - y).abs() < 30)
                    && *ink != Ink::Faint
                {
                    y += 30;
                }
                names.extend((*ink != Ink::Faint).then_some((x, y)));
                let (x, side) =
                    if chart.x.position(point.0) > 0.8 { (x - 24, HPos::Right) } else { (x + 24, HPos::Left) };
                text::write(area, &InkedText::new(name, *ink), (x, y.max(origin.1 + 16)), side)?;
            }
        }
    }
    badges.into_iter().try_for_each(|(ink, at)| badge(area, ink, at))
}

/// A model's marker in a ring, which tells it from the others in black and white too.
fn badge(area: &Area, ink: Ink, at: (i32, i32)) -> Drawing {
    let Ink::Model(model) = ink else { return Ok(()) };
    area.draw(&Circle::new(at, 16, WHITE.filled()))?;
    area.draw(&Circle::new(at, 16, colour(ink).stroke_width(3)))?;
    text::write(area, &InkedText::new(marker(model).to_string(), ink), (at.0, at.1 + 1), HPos::Center)
}
