//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use ratatui::layout::Size;

use crate::comparison::Picture;
use crate::engine::{Selection, parse_end, parse_start};
use crate::input::Reading;
use crate::report::Format;
use crate::simulate::Simulation;
use crate::study::Time;
use crate::tui::{Appearance, Interaction, Pane};
use crate::views::View;

const EXAMPLES: &str = "\
Examples:
  quakescore                                       explore the built-in synthetic sample
  quakescore rates.parquet --catalog events.csv --horizon 7d --min-mag 4
  quakescore export dm study.parquet --from 2016-08 --to 2016-12 -o dm.csv
  quakescore show summary study.parquet
  quakescore show map study.parquet --size 100x40
  quakescore report study.parquet -o report
  quakescore convert forecasts/ --horizon 7d --min-mag 4 -o study.arrow

Exit status: 0, 1 for bad data or a failed write, 2 for bad usage.";

/// Which earthquake forecast is better, whether that is significant, and where, when and why.
///
/// With no command, opens the explorer; with no INPUT, on a built-in synthetic sample.
#[derive(Debug, Parser)]
#[command(name = "quakescore", version, after_help = EXAMPLES, args_override_self = true, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<CliCommand>,

    #[command(flatten)]
    pub study: StudyOptions,

    #[command(flatten)]
    pub appearance: Appearance,

    #[command(flatten)]
    pub picture: Picture,

    #[command(flatten)]
    pub interaction: Interaction,

    /// Read the inputs again whenever they change
    #[arg(long, help_heading = "Showing")]
    pub follow: bool,

    /// The most threads to use [default: the CPUs that this job may use, up to 16 outside Slurm]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=4096), help_heading = "Options")]
    pub threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Write a view as a table (CSV, Parquet, Markdown, LaTeX, JSON) or as a figure (PDF, PNG, SVG)
    Export {
        #[arg(ignore_case = true)]
        view: View,
        /// The file to write [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// The format [default: by the file's extension, else csv]
        #[arg(long, ignore_case = true)]
        format: Option<Format>,
        #[command(flatten)]
        study: StudyOptions,
        #[command(flatten)]
        picture: Picture,
    },
    /// Print a pane as text, for batch logs
    Show {
        #[arg(ignore_case = true)]
        view: Pane,
        /// Columns and rows
        #[arg(long, value_name = "WxH", default_value = "120x40", value_parser = parse_size)]
        size: Size,
        #[command(flatten)]
        study: StudyOptions,
        #[command(flatten)]
        appearance: Appearance,
        #[command(flatten)]
        picture: Picture,
    },
    /// Write all views as CSV and SVG, and one index.html
    Report {
        /// The folder to write into
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        #[command(flatten)]
        study: StudyOptions,
    },
    /// Say what was read: models, grid, period, thresholds and events
    Info {
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Write any input as one table that reopens with no options
    Convert {
        /// The .parquet or .arrow file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Write only these models
        #[arg(long, value_name = "A,B")]
        models: Option<String>,
        /// Write only the issue times from this one on
        #[arg(long, value_name = "DATE", value_parser = parse_start)]
        from: Option<Time>,
        /// Write only the issue times up to this one
        #[arg(long, value_name = "DATE", value_parser = parse_end)]
        to: Option<Time>,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Record inputs and reading options in a study file, so that its folder reopens the study
    Save {
        /// The study file to write
        #[arg(short, long, value_name = "FILE", default_value = "quakescore.toml")]
        output: PathBuf,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Write a seeded synthetic study of any size
    Simulate {
        /// The .parquet or .arrow file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        simulation: Simulation,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, or write a page for each command into a folder
    Man {
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
}

#[derive(Debug, Args)]
pub struct Inputs {
    /// A file, a folder, - for standard input, or NAME=PATH to name a model
    #[arg(value_name = "INPUT", value_hint = ValueHint::AnyPath)]
    paths: Vec<OsString>,
    #[command(flatten)]
    options: Reading,
}

impl Inputs {
    pub fn reading(&self) -> Reading {
        Reading { inputs: Reading::of(&self.paths).inputs, ..self.options.clone() }
    }
}

#[derive(Debug, Args)]
pub struct StudyOptions {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub selection: Selection,
}

const SIZE_REMEDY: &str = "write columns and rows like 120x40, each at most 2000";

fn parse_size(text: &str) -> Result<Size, &'static str> {
    let (width, height) = text.split_once(['x', 'X']).ok_or(SIZE_REMEDY)?;
    Ok(Size::new(parse_side(width)?, parse_side(height)?))
}

fn parse_side(text: &str) -> Result<u16, &'static str> {
    text.trim().parse().ok().filter(|&side| side <= 2000).ok_or(SIZE_REMEDY)
}
