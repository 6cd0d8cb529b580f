//! floatCSEP's CSV: a line for each cell or quadtree tile, and a column for each magnitude bin.

use super::bins::{Bins, Kind, flag};
use crate::input::context::Context;
use crate::input::geometry;
use crate::input::part::{Part, Window};
use crate::input::table::Place;
use crate::input::text::names::{self, Role};
use crate::input::text::number::{self, Mark};
use crate::input::text::{Delimited, Record, When};
use crate::support::Result;

pub struct Columns {
    shape: Shape,
    depths: Option<[usize; 2]>,
    mask: Option<usize>,
    /// Each bin's column and lower edge.
    bins: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
enum Shape {
    Edges([usize; 4]),
    Tile(usize),
}

impl Columns {
    pub fn find(text: &Delimited) -> Option<Self> {
        let header = text.header();
        let shape = match Place::find(header).ok()? {
            Place::Edges(columns) => Shape::Edges(columns),
            Place::Tile(column) => Shape::Tile(column),
            Place::Centre(_) | Place::Label(_) | Place::Nowhere => return None,
        };
        let edge = |(column, name): (usize, &String)| Some((column, number::parse(name.as_bytes(), Mark::Point)?));
        let mut bins: Vec<_> = header.iter().enumerate().filter_map(edge).collect();
        // The order of the columns must not change a sum's last bit.
        bins.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (depths, mask) = (names::find_each(header, [Role::Top, Role::Bottom]), names::find(header, Role::Mask));
        (!bins.is_empty() && When::find(header).is_none()).then_some(Self { shape, depths, mask, bins })
    }
}

pub fn read(text: Delimited, columns: &Columns, window: Option<Window>, context: &Context) -> Result<Part> {
    let parse = |record: &Record| {
        let cell = match columns.shape {
            Shape::Edges(edges) => geometry::from_edges(record.numbers(edges)?)?,
            Shape::Tile(tile) => geometry::from_quadkey(&record.text(tile))?,
        };
        let depths = columns.depths.map(|depths| record.numbers(depths)).transpose()?;
        let in_use = columns.mask.map_or(Ok(true), |mask| flag(record.number(mask)?))?;
        let rates: Result<Vec<f64>> = columns.bins.iter().map(|&(column, _)| record.number(column)).collect();
        Ok((cell, depths, in_use, rates?))
    };
    let mut bins = Bins::new(context);
    text.stream(parse, |(cell, depths, in_use, rates)| {
        bins.enter(cell)?;
        columns
            .bins
            .iter()
            .zip(rates)
            .try_for_each(|(&(_, magnitude), rate)| bins.add(Kind { magnitude, depths }, rate, in_use))
    })?;
    bins.finish(if matches!(columns.shape, Shape::Tile(_)) { "quadtree CSV" } else { "floatCSEP CSV" }, window)
}
