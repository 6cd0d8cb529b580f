//! The findings of `show summary` and of the report, on studies in which they are plain to see.

use itertools::Itertools;

use crate::program::{Folder, assert_mentions};
use crate::verdicts::daily;

/// In one line, whatever the width.
fn summary(folder: &Folder, options: &str) -> String {
    folder.output(&format!("show summary t.csv --horizon 1d --resamples 200 {options}")).lines().join(" ")
}

/// Every other day has an earthquake in the north. Both models expect that many, but FLAT spreads them evenly.
fn north_and_south() -> Folder {
    daily("cell,observed,FLAT,RIGHT", 400, |day| {
        vec![format!("north,{},0.25,0.495", day % 2), "south,0,0.25,0.005".into()]
    })
}

#[test]
fn it_names_the_best_model_its_part_and_its_tests() {
    let folder = north_and_south();
    let text = summary(&folder, "");
    assert_mentions(
        &text,
        &[
            "2 models, issued from 2020-01-01 to 2021-02-03",
            "on 200 earthquakes.",
            "RIGHT scores best, significantly better than FLAT",
            "only RIGHT could be the best",
            "Against FLAT, RIGHT ties on number and wins significantly on place.",
            "RIGHT passes N (number), S (place)",
            "RIGHT passes on number and on place.",
        ],
    );
    folder.output("report t.csv --horizon 1d --resamples 200 -o out");
    let index = folder.read("out/index.html").replace("<strong>", "").replace("</strong>", "").replace('\n', " ");
    assert!(index.find(&text.replace('<', "&lt;")).unwrap() < index.find("<svg").unwrap());
}

#[test]
fn one_model_is_judged_by_itself() {
    let text = summary(&north_and_south(), "--models FLAT");
    assert_mentions(&text, &["no other model", "FLAT passes N (number)", "but fails S (place)"]);
    assert!(!text.contains("Against") && !text.contains("sequence"), "{text}");
}

#[test]
fn withheld_verdicts_come_with_their_reason() {
    let folder = north_and_south();
    let few = summary(&folder, "--to 2020-01-08");
    assert_mentions(&few, &["No verdict: only 4 separate days had earthquakes"]);
    assert!(!few.contains("significantly") && !few.contains("confidence"), "{few}");
    assert_mentions(&summary(&folder, "--from 2020-01-02 --to 2020-01-02"), &["only one window", "T-test: undefined"]);
    assert_mentions(&summary(&folder, "--to 2020-01-01"), &["on 0 earthquakes", "It gets no verdict on S (place)"]);
}

#[test]
fn the_overview_of_one_window_has_the_test_that_it_allows() {
    let folder = daily("cell,observed,A,B", 1, |_| vec!["north,3,1,2".into(), "south,1,2,1".into()]);
    let overview = folder.output("show overview t.csv --horizon 1d");
    assert!(overview.contains("CSEP T-test") && !overview.contains("Diebold"), "{overview}");
}

#[test]
fn a_tie_of_many_names_no_winner() {
    let names = (1..=25).map(|model| format!("M{model}")).join(",");
    let folder = daily(&format!("observed,{names}"), 60, |day| vec![format!("{}{}", day % 2, ",0.5".repeat(25))]);
    let text = summary(&folder, "");
    assert_mentions(&text, &["M1, M2, M3, M4, M5 and 20 others share the best score."]);
    assert!(!text.contains("wins") && !text.contains("scores best"), "{text}");
}

#[test]
fn a_burst_decides_a_series_without_places() {
    let folder = daily("observed,CALM,ALERT", 400, |day| {
        vec![if (100..112).contains(&day) { "3,0.1,3".into() } else { "0,0.1,0.1".into() }]
    });
    let text = summary(&folder, "");
    assert!(!text.contains("place"), "{text}");
    assert_mentions(&text, &["only the number of earthquakes is judged", "from 2020-04-10, carries all"]);
}

#[test]
fn parts_with_the_same_outcome_share_their_verb() {
    // HALF expects half as many earthquakes, and spreads them evenly.
    let folder = daily("cell,observed,HALF,RIGHT", 400, |day| {
        vec![format!("north,{},0.125,0.495", day % 2), "south,0,0.125,0.005".into()]
    });
    assert_mentions(&summary(&folder, ""), &["RIGHT wins significantly on number and on place."]);
}
