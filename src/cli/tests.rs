//! What the shipped program cannot be made to do from outside.

#[path = "../../tests/suite/pty.rs"]
mod pty;

use std::env;

use self::pty::{Terminal, TerminalSize};
use super::process;
use crate::tui;

/// Tells a test that it is the copy which runs in the pseudo-terminal.
const IN_TERMINAL: &str = "QUAKESCORE_IN_TERMINAL";

#[test]
fn a_panic_gives_the_terminal_back() {
    if env::var_os(IN_TERMINAL).is_some() {
        process::set_up(Some(1)).unwrap();
        return tui::explore_a_fault("a fault while loading").unwrap();
    }
    let mut terminal = Terminal::start(
        &env::current_exe().unwrap(),
        "--exact cli::tests::a_panic_gives_the_terminal_back --test-threads 1",
        &env::temp_dir(),
        TerminalSize::new(100, 30),
        &[(IN_TERMINAL, "1")],
    );
    assert_eq!(terminal.wait_for_exit().exit_code(), 101);
    assert!(terminal.has_received("\x1b[?1049h"), "the explorer never took the screen");
    terminal.assert_restored();
    assert!(terminal.text().contains("a fault while loading"), "{}", terminal.text());
}
