//! Are the models calibrated?

pub mod bands;
pub mod bias;
pub mod consistency;
pub mod distribution;
pub mod magnitudes;
pub mod reliability;
pub mod windows;
