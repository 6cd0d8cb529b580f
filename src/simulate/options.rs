//! The size and kind of a synthetic study.

use clap::{Args, value_parser};

pub const HORIZON_DAYS: f64 = 7.0;
pub const TARGET_MAGNITUDE: f64 = 4.0;

#[derive(Debug, Clone, Args)]
#[command(about = None, long_about = None)]
pub struct Simulation {
    /// Cells of the grid; the paper has 8993
    #[arg(long, value_name = "N", default_value_t = 600, value_parser = value_parser!(u32).range(1..=10_000_000))]
    pub(super) cells: u32,

    /// Daily issues of 7-day forecasts; the paper has 5514
    #[arg(long, value_name = "N", default_value_t = 1096, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub(super) days: u32,

    /// Models: three with different faults, then mixtures of those
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u32).range(1..=1000))]
    pub(super) models: u32,

    /// Adds a last model, IDEAL, which is close to the process that makes the earthquakes
    #[arg(long)]
    pub(super) ideal: bool,

    /// Gives the forecasts magnitude bins, with another b-value for each model
    #[arg(long)]
    pub(super) magnitude_bins: bool,

    /// Lets the first model's b-value vary in space, which makes that model 32 times as large
    #[arg(long, requires = "magnitude_bins")]
    pub(super) varying_b: bool,

    /// Multiplies the rate of earthquakes; 1 gives about 30 a year of magnitude 4 and above
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    pub(super) activity: f64,

    /// Significant bits of each forecast; fewer make a smaller file
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = value_parser!(u32).range(2..=24))]
    pub(super) bits: u32,

    /// The same seed gives the same study
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
}
