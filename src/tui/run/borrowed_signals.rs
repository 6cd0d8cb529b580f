//! Handling signals for a while. `signal_hook` never takes a handler off again, so it cannot serve a guest.

use std::ffi::c_int;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::SeqCst;
use std::{mem, ptr};

use libc::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

use crate::support::{Error, Result};

/// Can be announced like a signal, to wake the listener.
pub const NO_SIGNAL: c_int = 0;

const NOBODY: c_int = -1;

/// The socket that signals are announced on. Global because a handler has no other state.
static ANNOUNCEMENTS: AtomicI32 = AtomicI32::new(NOBODY);

/// While this lives, each signal that concerns the explorer arrives as one byte, and the host hears none of them.
pub struct BorrowedSignals {
    pub arrivals: UnixStream,
    _announcements: UnixStream,
    hosts: Vec<HostAction>,
}

struct HostAction {
    signal: c_int,
    action: libc::sigaction,
}

impl BorrowedSignals {
    pub fn take() -> Result<Self> {
        let (arrivals, announcements) = UnixStream::pair()?;
        announcements.set_nonblocking(true)?;
        if ANNOUNCEMENTS.compare_exchange(NOBODY, announcements.as_raw_fd(), SeqCst, SeqCst).is_err() {
            return Err(Error::usage("another explorer has the terminal"));
        }
        let hosts = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT, SIGWINCH].map(take_over).into();
        Ok(Self { arrivals, _announcements: announcements, hosts })
    }
}

impl Drop for BorrowedSignals {
    fn drop(&mut self) {
        for HostAction { signal, action } in &self.hosts {
            // SAFETY: the action is the one that the system gave us.
            unsafe { libc::sigaction(*signal, action, ptr::null_mut()) };
        }
        ANNOUNCEMENTS.store(NOBODY, SeqCst);
    }
}

fn take_over(signal: c_int) -> HostAction {
    // SAFETY: all zeros is a valid `sigaction`, and the handler calls only what a handler may.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        // What the host ignores, as under `nohup`, stays ignored.
        if action.sa_sigaction != libc::SIG_IGN {
            let mut ours: libc::sigaction = mem::zeroed();
            ours.sa_sigaction = announce as extern "C" fn(c_int) as usize;
            ours.sa_flags = libc::SA_RESTART;
            libc::sigaction(signal, &ours, ptr::null_mut());
        }
        HostAction { signal, action }
    }
}

pub extern "C" fn announce(signal: c_int) {
    let socket = ANNOUNCEMENTS.load(SeqCst);
    let number = signal as u8;
    if socket != NOBODY {
        // SAFETY: this writes one valid byte, and the socket is open for as long as its number is published.
        unsafe { libc::write(socket, (&raw const number).cast(), 1) };
    }
}
