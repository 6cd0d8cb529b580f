//! Remakes the synthetic forecasts and catalog in `sample_data/example/`, which docs/example.md works through.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use chrono::{NaiveDate, TimeDelta};
use color_eyre::Result;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus;

const WEEKS: i64 = 156;
const COLUMNS: usize = 4;
/// Earthquakes of magnitude 4 and above in a week, without aftershocks. A fault runs along the diagonal.
const BACKGROUND: [f64; 12] = [0.15, 0.05, 0.01, 0.01, 0.03, 0.15, 0.1, 0.02, 0.01, 0.01, 0.05, 0.1];
/// Each earthquake triggers so many in its cell during the next week.
const AFTERSHOCKS: f64 = 0.4;
const MODELS: [&str; 3] = ["clustered", "smoothed", "uniform"];

fn main() -> Result<()> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let first_day = NaiveDate::from_ymd_opt(2020, 1, 6).unwrap_or_default();
    let mean_background = BACKGROUND.iter().sum::<f64>() / BACKGROUND.len() as f64;
    let mut forecasts = MODELS.map(|_| String::from("date,lon,lat,rate\n"));
    let mut events = Vec::new();
    let mut last_week = [0.0; BACKGROUND.len()];
    for day in (0..WEEKS).map(|week| first_day + TimeDelta::weeks(week)) {
        for (cell, background) in BACKGROUND.into_iter().enumerate() {
            let (west, south) = (13.0 + 0.1 * (cell % COLUMNS) as f64, 42.0 + 0.1 * (cell / COLUMNS) as f64);
            let truth = background + AFTERSHOCKS * last_week[cell];
            let rates = [truth, background / (1.0 - AFTERSHOCKS), mean_background / (1.0 - AFTERSHOCKS)];
            for (text, rate) in forecasts.iter_mut().zip(rates) {
                writeln!(text, "{day},{:.2},{:.2},{rate:.4}", west + 0.05, south + 0.05)?;
            }
            last_week[cell] = Poisson::new(truth)?.sample(&mut random);
            let smaller: f64 = Poisson::new(truth)?.sample(&mut random);
            for event in 0..(last_week[cell] + smaller) as usize {
                let time = day.and_time(Default::default()) + TimeDelta::seconds(random.random_range(0..7 * 86_400));
                let (lon, lat) = (west + random.random_range(0.0..0.099), south + random.random_range(0.0..0.099));
                let is_target = (event as f64) < last_week[cell];
                let magnitude = if is_target { 4.0 - random.random_range(1e-3..1.0_f64).log10() } else { 3.8 };
                events.push(format!("{time},{lat:.3},{lon:.3},{},{magnitude:.1}\n", random.random_range(2..20)));
            }
        }
    }
    events.sort();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sample_data/example");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("catalog.csv"), format!("time,latitude,longitude,depth,mag\n{}", events.concat()))?;
    for (model, text) in MODELS.into_iter().zip(forecasts) {
        fs::write(folder.join(format!("{model}.csv")), text)?;
    }
    Ok(())
}
