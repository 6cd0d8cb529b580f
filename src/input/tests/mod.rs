//! Whole inputs, from files in a scratch folder to a study.

mod accounting;
mod agencies;
mod arrays;
mod catalogs;
mod converted;
mod converted_magnitudes;
mod damaged;
mod doubtful_events;
mod experiments;
mod folders;
mod gridded;
mod left_over;
mod magnitudes;
mod partitions;
mod published;
mod regions;
mod row_order;
mod settings;
mod simulated;
mod spellings;
mod table_times;
mod tables;
mod tiling;
mod unused;

use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;
use polars::prelude::{DataFrame, ParquetWriter};
use tempfile::TempDir;

use super::Reading;
use crate::study::Study;
use crate::support::{Progress, Result};

/// Two days, two cells and two models.
const WIDE: &str = "time,lon,lat,observed,A,B
2016-08-23,13.25,42.25,0,0.5,1.5
2016-08-23,13.25,42.35,2,0.25,2.5e-7
2016-08-24,13.25,42.25,1,0.125,3
2016-08-24,13.25,42.35,0,1e-60,0
";

/// The outcomes of [`WIDE`] for `--min-mag 4 --max-depth 30`, and one event for each reason to leave one out.
const CATALOG: &str = "lon,lat,mag,time_string,depth,catalog_id,event_id
13.21,42.3,4.0,2016-08-23T00:00:00,30.0,-1,a
13.2,42.39,5.5,2016-08-23T23:59:59.5,-1.2,-1,b
13.29,42.2,6.1,2016-08-24T00:00:00,8.1,-1,c
13.3,42.25,5.0,2016-08-24T03:00:00,5.0,-1,region
13.25,42.25,5.0,2016-08-25T00:00:00,5.0,-1,period
13.25,42.25,3.99,2016-08-24T04:00:00,5.0,-1,magnitude
13.25,42.25,5.0,2016-08-24T05:00:00,30.1,-1,depth
";
const COUNTING: &str = "--horizon 1d --min-mag 4 --max-depth 30";

#[derive(Parser)]
struct Command {
    #[command(flatten)]
    inputs: crate::cli::Inputs,
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.put(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn try_load(&self, line: &str) -> Result<Study> {
        super::load(&reading_in(self.0.path(), line), &crate::input::Wanted::default(), &Progress::default())
    }

    #[track_caller]
    fn load(&self, line: &str) -> Study {
        self.try_load(line).map_err(|error| error.to_string()).unwrap()
    }

    #[track_caller]
    fn convert(&self, line: &str, output: &str) {
        super::convert(
            &reading_in(self.0.path(), line),
            &super::Shard::default(),
            &self.path(output),
            &Progress::default(),
        )
        .unwrap();
    }

    #[track_caller]
    fn refuses(&self, line: &str, phrases: &[&str]) {
        let message = self.try_load(line).map(|study| study.provenance).unwrap_err().to_string();
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{phrases:?} are not all in: {message}");
    }
}

/// A command line, as if typed in `folder`.
fn reading_in(folder: &Path, line: &str) -> Reading {
    let mut reading =
        Command::try_parse_from(["quakescore"].into_iter().chain(line.split_whitespace())).unwrap().inputs.reading();
    reading.paths_mut(folder).for_each(|path| *path = folder.join(&path));
    reading
}

fn parquet(mut frame: DataFrame) -> Vec<u8> {
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).with_row_group_size(Some(3)).finish(&mut frame).unwrap();
    bytes
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// A model's rows; a missing one is empty.
#[track_caller]
fn rows(study: &Study, model: &str) -> Vec<Vec<f64>> {
    let forecast = &study.models.iter().find(|found| found.name == model).unwrap().forecast;
    let row =
        |time| forecast.row(time).map_or(Vec::new(), |row| (0..study.grid.len()).map(|cell| row.get(cell)).collect());
    (0..study.windows.len()).map(row).collect()
}

fn cases(study: &Study) -> Vec<(u32, u32, f64)> {
    study.outcomes.cases().iter().map(|case| (case.time, case.cell, case.observed)).collect()
}

fn names(study: &Study) -> Vec<&str> {
    study.models.iter().map(|model| model.name.as_str()).collect()
}

fn windows(study: &Study) -> Vec<String> {
    study
        .windows
        .starts
        .iter()
        .zip(&study.windows.ends)
        .map(|(start, end)| format!("{} {}", start.brief(), end.brief()))
        .collect()
}

#[track_caller]
fn assert_mentions(remarks: &[String], phrase: &str) {
    assert!(remarks.iter().any(|remark| remark.contains(phrase)), "`{phrase}` is not in {remarks:?}");
}

/// The studies give the same results.
#[track_caller]
fn assert_same(a: &Study, b: &Study) {
    assert_eq!((&a.windows, &a.grid, &a.models, &a.outcomes), (&b.windows, &b.grid, &b.models, &b.outcomes));
    assert_eq!(a.binned_outcomes, b.binned_outcomes);
}
