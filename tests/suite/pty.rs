//! A program in a pseudo-terminal, with an emulator to read its screen. Tests, benchmarks and screenshots share it.

// Each of the three uses its own part.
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

fn size((cols, rows): (u16, u16)) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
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
        (cols, rows): (u16, u16),
        variables: &[(&str, &str)],
    ) -> Self {
        let mut command = CommandBuilder::new(program);
        command.args(shlex::split(arguments).unwrap());
        command.cwd(folder);
        command.env_clear();
        for (name, value) in [("LANG", "C.UTF-8"), ("TERM", "xterm-256color")].iter().chain(variables) {
            command.env(name, value);
        }
        let pair = native_pty_system().openpty(size((cols, rows))).unwrap();
        let (reader, writer) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        Self {
            child: pair.slave.spawn_command(command).unwrap(),
            master: Some(Master { pty: pair.master, reader, writer }),
            emulator: vt100::Parser::new(emulated(rows), emulated(cols), 0),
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

    pub fn resize(&mut self, (cols, rows): (u16, u16)) {
        self.emulator.screen_mut().set_size(emulated(rows), emulated(cols));
        self.master().pty.resize(size((cols, rows))).unwrap();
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
        let is_busy = |text: String| text.contains("computing") || text.contains("Ctrl-C stops");
        self.bytes.ends_with(END_OF_FRAME) && !is_busy(self.text())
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
