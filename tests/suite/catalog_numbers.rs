//! The number of synthetic catalogs is no skill.

use std::fmt::Write;

use crate::program::{Folder, assert_mentions, assert_near};

const HEADER: &str = "lon,lat,mag,time_string,depth,catalog_id,event_id\n";
const STUDY: &str = "f --cells cells.csv --catalog quakes.csv --min-mag 5";

/// Twenty days with an earthquake each, in the second cell on every other day. A catalog has one earthquake too.
/// Of `MANY`'s 40, one in four lies in the second cell, and of `FEW`'s three, none does.
fn few_and_many() -> Folder {
    let folder = Folder::with("cells.csv", "lon,lat\n10.5,40.5\n11.5,40.5\n");
    let event = |day: usize, is_second: bool, id: usize| {
        format!("{},40.5,5,2020-01-{day:02}T12:00:00,5,{id},0\n", if is_second { 11.5 } else { 10.5 })
    };
    std::fs::create_dir(folder.path().join("f")).unwrap();
    let mut quakes = String::from(HEADER);
    for day in 1..=20 {
        write!(quakes, "{}", event(day, day % 2 == 0, 0)).unwrap();
        for (name, count) in [("FEW", 3), ("MANY", 40)] {
            let catalogs: String = (0..count).map(|id| event(day, id % 4 == 3, id)).collect();
            folder
                .write(&format!("f/{name}_2020-01-{day:02}_2020-01-{:02}.csv", day + 1), format!("{HEADER}{catalogs}"));
        }
    }
    folder.write("quakes.csv", quakes);
    folder
}

#[test]
fn fair_scores_by_hand() {
    let folder = few_and_many();
    // In each cell, MANY is off by 1/4 or 3/4 in turn, and p (1 - p) / (J - 1) is 3/16 over 39.
    for score in ["quadratic", "brier", "rps"] {
        let scores = |option| folder.export(&format!("scores {STUDY} --score {score} {option}")).numbers("score");
        assert_near(&scores(""), &[1.0, 0.625], 1e-12);
        assert_near(&scores("--fair"), &[1.0, 0.625 - 2.0 * 3.0 / 16.0 / 39.0], 1e-12);
    }
    assert_mentions(&folder.messages(&format!("export scores {STUDY} --fair"), 0), &["Poisson score has no fair form"]);
    assert_mentions(&folder.messages("export scores --fair", 0), &["--fair changes nothing"]);
}

#[test]
fn a_lead_that_the_number_could_explain_is_withheld() {
    let folder = few_and_many();
    for options in
        ["--floor 1e-6", "--score brier", "--score quadratic", "--floor 1e-6 --derive D=scale(FEW,1) --models D,MANY"]
    {
        let line = format!("dm {STUDY} {options}");
        let table = folder.export(&line);
        assert!(table.numbers("p")[0] < 0.02 && table.numbers("p_verdict")[0] > 0.1, "{table:?}");
        assert_mentions(&folder.messages(&format!("export {line}"), 0), &["synthetic catalogs could explain that"]);
    }
}

#[test]
fn an_infinite_score_says_what_no_catalog_reached_and_rules_nothing_out() {
    let folder = few_and_many();
    assert_mentions(
        &folder.messages(&format!("export scores {STUDY}"), 0),
        &["no catalog of FEW reached 10 earthquakes", "--score brier, rps or quadratic, with --fair"],
    );
    assert_eq!(folder.export(&format!("confidence-set {STUDY}")).texts("included"), ["true", "true"]);
}

#[test]
fn a_floor_that_adds_much_is_named() {
    let folder = few_and_many();
    let notes = |floor| folder.messages(&format!("export scores {STUDY} --floor {floor}"), 0);
    assert_mentions(&notes("0.2"), &["The floor raises the expected count of FEW from 20.0 to 24.0."]);
    assert!(!notes("0.09").contains("raises"));
}
