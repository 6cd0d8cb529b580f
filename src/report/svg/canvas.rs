//! The few things that pictures ask of plotters, in terms of pixels.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::views::page::Ink;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawing<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// Counted from the upper left corner of an area.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pixel {
    pub x: i32,
    pub y: i32,
}

impl Pixel {
    pub fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub fn moved(self, right: i32, down: i32) -> Self {
        Self::new(self.x + right, self.y + down)
    }

    pub fn for_plotters(self) -> (i32, i32) {
        (self.x, self.y)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct PixelSize {
    pub width: u32,
    pub height: u32,
}

impl PixelSize {
    pub fn of(area: &Area) -> Self {
        let (width, height) = area.dim_in_pixel();
        Self { width, height }
    }
}

/// Where the upper left corner of `inner` lies in `outer`.
pub fn corner_within(inner: &Area, outer: &Area) -> Pixel {
    let (x, y) = inner.get_base_pixel();
    let (outer_x, outer_y) = outer.get_base_pixel();
    Pixel::new(x - outer_x, y - outer_y)
}

/// What is left of an area under its first rows of pixels.
pub fn below<'a>(area: &Area<'a>, rows: u32) -> Area<'a> {
    area.margin(rows, 0, 0, 0)
}

pub fn colour(ink: Ink) -> RGBColor {
    let [red, green, blue] = if ink == Ink::Faint { [0x70; 3] } else { ink.colour().unwrap_or([0x20; 3]) };
    RGBColor(red, green, blue)
}

pub fn rectangle(area: &Area, upper_left: Pixel, lower_right: Pixel, style: ShapeStyle) -> Drawing {
    area.draw(&Rectangle::new([upper_left.for_plotters(), lower_right.for_plotters()], style))
}

pub fn circle(area: &Area, centre: Pixel, radius: i32, style: ShapeStyle) -> Drawing {
    area.draw(&Circle::new(centre.for_plotters(), radius, style))
}

pub fn path(area: &Area, pixels: impl IntoIterator<Item = Pixel>, style: ShapeStyle) -> Drawing {
    area.draw(&PathElement::new(coordinates(pixels), style))
}

pub fn dashed_path(area: &Area, pixels: impl IntoIterator<Item = Pixel>, style: ShapeStyle) -> Drawing {
    area.draw(&DashedPathElement::new(coordinates(pixels), 4, 8, style))
}

/// Each model has a pattern of its own, which tells its curve from the others in greyscale.
pub fn patterned_path(area: &Area, pixels: impl IntoIterator<Item = Pixel>, ink: Ink, style: ShapeStyle) -> Drawing {
    const DASHES_AND_GAPS: [Option<[u32; 2]>; 6] =
        [None, Some([22, 9]), Some([4, 6]), Some([44, 9]), Some([11, 7]), Some([16, 16])];
    let pattern = if let Ink::Model(model) = ink { DASHES_AND_GAPS[model % DASHES_AND_GAPS.len()] } else { None };
    match pattern {
        Some([dash, gap]) => area.draw(&DashedPathElement::new(coordinates(pixels), dash, gap, style)),
        None => path(area, pixels, style),
    }
}

pub fn polygon(area: &Area, pixels: impl IntoIterator<Item = Pixel>, style: ShapeStyle) -> Drawing {
    area.draw(&Polygon::new(coordinates(pixels), style))
}

fn coordinates(pixels: impl IntoIterator<Item = Pixel>) -> Vec<(i32, i32)> {
    pixels.into_iter().map(Pixel::for_plotters).collect()
}
