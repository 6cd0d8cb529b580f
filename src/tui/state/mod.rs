//! Everything that the screen shows. It knows nothing of drawing.

mod explorer_state;
mod overlay;
mod period;
mod prompt;

pub use explorer_state::{Answered, Launch, State};
pub use overlay::Overlay;
pub use period::{PeriodLimits, SelectedPeriod};
pub use prompt::Prompt;
