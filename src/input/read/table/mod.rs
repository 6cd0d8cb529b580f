//! Wide and long tables. Each container yields batches of rows, and one builder sorts them into forecasts.

pub mod arrow;
mod arrow_message;
mod batch;
mod bin_lists;
mod builder;
mod chosen;
pub mod csv;
mod ends;
mod finish;
pub mod frame;
mod magnitudes;
mod model_rows;
mod page_checksums;
pub mod parquet;
mod parquet_bytes;
mod partition_keys;
mod pending;
mod places;
mod regroup;
mod repeats;
mod roles;
mod sieve;
mod sightings;
mod slab;
pub mod stored_types;
mod typed;
mod typed_column;
