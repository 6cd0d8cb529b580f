//! Drawing. It reads the state, fills a buffer, and reports where it put what.

mod chart;
mod curves;
mod dots;
mod figure;
mod footer;
mod header;
mod help;
mod loading;
mod map;
mod map_cells;
mod map_coast;
mod map_legend;
mod map_swatch;
mod model_chips;
mod overlay;
mod overview;
mod page;
mod painter;
mod pane_list;
mod period_strip;
mod plot;
mod popup;
mod screen;
mod sizes;
mod table;
mod tabs;
mod tiles;
mod words;

pub use loading::loading;
pub use screen::screen;
