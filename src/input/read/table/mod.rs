//! Wide and long tables. Each container yields batches of rows, and one builder sorts them into forecasts.

pub mod arrow;
mod arrow_message;
mod batch;
mod builder;
pub mod csv;
pub mod frame;
pub mod parquet;
mod pending;
mod places;
mod repeats;
mod roles;
mod typed;
mod typed_column;
