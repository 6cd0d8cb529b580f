//! Forecasts for one window with a rate for each cell and magnitude bin.

pub mod ascii;
mod bin;
pub mod bin_names;
mod bin_register;
mod bin_sums;
mod csep_rows;
pub mod csv;
pub mod hdf5;
mod hdf5_chunks;
mod hdf5_parts;
mod hdf5_values;
mod next_day;
pub mod xml;
mod xml_parts;

pub use bin::{BinBounds, BinFlag};
pub use bin_sums::BinSums;
