//! A million earthquakes, with the log-likelihoods of five models.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::keys::{LARGE, pause, time_five_options, time_keys};
use crate::measure::{BINARY, Bench, row, seconds};
use crate::pty::Terminal;

const EARTHQUAKES: i64 = 1_000_000;
/// The mean gap in milliseconds, which makes twenty years.
const GAP: i64 = 631_000;

pub fn likelihoods(bench: &Bench) {
    let folder = bench.folder().join("likelihoods");
    fs::create_dir(&folder).unwrap();
    for model in 0..5 {
        write_terms(File::create(folder.join(format!("model{model}.csv"))).unwrap(), model);
    }
    let run = bench.typical(5, "export scores likelihoods");
    row("A million earthquakes x 5 models from CSV", &seconds(run.seconds), run.peak_bytes / 1e9, "GB");
    for pane in ["overview", "dm", "parts", "timeline", "ranking", "events", "map", "summary"] {
        let mut terminal =
            Terminal::start(BINARY.as_ref(), &format!("likelihoods --view {pane}"), bench.folder(), LARGE, &[]);
        terminal.expect("scores best");
        pause(&mut terminal, 500);
        let times = [
            time_keys(&mut terminal, "223344", 100),
            time_five_options(&mut terminal, |digit| format!("--box=-120.{digit},-114,32,37")),
            time_keys(&mut terminal, "0+]][[[]", 100),
        ];
        let slowest = times.into_iter().fold(0.0, f64::max);
        row(&format!("Toggle, new box, move: {pane}"), &times.map(seconds).join(", "), slowest / 0.05, "x 50 ms");
    }
    fs::remove_dir_all(folder).unwrap();
}

fn write_terms(file: File, model: u64) {
    let mut of_catalog = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut of_model = Xoshiro256PlusPlus::seed_from_u64(1 + model);
    let mut file = BufWriter::new(file);
    writeln!(file, "time,longitude,latitude,magnitude,LL,TLL,SLL").unwrap();
    let mut milliseconds = 946_684_800_000;
    for _ in 0..EARTHQUAKES {
        milliseconds += of_catalog.random_range(0..2 * GAP);
        let time = chrono::DateTime::from_timestamp_millis(milliseconds).unwrap().naive_utc();
        let (lon, lat) = (of_catalog.random_range(-121.0..-114.0), of_catalog.random_range(32.0..37.0));
        let magnitude = 1.0 - of_catalog.random_range(1e-6..1.0_f64).log10();
        let (of_time, of_place) = (of_model.random_range(2.0..6.0), of_model.random_range(-9.0..-5.0));
        writeln!(file, "{time},{lon:.4},{lat:.4},{magnitude:.2},{},{of_time},{of_place}", of_time + of_place).unwrap();
    }
}
