//! Other people's files, which are not part of the repository. These tests look for them in `../shared/data`.

use std::collections::BTreeSet;

use super::*;

fn data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data")
}

fn open(line: &str) -> Study {
    crate::input::load(&reading_in(&data(), line), &crate::input::Wanted::default(), &Progress::default())
        .unwrap_or_else(|error| panic!("{error}"))
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

const ITALY: &str = "italy/HiRes_SSM_Italy.dat.xz --catalog italy/catalog.csv --start 2010-01-01 --end 2015-01-01";
const WORLD: &str = "floatcsep/quadtree_TEAM.csv.xz --start 1900-01-01 --end 2025-01-01 --catalog";
const NEW_ZEALAND: &str = "new_zealand/etas --cells new_zealand/cells.dat --catalog";

#[test]
#[ignore = "needs ../shared/data"]
fn every_file_opens() {
    let any_year = "--catalog italy/catalog.csv --start 2016-01-01 --horizon 1y";
    // With the number of cells, and of lines or elements in the catalog.
    let lines = [
        ("california/weeks.csv.xz --catalog california/catalog.csv --horizon 7d".to_owned(), 7682, 579),
        ("california/daily_totals.csv".into(), 1, 0),
        ("other/precip_Niamey_2016.csv".into(), 1, 0),
        (format!("{ITALY} --cells italy/cells.dat"), 8993, 35_020),
        (format!("{NEW_ZEALAND} new_zealand/catalog.json"), 6343, 310),
        (format!("{NEW_ZEALAND} new_zealand/catalog.csv"), 6343, 7231),
        (format!("floatcsep/model_a.csv {any_year}"), 2, 35_020),
        (format!("floatcsep/model_h5.hdf5 {any_year}"), 4, 35_020),
        (format!("{WORLD} catalogs/HORUS_Ita_Catalog.txt"), 3502, 2),
        (format!("{WORLD} catalogs/events_longitude_wrap.zmap"), 3502, 15),
        (format!("{WORLD} catalogs/example_fdsn_events.txt"), 3502, 21),
        (format!("{WORLD} catalogs/jma.csv"), 3502, 299),
        (format!("{WORLD} catalogs/sed_query.xml"), 3502, 4),
        (format!("{WORLD} catalogs/usgs_comcat.csv"), 3502, 299),
        ("other/marmara_predictions_y35.parquet --probabilities".into(), 1219, 0),
    ];
    let mut opened = BTreeSet::from([data().join("README.md")]);
    for (line, cells, events) in lines {
        let study = open(&line);
        let tally = study.provenance.events.unwrap_or_default();
        assert_eq!((study.grid.len(), tally.total()), (cells, events), "{line}");
        opened.extend(reading_in(&data(), &line).paths().into_iter().flat_map(files_in));
    }
    for catalog in ["california/landers.csv", "california/relm_2006_2010.csv", "italy/catalog_2010_2019.json"] {
        open(&format!("california/weeks.csv.xz --cells california/cells.dat --horizon 7d --catalog {catalog}"));
        opened.extend([data().join(catalog), data().join("california/cells.dat")]);
    }
    for case in ["case_a", "case_b", "case_c"] {
        opened.extend(files_in(&data().join("floatcsep").join(case)));
        open(&format!("floatcsep/{case}"));
    }
    assert_eq!(opened, BTreeSet::from_iter(files_in(&data())));
}

/// The expected count, the observed count, and the sum of `y ln x`, which shows that events are in the right cells.
fn totals(study: &Study) -> [f64; 3] {
    let (rates, cases) = (rows(study, &study.models[0].name), cases(study));
    let log_rates = cases.iter().map(|&(time, cell, count)| count * rates[time as usize][cell as usize].ln());
    [rates.concat().iter().sum(), cases.iter().map(|case| case.2).sum(), log_rates.sum()]
}

/// The figures are those of pyCSEP 0.8.0.
#[test]
#[ignore = "needs ../shared/data"]
fn counts_equal_pycsep() {
    for (line, expected) in [
        (ITALY.to_owned(), &[6.207939253928454, 9.0, -64.60150155020565][..]),
        (format!("{WORLD} catalogs/usgs_comcat.csv"), &[115.96694121688998, 17.0, -60.79619309578292]),
        (format!("{NEW_ZEALAND} new_zealand/catalog.json"), &[181.5, 310.0]),
    ] {
        let found = totals(&open(&line));
        assert!(
            expected.iter().zip(found).all(|(expected, found)| (expected - found).abs() < 1e-9),
            "{line}: {found:?}"
        );
    }
}

/// floatCSEP leaves out the events from `mag_max` on, but keeps their rates.
fn as_in_floatcsep(line: &str) -> Study {
    use crate::input::{Requirement, Store, Wanted, build, find, read};

    let plan = find::Plan { magnitude_ceiling: None, ..find::plan(&reading_in(&data(), line)).unwrap() };
    let all_rates = build(&plan, &Store::default(), Requirement::Outcomes, &Progress::default(), |context| {
        read::all(&plan, &Wanted::default(), context)
    });
    Study { models: all_rates.unwrap().study.models, ..open(line) }
}

/// Compares the sums from the first window up to `end` with floatCSEP's.
#[track_caller]
fn assert_sums_until(study: &Study, end: &str, events: f64, expected: &[f64]) {
    let last = study.windows.ends.iter().position(|found| found.brief() == end).unwrap();
    let observed: f64 =
        study.outcomes.cases().iter().filter(|case| case.time as usize <= last).map(|case| case.observed).sum();
    assert_eq!((observed, study.models.len()), (events, expected.len()), "{end}");
    for (model, expected) in study.models.iter().zip(expected) {
        let found: f64 = rows(study, &model.name)[..=last].concat().iter().sum();
        assert!((found - expected).abs() < 1e-8, "{end}, {}: {found}", model.name);
    }
}

/// The figures are those of floatCSEP 0.5.2: the events of each test catalog, and each forecast's expected count.
#[test]
#[ignore = "needs ../shared/data"]
fn experiments_equal_floatcsep() {
    assert_sums_until(&as_in_floatcsep("floatcsep/case_a"), "2021-01-01", 1.0, &[1.0]);
    assert_sums_until(
        &as_in_floatcsep("floatcsep/case_b"),
        "2020-01-01",
        573.0,
        &[573.0, 573.0, 573.0, 326.27592078344543],
    );
    // With a b-value of 1, a ten-thousandth of the first model's rate lies four units above its threshold.
    assert!((totals(&open("floatcsep/case_b"))[0] - 573.0 * (1.0 - 1e-4)).abs() < 1e-8);
    let growing = as_in_floatcsep("floatcsep/case_c");
    assert_eq!(growing.windows.len(), 10);
    for (end, events, expected) in [
        ("2011-01-01", 159.0, [117.8, 117.8499215029, 120.0, 81.4393780422]),
        ("2012-01-01", 203.0, [235.6, 235.6998430058, 240.0, 162.8787560844]),
        ("2012-12-31", 248.0, [353.0781420765, 353.2277701877, 359.6721311475, 244.0956221647]),
        ("2013-12-31", 280.0, [470.8772602740, 471.0768095143, 479.6712328767, 325.5343905851]),
        ("2015-01-01", 326.0, [589.0, 589.2496075145, 600.0, 407.196890211]),
        ("2016-01-01", 366.0, [706.8, 707.0995290174, 720.0, 488.6362682532]),
        ("2016-12-31", 401.0, [824.2781420765, 824.6274561993, 839.6721311475, 569.8531343335]),
        ("2017-12-31", 414.0, [942.0772602740, 942.4764955259, 959.6712328767, 651.2919027539]),
        ("2018-12-31", 435.0, [1059.8772602740, 1060.3264170288, 1079.6712328767, 732.7312807961]),
        ("2020-01-01", 573.0, [1178.0, 1178.499215029, 1200.0, 814.393780422]),
    ] {
        assert_sums_until(&growing, end, events, &expected);
    }
}
