//! The tests on each selected window by itself.

use rayon::prelude::*;

use super::summed::SummedWindows;
use crate::engine::computed::evaluation::Evaluation;
use crate::engine::selected::Times;
use crate::stats::csep::likelihood::{quiet_conditional_test, quiet_likelihood_test};
use crate::stats::csep::{CsepTest, TestResult};
use crate::stats::{Draws, Undefined};
use crate::study::Time;
use crate::support::Result;

pub struct WindowTests {
    pub times: Vec<Time>,
    /// One for each of the model's tests.
    pub series: Vec<WindowSeries>,
    /// The positions, among the selected times, of windows that do not overlap.
    pub disjoint: Vec<usize>,
}

pub struct WindowSeries {
    pub test: CsepTest,
    /// For each selected time. Until the draws are wanted, a simulated test has none.
    pub results: Option<Vec<Result<TestResult, Undefined>>>,
}

impl Evaluation<'_> {
    /// With no `draws`, only the exact tests are made.
    pub fn window_tests(&self, model: usize, draws: usize) -> Result<WindowTests> {
        let disjoint = self.disjoint_times();
        let draws = Draws { count: draws, seed: self.selection.seed, stop: &|| self.cancel.is_cancelled() };
        let series = self.window_series(model, self.dispersion(model, &disjoint)?, draws)?;
        self.cancel.check()?;
        let positions = disjoint.selected.iter().filter_map(|time| self.times.selected.binary_search(time).ok());
        Ok(WindowTests { times: self.issue_times(), series, disjoint: positions.collect() })
    }

    fn window_series(
        &self,
        model: usize,
        dispersion: Result<f64, Undefined>,
        draws: Draws,
    ) -> Result<Vec<WindowSeries>> {
        let tests = self.tests_of(model);
        let mut wanted = tests.clone();
        if draws.count == 0 {
            wanted.retain(|&test| test == CsepTest::N && !self.has_catalogs(model));
        }
        let by_time = self.times.selected.par_iter().map(|&time| {
            self.cancel.check()?;
            let window = Times::only(time, &self.study().windows);
            let summed = SummedWindows::new(self, model, &window, dispersion, draws);
            // Most windows are quiet, and then their rates need not be read.
            let is_quiet = self.outcomes(time).is_empty();
            let moments = self.indexes[model].forecasts.moments(time);
            let results = wanted.iter().map(|&test| match test {
                CsepTest::L if is_quiet && moments.squares < 1.0 => Ok(quiet_likelihood_test(moments.sum)),
                CsepTest::Cl if is_quiet => Ok(quiet_conditional_test(moments.sum, draws)),
                _ => summed.run(test),
            });
            Ok(results.collect())
        });
        let by_time: Vec<Vec<Result<TestResult, Undefined>>> = by_time.collect::<Result<_>>()?;
        let series = tests.into_iter().map(|test| {
            let position = wanted.iter().position(|&other| other == test);
            WindowSeries { test, results: position.map(|at| by_time.iter().map(|results| results[at]).collect()) }
        });
        Ok(series.collect())
    }
}
