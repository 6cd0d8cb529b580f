//! Charts: a title, strips, and the shapes between the axes.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, ShapeStyle, WHITE};

use super::axes;
use super::canvas::{self, Area, Drawing, Pixel, PixelSize, colour};
use super::text::{self, LINE, WrappedText};
use crate::views::page::{
    BandSection, Bar, Chart, ChartShape, Curve, CurveRole, Ink, InkedText, Layer, Point, Scale, Strip, marker,
};

/// With more curves than this, only those that are forward carry a badge.
const MOST_BADGES: usize = 8;

/// Whether several models have a line in the chart, which then need telling apart.
pub fn has_rival_curves(chart: &Chart) -> bool {
    let lines = chart.layers.iter().filter(|layer| layer.ink.is_model() && matches!(layer.shape, ChartShape::Line(_)));
    lines.count() + chart.curves().count() > 1
}

/// The room for its title and its strips.
pub fn height_above(chart: &Chart, width: u32) -> u32 {
    WrappedText::new([chart.title.clone()], width).height() + chart.strips.len() as u32 * LINE + LINE / 2
}

pub fn draw(area: &Area, chart: &Chart) -> Drawing {
    let title = WrappedText::new([chart.title.clone()], PixelSize::of(area).width);
    title.draw(area)?;
    let above = height_above(chart, PixelSize::of(area).width);
    let plot = axes::draw(&canvas::below(area, above), &chart.x, &chart.y)?;
    let mut picture = ChartPicture {
        chart,
        area,
        plot_corner: canvas::corner_within(&plot, area),
        plot_size: PixelSize::of(&plot),
        names: Vec::new(),
        badges: Vec::new(),
    };
    for (row, strip) in chart.strips.iter().enumerate() {
        picture.strip(strip, title.height() as i32 + text::middle_of_line(row))?;
    }
    for (turn, layer) in chart.layers.iter().enumerate() {
        picture.layer(layer, turn)?;
    }
    for badge in &picture.badges {
        badge.draw(area)?;
    }
    Ok(())
}

/// A chart that is being drawn.
struct ChartPicture<'a, 'svg> {
    chart: &'a Chart,
    /// The whole chart's, since strips and names reach beyond the plot, which would cut them off.
    area: &'a Area<'svg>,
    plot_corner: Pixel,
    plot_size: PixelSize,
    /// Where the names of points stand so far.
    names: Vec<Pixel>,
    /// They are drawn last, so that no line crosses them.
    badges: Vec<Badge>,
}

/// Pixels of a strip in one ink.
struct InkRun {
    start: i32,
    end: i32,
    ink: Ink,
}

impl ChartPicture<'_, '_> {
    fn pixel_at_shares(&self, shares: Point) -> Pixel {
        axes::pixel(self.plot_size, shares).moved(self.plot_corner.x, self.plot_corner.y)
    }

    fn pixel(&self, point: Point) -> Pixel {
        self.pixel_at_shares(self.chart.shares(point))
    }

    fn pixels(&self, points: &[Point]) -> Vec<Pixel> {
        points.iter().map(|&point| self.pixel(point)).collect()
    }

    /// Segments of one ink that touch are joined.
    fn runs(&self, strip: &Strip) -> Vec<InkRun> {
        let mut runs: Vec<InkRun> = Vec::new();
        for segment in &strip.segments {
            let start = self.pixel(Point::new(segment.from, 0.0)).x;
            let end = self.pixel(Point::new(segment.to, 0.0)).x + 2;
            match runs.last_mut() {
                Some(run) if segment.ink == run.ink && start <= run.end => run.end = end,
                _ => runs.push(InkRun { start, end, ink: segment.ink }),
            }
        }
        runs
    }

    fn strip(&self, strip: &Strip, y: i32) -> Drawing {
        text::write(self.area, &strip.label.into(), Pixel::new(self.plot_corner.x - 16, y), HPos::Right)?;
        for InkRun { start, end, ink } in self.runs(strip) {
            canvas::rectangle(self.area, Pixel::new(start, y - 14), Pixel::new(end, y + 14), colour(ink).filled())?;
            if let Ink::Model(model) = ink
                && end - start >= 24
            {
                let middle = Pixel::new(start.midpoint(end), y);
                text::write(self.area, &marker(model).to_string().into(), middle, HPos::Center)?;
            }
        }
        Ok(())
    }

    /// `turn` is the layer's position in the chart.
    fn layer(&mut self, layer: &Layer, turn: usize) -> Drawing {
        let ink = layer.ink;
        match &layer.shape {
            // A link between points must not strike out their names.
            ChartShape::Line(points) if ink == Ink::Plain => {
                self.line(points, ink, colour(ink).mix(0.35).stroke_width(3))
            }
            ChartShape::Line(points) => {
                self.add_badge_to_curve(points, ink, turn);
                self.line(points, ink, colour(ink).stroke_width(4))
            }
            ChartShape::Curve(curve) => self.curve(curve, ink, turn),
            ChartShape::Guide(points) => self.guide(points, ink),
            ChartShape::Dots(points) => self.dots(points, ink),
            ChartShape::Band(sections) => self.band(sections, ink),
            ChartShape::Bars(bars) => self.bars(bars, ink),
            ChartShape::Histogram(heights) => self.histogram(heights, ink),
            ChartShape::NamedPoint { at, name } => self.named_point(*at, name, ink),
        }
    }

    /// A curve that recedes is thin and pale, which also holds in black and white.
    fn curve(&mut self, curve: &Curve, ink: Ink, turn: usize) -> Drawing {
        if curve.role != CurveRole::Other || self.chart.curves().count() <= MOST_BADGES {
            self.add_badge_to_curve(&curve.points, ink, turn);
        }
        let style = match curve.role {
            CurveRole::Front => colour(ink).stroke_width(6),
            CurveRole::Reference => colour(ink).stroke_width(4),
            CurveRole::Other => colour(ink).mix(0.4).stroke_width(2),
        };
        self.line(&curve.points, ink, style)
    }

    fn line(&self, points: &[Point], ink: Ink, style: ShapeStyle) -> Drawing {
        let pattern = if has_rival_curves(self.chart) { ink } else { Ink::Plain };
        for unbroken in points.split(|point| point.is_gap()).filter(|unbroken| !unbroken.is_empty()) {
            let thickness = if unbroken.len() > 1000 { style.stroke_width * 3 / 4 } else { style.stroke_width };
            canvas::patterned_path(
                self.area,
                self.pixels(unbroken).into_iter().dedup(),
                pattern,
                style.stroke_width(thickness),
            )?;
        }
        Ok(())
    }

    /// Each curve has its badge a little further right, so that they do not cover each other.
    fn add_badge_to_curve(&mut self, points: &[Point], ink: Ink, turn: usize) {
        let share = 0.4 + 0.45 * turn as f64 / self.chart.layers.len() as f64;
        if has_rival_curves(self.chart)
            && let Ink::Model(model) = ink
            && let Some(&point) = points.iter().find(|point| self.chart.x.position(point.x) >= share && !point.is_gap())
        {
            self.badges.push(Badge { model, at: self.pixel(point) });
        }
    }

    fn guide(&self, points: &[Point], ink: Ink) -> Drawing {
        if ink.is_model() {
            canvas::path(self.area, self.pixels(points), colour(ink).stroke_width(5))
        } else {
            canvas::dashed_path(self.area, self.pixels(points), colour(ink).stroke_width(2))
        }
    }

    fn dots(&self, points: &[Point], ink: Ink) -> Drawing {
        for centre in self.pixels(points).into_iter().dedup() {
            canvas::circle(self.area, centre, 3, colour(ink).filled())?;
        }
        Ok(())
    }

    fn band(&self, sections: &[BandSection], ink: Ink) -> Drawing {
        let bottom = sections.iter().map(BandSection::bottom);
        let top = sections.iter().map(BandSection::top);
        let outline = bottom.chain(top.rev()).map(|point| self.pixel(point));
        canvas::polygon(self.area, outline.dedup(), colour(ink).mix(0.22).filled())
    }

    fn bars(&self, bars: &[Bar], ink: Ink) -> Drawing {
        for bar in bars {
            let upper_left = self.pixel(Point::new(bar.from, bar.height.max(0.0)));
            let lower_right = self.pixel(Point::new(bar.to, bar.height.min(0.0)));
            canvas::rectangle(self.area, upper_left, lower_right, colour(ink).filled())?;
        }
        Ok(())
    }

    /// Low and pale, along the foot of the plot.
    fn histogram(&self, heights: &[f64], ink: Ink) -> Drawing {
        let bars = heights.len() as f64;
        for (bar, height) in heights.iter().enumerate() {
            let upper_left = self.pixel_at_shares(Point::new(bar as f64 / bars + 0.003, 0.15 * height));
            let lower_right = self.pixel_at_shares(Point::new((bar + 1) as f64 / bars, 0.0));
            canvas::rectangle(self.area, upper_left, lower_right, colour(ink).mix(0.3).filled())?;
        }
        Ok(())
    }

    fn named_point(&mut self, point: Point, name: &str, ink: Ink) -> Drawing {
        let mut at = self.pixel(point);
        if let Ink::Model(model) = ink {
            self.badges.push(Badge { model, at });
        }
        if ink != Ink::Faint {
            at = self.claim_room_for_name(at);
        }
        at.y = at.y.max(self.plot_corner.y + 16);
        if matches!(self.chart.y.scale, Scale::Names(_)) {
            // Above the row's line, which would strike it out.
            at.y -= 16;
        }
        let name = InkedText::new(name, ink);
        if self.chart.x.position(point.x) > 0.8 {
            text::write(self.area, &name, at.moved(-24, 0), HPos::Right)
        } else {
            text::write(self.area, &name, at.moved(24, 0), HPos::Left)
        }
    }

    /// Moves down until no other name is in the way.
    fn claim_room_for_name(&mut self, mut at: Pixel) -> Pixel {
        while self.names.iter().any(|other| (other.x - at.x).abs() < 200 && (other.y - at.y).abs() < 30) {
            at.y += 30;
        }
        self.names.push(at);
        at
    }
}

/// A model's marker in a ring, which tells it from the others in black and white too.
struct Badge {
    model: usize,
    at: Pixel,
}

impl Badge {
    fn draw(&self, area: &Area) -> Drawing {
        let ink = Ink::Model(self.model);
        canvas::circle(area, self.at, 16, WHITE.filled())?;
        canvas::circle(area, self.at, 16, colour(ink).stroke_width(3))?;
        text::write(area, &InkedText::new(marker(self.model).to_string(), ink), self.at.moved(0, 1), HPos::Center)
    }
}
