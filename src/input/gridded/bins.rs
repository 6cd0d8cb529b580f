//! Sums a forecast's bins into one rate for each cell, as they stream by.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{PlHashMap, PlIndexMap};
use polars_arrow::bitmap::MutableBitmap;

use crate::input::context::Context;
use crate::input::geometry::{self, snap};
use crate::input::part::{Issues, Mask, Part, Rates, Scope, Window, checked_count};
use crate::study::{Cell, Grid};
use crate::support::{Error, Result};

const MOST_KINDS: usize = 10_000;

/// A bin apart from its cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kind {
    /// The lower edge. The upper is the next bin's, and the last bin is open.
    pub magnitude: f64,
    pub depths: Option<[f64; 2]>,
}

struct Sum {
    cell: Cell,
    rate: f64,
    /// By kind of bin.
    seen: MutableBitmap,
    masked: MutableBitmap,
}

pub struct Bins<'a> {
    context: &'a Context<'a>,
    kinds: Vec<Kind>,
    by_spelling: PlHashMap<[u64; 3], usize>,
    sums: PlIndexMap<[i64; 2], Sum>,
    /// The cell that bins are added to.
    current: usize,
}

impl<'a> Bins<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, kinds: Vec::new(), by_spelling: PlHashMap::default(), sums: PlIndexMap::default(), current: 0 }
    }

    /// Turns to a cell.
    pub fn enter(&mut self, cell: Cell) -> Result<()> {
        let entry = self.sums.entry(geometry::key(&cell));
        self.current = entry.index();
        entry.or_insert(Sum { cell, rate: 0.0, seen: MutableBitmap::new(), masked: MutableBitmap::new() });
        if self.current + 1 == self.sums.len() { self.context.store.take(2 * size_of::<Sum>()) } else { Ok(()) }
    }

    /// Adds a bin of the cell last entered. A masked bin's rate is not looked at.
    pub fn add(&mut self, kind: Kind, rate: f64, in_use: bool) -> Result<()> {
        let index = self.index_of(kind)?;
        let wanted = self.wants(self.kinds[index]);
        let (_, sum) = self.sums.get_index_mut(self.current).ok_or_else(|| Error::new("a bin lies in no cell"))?;
        if raise(&mut sum.seen, index) {
            let (Cell { lon, lat, .. }, magnitude) = (sum.cell, self.kinds[index].magnitude);
            return Err(Error::new(format!(
                "the cell at lon {lon}, lat {lat} has a second bin for magnitude {magnitude}"
            ))
            .remedy("list each bin once; quadkeys must keep their leading zeros"));
        }
        if !in_use {
            raise(&mut sum.masked, index);
        } else if checked_count(rate)? > 0.0 && wanted {
            sum.rate = checked_count(sum.rate + rate)?;
        }
        Ok(())
    }

    fn index_of(&mut self, kind: Kind) -> Result<usize> {
        let [top, bottom] = kind.depths.unwrap_or([f64::NAN; 2]);
        let spelling = [kind.magnitude, top, bottom].map(f64::to_bits);
        if let Some(&index) = self.by_spelling.get(&spelling) {
            return Ok(index);
        }
        if self.by_spelling.len() == MOST_KINDS {
            return Err(Error::new(format!("there are more than {MOST_KINDS} different bins of magnitude and depth")));
        }
        if !kind.magnitude.is_finite()
            || kind.depths.is_some_and(|[top, bottom]| !(top <= bottom && (bottom - top).is_finite()))
        {
            return Err(Error::new("the bin's magnitude or depths cannot be right"));
        }
        let kind = Kind { magnitude: snap(kind.magnitude), depths: kind.depths.map(|depths| depths.map(snap)) };
        let index = self.kinds.iter().position(|known| *known == kind).unwrap_or(self.kinds.len());
        self.kinds.extend((index == self.kinds.len()).then_some(kind));
        self.by_spelling.insert(spelling, index);
        Ok(index)
    }

    fn wants(&self, kind: Kind) -> bool {
        let reading = self.context.reading;
        reading.min_mag.is_none_or(|least| kind.magnitude >= snap(least))
            && kind.depths.zip(reading.max_depth).is_none_or(|([top, bottom], most)| top < most || bottom <= most)
    }

    pub fn finish(mut self, format: &str, stated: Option<Window>) -> Result<Part> {
        let edges = self.kinds.iter().map(|kind| kind.magnitude).sorted_by(f64::total_cmp).dedup().collect_vec();
        let lowest = *edges.first().ok_or_else(|| Error::new("the forecast has no bins"))?;
        let asked = self.context.reading.min_mag;
        asked.map_or(Ok(()), |asked| check_edge(snap(asked), &edges))?;
        if let Some(Sum { cell, seen, .. }) = self.sums.values().find(|sum| sum.seen.set_bits() < self.kinds.len()) {
            let (found, due) = (seen.set_bits(), self.kinds.len());
            return Err(Error::new(format!(
                "the cell at lon {}, lat {} has {found} of the {due} bins",
                cell.lon, cell.lat
            ))
            .remedy("the file may be cut short; every cell needs every bin"));
        }
        self.sums.sort_unstable_keys();
        let wanted = (0..self.kinds.len()).filter(|&index| self.wants(self.kinds[index])).collect_vec();
        let (mut cells, mut rates, mut masks) = (Vec::new(), Vec::new(), Vec::new());
        for (&key, sum) in &self.sums {
            let masked = wanted.iter().filter(|&&index| index < sum.masked.len() && sum.masked.get(index));
            if masked.clone().count() < wanted.len() {
                cells.push(sum.cell);
                rates.push(sum.rate);
                masks.extend(masked.map(|&index| self.mask(key, self.kinds[index], &edges)));
            }
        }
        if cells.is_empty() {
            return Err(Error::new("every bin is masked, or lies below --max-depth"));
        }

        let windows = self.context.windows(stated)?;
        let models = Issues::repeated(Rates::F64(self.context.store.keep(rates)?).into(), windows.len());
        let mut part = Part::new(format, Arc::new(Grid::Cells(cells)), windows, models);
        let deepest = wanted.iter().filter_map(|&index| Some(self.kinds[index].depths?[1])).max_by(f64::total_cmp);
        if let Some((asked, own)) = self.context.reading.max_depth.zip(deepest).filter(|(asked, own)| asked != own) {
            part.remarks
                .warnings
                .push(format!("Events count down to {asked} km, but a forecast is for depths down to {own} km."));
        }
        part.scope = Scope {
            min_magnitude: asked.or(Some(lowest)),
            max_depth: self.context.reading.max_depth.or(deepest),
            masks,
        };
        Ok(part)
    }

    /// The outermost bins are open: events above sea level belong to the top layer.
    fn mask(&self, cell: [i64; 2], kind: Kind, edges: &[f64]) -> Mask {
        let next = edges.iter().copied().find(|&edge| edge > kind.magnitude);
        let [top, bottom] = kind.depths.unwrap_or([f64::MIN, f64::MAX]);
        let layers = || self.kinds.iter().filter_map(|kind| kind.depths);
        let top = if layers().any(|[other, _]| other < top) { top } else { f64::MIN };
        let bottom = if layers().any(|[_, other]| other > bottom) { bottom } else { f64::MAX };
        Mask { cell, magnitudes: kind.magnitude..next.unwrap_or(f64::MAX), depths: top..bottom }
    }
}

/// Sets a bit, and tells whether it was set before.
fn raise(bits: &mut MutableBitmap, index: usize) -> bool {
    bits.extend_constant((index + 1).saturating_sub(bits.len()), false);
    let before = bits.get(index);
    bits.set(index, true);
    before
}

fn check_edge(asked: f64, edges: &[f64]) -> Result<()> {
    let (below, above) = edges.split_at(edges.partition_point(|&edge| edge < asked));
    let (fault, choices) = match (below.last(), above.first()) {
        (_, Some(&edge)) if edge == asked => return Ok(()),
        (Some(low), Some(high)) => (format!("lies inside the bin from {low} to {high}"), format!("{low} or {high}")),
        (Some(last), None) => (format!("lies inside the open last bin, which starts at {last}"), last.to_string()),
        (None, _) => (format!("lies below the lowest bin, which starts at {}", edges[0]), edges[0].to_string()),
    };
    Err(Error::new(format!("--min-mag {asked} {fault}")).remedy(format!("give --min-mag {choices}")))
}

/// Whether a bin with this flag is in use.
pub fn flag(value: f64) -> Result<bool> {
    match value {
        0.0 => Ok(false),
        1.0 => Ok(true),
        _ => {
            Err(Error::new(format!("the flag is {value}"))
                .remedy("a flag is 1 for a bin in use and 0 for a masked one"))
        }
    }
}
