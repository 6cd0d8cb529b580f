//! Putting the parts to work: in a loop for the explorer, or once for a printed screen.

mod borrowed_signals;
mod event_loop;
mod guest;
mod rereader;
mod startup;
mod wakeup;
mod worker;

pub use guest::{explore_as_guest, interrupt};
use ratatui::layout::Size;
pub use startup::explore;
#[cfg(test)]
pub use startup::explore_a_fault;

use super::draw;
use super::launch::Launch;
use super::state::{Answered, State};
use super::terminal::ansi;
use crate::support::Result;

/// One screen as lines of text, with no hints at keys.
pub fn print(launch: Launch, size: Size) -> Result<String> {
    let mut state = State::new(launch, size)?;
    let answer = state.comparison.answer(&state.views(), &state.selection);
    answer.content()?;
    state.is_interactive = false;
    state.receive(Answered { request: state.request(), answer });
    let mut buffer = ansi::blank(size);
    draw::screen(&state, &mut buffer);
    Ok(ansi::lines(&buffer, state.theme.colours))
}
