//! The tables, charts and maps of a page. `figure` draws any of them.

pub mod chart;
pub mod curves;
pub mod figure;
pub mod map;
pub mod plot;
pub mod sizes;
pub mod table;
pub mod tiles;
