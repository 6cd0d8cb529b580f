//! Measures how often the verdicts are wrong on synthetic studies whose truth is known.
//!
//! `cargo run --release --example known_truth` prints the tables of docs/method.md.

mod continuous;
mod process;
mod study;
mod tally;

use std::ops::Range;

use clap::Parser;
use quakescore::Query;

use self::process::Clustering;
use self::study::{Design, Result};
use self::tally::{Mistake, Tally};

const ETAS: Design = Design { clustering: Clustering::Etas, days: 2000, side: 8, horizon: 7, earthquakes: 200.0 };

struct TableRow {
    label: &'static str,
    claimed: &'static str,
    mistake: Mistake,
}

const fn row(label: &'static str, claimed: &'static str, mistake: Mistake) -> TableRow {
    TableRow { label, claimed, mistake }
}

const ROWS: [TableRow; 12] = [
    row("An equal pair differs, by the paper's p alone", "10", Mistake::PlainDifference),
    row("An equal pair differs, by a verdict", "10", Mistake::Difference),
    row("100 catalogs differ from 1,000", "10", Mistake::CatalogDifference),
    row("The true model fails a test of `bias`", "5", Mistake::BiasFailure),
    row("The true model fails a CSEP test", "5", Mistake::CsepFailure),
    row("Its reliability curve leaves the band", "", Mistake::OutsideBand),
    row("`TRIPLE` or `THIRD` passes on number", "", Mistake::NumberPass),
    row("`MIRROR` passes on place or magnitude", "", Mistake::MirrorPass),
    row("`ECHO` passes on place", "", Mistake::EchoPass),
    row("`TRIPLE`, `THIRD` or `MIRROR` does not fail", "", Mistake::MissedFailure),
    row("The true model does not beat `BLUR`", "", Mistake::MissedBlur),
    row("The true model does not beat `HIGH`", "", Mistake::MissedHigh),
];

const HEADINGS: &str = "Poisson | Mild | ETAS | ETAS, a year | ETAS, 30 days | ETAS, 1d | Catalogs";

const CONTINUOUS: Design = Design { side: 4, horizon: 1, ..ETAS };
const LIKELIHOOD_HEADINGS: &str = "ETAS | A year | 30 days | 2,000 earthquakes";

#[derive(Parser)]
struct Options {
    /// Studies for each column of the table
    #[arg(long, default_value_t = 400)]
    studies: u64,
    /// The seed of the first study
    #[arg(long, default_value_t = 10_000)]
    seed: u64,
    /// Only the table for log-likelihoods
    #[arg(long)]
    likelihoods: bool,
    /// Also print the rate of each view, pair and test
    #[arg(long)]
    details: bool,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let seeds = options.seed..options.seed + options.studies;
    let query = Query::new().option("resamples", "200")?;
    let periods = [0..ETAS.days, 1000..1365, 1000..1030];
    if !options.likelihoods {
        print_table(HEADINGS, &of_forecasts(seeds.clone(), &periods, &query)?, options.details);
    }
    let mut tallies = Tally::of_likelihoods(CONTINUOUS, seeds.clone(), &periods, &query)?;
    tallies.extend(Tally::of_likelihoods(Design { earthquakes: 2000.0, ..CONTINUOUS }, seeds, &periods[..1], &query)?);
    print_table(LIKELIHOOD_HEADINGS, &tallies, options.details);
    Ok(())
}

fn of_forecasts(seeds: Range<u64>, periods: &[Range<usize>], query: &Query) -> Result<Vec<Tally>> {
    let mut tallies = Vec::new();
    for (design, periods) in [
        (Design { clustering: Clustering::None, ..ETAS }, &periods[..1]),
        (Design { clustering: Clustering::Mild, ..ETAS }, &periods[..1]),
        (ETAS, periods),
        (Design { horizon: 1, ..ETAS }, &periods[..1]),
    ] {
        tallies.extend(Tally::of_rates(design, seeds.clone(), periods, query)?);
    }
    tallies.push(Tally::of_catalogs(Design { days: 728, earthquakes: 73.0, ..ETAS }, seeds, query)?);
    Ok(tallies)
}

fn print_table(headings: &str, tallies: &[Tally], details: bool) {
    println!("| Percent of the studies in which | Claimed | {headings} |");
    println!("|---|--:|{}", "--:|".repeat(tallies.len()));
    for TableRow { label, claimed, mistake } in
        ROWS.into_iter().filter(|row| tallies.iter().any(|own| own.worst(row.mistake).is_some()))
    {
        let rates = tallies.iter().map(|tally| tally.worst(mistake).map_or(String::new(), percentage));
        println!("| {label} | {claimed} | {} |", Vec::from_iter(rates).join(" | "));
    }
    if details {
        eprintln!("{tallies:#.3?}");
    }
}

fn percentage(share: f64) -> String {
    format!("{:.1}", 100.0 * share)
}
