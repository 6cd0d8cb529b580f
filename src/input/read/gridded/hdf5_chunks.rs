//! The rows of a chunked dataset of 32-bit floats, a band of chunks at a time.
//!
//! h5py stores a table in chunks of one or two columns. The library is slow to weave those into one array, and a band
//! stays in the processor's cache.

use hdf5_reader::{ByteOrder, Dataset, DatasetChunk, Datatype};

use super::csep_rows::CsepRow;
use super::hdf5_values::FORMAT;
use crate::input::resources::{decoding, ensure_room};
use crate::support::Result;

const COLUMNS: usize = size_of::<CsepRow>() / size_of::<f64>();

type FloatBytes = [u8; size_of::<f32>()];

/// The size of each chunk of a dataset that has the ten CSEP columns.
#[derive(Clone, Copy)]
pub struct Chunking {
    height: usize,
    width: usize,
}

/// How a walk through the chunks ended.
#[derive(PartialEq, Eq)]
pub enum Walk {
    Complete,
    /// A chunk is absent or out of order, so the library must read the dataset.
    Abandoned,
}

impl Chunking {
    pub fn of(dataset: &Dataset) -> Option<Self> {
        let is_single =
            matches!(dataset.dtype(), Datatype::FloatingPoint { size: 4, byte_order: ByteOrder::LittleEndian });
        match dataset.chunks()?[..] {
            [height, width] if is_single && height > 0 && width > 0 => {
                Some(Self { height: height as usize, width: width as usize })
            }
            _ => None,
        }
    }

    /// Visits each row with its number, which starts at 1.
    pub fn walk(self, dataset: &Dataset, mut visit: impl FnMut(CsepRow, usize) -> Result<()>) -> Result<Walk> {
        let rows = dataset.shape()[0] as usize;
        ensure_room((self.height as u64).saturating_mul(8 * (COLUMNS + self.width) as u64))?;
        let mut chunks = decoding(FORMAT, || dataset.iter_chunks())?;
        for first_row in (0..rows).step_by(self.height) {
            let mut band = Vec::new();
            for first_column in (0..COLUMNS).step_by(self.width) {
                match decoding(FORMAT, || chunks.next().transpose())? {
                    Some(chunk) if self.is_at(&chunk, first_row, first_column) => band.push(chunk),
                    _ => return Ok(Walk::Abandoned),
                }
            }
            let columns: [&[FloatBytes]; COLUMNS] = std::array::from_fn(|column| self.starting_at(column, &band));
            for row in 0..self.height.min(rows - first_row) {
                let values = std::array::from_fn(|column| f32::from_le_bytes(columns[column][row * self.width]).into());
                visit(values, first_row + row + 1)?;
            }
        }
        Ok(Walk::Complete)
    }

    fn is_at(self, chunk: &DatasetChunk, row: usize, column: usize) -> bool {
        let is_whole = chunk.bytes().len() / size_of::<FloatBytes>() == self.height * self.width;
        is_whole && chunk.offsets() == [row as u64, column as u64]
    }

    /// The values of a band's chunk, from this column's first one on.
    fn starting_at(self, column: usize, band: &[DatasetChunk]) -> &[FloatBytes] {
        let (values, _) = band[column / self.width].bytes().as_chunks();
        &values[column % self.width..]
    }
}
