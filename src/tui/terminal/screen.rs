//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossterm::clipboard::CopyToClipboard;
use crossterm::cursor::{Hide, Show};
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{
    BeginSynchronizedUpdate, Clear, ClearType, DisableLineWrap, EnableLineWrap, EndSynchronizedUpdate,
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{execute, queue};
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

use super::ansi;

/// Whether the explorer has the screen. Global because panics and signals must give it back from any thread.
static TAKEN: Mutex<bool> = Mutex::new(false);

/// Clicks and drags, in the SGR encoding. crossterm's command also asks for every bare movement.
const REPORT_MOUSE: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";

fn taken() -> MutexGuard<'static, bool> {
    TAKEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives the terminal back, if the explorer has it. Nothing is drawn after this.
pub fn restore() {
    // First, because it cannot block, and a write to a stalled link can.
    let _ = disable_raw_mode();
    if std::mem::take(&mut *taken()) {
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            EnableLineWrap,
            LeaveAlternateScreen,
            Show
        );
    }
}

/// Waits until the terminal is gone. The input thread cannot tell: crossterm spins on a dead terminal.
pub fn wait_for_hangup() -> bool {
    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    while poll(&mut watched, None) == Err(Errno::INTR) {}
    watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR)
}

/// Whether the terminal reports the mouse.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mouse {
    On,
    Off,
}

impl Mouse {
    pub fn on_if(is_wanted: bool) -> Self {
        if is_wanted { Self::On } else { Self::Off }
    }
}

/// The terminal, for as long as this lives.
pub struct Screen {
    /// What the terminal shows; `None` when that is not known.
    shown: Option<Buffer>,
    mouse: Mouse,
}

impl Screen {
    pub fn take(mouse: Mouse) -> io::Result<Self> {
        let mut screen = Self { shown: None, mouse };
        screen.retake()?;
        Ok(screen)
    }

    /// Sets the terminal up afresh, since a shell may have had it in between.
    pub fn retake(&mut self) -> io::Result<()> {
        restore();
        enable_raw_mode()?;
        let mut taken = taken();
        *taken = true;
        self.shown = None;
        if self.mouse == Mouse::On {
            write!(io::stdout(), "{REPORT_MOUSE}")?;
        }
        execute!(io::stdout(), EnterAlternateScreen, Hide, DisableLineWrap, EnableBracketedPaste)
    }

    pub fn toggle_mouse(&mut self) -> io::Result<Mouse> {
        self.mouse = if self.mouse == Mouse::On { Mouse::Off } else { Mouse::On };
        self.retake()?;
        Ok(self.mouse)
    }

    /// Stops the job until the shell continues it.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        // The default action, and not SIGSTOP: the kernel ignores it when no shell could bring us back.
        // SAFETY: all zeros is a valid `sigaction`, namely the default one, and the handler is put back as it was.
        unsafe {
            let default: libc::sigaction = std::mem::zeroed();
            let mut handler: libc::sigaction = std::mem::zeroed();
            libc::sigaction(libc::SIGTSTP, &default, &mut handler);
            libc::kill(0, libc::SIGTSTP);
            libc::sigaction(libc::SIGTSTP, &handler, std::ptr::null_mut());
        }
        self.retake()
    }

    pub fn size() -> Size {
        rustix::termios::tcgetwinsize(io::stdout())
            .map_or(Size::new(80, 24), |size| Size::new(size.ws_col, size.ws_row))
    }

    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// Sends what changed, in one write. An unchanged frame sends nothing.
    pub fn draw<T>(&mut self, size: Size, paint: impl FnOnce(&mut Buffer) -> T) -> io::Result<T> {
        let mut next = ansi::blank(size);
        let painted = paint(&mut next);
        let shown = self.shown.take().filter(|shown| shown.area == next.area);
        let mut bytes = Vec::new();
        queue!(bytes, BeginSynchronizedUpdate)?;
        let nothing = bytes.len();
        if shown.is_none() {
            queue!(bytes, Clear(ClearType::All))?;
        }
        bytes.extend(ansi::changes(&shown.unwrap_or_else(|| ansi::blank(size)), &next).bytes());
        self.shown = Some(next);
        let taken = taken();
        if *taken && bytes.len() > nothing {
            queue!(bytes, EndSynchronizedUpdate)?;
            io::stdout().write_all(&bytes)?;
            io::stdout().flush()?;
        }
        Ok(painted)
    }

    /// Asks the terminal to put text on the clipboard (OSC 52), which also works over SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        restore();
    }
}
