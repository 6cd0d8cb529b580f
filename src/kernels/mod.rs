//! The loops that run over every forecast. They are written for the processor, and each is tested against a plain loop.

pub mod group_sums;
pub mod picks;
pub mod powers;
pub mod signed_sums;
pub mod vector;
