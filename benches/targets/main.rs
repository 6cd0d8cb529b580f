//! Measures the release binary from outside against the targets of `docs/performance.md`.
//!
//! `cargo bench` runs every part, and `cargo bench -- keys` only those named: `export`, `keys`, `matrices`,
//! `scale`, `events`.

mod files;
mod keys;
mod measure;
#[path = "../../tests/suite/pty.rs"]
mod pty;
mod scaling;

use measure::{Bench, PAPER, READ_ONLY, read, timed};

type Part = (&'static str, fn(&Bench));

fn main() {
    if let Some(path) = std::env::var_os(READ_ONLY) {
        return print!("{}", timed(|| read(path.as_ref())));
    }
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let bench = Bench::new();
    let parts: [Part; 5] = [
        ("export", files::export),
        ("keys", keys::keys),
        ("matrices", files::matrices),
        ("scale", scaling::cases),
        ("events", scaling::events),
    ];
    println!(
        "{PAPER}: Polars reads it in {:.2} s; a bare pass takes {:.1} ms.\n",
        bench.polars_read,
        1e3 * bench.bare_pass
    );
    println!("| Work | Measured | Ratio | Target | |\n|---|--:|--:|--:|---|");
    for (_, part) in parts.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name)) {
        part(&bench);
    }
}
