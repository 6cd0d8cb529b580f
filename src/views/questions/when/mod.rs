//! When does a model win?

pub mod ranking;
pub mod timeline;
pub mod weights;
