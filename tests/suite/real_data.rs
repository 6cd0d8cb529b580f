//! Published figures, from the real data beside the checkout.

use itertools::Itertools;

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
