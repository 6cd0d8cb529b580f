//! Parquet tables in one file or in many, a row group at a time.

use std::fs::File;
use std::path::{Path, PathBuf};

use polars::prelude::{ArrowDataType, ArrowField, ArrowSchema, NamedFrom, Series};
use polars_parquet::read::{FileMetadata, RowGroupMetadata, infer_schema};

pub use super::parquet_bytes::ParquetBytes;
use super::typed::{TypedTable, precision};
use super::typed_column::{DecodedRows, in_part};
use crate::input::contents::{FileContents, TableContainer};
use crate::input::converted::Metadata;
use crate::input::find::PartitionKey;
use crate::input::read::context::ReadContext;
use crate::input::resources::{decoding, ensure_room, in_order};
use crate::input::text::TimeColumns;
use crate::input::text::names::{self, Role};
use crate::support::{Error, Result};

const FORMAT: TableContainer = TableContainer::Parquet;

/// One file of a table.
struct PartFile<'a> {
    source: PartSource<'a>,
    footer: FileMetadata,
    /// The file's own columns, and then those of its `keys`.
    schema: ArrowSchema,
    own_columns: usize,
    keys: Vec<PartitionKey>,
}

#[derive(Clone, Copy)]
enum PartSource<'a> {
    Alone(&'a ParquetBytes),
    /// It is opened for each row group, since a folder may have more files than a process can hold open.
    InFolder {
        path: &'a Path,
        name: &'a Path,
    },
}

struct NumberedGroup<'a> {
    part: &'a PartFile<'a>,
    group: &'a RowGroupMetadata,
    /// Within its part.
    first_row: usize,
}

pub fn read(bytes: &ParquetBytes, context: &ReadContext) -> Result<FileContents> {
    read_table(FORMAT, &[PartFile::open(PartSource::Alone(bytes), Vec::new())?], context)
}

/// Files with the same columns make one table, unless they were converted apart.
pub fn read_parts(folder: &Path, paths: &[PathBuf], context: &ReadContext) -> Result<Vec<FileContents>> {
    let mut tables: Vec<Vec<PartFile>> = Vec::new();
    in_order(
        paths.iter().map(Ok),
        |path| {
            let name = path.strip_prefix(folder).unwrap_or(path);
            let opened = PartFile::open(PartSource::InFolder { path, name }, PartitionKey::between(folder, path));
            opened.map_err(|error| error.in_file(name))
        },
        |part| {
            match tables.iter_mut().find(|parts| parts[0].is_like(&part)) {
                // Spark writes a file for a task that had no rows.
                _ if part.footer.num_rows == 0 => {}
                Some(parts) => parts.push(part),
                None => tables.push(vec![part]),
            }
            Ok(())
        },
    )?;
    if tables.is_empty() {
        return Err(Error::new("the table has no rows"));
    }
    tables.iter().map(|parts| read_table(TableContainer::PartitionedParquet, parts, context)).collect()
}

fn read_table(container: TableContainer, parts: &[PartFile], context: &ReadContext) -> Result<FileContents> {
    let table = TypedTable::new(&parts[0].schema, Metadata::find(|key| parts[0].entry(key))?, context)?;
    let mut groups = Vec::new();
    let mut rows: usize = 0;
    for part in parts {
        groups.extend(part.groups().map_err(|error| in_part(error, part.source.name()))?);
        rows = rows.saturating_add(part.footer.num_rows);
    }
    table.expect_rows(rows)?;
    table.read(container, rows, groups.into_iter().map(Ok), |numbered| {
        context.progress.advance(numbered.group.compressed_size() as u64);
        let source = numbered.part.source;
        source.with_bytes(|bytes| numbered.decoded(bytes, &table)).map_err(|error| in_part(error, source.name()))
    })
}

impl<'a> PartSource<'a> {
    fn with_bytes<T>(self, work: impl FnOnce(&ParquetBytes) -> Result<T>) -> Result<T> {
        match self {
            Self::Alone(bytes) => work(bytes),
            Self::InFolder { path, .. } => work(&ParquetBytes::File(File::open(path)?)),
        }
    }

    fn name(self) -> Option<&'a Path> {
        match self {
            Self::Alone(_) => None,
            Self::InFolder { name, .. } => Some(name),
        }
    }
}

impl<'a> PartFile<'a> {
    fn open(source: PartSource<'a>, keys: Vec<PartitionKey>) -> Result<Self> {
        let footer = source.with_bytes(|bytes| decoding(FORMAT, || bytes.footer()))?;
        let mut schema = decoding(FORMAT, || infer_schema(&footer))?;
        let own_columns = schema.len();
        add_columns(&mut schema, &keys);
        Ok(Self { source, footer, schema, own_columns, keys })
    }

    fn entry(&self, key: &str) -> Option<&str> {
        self.footer.key_value_metadata().iter().flatten().find(|entry| entry.key == key)?.value.as_deref()
    }

    fn is_like(&self, other: &Self) -> bool {
        self.columns().eq(other.columns()) && self.entry(Metadata::KEY) == other.entry(Metadata::KEY)
    }

    /// As far as the parts of one table must agree in them.
    fn columns(&self) -> impl Iterator<Item = impl PartialEq> {
        self.schema.iter_values().map(|field| (&field.name, precision(field.dtype())))
    }

    fn groups(&self) -> Result<Vec<NumberedGroup<'_>>> {
        let mut groups = Vec::new();
        let mut rows: usize = 0;
        for group in self.footer.row_groups.iter().filter(|group| group.num_rows() > 0) {
            groups.push(NumberedGroup { part: self, group, first_row: rows });
            rows = rows.saturating_add(group.num_rows());
        }
        decoding(FORMAT, || if rows == self.footer.num_rows { Ok(groups) } else { Err("rows are missing") })
    }
}

impl NumberedGroup<'_> {
    /// The rates come last, since the other columns tell which of them are needed.
    fn decoded(&self, bytes: &ParquetBytes, table: &TypedTable) -> Result<DecodedRows> {
        let schema = &self.part.schema;
        let rows = self.group.num_rows();
        ensure_room((rows as u64).saturating_mul(4 * schema.len() as u64))?;
        let mut decoded = DecodedRows::new(vec![None; schema.len()], rows, self.first_row);
        decoded.part = self.part.source.name().map(PathBuf::from);
        for (index, field) in schema.iter_values().enumerate() {
            if table.roles.uses(index) && !table.holds_rates(index) {
                decoded.columns[index] = Some(self.column(bytes, index, field)?);
            }
        }
        let idle = table.idle_columns(FORMAT, &decoded)?;
        for (index, field) in schema.iter_values().enumerate() {
            let is_left_out = idle.contains(&index) && table.may_leave_out(index, self.may_have_gaps(field));
            if table.holds_rates(index) && !is_left_out {
                decoded.columns[index] = Some(self.column(bytes, index, field)?);
            }
        }
        Ok(decoded)
    }

    fn column(&self, bytes: &ParquetBytes, index: usize, field: &ArrowField) -> Result<Series> {
        if index >= self.part.own_columns {
            return Ok(column(&self.part.keys, field, self.group.num_rows()));
        }
        let series = decoding(FORMAT, || bytes.column(self.group, field));
        series.map_err(|error| error.at(format_args!("from row {}", self.first_row + 1)))
    }

    fn may_have_gaps(&self, field: &ArrowField) -> bool {
        let Some(chunk) = self.group.columns_under_root_iter(&field.name).into_iter().flatten().next() else {
            return true;
        };
        let statistics = decoding(FORMAT, || chunk.statistics(&self.part.footer.footer_buf).transpose());
        field.is_nullable && statistics.ok().flatten().and_then(|statistics| statistics.null_count()) != Some(0)
    }
}

/// Adds a column for each key that says something new. Polars also writes the keys into the files.
pub fn add_columns(schema: &mut ArrowSchema, keys: &[PartitionKey]) {
    let has_instants = has_instants(schema);
    for PartitionKey { name, .. } in keys {
        let is_calendar = [Role::Date, Role::Year, Role::Month, Role::Day].into_iter().any(|role| is(name, role));
        if schema.contains(name) || (has_instants && is_calendar) {
            continue;
        }
        // Keys are text, so that one like `run=3` is not taken for a model's forecasts.
        let is_magnitude = matches!(names::plain(name).as_str(), "mag" | "magnitude" | "magmin" | "minmag");
        let dtype = if is_magnitude { ArrowDataType::Float64 } else { ArrowDataType::Utf8View };
        schema.insert(name.into(), ArrowField::new(name.into(), dtype, true));
    }
}

fn has_instants(schema: &ArrowSchema) -> bool {
    let header: Vec<String> = schema.iter_names().map(ToString::to_string).collect();
    let Some(TimeColumns::Stamp(column)) = TimeColumns::find(&header) else { return false };
    schema.get_at_index(column).is_some_and(|(_, field)| matches!(field.dtype(), ArrowDataType::Timestamp(..)))
}

fn is(name: &str, role: Role) -> bool {
    names::find(&[name.into()], role).is_some()
}

/// The key's value in each of so many rows.
pub fn column(keys: &[PartitionKey], field: &ArrowField, rows: usize) -> Series {
    let value = keys.iter().find(|key| key.name == field.name.as_str()).and_then(|key| key.value.as_deref());
    Series::new(field.name.clone(), [value]).new_from_index(0, rows)
}
