//! A [`Selection`] in, results out. Owns the indexes and the parallel work.
//!
//! Every statistic splits into a part over the zero outcomes, which depends on the forecasts alone and is
//! summed ahead in an index, and a small correction over the cases that had an earthquake.
//!
//! Each folder uses only those before it:
//!
//! 1. [`selected`]: which models, times and places count.
//! 2. [`indexed`]: each model's sums over them, kept for later selections.
//! 3. [`computed`]: the statistics that follow from those sums.

mod computed;
mod indexed;
mod selected;
#[cfg(test)]
mod tests;

pub use computed::*;
pub use indexed::{Engine, Profile};
pub use selected::options::{parse_end, parse_start};
pub use selected::threshold::{next_threshold, thresholds};
pub use selected::{Aggregation, Bounds, Coverage, Derivation, Mix, NamedModel, SelectedModels, Selection, Sequence};

pub use crate::study::dates::Period;
