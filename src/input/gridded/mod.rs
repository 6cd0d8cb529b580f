//! Forecasts for one window with a rate for each cell and magnitude bin.

pub mod ascii;
mod bins;
pub mod csv;
pub mod hdf5;
pub mod xml;
