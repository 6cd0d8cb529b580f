//! The views, by the question that they answer. `map` answers where a model wins.

pub mod best;
pub mod calibration;
pub mod data;
pub mod map;
pub mod significance;
pub mod summary;
pub mod when;
pub mod why;
