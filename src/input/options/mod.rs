//! What the user asks for: the inputs and the options for reading them, from the command line or a study file.

mod named_path;
mod reading;
pub mod spelled;
pub mod study_file;
mod words;

pub use reading::Reading;
pub use spelled::parse_time;
