//! Truncated and damaged files give an error or a sound study, and never a panic.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::study::{MagnitudeSplit, Magnitudes};

/// Bytes that mean something to some parser are likelier to reach its corners than any others.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), prop::sample::select(&b"\0\n\r\t \",;#-.:/0129eT<>[]{}\xff"[..])]
}

/// Loads `line` with one of its files damaged in many ways.
fn survives(folder: &Folder, name: &str, line: &str) {
    let whole = fs::read(folder.path(name)).unwrap();
    folder.load(line);
    let cases = std::env::var("PROPTEST_CASES").map_or(64, |cases| cases.parse().unwrap());
    let config = Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let damage = (prop::collection::vec((any::<Index>(), byte()), 0..4), prop::option::weighted(0.3, any::<Index>()));
    let outcome = TestRunner::new(config).run(&damage, |(changes, cut)| {
        let mut bytes = whole.clone();
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        bytes.truncate(cut.map_or(whole.len(), |cut| cut.index(whole.len())));
        folder.put(name, bytes);
        folder.try_load(line).iter().for_each(assert_sound);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{name}: {failure}"));
    folder.put(name, whole);
}

fn assert_sound(study: &Study) {
    let Study { windows, grid, .. } = study;
    assert!(windows.len() > 0 && grid.len() > 0 && !study.models.is_empty());
    assert!(windows.starts.is_sorted_by(|a, b| a < b) && windows.ends.is_sorted());
    assert!(grid.cells().into_iter().flatten().all(|cell| cell.west < cell.lon && cell.lon < cell.east));
    assert!(
        names(study).iter().flat_map(|name| rows(study, name)).flatten().all(|rate| rate.is_finite() && rate >= 0.0)
    );
    assert!(
        cases(study).iter().all(|&(time, cell, _)| (time as usize) < windows.len() && (cell as usize) < grid.len())
    );
    for Magnitudes { bins, splits, .. } in study.models.iter().filter_map(|model| model.magnitudes.as_ref()) {
        assert_eq!(splits.len(), windows.len());
        assert!(splits.iter().flatten().all(|split| match split {
            MagnitudeSplit::Distribution(shares) => shares.len() == bins.len(),
            MagnitudeSplit::F32(rates) => rates.len() == grid.len() * bins.len(),
            MagnitudeSplit::F64(rates) => rates.len() == grid.len() * bins.len(),
            MagnitudeSplit::Simulated => true,
        }));
    }
}

#[test]
fn tables() {
    let long = "time;cell;model;forecast;observed\n13/01/2016;a;A;0,5;1\n13/01/2016;a;B;1,5;1\n";
    let folder = Folder::with(&[("wide", WIDE), ("long", long)]);
    folder.put("packed", liblzma::encode_all(WIDE.as_bytes(), 1).unwrap());
    folder.put("parquet", fixture("version_1.parquet"));
    folder.put("arrow", fixture("version_1.arrow"));
    ["wide", "long", "packed", "parquet", "arrow"].iter().for_each(|name| survives(&folder, name, name));
    survives(&folder, "arrow", "arrow --no-mmap");
}

#[test]
fn tables_with_bins() {
    for bytes in [magnitudes::BINNED.into(), fixture("version_2.parquet"), fixture("version_2.arrow")] {
        let folder = Folder::with(&[]);
        folder.put("t", bytes);
        for line in ["t", "t --min-mag 5", "t --no-mmap"] {
            survives(&folder, "t", line);
        }
    }
}

#[test]
fn catalogs() {
    for text in catalogs::FORMATS {
        survives(&Folder::with(&[("t", WIDE), ("events", text)]), "events", "t --catalog events");
    }
}

#[test]
fn gridded_forecasts() {
    let texts = [gridded::ASCII, gridded::CSV, gridded::XML, "tile,4.0,4.1\n0,1,2\n120,3,4\n"].map(Vec::from);
    for bytes in texts.into_iter().chain(["floatcsep.hdf5", "next_day.hdf5"].map(fixture)) {
        let folder = Folder::with(&[("events", CATALOG)]);
        folder.put("forecast", bytes);
        survives(&folder, "forecast", &format!("forecast {}", gridded::OPTIONS));
    }
}

#[test]
fn folders_and_settings() {
    let matrices = folders::matrix_folder();
    ["m/printed.dat", "m/meta_rows_dates.csv", "m/meta_columns_cells.csv"]
        .iter()
        .for_each(|name| survives(&matrices, name, "m"));
    let experiment = settings::experiment();
    experiment
        .put("s.toml", "inputs = [\"A=smooth.dat\"]\ncatalog = \"events.csv\"\nstart = 2016-08-23\nhorizon = \"2d\"\n");
    survives(&experiment, "s.toml", "s.toml");
    ["config.yml", "models.yml", "etas/forecasts/etas_2016-08-23_2016-08-24.csv"]
        .iter()
        .for_each(|name| survives(&experiment, name, "."));
}

#[test]
fn a_cut_file_is_an_error_with_its_name_and_never_a_partial_result() {
    let whole: [(&str, Vec<u8>); 6] = [
        ("csv", WIDE.into()),
        ("xz", liblzma::encode_all(WIDE.as_bytes(), 1).unwrap()),
        ("xml", gridded::XML.into()),
        ("parquet", fixture("version_1.parquet")),
        ("arrow", fixture("version_1.arrow")),
        ("hdf5", fixture("next_day.hdf5")),
    ];
    let folder = Folder::with(&[("events", CATALOG)]);
    for (ending, bytes) in whole {
        folder.put(&format!("cut.{ending}"), &bytes[..bytes.len() * 9 / 10]);
        folder.refuses(&format!("cut.{ending} --catalog events"), &[&format!("cut.{ending}"), "cut short"]);
    }
}

#[test]
fn an_endless_line_is_refused() {
    let folder = Folder::with(&[]);
    folder.put("bomb", zstd::encode_all(&vec![b'1'; 70 << 20][..], 1).unwrap());
    folder.refuses("bomb", &["line 1", "longer than 64 MiB"]);
}
