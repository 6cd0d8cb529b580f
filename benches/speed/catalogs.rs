//! The CSEP tests of very many synthetic catalogs, most of them small or empty.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::measure::{Bench, gigabytes, row, seconds};

const OPTIONS: &str = "--cells italy --catalog observed.csv --start 2020-01-01 --horizon 1d --min-mag 4";

pub fn catalogs(bench: &Bench) {
    write_events(bench, "observed.csv", 1, 4);
    let mut earlier = None;
    for catalogs in [500_000, 5_000_000] {
        write_events(bench, "simulated.csv", catalogs, 2 * catalogs);
        let tests = bench.typical(3, &format!("export consistency simulated.csv {OPTIONS}"));
        let work = format!("The CSEP tests of {catalogs} catalogs of two events each on average");
        row(&work, &seconds(tests.seconds), tests.peak_bytes / 1e9, "GB");
        let windows = bench.typical(3, &format!("export windows simulated.csv {OPTIONS}"));
        if let Some(fewer) = earlier.replace(windows.seconds) {
            let measured = format!("{}, {}", seconds(windows.seconds), gigabytes(windows.peak_bytes));
            row("`export windows` for ten times the catalogs", &measured, windows.seconds / fewer, "x");
        }
    }
    fs::remove_file(bench.folder().join("simulated.csv")).unwrap();
}

/// CSEP CSV, with the events shared out at random among the catalogs.
fn write_events(bench: &Bench, name: &str, catalogs: u32, events: u32) {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(catalogs.into());
    let mut ids: Vec<u32> = (0..events).map(|_| generator.random_range(0..catalogs)).collect();
    ids.sort_unstable();
    let mut file = BufWriter::new(File::create(bench.folder().join(name)).unwrap());
    writeln!(file, "lon,lat,mag,time_string,depth,catalog_id,event_id").unwrap();
    for id in ids {
        let lon = generator.random_range(12.0..14.0);
        let lat = generator.random_range(42.0..43.5);
        let magnitude = 4.0 - generator.random_range(1e-4..1.0_f64).log10();
        let second = generator.random_range(0..86_400);
        let time = format!("2020-01-01T{:02}:{:02}:{:02}.000000", second / 3600, second / 60 % 60, second % 60);
        writeln!(file, "{lon:.4},{lat:.4},{magnitude:.2},{time},10.0,{id},").unwrap();
    }
}
