//! From taking the terminal to the loaded study. Only this part draws on a timer.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::event_loop::Explorer;
use super::rereader::WatchedInputs;
use super::wakeup::{Inbox, Wakeup};
use crate::input::Reading;
use crate::support::{Progress, Result};
use crate::tui::draw;
use crate::tui::keys::{Action, Keymap};
use crate::tui::state::{Follow, Launch};
use crate::tui::terminal::{Mouse, Screen};
use crate::tui::theme::Theme;

const BETWEEN_FRAMES: Duration = Duration::from_millis(100);

/// Runs the explorer until the user quits. `load` runs behind a progress bar, and `reading` says what to read again.
pub fn explore(
    theme: Theme,
    mouse: Mouse,
    reading: Reading,
    follow: Follow,
    load: impl FnOnce(&Progress) -> Result<Launch> + Send + 'static,
) -> Result<()> {
    let mut screen = Screen::take(mouse)?;
    let mut inbox = Inbox::listening()?;
    let progress = Arc::new(Progress::default());
    let loader_progress = progress.clone();
    let sender = inbox.sender.clone();
    let loader = thread::spawn(move || {
        let inputs = WatchedInputs::new(reading, follow);
        let _ = sender.send(Wakeup::Loaded(load(&loader_progress)));
        inputs
    });

    loop {
        screen.draw(Screen::size(), |buffer| draw::loading(theme, &progress, buffer))?;
        match inbox.receiver.recv_timeout(BETWEEN_FRAMES) {
            Ok(Wakeup::Loaded(launch)) => {
                let inputs = loader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                return Explorer::new(launch?, inputs, screen, inbox)?.run();
            }
            Ok(Wakeup::Interrupted) => return Ok(()),
            Ok(Wakeup::Stop) => screen.suspend()?,
            Ok(Wakeup::Continued) => screen.retake()?,
            Ok(Wakeup::Input(input)) => match input.as_key_event().and_then(|key| Keymap::Loading.action(&key)) {
                // Keys typed ahead are a script, in which a plain `q` comes last.
                Some(Action::Quit) if inbox.deferred.is_empty() => return Ok(()),
                Some(Action::Interrupt) => return Ok(()),
                Some(Action::Suspend) => screen.suspend()?,
                _ => inbox.deferred.push_back(Wakeup::Input(input)),
            },
            Ok(Wakeup::Answered(_) | Wakeup::Saved(_) | Wakeup::Rereading | Wakeup::Reread(_)) | Err(_) => {}
        }
    }
}
