//! Each result as a `DataFrame` and as a [`page::Page`]. The screen, `export` and `report` all start here.
//!
//! Each module uses only those before it:
//!
//! 1. `page` describes what is drawn, once for the terminal and for SVG.
//! 2. `framework` says what a view is, and holds what all views of a selection share.
//! 3. `verdicts` words the verdicts.
//! 4. `figures` has the charts and tables that several views draw.
//! 5. `questions` has the views, by the question that they answer.
//! 6. `view` lists them, `offer` tells which suit a study, and `answer` computes some of them for a selection.

mod answer;
mod figures;
mod framework;
mod offer;
pub mod page;
mod questions;
mod verdicts;
mod view;

pub use answer::{Answer, ViewResult};
pub use framework::content::{Content, Depth};
pub use framework::guide::{Guide, OVERVIEW as OVERVIEW_GUIDE};
pub use framework::standings::Standings;
pub use framework::topic::Topic;
pub use offer::StudyOffer;
pub use questions::data::facts::facts;
pub use view::View;
