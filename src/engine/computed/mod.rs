//! What is computed from the indexes: an [`Evaluation`], and a file for each family of its results.

mod alarms;
mod bias;
mod calibration;
mod csep;
mod earthquakes;
mod evaluation;
mod event_tests;
mod influence;
mod magnitudes;
mod mixtures;
mod murphy_curves;
mod null_experiment;
mod pairs;
mod parts;
mod ranking;
mod series;
mod weights;

pub use alarms::Alarms;
pub use bias::ModelBias;
pub use calibration::{Decomposition, ReliabilityBands};
pub use csep::{JudgedTest, ModelConsistency, WindowTests};
pub use earthquakes::{EarthquakeCount, Removal};
pub use evaluation::Evaluation;
pub use event_tests::GainTests;
pub use influence::{Influence, Influences, Occurrence};
pub use magnitudes::MagnitudeCounts;
pub use murphy_curves::MurphyCurves;
pub use null_experiment::Replicate;
pub use pairs::{ModelPair, Pairs};
pub use parts::{PartSeries, ScoreParts};
pub use ranking::{Lead, RollingRanking};
pub use series::{Membership, ScoreSeries};
pub use weights::EnsembleWeights;
