//! Whole processes that read files.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, Stdio};

use itertools::Itertools;
use liblzma::write::XzEncoder;
use rayon::prelude::*;

use crate::measure::{Bench, PAPER, Shape, gigabytes, median, read, row, seconds, timed};

pub fn export(bench: &Bench) {
    let mut peak: f64 = 0.0;
    for view in ["scores", "dm", "murphy", "decomposition", "map"] {
        let run = bench.typical(5, &format!("export {view} paper.parquet"));
        row(
            &format!("`export {view}` from Parquet"),
            &seconds(run.seconds),
            run.seconds / bench.polars_read,
            "reads",
            1.5,
        );
        peak = peak.max(run.peak_bytes);
    }
    row("Peak memory of those", &gigabytes(peak), peak / 1e9, "GB", 1.5);
}

/// On a tenth of the days, since compressing them all would take a quarter of an hour.
pub fn matrices(bench: &Bench) {
    let shape = Shape { days: PAPER.days / 10, ..PAPER };
    bench.simulate(shape, "short.parquet");
    let (table, folder, cells) =
        (read(&bench.folder().join("short.parquet")), bench.folder().join("matrices"), shape.cells as usize);
    fs::create_dir(&folder).unwrap();
    let first = chrono::NaiveDate::from_ymd_opt(2010, 1, 1).unwrap();
    fs::write(
        folder.join("meta_rows_dates.csv"),
        format!("date\n{}\n", first.iter_days().take(shape.days as usize).join("\n")),
    )
    .unwrap();
    let degrees = |name: &str| table[name].f64().unwrap().into_no_null_iter().take(cells).collect_vec();
    let places = degrees("lon").into_iter().zip(degrees("lat")).map(|(lon, lat)| format!("{lon},{lat}\n")).join("");
    fs::write(folder.join("meta_columns_cells.csv"), format!("lon,lat\n{places}")).unwrap();
    fs::write(folder.join("catalog.csv"), "time,lat,lon,depth,mag\n2010-02-01 12:00:00,42.7,13.2,8,5.0\n").unwrap();
    let compress = |column: &quakescore::polars::prelude::Column| {
        let rates = column.f32().ok()?.into_no_null_iter().collect_vec();
        let path = folder.join(format!("forecast_{}_FP32.dat.xz", column.name()));
        let mut file = XzEncoder::new(File::create(&path).unwrap(), 1);
        for day in rates.chunks(cells) {
            let mut line = String::new();
            day.iter().for_each(|rate| write!(line, "{rate:.8e} ").unwrap());
            writeln!(file, "{}", line.trim_end()).unwrap();
        }
        file.finish().unwrap();
        Some(path)
    };
    let files: Vec<_> = table.columns().par_iter().filter_map(compress).collect();
    drop(table);

    // All files at once, so that the cores stay as busy as they can be.
    let unpack =
        |file| Command::new("xz").arg("-dc").arg(file).stdout(Stdio::null()).spawn().expect("xz must be installed");
    let xz = median(3, || {
        timed(|| assert!(files.iter().map(unpack).collect_vec().iter_mut().all(|xz| xz.wait().unwrap().success())))
    });
    let run = bench.typical(3, "export scores matrices --horizon 7d --min-mag 4");
    row("The `.dat.xz` folder, a tenth of the days", &seconds(run.seconds), run.seconds / xz, "x `xz -dc`", 1.3);
}
