//! When a difference between two models is called significant. This is ours, and not the paper's.
//!
//! In a quiet spell the lower forecast wins a little every day, and the variance has not yet seen the
//! earthquake that repays it. So the Diebold-Mariano test alone finds differences far too often.

mod differences;
pub mod fluctuation;
mod hall;
mod level;
pub mod rounding;
mod rule;
pub mod sequence;

pub use differences::Differences;
pub use level::Level;
pub use rule::{DifferenceTest, Evidence, LEAST_WINDOWS_WITH_EARTHQUAKES, Verdict, unseen_sequence};
