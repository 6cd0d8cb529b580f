//! Which model is best?

pub mod alarms;
pub mod murphy;
pub mod scores;
