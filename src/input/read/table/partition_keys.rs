//! The columns that folders named like `model=A` give to the Parquet files below them.

use polars::prelude::{ArrowDataType, ArrowField, ArrowSchema, NamedFrom, Series};

use crate::input::find::PartitionKey;
use crate::input::text::names::Role;
use crate::input::text::{TimeColumns, names};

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
