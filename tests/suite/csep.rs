//! The CSEP tests through the program, on inputs small enough to work out by hand.

use std::f64::consts::LN_2;

use itertools::Itertools;

use crate::program::{Folder, assert_mentions, assert_near, simulated};

const CATALOG_HEADER: &str = "lon,lat,mag,time_string,depth,catalog_id,event_id\n";
const YEAR: &str = "--start 2021-01-01 --end 2022-01-01 --catalog quakes.csv";

fn event(lon: f64, magnitude: f64, catalog: usize) -> String {
    format!("{lon},40.5,{magnitude},2021-06-01T12:00:00,5,{catalog},0\n")
}

/// Two cells with two bins each. Three small earthquakes fall in the first cell, and a large one in the second.
fn gridded() -> Folder {
    let file = |rates: [f64; 4]| {
        let bins = itertools::iproduct!([10, 11], [5, 6]).zip(rates);
        bins.map(|((west, least), rate)| format!("{west} {} 40 41 0 30 {least} {} {rate} 1\n", west + 1, least + 1))
            .join("")
    };
    let folder = Folder::with("a.dat", file([2.0, 1.0, 0.5, 0.5]));
    folder.write("b.dat", file([0.25, 1.75, 1.0, 1.0]));
    folder.write("quakes.csv", [CATALOG_HEADER.into(), event(10.5, 5.5, 0).repeat(3), event(11.5, 7.5, 0)].concat());
    folder
}

#[test]
fn gridded_statistics_use_the_magnitude_bins() {
    let folder = gridded();
    assert_eq!(folder.export(&format!("consistency a.dat {YEAR}")).texts("test"), ["N", "S", "CL", "L", "M"]);
    let table = folder.export(&format!("consistency a.dat {YEAR} --tests N,NB,S,M,CL,L,BS,BCL,PL --variance 8"));
    let (ln, active) = (f64::ln, |x: f64| (1.0 - (-x).exp()).ln());
    let joint = 2.0 * LN_2 - 4.0 - ln(6.0);
    let statistics = [
        4.0,
        4.0,
        3.0 * ln(3.0) - 4.0 - ln(6.0),
        3.0 * ln(2.5) + ln(1.5) - 4.0 - ln(6.0),
        joint,
        joint,
        active(3.0) + active(1.0),
        active(2.0) + active(0.5) - 1.5,
        f64::NAN,
    ];
    assert_near(&table.numbers("statistic"), &statistics, 1e-12);
    // Four fair trials must succeed before the fifth failure.
    assert_near(&table.numbers("quantile")[1..2], &[163.0 / 256.0], 1e-12);
    let poisson = "poisson";
    assert_eq!(
        table.texts("distribution"),
        [poisson, "negative-binomial", poisson, poisson, poisson, poisson, "binary", "binary", ""]
    );
    assert_mentions(
        &folder.messages(&format!("export consistency a.dat {YEAR} --variance 3"), 2),
        &["not above the 4"],
    );
    assert_mentions(&folder.messages("export consistency --tests N,Q", 2), &["`Q` is no test", "MLL"]);
}

#[test]
fn the_t_test_the_parts_and_the_threshold_use_them_too() {
    let folder = gridded();
    let study = format!("a.dat b.dat {YEAR}");
    // The log ratios are 3, 3, 3 and -1 times ln 2, with mean 2 and standard deviation 2.
    let t_test = folder.export(&format!("ttest {study}")).only("model", "b");
    assert_near(&[t_test.numbers("igpe")[0], t_test.numbers("t")[0]], &[2.0 * LN_2, 2.0], 1e-12);
    let parts = folder.export(&format!("parts {study}")).only("model", "b");
    assert_eq!(parts.texts("part"), ["number", "place", "magnitude", "total"]);
    let place = 3.0 * 1.5f64.ln() - LN_2;
    assert_near(&parts.numbers("score_diff"), &[0.0, place, 8.0 * LN_2 - place, 8.0 * LN_2], 1e-12);
    assert_near(&folder.export(&format!("scores {study}")).numbers("score_diff"), &[0.0, place], 1e-12);

    let magnitudes = folder.export(&format!("magnitudes {study}")).only("model", "a");
    assert_eq!([magnitudes.numbers("magnitude"), magnitudes.numbers("observed")], [[5.0, 6.0], [3.0, 1.0]]);
    assert_near(&magnitudes.numbers("expected"), &[2.5, 1.5], 1e-12);
    for option in ["--from-mag 6", "--min-mag 6"] {
        assert_near(&folder.export(&format!("scores {study} {option}")).numbers("score"), &[1.5 + LN_2, 2.75], 1e-12);
    }
    assert_mentions(&folder.messages(&format!("export scores {study} --from-mag 5.5"), 2), &["edges are 5 and 6"]);
}

#[test]
fn synthetic_catalogs_are_ranked_among_themselves() {
    // Two of ten catalogs have nine earthquakes, and the others one. Poisson counts would call eight impossible.
    let folder = Folder::with("cells.csv", "lon,lat\n10.5,40.5\n11.5,40.5\n");
    let catalogs = (0..10).map(|catalog| {
        event(10.5, if catalog == 9 { 6.0 } else { 5.0 }, catalog).repeat(if catalog < 2 { 9 } else { 1 })
    });
    folder.write("sim.csv", format!("{CATALOG_HEADER}{}", catalogs.collect::<String>()));
    folder.write("quakes.csv", [CATALOG_HEADER.into(), event(10.5, 5.0, 0).repeat(7), event(11.5, 6.0, 0)].concat());
    let study = format!("sim.csv --cells cells.csv --simulations 10 --min-mag 5 {YEAR}");
    let table = folder.export(&format!("consistency {study}"));
    assert_eq!(table.texts("test"), ["N", "S", "CL", "L", "M", "PL"]);
    let number = table.only("test", "N");
    assert_eq!([number.numbers("quantile"), number.numbers("quantile_upper")], [[0.8], [0.2]]);
    assert_eq!([number.texts("distribution"), number.texts("verdict")], [["catalogs"], ["pass"]]);
    assert_eq!(table.only("test", "PL").texts("verdict"), ["open"]);
    assert_near(&table.only("test", "PL").numbers("statistic"), &[7.0 * 2.6f64.ln() - 2.6], 1e-12);
    assert_mentions(&folder.messages(&format!("export consistency {study}"), 0), &["leave out 1 of the earthquakes"]);
    let large = folder.export(&format!("consistency {study} --from-mag 6 --tests N"));
    assert_eq!([large.numbers("statistic"), large.numbers("quantile_upper")], [[1.0], [0.1]]);
}

#[test]
fn only_windows_that_do_not_overlap_are_tested() {
    let folder = simulated();
    for view in ["consistency", "wtest"] {
        let (all, apart) = [format!("{view} study.parquet"), format!("{view} study.parquet --disjoint")]
            .map(|line| folder.export(&format!("{line} --models SHARP,STEP --resamples 50")))
            .into();
        let column = if view == "wtest" { "z" } else { "quantile" };
        assert_eq!(all.texts(column), apart.texts(column));
        assert_mentions(
            &folder.messages(&format!("export {view} study.parquet --resamples 5"), 0),
            &["Of the 200 windows, only the 29"],
        );
    }
}

#[test]
fn each_window_gets_the_tests_that_it_would_get_alone() {
    let folder = simulated();
    let study = "study.parquet --models STEP --tests N,S,L --resamples 40";
    let windows = folder.export(&format!("windows {study}"));
    assert_eq!(windows.rows.len(), 3 * 200);
    let spatial = windows.only("test", "S");
    let with_earthquakes = spatial.rows.iter().find(|row| !row["quantile"].is_empty()).unwrap();
    let (own, time) = (windows.only("time", &with_earthquakes["time"]), &with_earthquakes["time"]);
    let alone = folder.export(&format!("consistency {study} --from {time} --to {time}"));
    for column in ["test", "statistic", "quantile", "quantile_upper"] {
        assert_eq!(own.texts(column), alone.texts(column));
    }
    let counts = windows.only("test", "N").numbers("statistic");
    assert_eq!(counts, folder.export("timeline study.parquet --models STEP").numbers("observed"));
    assert!(
        counts.iter().zip(spatial.texts("quantile")).all(|(&count, quantile)| (count == 0.0) == quantile.is_empty())
    );
}
