//! What is indexed: each model's forecasts on the selected units, and the sums of them that are kept.

mod by_chunk;
mod cases;
mod densities;
mod edges;
mod empirical;
mod ensembles;
mod forecasts;
mod index;
mod layers;
mod magnitude_sums;
mod memo;
mod outline;
mod profile;
mod profiler;
mod quake_columns;
mod resolve;
mod rough_tally;
mod row_reader;
mod score_sums;
mod scorer;
mod source;
mod stored;
mod tally;
mod term_sums;

pub use cases::{EventCase, TimeScore};
pub use index::{Engine, Index};
pub use outline::Outline;
pub use profile::Profile;
#[cfg(test)]
pub use profiler::Tallies;
pub use resolve::Resolver;
pub use row_reader::RowReader;
pub use score_sums::CellSums;
pub use scorer::Scorer;
pub use source::Source;
pub use stored::SyntheticCatalogs;
pub use term_sums::{QuakeFate, TermSums};
