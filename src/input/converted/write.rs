//! Writing a converted file, a row group at a time.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use polars::prelude::{PolarsError, PolarsResult};
use polars_arrow::array::Array;
use polars_arrow::io::ipc::write as ipc;
use polars_arrow::record_batch::RecordBatch;
use polars_parquet::parquet::error::ParquetResult;
use polars_parquet::write::{
    CompressedPage, CompressionOptions, DynIter, DynStreamingIterator, Encoding, FallibleStreamingIterator, FileWriter,
    KeyValue, ParquetType, StatisticsOptions, Version, WriteOptions, ZstdLevel, array_to_columns, compress,
};

use super::describe;
use super::metadata::Metadata;
use super::wide_table::WideTable;
use crate::input::contents::StudyExtras;
use crate::input::resources::in_order;
use crate::study::Study;
use crate::support::{Error, Progress, Result, files};

/// Up to this many forecasts, a slow and thorough compression takes only seconds.
const SMALL_STUDY: usize = 1 << 23;

#[derive(Debug, Clone, Copy)]
pub enum Container {
    Parquet,
    Arrow,
}

impl Container {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("parquet") => Ok(Self::Parquet),
            Some("arrow" | "feather" | "ipc") => Ok(Self::Arrow),
            _ => Err(Error::usage("the name does not tell the format")
                .in_file(path)
                .remedy("end it in .parquet for a small file, or in .arrow for one that opens at once")),
        }
    }
}

pub fn write(study: &Study, extras: &StudyExtras, path: &Path, progress: &Progress) -> Result<()> {
    let container = Container::of(path)?;
    let metadata = describe::metadata(study, extras);
    let table = WideTable::new(study, &metadata, extras);
    progress.begin("Writing", table.groups().len() as u64);
    let bins: usize = metadata.bin_columns().map(|column| column.bins.len()).sum();
    let forecasts = study.windows.len() * study.grid.len() * (study.models.len() + bins);
    files::replace(path, |out| match container {
        Container::Parquet => {
            write_parquet(&table, &metadata, if forecasts <= SMALL_STUDY { 15 } else { 3 }, out, progress)
        }
        Container::Arrow => write_arrow(&table, &metadata, out, progress),
    })
}

fn write_arrow(table: &WideTable, metadata: &Metadata, out: impl Write + Send, progress: &Progress) -> Result<()> {
    let schema = Arc::new(table.schema());
    let mut writer = ipc::FileWriter::new(out, Arc::clone(&schema), None, ipc::WriteOptions { compression: None });
    writer.set_custom_schema_metadata(Arc::new(
        metadata.entries()?.into_iter().map(|entry| (entry.key.into(), entry.text.into())).collect(),
    ));
    writer.start()?;
    in_order(
        table.groups().map(Ok),
        |windows| Ok(table.arrays(windows)),
        |arrays| {
            progress.advance(1);
            Ok(writer.write(&RecordBatch::try_new(arrays[0].len(), Arc::clone(&schema), arrays)?, None)?)
        },
    )?;
    Ok(writer.finish()?)
}

fn write_parquet(
    table: &WideTable,
    metadata: &Metadata,
    level: i32,
    out: impl Write + Send,
    progress: &Progress,
) -> Result<()> {
    let options = WriteOptions {
        statistics: StatisticsOptions::default(),
        version: Version::V1,
        compression: CompressionOptions::Zstd(Some(ZstdLevel::try_new(level).map_err(Error::new)?)),
        // One page for each column of a row group, so that a forecast can be stored as a match with the day before.
        data_page_size: Some(8 << 20),
    };
    let mut writer = FileWriter::try_new(out, table.schema(), options)?;
    let types = writer.parquet_schema().fields().to_vec();
    in_order(
        table.groups().map(Ok),
        |windows| encode(table.arrays(windows), &types, options),
        |EncodedGroup { height, columns }| {
            progress.advance(1);
            Ok(writer
                .write(height, DynIter::new(columns.into_iter().map(|pages| Ok(DynStreamingIterator::new(pages)))))?)
        },
    )?;
    let entries = metadata.entries()?.into_iter();
    writer.end(Some(entries.map(|entry| KeyValue { key: entry.key.into(), value: Some(entry.text) }).collect()))?;
    Ok(())
}

struct EncodedGroup {
    height: u64,
    columns: Vec<CompressedPages>,
}

fn encode(arrays: Vec<Box<dyn Array>>, types: &[ParquetType], options: WriteOptions) -> Result<EncodedGroup> {
    let height = arrays[0].len() as u64;
    let columns = arrays.into_iter().zip(types).map(|(array, kind)| pages(array, kind.clone(), options));
    Ok(EncodedGroup { height, columns: columns.collect::<PolarsResult<_>>()? })
}

fn pages(array: Box<dyn Array>, kind: ParquetType, options: WriteOptions) -> PolarsResult<CompressedPages> {
    let pages = array_to_columns(array, kind, options, &[Encoding::Plain])?.into_iter().flatten();
    let compressed = pages.map(|page| {
        let page: ParquetResult<_> = compress(page?, Vec::new(), options.compression);
        Ok(page?)
    });
    Ok(CompressedPages { rest: compressed.collect::<PolarsResult<Vec<_>>>()?.into_iter(), current: None })
}

/// Pages that were compressed ahead, in the form that the writer asks for.
struct CompressedPages {
    rest: std::vec::IntoIter<CompressedPage>,
    current: Option<CompressedPage>,
}

impl FallibleStreamingIterator for CompressedPages {
    type Item = CompressedPage;
    type Error = PolarsError;

    fn advance(&mut self) -> PolarsResult<()> {
        self.current = self.rest.next();
        Ok(())
    }

    fn get(&self) -> Option<&CompressedPage> {
        self.current.as_ref()
    }
}
