//! Drawing. It reads the state, fills a buffer, and reports where it put what.

mod chart;
mod curves;
mod dots;
mod figure;
mod footer;
mod header;
mod loading;
mod map;
mod map_cells;
mod map_coast;
mod map_legend;
mod map_swatch;
mod model_chips;
mod overlay;
mod page;
mod painter;
mod period_strip;
mod plot;
mod screen;
mod table;
mod tabs;

pub use loading::loading;
pub use screen::screen;
