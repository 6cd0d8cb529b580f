//! The actions, and the keys that ask for them.

mod action;
mod keymap;
#[cfg(test)]
mod manual_tests;
mod table;

pub use action::{Action, Direction, KeyGroup, Question};
pub use keymap::{Keymap, pane_letter};
pub use table::{Availability, Binding};
