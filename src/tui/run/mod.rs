//! Putting the parts to work: in a loop for the explorer, or once for a printed screen.

mod borrowed_signals;
mod event_loop;
mod guest;
mod print;
mod rereader;
mod startup;
mod wakeup;
mod worker;

pub use guest::{explore_as_guest, interrupt};
pub use print::print;
pub use startup::explore;
#[cfg(test)]
pub use startup::explore_a_fault;
