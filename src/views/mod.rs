//! Each result as a `DataFrame` and as a [`page::Page`]. The screen, `export` and `report` all start here.

// What a view is, and how it is asked for.
mod answer;
mod content;
mod guide;
pub mod page;
mod term;
mod topic;
mod view;

// What the views are built from.
mod bands;
mod conclusion;
mod curves;
mod distribution;
mod estimates;
mod event_verdicts;
mod facts;
mod finding;
mod frame;
mod interval;
mod named_parts;
mod overlap;
mod pair_table;
mod per_model;
mod quake_marks;
mod small_print;
mod standings;
mod survival;
mod test_words;

// One module for each view.
mod alarms;
mod autocorrelation;
mod bias;
mod confidence_set;
mod consistency;
mod decomposition;
mod dm;
mod events;
mod info;
mod magnitudes;
mod map;
mod murphy;
mod nullcheck;
mod parts;
mod ranking;
mod reliability;
mod scores;
mod summary;
mod timeline;
mod ttest;
mod weights;
mod windows;
mod wtest;

pub use answer::{Answer, ViewResult};
pub use content::{Content, Depth};
pub use facts::facts;
pub use guide::{Guide, OVERVIEW as OVERVIEW_GUIDE};
pub use standings::Standings;
pub use topic::Topic;
pub use view::View;
