//! Forecasts that are bare numbers in the order of `--cells`: NumPy's files, and text with one rate on each line.

pub mod archive;
mod layout;
pub mod npy;
pub mod rate_list;
pub mod spelled;
