//! The distinct places of a table, numbered as they first appear.

use polars::prelude::{PlHashMap, PlIndexSet};
use polars_buffer::Buffer;

use super::batch::{Batch, shared_prefix};
use super::roles::Place;
use crate::input::geometry;
use crate::study::{Cell, Grid};
use crate::support::Result;

pub struct Places {
    kind: Place,
    labels: PlIndexSet<String>,
    /// Each place's coordinates as the table first wrote them, by column.
    written: Vec<Vec<f64>>,
    by_spelling: PlHashMap<[u64; 4], usize>,
    /// 190.05 and -169.95 are two spellings of one position.
    by_position: PlHashMap<[i64; 2], usize>,
    cells: Vec<Cell>,
}

impl Places {
    pub fn new(kind: Place) -> Self {
        let written = vec![Vec::new(); kind.coordinates().len() + usize::from(kind.label().is_some())];
        let (labels, by_spelling, by_position, cells) = Default::default();
        Self { kind, labels, written, by_spelling, by_position, cells }
    }

    pub fn len(&self) -> usize {
        self.written.first().map_or(1, Vec::len)
    }

    /// The columns that tell a batch's places apart. A label's number serves as its one coordinate.
    pub fn keys(&mut self, batch: &Batch) -> Vec<Buffer<f64>> {
        match self.kind.label() {
            Some(_) => vec![batch.labels.among(&mut self.labels).map(f64::from).collect()],
            None => batch.coordinates.clone(),
        }
    }

    /// The place of a row, and how many of the next `most` rows go on from it through the places in their order.
    pub fn run(&mut self, keys: &[Buffer<f64>], row: usize, most: usize) -> Result<(usize, usize)> {
        if keys.is_empty() {
            return Ok((0, 1));
        }
        let key = std::array::from_fn(|column| keys.get(column).map_or(0.0, |values| values[row]));
        let place = match self.by_spelling.get(&key.map(f64::to_bits)) {
            Some(&place) => place,
            None => self.add(key)?,
        };
        let following = keys
            .iter()
            .zip(&self.written)
            .fold(most - 1, |most, (values, written)| shared_prefix(&values[row + 1..][..most], &written[place + 1..]));
        Ok((place, 1 + following))
    }

    fn add(&mut self, key: [f64; 4]) -> Result<usize> {
        let cell = match self.kind {
            Place::Centre(_) => Some(geometry::around(geometry::centre(key[0], key[1])?, 0.0, 0.0)),
            Place::Edges(_) => Some(geometry::from_edges(key)?),
            Place::Tile(_) => Some(geometry::from_quadkey(&self.labels[key[0] as usize])?),
            Place::Label(_) | Place::Nowhere => None,
        };
        let next = self.len();
        let place = cell.map_or(next, |cell| *self.by_position.entry(geometry::key(&cell)).or_insert(next));
        if place == next {
            self.cells.extend(cell);
            self.written.iter_mut().zip(key).for_each(|(column, value)| column.push(value));
        }
        self.by_spelling.insert(key.map(f64::to_bits), place);
        Ok(place)
    }

    /// The grid, and whether the size of its cells is known.
    pub fn grid(&self, cell_size: Option<f64>) -> (Grid, bool) {
        match self.kind {
            Place::Nowhere => (Grid::Single, true),
            Place::Label(_) => (Grid::Labels(self.labels.iter().cloned().collect()), true),
            Place::Edges(_) | Place::Tile(_) => (Grid::Cells(self.cells.clone()), true),
            Place::Centre(_) => {
                let centres: Vec<_> = self.cells.iter().map(|cell| [cell.lon, cell.lat]).collect();
                let (cells, sized) = geometry::from_centres(&centres, cell_size);
                (Grid::Cells(cells), sized)
            }
        }
    }
}
