//! The charts and tables that several views draw.

pub mod curves;
pub mod estimates;
pub mod pair_table;
