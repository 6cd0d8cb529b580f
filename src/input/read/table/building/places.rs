//! The distinct places of a table, numbered as they first appear.

use std::ops::Range;

use polars::prelude::{PlHashMap, PlIndexSet};
use polars_buffer::Buffer;

use super::stretches::shared_prefix;
use crate::input::contents::{ListedPoints, Positions};
use crate::input::geometry::{self, CellKey, SizedGrid};
use crate::input::read::place_columns::{PlaceColumns, squares};
use crate::input::read::table::batch::Batch;
use crate::study::{Cell, Grid};
use crate::support::Result;

pub struct PlaceRegister {
    columns: PlaceColumns,
    labels: PlIndexSet<String>,
    /// Each place's coordinates as the table first wrote them, by column.
    written: Vec<Vec<f64>>,
    by_spelling: PlHashMap<[u64; 4], usize>,
    /// 190.05 and -169.95 are two spellings of one position.
    by_position: PlHashMap<CellKey, usize>,
    cells: Vec<Cell>,
    /// How many places the order of the rows has told, if no column does.
    pub by_order: usize,
}

/// Rows that go through consecutive places.
pub struct PlaceRun {
    pub first_place: usize,
    pub length: usize,
}

impl PlaceRegister {
    pub fn new(columns: PlaceColumns) -> Self {
        Self {
            columns,
            labels: PlIndexSet::default(),
            written: vec![Vec::new(); columns.coordinates().len() + usize::from(columns.label().is_some())],
            by_spelling: PlHashMap::default(),
            by_position: PlHashMap::default(),
            cells: Vec::new(),
            by_order: 1,
        }
    }

    pub fn len(&self) -> usize {
        self.written.first().map_or(self.by_order, Vec::len)
    }

    /// The columns that tell a batch's places apart. A label's number serves as its one coordinate.
    pub fn keys(&mut self, batch: &Batch) -> Vec<Buffer<f64>> {
        match self.columns.label() {
            Some(_) => vec![batch.labels.among(&mut self.labels).map(f64::from).collect()],
            None => batch.coordinates.clone(),
        }
    }

    /// The place of a row, and how many of the next `most` rows go on from it through the places in their order.
    pub fn run(&mut self, keys: &[Buffer<f64>], row: usize, most: usize) -> Result<PlaceRun> {
        let key = key_at(keys, row);
        let place = match self.by_spelling.get(&key.map(f64::to_bits)) {
            Some(&place) => place,
            None => {
                let place = self.add(key)?;
                self.add_while_new(keys, row + 1..row + most);
                place
            }
        };
        let following = keys
            .iter()
            .zip(&self.written)
            .fold(most - 1, |most, (values, written)| shared_prefix(&values[row + 1..][..most], &written[place + 1..]));
        Ok(PlaceRun { first_place: place, length: 1 + following })
    }

    /// Makes one run of a table's first window too. A faulty place is reported when its own run begins.
    fn add_while_new(&mut self, keys: &[Buffer<f64>], rows: Range<usize>) {
        for row in rows {
            let key = key_at(keys, row);
            if self.by_spelling.contains_key(&key.map(f64::to_bits)) || self.add(key).is_err() {
                return;
            }
        }
    }

    fn add(&mut self, key: [f64; 4]) -> Result<usize> {
        let cell = match self.columns {
            PlaceColumns::Centre(_) | PlaceColumns::Corner(_) => {
                Some(geometry::around(geometry::centre(key[0], key[1])?, 0.0))
            }
            PlaceColumns::Edges(_) => Some(geometry::from_edges(key.into())?),
            PlaceColumns::Tile(_) => Some(geometry::from_quadkey(&self.labels[key[0] as usize])?),
            PlaceColumns::Label(_) | PlaceColumns::Nowhere => None,
        };
        let next = self.len();
        let place = cell.map_or(next, |cell| *self.by_position.entry(geometry::key(&cell)).or_insert(next));
        if place == next {
            self.cells.extend(cell);
            for (column, value) in self.written.iter_mut().zip(key) {
                column.push(value);
            }
        }
        self.by_spelling.insert(key.map(f64::to_bits), place);
        Ok(place)
    }

    /// The places so far. One that is given by a point has no size yet.
    pub fn as_written(&self) -> Grid {
        match self.columns {
            PlaceColumns::Nowhere if self.by_order == 1 => Grid::Single,
            PlaceColumns::Nowhere => Grid::Labels((1..=self.by_order).map(|place| place.to_string()).collect()),
            PlaceColumns::Label(_) => Grid::Labels(self.labels.iter().cloned().collect()),
            _ => Grid::Cells(self.cells.clone()),
        }
    }

    pub fn grid(&self, points: ListedPoints, cell_size: Option<f64>) -> Result<SizedGrid> {
        match self.columns.positions() {
            Positions::Edges => Ok(SizedGrid::known(self.as_written())),
            Positions::Corners | Positions::Points => {
                squares(self.cells.iter().map(Cell::centre).collect(), points, cell_size)
            }
        }
    }
}

pub fn key_at(keys: &[Buffer<f64>], row: usize) -> [f64; 4] {
    std::array::from_fn(|column| keys.get(column).map_or(0.0, |values| values[row]))
}
