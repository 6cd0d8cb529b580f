//! What is selected: the user's options, and the models, times and places that they leave.

mod chunk;
mod derivation;
mod filters;
mod lineage;
pub mod options;
mod roster;
mod selection;
mod squares;
pub mod threshold;
mod times;
mod units;

pub use chunk::{CHUNK_TIMES, TimeChunk};
pub use derivation::{Derivation, Recipe, Weighting};
pub use filters::{Aggregation, Bounds, CaseFilter, Sequence};
pub use roster::{Contender, Roster};
pub use selection::{Mix, Selection};
pub use times::{Coverage, Times};
pub use units::Units;
