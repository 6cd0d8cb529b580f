//! Whole processes that read files.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use itertools::Itertools;
use liblzma::write::XzEncoder;
use quakescore::polars::prelude::{Column, DataFrame};
use rayon::prelude::*;

use crate::measure::{Bench, PAPER, StudySize, forecast_columns, gigabytes, median, read, row, seconds, timed};

pub fn export(bench: &Bench) {
    let mut peak: f64 = 0.0;
    for view in ["scores", "dm", "murphy", "decomposition", "map"] {
        let run = bench.typical(5, &format!("export {view} paper.parquet"));
        row(&format!("`export {view}` from Parquet"), &seconds(run.seconds), run.seconds / bench.polars_read, "reads");
        peak = peak.max(run.peak_bytes);
    }
    row("Peak memory of those", &gigabytes(peak), peak / PAPER.forecast_bytes(), "x the forecasts");
    let windows = bench.typical(3, "export windows paper.parquet --tests N,S");
    row("`export windows` for N and S", &seconds(windows.seconds), windows.seconds / bench.polars_read, "reads");
    let report = bench.typical(3, "report paper.parquet -o report");
    row("`report`", &seconds(report.seconds), report.seconds / bench.polars_read, "reads");
    magnitude_bins(bench);
}

fn magnitude_bins(bench: &Bench) {
    let plain = bench.typical(5, "export scores paper.parquet");
    let binned = bench.typical(5, "export scores binned.parquet");
    row("`export scores` with one law of bins", &seconds(binned.seconds), binned.seconds / plain.seconds, "x no bins");
    row("Its peak memory", &gigabytes(binned.peak_bytes), binned.peak_bytes / plain.peak_bytes, "x no bins");
}

/// On a tenth of the days, since compressing them all would take a quarter of an hour.
pub fn matrices(bench: &Bench) {
    let size = StudySize { days: PAPER.days / 10, ..PAPER };
    bench.simulate(size, "short.parquet");
    let table = read(&bench.folder().join("short.parquet"));
    let folder = bench.folder().join("matrices");
    fs::create_dir(&folder).unwrap();
    write_companions(&table, size, &folder);
    let files: Vec<PathBuf> =
        forecast_columns(&table).into_par_iter().map(|column| write_matrix(column, size, &folder)).collect();
    drop(table);

    let xz = median(3, || timed(|| unpack(&files)));
    let run = bench.typical(3, "export scores matrices --horizon 7d --min-mag 4");
    row("The `.dat.xz` folder, a tenth of the days", &seconds(run.seconds), run.seconds / xz, "x `xz -dc`");
}

/// The dates, the cells and a catalog of one earthquake.
fn write_companions(table: &DataFrame, size: StudySize, folder: &Path) {
    let first = chrono::NaiveDate::from_ymd_opt(2010, 1, 1).unwrap();
    let dates = first.iter_days().take(size.days).join("\n");
    fs::write(folder.join("meta_rows_dates.csv"), format!("date\n{dates}\n")).unwrap();

    let lons = table["lon"].f64().unwrap().into_no_null_iter();
    let lats = table["lat"].f64().unwrap().into_no_null_iter();
    let centres = lons.zip(lats).take(size.cells).map(|(lon, lat)| format!("{lon},{lat}")).join("\n");
    fs::write(folder.join("meta_columns_cells.csv"), format!("lon,lat\n{centres}\n")).unwrap();

    fs::write(folder.join("catalog.csv"), "time,lat,lon,depth,mag\n2010-02-01 12:00:00,42.7,13.2,8,5.0\n").unwrap();
}

fn write_matrix(column: &Column, size: StudySize, folder: &Path) -> PathBuf {
    let rates = column.f32().unwrap().into_no_null_iter().collect_vec();
    let path = folder.join(format!("forecast_{}_FP32.dat.xz", column.name()));
    let mut file = XzEncoder::new(File::create(&path).unwrap(), 1);
    for day in rates.chunks(size.cells) {
        let mut line = String::new();
        for rate in day {
            write!(line, "{rate:.8e} ").unwrap();
        }
        writeln!(file, "{}", line.trim_end()).unwrap();
    }
    file.finish().unwrap();
    path
}

/// All files at once, so that the cores stay as busy as they can be.
fn unpack(files: &[PathBuf]) {
    let mut processes = Vec::new();
    for file in files {
        let process = Command::new("xz").arg("-dc").arg(file).stdout(Stdio::null()).spawn();
        processes.push(process.expect("xz must be installed"));
    }
    for mut process in processes {
        assert!(process.wait().unwrap().success());
    }
}
