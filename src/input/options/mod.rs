//! What the user asks for: the inputs and the options for reading them, from the command line or a study file.

mod catalog;
mod held_tables;
mod named_path;
mod reading;
mod settings;
pub mod spelled;
pub mod study_file;
mod term_column;
mod wanted;

pub use catalog::{CatalogEnd, ColumnChoice, DepthUnit};
pub use held_tables::stand_in;
pub use reading::Reading;
pub use spelled::{parse_number, parse_time};
pub use term_column::TermColumn;
pub use wanted::Wanted;
