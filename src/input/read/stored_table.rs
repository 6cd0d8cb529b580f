//! A Parquet or Arrow file of events, a batch of columns at a time.

use std::fs::File;
use std::io::BufReader;
use std::iter;
use std::path::Path;

use polars::prelude::{ArrayRef, ArrowSchema, PolarsResult, Series};
use polars_arrow::io::ipc::read::{self as ipc, FileReader, StreamReader, StreamState};
use polars_parquet::read::{FileMetadata, RowGroupMetadata, infer_schema};

use super::signature::Signature;
use super::table::containers::parquet::ParquetBytes;
use super::table::containers::{arrow, stored_types};
use crate::input::contents::TableContainer;
use crate::input::resources::{decoding, ensure_room};
use crate::input::text::{ColumnBatch, ColumnBatches};
use crate::support::Result;

pub struct StoredTable {
    schema: ArrowSchema,
    index: TableIndex,
}

enum TableIndex {
    Parquet(ParquetBytes, FileMetadata),
    ArrowFile(File, ipc::FileMetadata),
    ArrowStream(BufReader<File>, ipc::StreamMetadata),
}

impl StoredTable {
    /// `None` if the file is in neither format.
    pub fn open(path: &Path, signature: &Signature) -> Result<Option<Self>> {
        Ok(Some(match signature {
            Signature::Parquet => {
                let bytes = ParquetBytes::File(File::open(path)?);
                let footer = decoding(TableContainer::Parquet, || bytes.footer())?;
                let schema = decoding(TableContainer::Parquet, || infer_schema(&footer))?;
                Self { schema, index: TableIndex::Parquet(bytes, footer) }
            }
            Signature::ArrowFile => {
                let mut file = File::open(path)?;
                let footer = decoding(TableContainer::Arrow, || ipc::read_file_metadata(&mut file))?;
                Self { schema: (*footer.schema).clone(), index: TableIndex::ArrowFile(file, footer) }
            }
            Signature::ArrowStream => {
                arrow::rows_in_stream(&File::open(path)?)?;
                let mut file = BufReader::new(File::open(path)?);
                let head = decoding(TableContainer::Arrow, || ipc::read_stream_metadata(&mut file))?;
                Self { schema: head.schema.clone(), index: TableIndex::ArrowStream(file, head) }
            }
            Signature::Hdf5 | Signature::NumpyArray | Signature::NumpyArchive | Signature::Other => return Ok(None),
        }))
    }

    pub fn header(&self) -> Vec<String> {
        self.schema.iter_names().map(ToString::to_string).collect()
    }

    /// Decodes only the columns that are `used`.
    pub fn batches(self, used: Vec<bool>) -> Result<ColumnBatches<'static>> {
        let columns = UsedColumns { schema: self.schema, used };
        Ok(match self.index {
            TableIndex::Parquet(bytes, footer) => {
                let groups = footer.row_groups.into_iter().filter(|group| group.num_rows() > 0);
                Box::new(groups.map(move |group| columns.of_group(&bytes, &group)))
            }
            TableIndex::ArrowFile(file, footer) => {
                for block in footer.dictionaries.iter().flatten().chain(&footer.blocks) {
                    decoding(TableContainer::Arrow, || arrow::indexed_message(&file, block))?;
                }
                let mut reader = FileReader::new(file, footer, None, None);
                let batches =
                    iter::from_fn(move || decoding(TableContainer::Arrow, || reader.next().transpose()).transpose());
                Box::new(batches.map(move |batch| columns.of_arrays(batch?.into_arrays())))
            }
            TableIndex::ArrowStream(file, head) => {
                let mut reader = StreamReader::new(file, head, None);
                Box::new(iter::from_fn(move || {
                    match decoding(TableContainer::Arrow, || reader.next().transpose()).transpose()? {
                        Ok(StreamState::Some(batch)) => Some(columns.of_arrays(batch.into_arrays())),
                        Ok(StreamState::Waiting) => None,
                        Err(error) => Some(Err(error)),
                    }
                }))
            }
        })
    }
}

struct UsedColumns {
    schema: ArrowSchema,
    used: Vec<bool>,
}

impl UsedColumns {
    fn of_group(&self, bytes: &ParquetBytes, group: &RowGroupMetadata) -> Result<ColumnBatch> {
        let rows = group.num_rows();
        ensure_room((rows as u64).saturating_mul(8 * self.used.len() as u64))?;
        let fields = self.schema.iter_values().zip(&self.used);
        let columns = fields.map(|(field, is_used)| is_used.then(|| bytes.column(group, field)).transpose());
        let columns = decoding(TableContainer::Parquet, || columns.collect::<PolarsResult<Vec<Option<Series>>>>())?;
        Ok(ColumnBatch { columns, rows })
    }

    fn of_arrays(&self, arrays: Vec<ArrayRef>) -> Result<ColumnBatch> {
        let rows = arrays.first().map_or(0, |array| array.len());
        let fields = self.schema.iter_values().zip(&self.used).zip(arrays);
        let columns = fields
            .map(|((field, is_used), array)| is_used.then(|| stored_types::series(field, vec![array])).transpose());
        let columns = decoding(TableContainer::Arrow, || columns.collect::<PolarsResult<Vec<Option<Series>>>>())?;
        Ok(ColumnBatch { columns, rows })
    }
}
