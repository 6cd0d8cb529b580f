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

use super::Metadata;
use super::rows::Rows;
use crate::input::assemble::Extras;
use crate::input::parallel::in_order;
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

pub fn write(study: &Study, extras: &Extras, path: &Path, progress: &Progress) -> Result<()> {
    let container = Container::of(path)?;
    let metadata = Metadata::of(study, extras);
    let rows = Rows::new(study, &metadata, !extras.lacks_outcomes);
    progress.begin("Writing", rows.groups().len() as u64);
    let forecasts = study.windows.len() * study.grid.len() * study.models.len();
    files::replace(path, |out| match container {
        Container::Parquet => {
            write_parquet(&rows, &metadata, if forecasts <= SMALL_STUDY { 15 } else { 3 }, out, progress)
        }
        Container::Arrow => write_arrow(&rows, &metadata, out, progress),
    })
}

fn write_arrow(rows: &Rows, metadata: &Metadata, out: impl Write + Send, progress: &Progress) -> Result<()> {
    let schema = Arc::new(rows.schema());
    let mut writer = ipc::FileWriter::new(out, Arc::clone(&schema), None, ipc::WriteOptions { compression: None });
    writer.set_custom_schema_metadata(Arc::new(
        metadata.entries()?.into_iter().map(|(key, text)| (key.into(), text.into())).collect(),
    ));
    writer.start()?;
    in_order(
        rows.groups().map(Ok),
        |windows| Ok(rows.arrays(windows)),
        |arrays| {
            progress.advance(1);
            Ok(writer.write(&RecordBatch::try_new(arrays[0].len(), Arc::clone(&schema), arrays)?, None)?)
        },
    )?;
    Ok(writer.finish()?)
}

fn write_parquet(
    rows: &Rows,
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
    let mut writer = FileWriter::try_new(out, rows.schema(), options)?;
    let types = writer.parquet_schema().fields().to_vec();
    let encode = |windows| {
        let arrays = rows.arrays(windows);
        let height = arrays[0].len() as u64;
        let columns = arrays.into_iter().zip(&types).map(|(array, kind)| pages(array, kind.clone(), options));
        Ok((height, columns.collect::<PolarsResult<Vec<_>>>()?))
    };
    in_order(rows.groups().map(Ok), encode, |(height, columns)| {
        progress.advance(1);
        Ok(writer.write(height, DynIter::new(columns.into_iter().map(|pages| Ok(DynStreamingIterator::new(pages)))))?)
    })?;
    writer.end(Some(metadata.entries()?.map(|(key, text)| KeyValue { key: key.into(), value: Some(text) }).into()))?;
    Ok(())
}

fn pages(array: Box<dyn Array>, kind: ParquetType, options: WriteOptions) -> PolarsResult<Pages> {
    let pages = array_to_columns(array, kind, options, &[Encoding::Plain])?.into_iter().flatten();
    let compressed = pages.map(|page| {
        let page: ParquetResult<_> = compress(page?, Vec::new(), options.compression);
        Ok(page?)
    });
    Ok(Pages { rest: compressed.collect::<PolarsResult<Vec<_>>>()?.into_iter(), current: None })
}

/// Pages that were compressed ahead, in the form that the writer asks for.
struct Pages {
    rest: std::vec::IntoIter<CompressedPage>,
    current: Option<CompressedPage>,
}

impl FallibleStreamingIterator for Pages {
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
