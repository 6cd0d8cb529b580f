//! A program in a pseudo-terminal, with an emulator to read its screen. Tests, benchmarks and screenshots share it.

// Each of them uses its own part.
#![allow(dead_code)]

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

/// Only a guard against hanging. No test depends on how fast something is.
const DEADLINE: Duration = Duration::from_secs(120);

const END_OF_FRAME: &[u8] = b"\x1b[?2026l";

struct Master {
    pty: Box<dyn MasterPty + Send>,
    reader: Box<dyn Read + Send>,
    writer: Box<dyn Write + Send>,
}

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Option<Master>,
    emulator: vt100::Parser,
    /// Everything that the program has written.
    pub bytes: Vec<u8>,
}

#[derive(Debug, Clone, Copy)]
pub struct TerminalSize {
    pub columns: u16,
    pub rows: u16,
}

impl TerminalSize {
    pub const fn new(columns: u16, rows: u16) -> Self {
        Self { columns, rows }
    }

    fn for_pty(self) -> PtySize {
        PtySize { rows: self.rows, cols: self.columns, ..PtySize::default() }
    }
}

/// The emulator cannot be as small as a terminal can.
fn emulated(side: u16) -> NonZeroU16 {
    NonZeroU16::new(side.max(2)).unwrap()
}

impl Terminal {
    /// `arguments` are split into words as a shell would.
    pub fn start(
        program: &Path,
        arguments: &str,
        folder: &Path,
        size: TerminalSize,
        variables: &[(&str, &str)],
    ) -> Self {
        let mut command = CommandBuilder::new(program);
        command.args(shlex::split(arguments).unwrap());
        command.cwd(folder);
        command.env_clear();
        for (name, value) in [("LANG", "C.UTF-8"), ("TERM", "xterm-256color")].iter().chain(variables) {
            command.env(name, value);
        }
        let pair = native_pty_system().openpty(size.for_pty()).unwrap();
        let reader = pair.master.try_clone_reader().unwrap();
        let writer = pair.master.take_writer().unwrap();
        Self {
            child: pair.slave.spawn_command(command).unwrap(),
            master: Some(Master { pty: pair.master, reader, writer }),
            emulator: vt100::Parser::new(emulated(size.rows), emulated(size.columns), 0),
            bytes: Vec::new(),
        }
    }

    fn master(&mut self) -> &mut Master {
        self.master.as_mut().unwrap()
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    pub fn send(&mut self, keys: &str) {
        self.master().writer.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&mut self, size: TerminalSize) {
        self.emulator.screen_mut().set_size(emulated(size.rows), emulated(size.columns));
        self.master().pty.resize(size.for_pty()).unwrap();
    }

    /// Takes in what comes within `patience`, and returns whether anything did.
    pub fn read(&mut self, patience: Duration) -> bool {
        let mut watched = libc::pollfd { fd: self.master().pty.as_raw_fd().unwrap(), events: libc::POLLIN, revents: 0 };
        let mut chunk = [0; 1 << 14];
        // SAFETY: one valid `pollfd`.
        let is_ready = unsafe { libc::poll(&mut watched, 1, patience.as_millis() as i32) } > 0;
        let length = if is_ready { self.master().reader.read(&mut chunk).unwrap_or(0) } else { 0 };
        self.emulator.process(&chunk[..length]);
        self.bytes.extend(&chunk[..length]);
        length > 0
    }

    #[track_caller]
    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < DEADLINE, "waited in vain; the screen is\n{}", self.text());
            self.read(Duration::from_millis(20));
        }
    }

    /// Whether a whole frame is up, with numbers that are current.
    pub fn is_settled(&self) -> bool {
        self.bytes.ends_with(END_OF_FRAME) && !self.is_busy()
    }

    fn is_busy(&self) -> bool {
        let text = self.text();
        text.contains("computing") || text.contains("Ctrl-C stops")
    }

    /// Waits for a settled frame that shows `text`.
    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        self.wait_until(|terminal| terminal.is_settled() && terminal.text().contains(text));
    }

    /// Sends keys that change the screen, and waits for the next settled frame.
    #[track_caller]
    pub fn press(&mut self, keys: &str) {
        let before = self.bytes.len();
        self.send(keys);
        self.wait_until(|terminal| terminal.bytes.len() > before && terminal.is_settled());
    }

    /// Whether lines are edited and echoed, as a shell needs.
    pub fn is_cooked(&mut self) -> bool {
        let flags = self.master().pty.get_termios().unwrap().local_flags.bits();
        flags & (libc::ICANON | libc::ECHO) == libc::ICANON | libc::ECHO
    }

    /// Checks that a shell could go on in this terminal.
    #[track_caller]
    pub fn assert_restored(&mut self) {
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(self.is_cooked());
    }

    /// Whether the program has ever written these bytes.
    pub fn has_received(&self, bytes: &str) -> bool {
        self.bytes.windows(bytes.len()).any(|written| written == bytes.as_bytes())
    }

    pub fn signal(&self, signal: i32) {
        // SAFETY: the process is our child, and has not been waited for.
        assert_eq!(unsafe { libc::kill(self.id() as i32, signal) }, 0);
    }

    /// What a dropped connection does.
    pub fn hang_up(&mut self) {
        self.master = None;
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let started = Instant::now();
        loop {
            let status = self.child.try_wait().unwrap();
            while self.master.is_some() && self.read(Duration::ZERO) {}
            if let Some(status) = status {
                return status;
            }
            assert!(started.elapsed() < DEADLINE, "it did not end; the screen is\n{}", self.text());
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(libc::SIGKILL);
            let _ = self.child.wait();
        }
    }
}
