//! Why does a model win?

pub mod decomposition;
pub mod events;
pub mod parts;
pub mod survival;
