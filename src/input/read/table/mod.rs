//! Wide and long tables. Each container yields batches of rows, and one builder sorts them into forecasts.
//!
//! Each module uses only those before it: `batch`, `columns`, `building`, `containers`.

mod batch;
pub mod building;
pub mod columns;
pub mod containers;
