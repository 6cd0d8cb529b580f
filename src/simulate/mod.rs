//! Synthetic studies of any size: an ETAS-like catalog on a rough outline of Italy, and models of it.

mod catalog;
mod characters;
mod land;
mod magnitudes;
mod models;
mod options;
#[cfg(test)]
mod tests;

use chrono::NaiveDate;

use self::land::LandGrid;
pub use self::options::Simulation;
use self::options::{HORIZON_DAYS, TARGET_MAGNITUDE};
use crate::input;
use crate::stats::random;
use crate::study::{EventTally, Grid, LonLat, Outcomes, Provenance, Quake, Quantity, Span, Study, Time, Windows};
use crate::support::{Error, Progress, Result};

impl Simulation {
    /// All forecasts are held in memory, and the three basic models are computed even if fewer are asked for.
    fn check_room(&self) -> Result<()> {
        let values = u64::from(self.cells) * u64::from(self.days) * u64::from(self.models.max(3));
        input::ensure_room(values * size_of::<f32>() as u64).map_err(|error| {
            error.remedy("each cell, day and model takes 4 bytes: give fewer --cells, --days or --models")
        })
    }

    pub fn run(&self, progress: &Progress) -> Result<Study> {
        if !(self.activity > 0.0 && self.activity * f64::from(self.days) <= 2e8) {
            return Err(Error::usage(
                "--activity must be above 0, and with --days give fewer than 100 million earthquakes",
            ));
        }
        self.check_room()?;
        let starts = (0..self.days).map(|day| time_of(day.into())).collect();
        let windows = Windows::of_length(starts, Span::from_days(HORIZON_DAYS));
        let land = LandGrid::new(self.cells as usize);
        let end = f64::from(self.days - 1) + HORIZON_DAYS;
        let shocks = catalog::simulate(&land, end, self.activity, &mut random::generator(self.seed, 0));

        let mut quakes = Vec::new();
        let mut tally = EventTally::default();
        for shock in &shocks {
            let time = time_of(shock.day);
            match land.cell_at(shock.epicentre) {
                None => tally.outside_region += 1,
                Some(_) if windows.holding(time).is_empty() => tally.outside_period += 1,
                Some(_) if shock.magnitude < TARGET_MAGNITUDE => tally.below_magnitude += 1,
                Some(cell) => {
                    let LonLat { lon, lat } = shock.epicentre;
                    quakes.push(Quake { time, lon, lat, depth: None, magnitude: shock.magnitude, cell });
                    tally.counted += 1;
                }
            }
        }
        Ok(Study {
            quantity: Quantity::ExpectedCounts,
            name: "simulation".into(),
            models: models::forecast(self, &land, &shocks, progress),
            outcomes: Outcomes::count(&quakes, &windows),
            windows,
            grid: Grid::Cells(land.cells),
            quakes: Some(quakes),
            binned_outcomes: None,
            provenance: Provenance {
                min_magnitude: Some(TARGET_MAGNITUDE),
                events: Some(tally),
                synthetic: true,
                ..Provenance::default()
            },
        })
    }
}

/// Days count from the first issue time.
fn time_of(day: f64) -> Time {
    let first = NaiveDate::from_ymd_opt(2010, 1, 1).map_or(Time(0), Time::from);
    first + Span::from_days(day)
}
