//! Measures the release binary from outside, for the figures in `docs/performance.md`.
//!
//! `cargo bench` runs every part, and `cargo bench -- keys` only those named: `export`, `keys`, `matrices`,
//! `scale`, `events`, `catalogs`, `likelihoods`.

mod catalogs;
mod files;
mod keys;
mod likelihoods;
mod measure;
#[path = "../../tests/suite/pty.rs"]
mod pty;
mod scaling;

use measure::{Bench, PAPER, READ_ONLY, read, seconds, timed};

struct Benchmark {
    name: &'static str,
    run: fn(&Bench),
}

const BENCHMARKS: [Benchmark; 7] = [
    Benchmark { name: "export", run: files::export },
    Benchmark { name: "keys", run: keys::keys },
    Benchmark { name: "matrices", run: files::matrices },
    Benchmark { name: "scale", run: scaling::cases },
    Benchmark { name: "events", run: scaling::events },
    Benchmark { name: "catalogs", run: catalogs::catalogs },
    Benchmark { name: "likelihoods", run: likelihoods::likelihoods },
];

fn main() {
    if let Some(path) = std::env::var_os(READ_ONLY) {
        return print!("{}", timed(|| read(path.as_ref())));
    }
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let bench = Bench::new();
    println!(
        "{PAPER}: Polars reads it in {}; a bare pass takes {}.\n",
        seconds(bench.polars_read),
        seconds(bench.bare_pass)
    );
    println!("| Work | Measured | Ratio |\n|---|--:|--:|");
    for benchmark in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|word| word == benchmark.name) {
            (benchmark.run)(&bench);
        }
    }
}
