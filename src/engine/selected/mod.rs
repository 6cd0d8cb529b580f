//! What is selected: the user's options, and the models, times and places that they leave.

mod derivation;
mod filters;
pub mod models;
pub mod options;
mod selection;
mod squares;
pub mod threshold;
mod times;
mod units;

pub use derivation::{Derivation, Recipe, Weighting};
pub use filters::{Aggregation, Bounds, CaseFilter, Sequence};
pub use models::{NamedModel, SelectedModels};
pub use selection::{Mix, Selection};
pub use times::{CHUNK_TIMES, Coverage, TimeChunk, Times};
pub use units::Units;
