//! From taking the terminal to the loaded study. Only this part draws on a timer.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::event_loop::Explorer;
use super::wakeup::{Inbox, Wakeup};
use crate::support::{Progress, Result};
use crate::tui::draw;
use crate::tui::keys::{Action, Keymap};
use crate::tui::state::Launch;
use crate::tui::terminal::{Mouse, Screen};
use crate::tui::theme::Theme;

const BETWEEN_FRAMES: Duration = Duration::from_millis(100);

/// Runs the explorer until the user quits. `load` runs behind a progress bar.
pub fn explore(
    theme: Theme,
    mouse: Mouse,
    load: impl FnOnce(&Progress) -> Result<Launch> + Send + 'static,
) -> Result<()> {
    let mut screen = Screen::take(mouse)?;
    let mut inbox = Inbox::listening()?;
    let progress = Arc::new(Progress::default());
    let loader_progress = progress.clone();
    let sender = inbox.sender.clone();
    thread::spawn(move || {
        let _ = sender.send(Wakeup::Loaded(load(&loader_progress)));
    });

    loop {
        screen.draw(Screen::size(), |buffer| draw::loading(theme, &progress, buffer))?;
        match inbox.receiver.recv_timeout(BETWEEN_FRAMES) {
            Ok(Wakeup::Loaded(launch)) => return Explorer::new(launch?, screen, inbox)?.run(),
            Ok(Wakeup::Stop) => screen.suspend()?,
            Ok(Wakeup::Continued) => screen.retake()?,
            Ok(Wakeup::Input(input)) => match input.as_key_event().and_then(|key| Keymap::Loading.action(&key)) {
                // Keys typed ahead are a script, in which a plain `q` comes last.
                Some(Action::Quit) if inbox.deferred.is_empty() => return Ok(()),
                Some(Action::Interrupt) => return Ok(()),
                Some(Action::Suspend) => screen.suspend()?,
                _ => inbox.deferred.push_back(Wakeup::Input(input)),
            },
            Ok(Wakeup::Answered(_) | Wakeup::Saved(_)) | Err(_) => {}
        }
    }
}
