//! What every reader is given.

use crate::input::contents::{CellList, ForecastWindow};
use crate::input::options::{Reading, Wanted};
use crate::input::resources::Store;
use crate::study::Time;
use crate::support::{Error, Progress, Result};

#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    pub reading: &'a Reading,
    /// A reader may skip the other forecasts.
    pub wanted: &'a Wanted,
    /// Counts the bytes of the files.
    pub progress: &'a Progress,
    pub store: &'a Store,
    pub cells: Option<&'a CellList>,
    pub times: Option<&'a [Time]>,
    /// The `mag_min` in the settings, while a file of a floatCSEP experiment is read.
    pub experiment_magnitude: Option<f64>,
    /// An experiment leaves out rates and events of this magnitude and above.
    pub magnitude_ceiling: Option<f64>,
    /// The one of `times` that the number in a file's name points to.
    pub numbered_start: Option<Time>,
}

impl ReadContext<'_> {
    /// The window of an issue time for which the file gives no end.
    pub fn window_from(&self, start: Time) -> ForecastWindow {
        ForecastWindow { start, end: self.reading.end.filter(|_| self.reading.start == Some(start)) }
    }

    /// For a fault of `--min-mag` that the user did not give.
    pub fn blame_experiment(&self, error: Error) -> Error {
        if self.reading.min_mag == self.experiment_magnitude { error.at("the experiment's `mag_min`") } else { error }
    }

    /// The windows of a single forecast: the one that its file states, else those that the options give.
    pub fn windows(&self, stated: Option<ForecastWindow>) -> Result<Vec<ForecastWindow>> {
        // Rates for a period of a given length serve any window that is asked for.
        let is_overruled = self.reading.rates_per.is_some() && (self.reading.start.is_some() || self.times.is_some());
        match (stated.filter(|_| !is_overruled), self.reading.start, self.times) {
            (Some(window), ..) if window.end.is_some_and(|end| end <= window.start) => {
                Err(Error::new("the forecast's window ends before it starts"))
            }
            (Some(window), ..) => Ok(vec![window]),
            (None, Some(start), _) => Ok(vec![self.window_from(start)]),
            (None, None, Some(times)) => Ok(times.iter().map(|&start| self.window_from(start)).collect()),
            (None, None, None) => Err(Error::new("the forecast does not say when it was issued")
                .remedy("give --start DATE and --horizon, or name the file like MODEL_2016-11-14_2016-11-15.csv")),
        }
    }
}
