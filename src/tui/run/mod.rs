//! Putting the parts to work: in a loop for the explorer, or once for a printed screen.

mod event_loop;
mod print;
mod rereader;
mod startup;
mod wakeup;
mod worker;

pub use print::print;
pub use startup::explore;
