//! Measures how often the verdicts are wrong on synthetic studies whose truth is known.
//!
//! `cargo run --release --example known_truth` prints the table of docs/method.md.

mod study;
mod tally;

use clap::Parser;
use quakescore::Query;

use self::study::Design;
use self::tally::{Claim, Result, Tally};

const DAYS: usize = 2000;
const CELLS: usize = 144;

/// The shorter periods begin here, well after the start of the process.
const MIDDLE: usize = 1000;

#[derive(Parser)]
struct Options {
    /// Studies for each line of the table
    #[arg(long, default_value_t = 400)]
    studies: u64,
    /// Lengths of the windows, in days
    #[arg(long, value_delimiter = ',', default_value = "1,3,7,14,30")]
    horizons: Vec<usize>,
    /// Also print the rate of each view, pair and test
    #[arg(long)]
    details: bool,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let periods = [MIDDLE..MIDDLE + 30, MIDDLE..MIDDLE + 365, 0..DAYS];
    let query = Query::new().option("tests", "all")?;
    println!("| Horizon | Clusters | Plain DM | Different | Starred | Fails | Outside the band | Power kept |");
    println!("|--:|---|--:|--:|--:|--:|--:|--:|");
    for branching in [0.0, 0.6] {
        for &horizon in &options.horizons {
            let tallies = Tally::of(
                Design { days: DAYS, cells: CELLS, horizon, branching },
                0..options.studies,
                &periods,
                &query,
            )?;
            let claims = [Claim::PlainDifference, Claim::Difference, Claim::Star, Claim::Failure, Claim::OutsideBand];
            let rates = claims.map(|claim| percentages(&tallies, claim)).join(" | ");
            let whole = &tallies[periods.len() - 1];
            let power = 100.0 * whole.worst(Claim::Power) / whole.worst(Claim::PlainPower);
            let clusters = if branching > 0.0 { "yes" } else { "no" };
            println!("| {horizon}d | {clusters} | {rates} | {power:.0} |");
            if options.details {
                eprintln!("{tallies:#.3?}");
            }
        }
    }
    Ok(())
}

/// One for each period.
fn percentages(tallies: &[Tally], claim: Claim) -> String {
    tallies.iter().map(|tally| format!("{:.1}", 100.0 * tally.worst(claim))).collect::<Vec<_>>().join(", ")
}
