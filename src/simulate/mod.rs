//! Synthetic studies of any size: an ETAS-like catalog on a rough outline of Italy, and models of it.

mod catalog;
mod models;
mod region;

use chrono::NaiveDate;
use clap::{Args, value_parser};

use self::region::Region;
use crate::stats::random;
use crate::study::{EventTally, Grid, Outcomes, Provenance, Quake, Span, Study, Time, Windows};
use crate::support::{Error, Progress, Result};

const HORIZON_DAYS: f64 = 7.0;
const TARGET_MAGNITUDE: f64 = 4.0;

#[derive(Debug, Clone, Args)]
#[command(about = None, long_about = None)]
pub struct Simulation {
    /// Cells of the grid; the paper has 8993
    #[arg(long, value_name = "N", default_value_t = 600, value_parser = value_parser!(u32).range(1..=10_000_000))]
    cells: u32,

    /// Daily issues of 7-day forecasts; the paper has 5514
    #[arg(long, value_name = "N", default_value_t = 1096, value_parser = value_parser!(u32).range(1..=1_000_000))]
    days: u32,

    /// Models: three with different faults, then mixtures of those
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u32).range(1..=1000))]
    models: u32,

    /// Multiplies the rate of earthquakes; 1 gives about 30 a year of magnitude 4 and above
    #[arg(long, value_name = "X", default_value_t = 1.0)]
    activity: f64,

    /// Significant bits of each forecast; fewer make a smaller file
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = value_parser!(u32).range(2..=24))]
    bits: u32,

    /// The same seed gives the same study
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

impl Simulation {
    pub fn run(&self, progress: &Progress) -> Result<Study> {
        if !(self.activity > 0.0 && self.activity * f64::from(self.days) <= 2e8) {
            return Err(Error::usage(
                "--activity must be above 0, and with --days give fewer than 100 million earthquakes",
            ));
        }
        let first = NaiveDate::from_ymd_opt(2010, 1, 1).map_or(Time(0), Time::from);
        let day = |day: f64| first + Span::from_days(day);
        let windows =
            Windows::of_length((0..self.days).map(|at| day(at.into())).collect(), Span::from_days(HORIZON_DAYS));
        let region = Region::new(self.cells as usize);
        let end = f64::from(self.days - 1) + HORIZON_DAYS;
        let shocks = catalog::simulate(&region, end, self.activity, &mut random::generator(self.seed, 0));

        let (mut quakes, mut tally) = (Vec::new(), EventTally::default());
        for shock in &shocks {
            let (time, (lon, lat), magnitude) = (day(shock.day), shock.place, shock.magnitude);
            *match region.cell_at(shock.place) {
                None => &mut tally.outside_region,
                Some(_) if windows.holding(time).is_empty() => &mut tally.outside_period,
                Some(_) if magnitude < TARGET_MAGNITUDE => &mut tally.below_magnitude,
                Some(cell) => {
                    quakes.push(Quake { time, lon, lat, depth: None, magnitude, cell });
                    &mut tally.counted
                }
            } += 1;
        }
        Ok(Study {
            name: "simulation".into(),
            models: models::forecast(self, &region, &shocks, progress),
            outcomes: Outcomes::count(&quakes, &windows),
            windows,
            grid: Grid::Cells(region.cells),
            quakes: Some(quakes),
            provenance: Provenance {
                min_magnitude: Some(TARGET_MAGNITUDE),
                events: Some(tally),
                synthetic: true,
                ..Provenance::default()
            },
        })
    }
}
