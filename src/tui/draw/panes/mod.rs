//! A view's page in its box, alone or on the overview.

pub mod overview;
pub mod page;
pub mod words;
