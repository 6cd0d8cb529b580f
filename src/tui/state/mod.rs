//! Everything that the screen shows. It knows nothing of drawing.

mod bookmark;
mod explorer_state;
mod new_study;
mod period;
mod prompt;
mod results;

pub use explorer_state::{Follow, Freshness, State};
pub use period::{PeriodLimits, SelectedPeriod};
pub use prompt::{Overlay, Prompt};
pub use results::Answered;
