//! CSEP's consistency tests of each model: on the selected windows together, and on each by itself.

mod bench;
mod by_window;
mod judgement;
mod plan;
mod pooled;

pub use by_window::WindowTests;
pub use judgement::Judgement;
pub use pooled::{Consistency, JudgedTest, ModelConsistency};
