//! Everything that the screen shows. It knows nothing of drawing.

mod bookmark;
mod explorer_state;
mod freshness;
mod new_study;
mod overlay;
mod period;
mod prompt;
mod results;

pub use explorer_state::State;
pub use freshness::{Follow, Freshness};
pub use overlay::Overlay;
pub use period::{PeriodLimits, SelectedPeriod};
pub use prompt::Prompt;
pub use results::Answered;
