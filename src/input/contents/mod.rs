//! The plain types that the steps hand on: what a forecast file, a catalog or a list of cells says.

mod binned_cases;
mod catalog;
mod cell_list;
mod counted_events;
mod file;
pub mod file_parts;
mod format;
mod issue;
mod issued_bins;
mod limits;
mod rates;
mod remarks;
mod scored_quakes;
mod synthetic_summary;
pub mod tiling;

pub use binned_cases::{outcome_cases, summed_into};
pub use catalog::{Catalog, CatalogEntry, CatalogEvent, EventKind, TypedMagnitude};
pub use cell_list::{CellList, ListedPoints, Positions};
pub use counted_events::{CountedEvents, StudyExtras};
pub use file::{FileContents, ForecastWindow, gather};
pub use file_parts::FileParts;
pub use format::{CatalogFormat, ForecastFormat, TableContainer, TableLayout};
pub use issue::{Issue, ModelIssues, means, new_numbers, renumber, renumber_simulations};
pub use issued_bins::{BinRates, BinTable, IssuedBins, MOST_BINS, MagnitudeDistribution, bins_from};
pub use limits::{EventLimits, MaskedBin, check_edge};
pub use rates::{COUNT_LIMIT, Precision, Rates, checked_count, count_below};
pub use remarks::{Remark, Remarks};
pub use scored_quakes::{ListedQuake, ScoredQuake, ScoredQuakes};
pub use synthetic_summary::{IdRange, SyntheticSummary};
