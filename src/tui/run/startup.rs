//! From taking the terminal to the loaded study. Only this part draws on a timer.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::event_loop::Explorer;
use super::rereader::WatchedInputs;
use super::wakeup::{Inbox, Wakeup};
use crate::comparison::{Comparison, OpenOptions, Source};
use crate::input::Reading;
use crate::support::{Progress, Result};
use crate::tui::draw;
use crate::tui::keys::{Action, Keymap};
use crate::tui::launch::{ExplorerOptions, Launch};
use crate::tui::state::Follow;
use crate::tui::terminal::{Mouse, Screen};
use crate::tui::theme::Theme;

const BETWEEN_FRAMES: Duration = Duration::from_millis(100);

/// Opens the study behind a progress bar, and runs the explorer until the user quits.
pub fn explore(reading: Reading, options: ExplorerOptions, follow: Follow) -> Result<()> {
    let input_words = reading.words();
    // A mapped file that is written anew would pull the last good study from under the explorer.
    let reading = Reading { no_mmap: reading.no_mmap || follow == Follow::On, ..reading };
    let open_options = OpenOptions(reading.clone());
    explore_with(options.appearance.theme(), Mouse::on_if(options.interaction.mouse), reading, follow, |progress| {
        let comparison = Comparison::read(Source::Inputs, open_options, progress)?;
        Launch { input_words, ..Launch::new(Arc::new(comparison), options)? }.checked()
    })
}

/// `reading` says what to read again.
fn explore_with(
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

/// For a test of the handler of panics, since no input makes the program panic.
#[cfg(test)]
pub fn explore_a_fault(message: &'static str) -> Result<()> {
    let theme = ExplorerOptions::default().appearance.theme();
    explore_with(theme, Mouse::On, Reading::default(), Follow::Off, move |_| panic!("{message}"))
}
