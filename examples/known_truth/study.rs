//! Synthetic studies in which the right verdict is known.
//!
//! `TRUE` is the exact expected count of a window given the past, so it is calibrated and cannot be beaten.

use std::error::Error;
use std::fmt::Write;
use std::fs;

use chrono::NaiveDate;
use quakescore::polars::df;
use quakescore::polars::prelude::{Column, DataFrame, DataType};
use quakescore::{Comparison, OpenOptions};
use rand::{RngExt, SeedableRng};
use rand_distr::LogNormal;

use super::process::{self, Clustering, Earthquake, Generator, MAGNITUDE_RANGE, MEMORY, Map, Process};

pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Each pair has the same expected Poisson score on every day.
pub const EQUAL_PAIRS: [[&str; 2]; 3] = [["A", "B"], ["LOW", "HIGH"], ["BLUR", "OVER"]];

const LEAST_MAGNITUDE: f64 = 4.0;

/// The lower edges of the magnitude bins, above the least magnitude.
const BINS: [f64; 3] = [0.0, 0.4, 1.0];

#[derive(Debug, Clone, Copy)]
pub struct Design {
    pub clustering: Clustering,
    /// Daily issue times.
    pub days: usize,
    /// Cells along each side of the region.
    pub side: usize,
    /// The length of a window, in days.
    pub horizon: usize,
    /// The expected number in all.
    pub earthquakes: f64,
}

pub struct Study<'a> {
    design: Design,
    process: &'a Process,
    background: Map,
    /// It begins a year before the first issue time.
    catalog: Vec<Earthquake>,
    generator: Generator,
}

struct Model {
    name: &'static str,
    /// For each issue time.
    rates: Vec<Map>,
    b_value: f64,
}

impl<'a> Study<'a> {
    pub fn draw(design: Design, process: &'a Process, seed: u64) -> Self {
        let mut generator = Generator::seed_from_u64(seed);
        let shares = process::normalised(log_normal(design.side.pow(2), 1.5, &mut generator));
        let background = scaled(&shares, design.earthquakes * (1.0 - process.branching) / design.days as f64);
        let catalog = process.draw(0..MEMORY + design.days + design.horizon, |_| &background, &mut generator);
        Self { design, process, background, catalog, generator }
    }

    /// The models as expected counts in magnitude bins.
    pub fn of_rates(&mut self) -> Result<Comparison> {
        let cells = self.background.len();
        let rows = 0..self.design.days * cells * BINS.len();
        let cell_of = |row: usize| row / BINS.len() % cells;
        let mut table = df!(
            "time" => Vec::from_iter(rows.clone().map(|row| (MEMORY + row / BINS.len() / cells) as i32)),
            "lon" => Vec::from_iter(rows.clone().map(|row| self.lon(cell_of(row)))),
            "lat" => Vec::from_iter(rows.clone().map(|row| self.lat(cell_of(row)))),
            "magnitude" => Vec::from_iter(rows.map(|row| LEAST_MAGNITUDE + BINS[row % BINS.len()])),
        )?;
        table.with_column(table["time"].cast(&DataType::Date)?)?;
        for model in self.models() {
            let shares = bin_shares(model.b_value);
            let rates = model.rates.iter().flatten().flat_map(|rate| shares.iter().map(move |share| rate * share));
            table.with_column(Column::new(model.name.into(), Vec::from_iter(rates)))?;
        }
        let options = self.options()?.option("horizon", format!("{}d", self.design.horizon))?;
        Ok(Comparison::from_frame_with(&table, &options)?)
    }

    /// The true model as `J100` and `J1000`, which have so many synthetic catalogs for windows that do not overlap.
    pub fn of_catalogs(&mut self) -> Result<Comparison> {
        let folder = tempfile::tempdir()?;
        for issue in (MEMORY..MEMORY + self.design.days).step_by(self.design.horizon) {
            for count in [100, 1000] {
                let name = format!("J{count}_{}_{}.csv", date(issue)?, date(issue + self.design.horizon)?);
                fs::write(folder.path().join(name), self.synthetic_catalogs(issue, count)?)?;
            }
        }
        let cells = 0..self.background.len();
        let centres = df!(
            "lon" => Vec::from_iter(cells.clone().map(|cell| self.lon(cell))),
            "lat" => Vec::from_iter(cells.map(|cell| self.lat(cell))),
        )?;
        Ok(Comparison::open_with([folder.path()], &self.options()?.table("cells", centres)?)?)
    }

    fn synthetic_catalogs(&mut self, issue: usize, count: usize) -> Result<String> {
        let rates = self.process.first_generation(&self.background, &self.catalog, issue);
        let mut text = String::from("lon,lat,mag,time_string,depth,catalog_id,event_id\n");
        for id in 0..count {
            let catalog = self.process.draw(issue..issue + rates.len(), |day| &rates[day - issue], &mut self.generator);
            if catalog.is_empty() && id == count - 1 {
                writeln!(text, ",,,,,{id},")?;
            }
            for Earthquake { day, cell, size, .. } in catalog {
                let position = format!("{},{}", self.lon(cell), self.lat(cell));
                writeln!(text, "{position},{:.4},{}T12:00:00,10,{id},0", LEAST_MAGNITUDE + size, date(day)?)?;
            }
        }
        Ok(text)
    }

    fn options(&self) -> Result<OpenOptions> {
        let times = self.catalog.iter().map(|quake| Ok(format!("{}T12:00:00", date(quake.day)?)));
        let catalog: DataFrame = df!(
            "time" => times.collect::<Result<Vec<String>>>()?,
            "lon" => Vec::from_iter(self.catalog.iter().map(|quake| self.lon(quake.cell))),
            "lat" => Vec::from_iter(self.catalog.iter().map(|quake| self.lat(quake.cell))),
            "mag" => Vec::from_iter(self.catalog.iter().map(|quake| LEAST_MAGNITUDE + quake.size)),
        )?;
        Ok(OpenOptions::new().table("catalog", catalog)?.option("min-mag", LEAST_MAGNITUDE.to_string())?)
    }

    fn lon(&self, cell: usize) -> f64 {
        10.5 + (cell / self.design.side) as f64
    }

    fn lat(&self, cell: usize) -> f64 {
        40.5 + (cell % self.design.side) as f64
    }

    fn models(&mut self) -> Vec<Model> {
        let issues = MEMORY..MEMORY + self.design.days;
        let first_generations =
            issues.map(|issue| self.process.first_generation(&self.background, &self.catalog, issue));
        let truth: Vec<Map> = first_generations.map(|rates| self.process.expected(&rates)).collect();
        let times = |factor: f64| Vec::from_iter(truth.iter().map(|rates| scaled(rates, factor)));
        let wide = process::kernel(self.design.side, 1.5);
        let blurred: Vec<Map> = truth.iter().map(|rates| process::weighted_sum(&wide, rates)).collect();
        let over = truth.iter().zip(&blurred).map(|(rates, rival)| scaled(rates, factor_as_bad_as(rates, rival)));
        let mirrored = truth.iter().map(|rates| rates.iter().rev().copied().collect());
        let model = |name: &'static str, rates: Vec<Map>| Model { name, rates, b_value: 1.0 };
        vec![
            model("TRUE", truth.clone()),
            model("A", self.with_errors(&truth)),
            model("B", self.with_errors(&truth)),
            model("LOW", times(0.6)),
            // Two factors are equally bad when `c - ln c` is the same for both.
            model("HIGH", times(1.547_405)),
            model("OVER", over.collect()),
            model("BLUR", blurred),
            model("TRIPLE", times(3.0)),
            model("THIRD", times(1.0 / 3.0)),
            Model { name: "MIRROR", rates: mirrored.collect(), b_value: 1.5 },
            model("ECHO", self.echo()),
        ]
    }

    /// Each error has a mean of 1, and lasts for one horizon.
    fn with_errors(&mut self, truth: &[Map]) -> Vec<Map> {
        let mut forecasts = Vec::new();
        for stretch in truth.chunks(self.design.horizon) {
            let errors = log_normal(self.background.len(), 0.5, &mut self.generator);
            forecasts
                .extend(stretch.iter().map(|rates| rates.iter().zip(&errors).map(|(x, error)| x * error).collect()));
        }
        forecasts
    }

    /// Half a uniform map, and half the counts of the last window that has closed.
    fn echo(&self) -> Vec<Map> {
        let Design { days, horizon, earthquakes, .. } = self.design;
        let cells = self.background.len();
        let mut forecasts = vec![vec![earthquakes * horizon as f64 / (2 * days * cells) as f64; cells]; days];
        for quake in &self.catalog {
            for issue in (quake.day + 1..=quake.day + horizon).filter(|issue| (MEMORY..MEMORY + days).contains(issue)) {
                forecasts[issue - MEMORY][quake.cell] += 0.5;
            }
        }
        forecasts
    }
}

/// The date of an issue time, counted from the first.
pub fn issue_date(issue: usize) -> Result<String> {
    date(MEMORY + issue)
}

fn date(day: usize) -> Result<String> {
    Ok(NaiveDate::from_epoch_days(day.try_into()?).ok_or("the day is out of range")?.to_string())
}

/// The `c > 1` for which `c` times the truth has the rival's expected score: `c - 1 - ln c` is its loss.
pub fn factor_as_bad_as(truth: &Map, rival: &Map) -> f64 {
    let losses = truth.iter().zip(rival).map(|(mean, x)| x - mean + mean * (mean / x).ln());
    let loss = losses.sum::<f64>() / truth.iter().sum::<f64>();
    (0..200).fold(2.0, |factor: f64, _| 1.0 + loss + factor.ln())
}

fn bin_shares(b_value: f64) -> Vec<f64> {
    let above = |bin: usize| 10f64.powf(-b_value * BINS.get(bin).unwrap_or(&MAGNITUDE_RANGE));
    process::normalised((0..BINS.len()).map(|bin| above(bin) - above(bin + 1)).collect())
}

pub fn scaled(rates: &[f64], factor: f64) -> Map {
    rates.iter().map(|rate| rate * factor).collect()
}

/// With a mean of 1.
pub fn log_normal(count: usize, spread: f64, generator: &mut Generator) -> Vec<f64> {
    let distribution = LogNormal::new(-spread * spread / 2.0, spread).expect("the spread is positive");
    (0..count).map(|_| generator.sample(distribution)).collect()
}
