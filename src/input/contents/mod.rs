//! The plain types that the steps hand on: what a forecast file, a catalog or a list of cells says.

mod catalog;
mod cell_list;
mod counted_events;
mod extras;
mod file;
mod issue;
mod limits;
mod remarks;

pub use catalog::{Catalog, CatalogEvent};
pub use cell_list::{CellList, ListedPoints};
pub use counted_events::CountedEvents;
pub use extras::StudyExtras;
pub use file::{FileContents, ForecastWindow, SyntheticSummary, gather};
pub use issue::{Issue, ModelIssues, Rates, checked_count, means, new_numbers, renumber_simulations};
pub use limits::{EventLimits, MaskedBin};
pub use remarks::Remarks;
