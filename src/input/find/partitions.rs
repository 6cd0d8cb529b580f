//! The names in a folder that holds one Parquet table in many files, as pyarrow, Polars and Spark write it.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use percent_encoding::percent_decode_str;

use crate::input::text::file_name;
use crate::support::{Error, Result};

const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

/// What a folder named like `model=A` says of the rows below it.
pub struct PartitionKey {
    pub name: String,
    pub value: Option<String>,
}

impl PartitionKey {
    pub fn of(folder: &Path) -> Option<Self> {
        let (name, value) = folder.file_name()?.to_str()?.split_once('=')?;
        let value = (value != NO_VALUE).then(|| decoded(value));
        (!name.is_empty()).then(|| Self { name: decoded(name), value })
    }

    /// The keys of the folders between a table's own and one of its parts, from the outside in.
    pub fn between(table: &Path, part: &Path) -> Vec<Self> {
        let folders = part.ancestors().skip(1).take_while(|&folder| folder != table);
        let mut keys: Vec<Self> = folders.filter_map(Self::of).collect();
        keys.reverse();
        keys
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// Such a table keeps the files of deleted rows, and only its log tells which those are.
pub fn refuse_versioned_table(folder: &Path) -> Result<()> {
    let mut metadata = fs::read_dir(folder.join("metadata")).into_iter().flatten().flatten();
    let (format, reader) = if folder.join("_delta_log").is_dir() {
        ("a Delta", "scan_delta")
    } else if metadata.any(|entry| entry.file_name().as_encoded_bytes().ends_with(b".metadata.json")) {
        ("an Iceberg", "scan_iceberg")
    } else {
        return Ok(());
    };
    Err(Error::new(format!(
        "this is {format} table, which is not read, since its files may hold rows that were deleted"
    ))
    .remedy(format!("write its present rows to one file, in Polars with {reader}(...).sink_parquet(NAME)")))
}

/// Markers and summaries like `_SUCCESS` and `_metadata`, and Spark's `_temporary` folder.
pub fn is_bookkeeping(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"_")) && PartitionKey::of(path).is_none()
}

/// Hive leaves the ending off.
pub fn is_parquet(path: &Path) -> bool {
    if file_name::ends_in(path, &["parquet", "parq", "pq"]) {
        return true;
    }
    let mut magic = [0; 4];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok() && magic == *b"PAR1"
}

/// Whether a file has the kind of name that a tool makes up: `part-0`, `part.0`, `00000000` or a UUID.
pub fn is_named_as_part(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let counter = ["part-", "part.", "0000"].iter().find_map(|start| name.strip_prefix(start));
    let is_counted = counter.is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
    is_counted || name.bytes().take_while(u8::is_ascii_hexdigit).count() == 32
}
