//! What is computed from the indexes: an [`Evaluation`], and a file for each family of its results.

mod calibration;
mod evaluation;
mod influence;
mod largest_quakes;
mod mixtures;
mod murphy_curves;
mod null_experiment;
mod pairs;
mod ranking;

pub use calibration::Decomposition;
pub use evaluation::Evaluation;
pub use influence::{Influence, Influences, Occurrence};
pub use murphy_curves::MurphyCurves;
pub use null_experiment::Replicate;
pub use pairs::Pairs;
pub use ranking::Lead;
