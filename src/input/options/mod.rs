//! What the user asks for: the inputs and the options for reading them, from the command line or a study file.

mod catalog;
mod named_path;
mod reading;
pub mod spelled;
pub mod study_file;
mod words;

pub use catalog::{CatalogEnd, ColumnChoice, DepthUnit};
pub use reading::Reading;
pub use spelled::parse_time;
