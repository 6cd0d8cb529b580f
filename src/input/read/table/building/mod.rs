//! Sorting batches of rows into forecasts and outcomes. `builder` takes the rows, and `finish` gives the contents.

pub mod bin_lists;
pub mod builder;
pub mod finish;
pub mod magnitudes;
pub mod model_rows;
pub mod outcome_rows;
pub mod pending;
pub mod places;
pub mod regroup;
pub mod row_filter;
pub mod row_order;
mod stretches;
