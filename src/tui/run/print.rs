//! One screen for a log.

use ratatui::layout::Size;

use crate::support::Result;
use crate::tui::draw;
use crate::tui::launch::Launch;
use crate::tui::state::{Answered, State};
use crate::tui::terminal::ansi;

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
