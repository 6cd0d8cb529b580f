//! Published figures, from the real data beside the checkout.

use std::fs::File;
use std::io::{BufRead, BufReader};

use itertools::Itertools;
use liblzma::read::XzDecoder;

use crate::program::{Folder, assert_mentions, assert_near, shared};

#[test]
#[ignore = "needs the real data"]
fn niamey_gives_the_published_decomposition() {
    // Dimitriadis, Gneiting and Jordan (2021), for EMOS.
    let table = Folder::new()
        .export(&format!("decomposition {} --score quadratic", shared("other/precip_Niamey_2016.csv")))
        .only("model", "EMOS");
    for (column, published, rounding) in
        [("score", 0.232, 5e-4), ("mcb", 0.0183, 5e-5), ("dsc", 0.0305, 5e-5), ("unc", 0.244, 5e-4)]
    {
        assert_near(&table.numbers(column), &[published], rounding);
    }
}

#[test]
#[ignore = "needs the real data"]
fn california_is_compared_on_the_days_that_all_models_have() {
    let path = shared("california/daily_totals.csv");
    let rows: Vec<(String, String, f64, f64)> =
        csv::Reader::from_path(&path).unwrap().deserialize().map(Result::unwrap).collect();
    let models_by_day = rows.iter().counts_by(|row| &row.0);
    let common = rows.iter().filter(|row| row.1 == "ETAS" && models_by_day[&row.0] == 6).collect_vec();
    let score = common.iter().map(|(_, _, x, y)| x - y * x.ln()).sum::<f64>() / common.len() as f64;

    let folder = Folder::new();
    assert_near(&folder.export(&format!("scores {path}")).only("model", "ETAS").numbers("score"), &[score], 1e-12);
    let left_out = (models_by_day.len() - common.len()).to_string();
    assert_mentions(
        &folder.output(&format!("show scores {path}")).replace(',', ""),
        &[&format!("{left_out} issue times left out"), "inf: "],
    );
}

#[test]
#[ignore = "needs the real data"]
fn the_italian_experiment_gives_its_published_tests() {
    // The experiment ran for ten years, twice the forecast's period, and took the bins to start at 5.0.
    let packed = File::open(shared("italy/HiRes_SSM_Italy.dat.xz")).unwrap();
    let mut forecast = String::new();
    for line in BufReader::new(XzDecoder::new(packed)).lines() {
        let mut fields = line.unwrap().split_whitespace().map(|field| field.parse::<f64>().unwrap()).collect_vec();
        fields[6] = (100.0 * fields[6] + 5.0).round() / 100.0;
        fields[7] = (100.0 * fields[7] + 5.0).round() / 100.0;
        fields[8] *= 2.0;
        forecast += &(fields.iter().join(" ") + "\n");
    }
    let catalog = shared("italy/catalog_2010_2019.json");
    let options = format!("--catalog {catalog} --start 2010-01-01 --end 2020-01-01 --resamples 20000");
    let table = Folder::with("hrss.dat", forecast).export(&format!("consistency hrss.dat {options}"));

    assert_near(&table.only("test", "N").numbers("quantile_upper"), &[0.002266], 5e-7);
    // Both sets of quantiles are simulated.
    for (test, statistic, quantile, chance) in [
        ("S", -150.83475, 0.050, 0.008),
        ("M", -20.13914, 0.738, 0.016),
        ("CL", -204.63411, 0.342, 0.016),
        ("L", -204.63411, 0.002, 0.0015),
    ] {
        assert_near(&table.only("test", test).numbers("statistic"), &[statistic], 5e-6);
        assert_near(&table.only("test", test).numbers("quantile"), &[quantile], chance);
    }
}

#[test]
#[ignore = "needs the real data"]
fn a_model_with_wrong_magnitudes_fails_as_in_floatcsep() {
    let table =
        Folder::new().export(&format!("consistency {} --tests CL --resamples 10000", shared("floatcsep/case_b")));
    assert_near(&table.only("model", "Model D").numbers("quantile"), &[0.012], 0.005);
    assert_eq!(table.texts("verdict"), ["fail", "pass", "pass", "fail"]);
}

#[test]
#[ignore = "needs the real data"]
fn marmara_gives_the_published_brier_score() {
    let path = shared("other/marmara_predictions_y35.parquet");
    let table = Folder::new().export(&format!("scores {path} --probabilities --score brier --from 2024-01-22"));
    let cascade = table.only("model", "cascade");
    assert_near(&[cascade.numbers("score")[0] / cascade.numbers("cells")[0]], &[0.004_952_89], 5e-9);
}
