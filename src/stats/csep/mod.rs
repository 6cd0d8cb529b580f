//! CSEP's consistency tests: could this model have made these earthquakes?
//!
//! The definitions are those of pyCSEP 0.8.0. `X` is the sum of the forecasts, and `N` that of the outcomes.

pub mod catalogs;
pub mod dispersion;
pub mod judgement;
pub mod likelihood;
mod magnitude_distance;
pub mod number;
mod result;
mod sampler;
mod test;
pub mod uniformity;

pub use result::{Distribution, Quantiles, TestResult};
pub use test::{CsepTest, FailingSide, SIZE};
