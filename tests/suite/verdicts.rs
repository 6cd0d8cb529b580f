//! What the screen and the exports say of a difference.

use chrono::NaiveDate;
use itertools::Itertools;

use crate::program::{Folder, assert_mentions, assert_near, simulated};

/// A table of so many days from 2020-01-01 on. `rows` gives each day's rows, without the time.
pub fn daily(header: &str, days: usize, rows: impl Fn(usize) -> Vec<String>) -> Folder {
    let dates = NaiveDate::from_ymd_opt(2020, 1, 1).unwrap().iter_days().take(days).enumerate();
    let lines = dates.flat_map(|(day, date)| rows(day).into_iter().map(move |row| format!("{date},{row}\n"))).join("");
    Folder::with("t.csv", format!("time,{header}\n{lines}"))
}

fn show(folder: &Folder, line: &str) -> String {
    folder.output(&format!("show {line} --size 200x50"))
}

#[test]
fn a_quiet_spell_gives_no_verdict_and_says_why() {
    // Three earthquakes, each in seven windows. LOW wins a little on every day.
    let folder = daily("observed,LOW,HIGH", 140, |day| {
        vec![format!("{},0.2,{}", u8::from(day % 50 < 7), 0.9 + 0.1 * (day as f64).sin())]
    });
    let dm = folder.export("dm t.csv --horizon 7d").only("model", "HIGH");
    assert!(dm.numbers("p")[0] < 0.01);
    assert_eq!(dm.texts("significant"), ["false"]);
    assert_eq!(folder.export("confidence-set t.csv --horizon 7d").texts("included"), ["true", "true"]);
    let reason = "only 3 separate weeks had earthquakes";
    for view in ["scores", "dm", "confidence-set", "decomposition", "parts"] {
        assert_mentions(&folder.messages(&format!("export {view} t.csv --horizon 7d"), 0), &[reason]);
        let screen = show(&folder, &format!("{view} t.csv --horizon 7d"));
        assert!(screen.contains(reason) && !screen.contains("significantly better"), "{screen}");
    }
    assert_mentions(&show(&folder, "decomposition t.csv --horizon 7d"), &["linked to HIGH"]);
    assert_mentions(&show(&folder, "scores t.csv --horizon 7d --to 2020-01-01"), &["only one window; see the T-test"]);
    folder.output("report t.csv --horizon 7d --resamples 20 -o out");
    assert_mentions(
        &folder.read("out/index.html"),
        &[&format!("<p class=\"caution\">Nothing is called significant: {reason}")],
    );
}

#[test]
fn one_level_decides_the_sentence_the_interval_and_the_export() {
    // On every other day B gains ln 1.5 - 0.1 = 0.31, and on the rest it loses 0.1.
    let folder = daily("observed,A,B", 40, |day| vec![if day % 2 == 0 { "1,0.2,0.3" } else { "0,0.2,0.3" }.into()]);
    let study = "t.csv";
    let mut verdicts = Vec::new();
    for (level, confidence) in [("0.5", "50%"), ("0.1", "90%"), ("0.000001", "99.9999%")] {
        let dm = folder.export(&format!("dm {study} --level {level}"));
        let is_significant = dm.texts("significant")[0] == "true";
        let screen = show(&folder, &format!("dm {study} --level {level}"));
        assert_eq!(screen.contains("scores best, significantly better"), is_significant, "{screen}");
        assert_eq!(screen.contains("is significantly better than"), is_significant, "{screen}");
        let lower_end = screen.split_once(&format!("with a {confidence} interval from ")).unwrap().1;
        assert_eq!(!lower_end.starts_with('-'), is_significant, "{screen}");
        assert_eq!(dm.texts("score_diff_lower"), folder.export(&format!("dm {study}")).texts("score_diff_lower"));
        verdicts.push(is_significant);
    }
    assert_eq!((verdicts[0], verdicts[2]), (true, false));
    assert_mentions(&folder.messages("export dm --level 95", 2), &["up to 0.5"]);
}

#[test]
fn a_lead_that_one_more_sequence_would_undo_is_not_significant() {
    // LOW gains 0.7 a day, and loses ln 3 on each of 100 earthquakes. With 30 more, 140 - 143 is left of 30.
    let folder = daily("observed,LOW,HIGH", 200, |day| vec![format!("{},0.35,1.05", day % 2)]);
    let dm = folder.export("dm t.csv").only("model", "HIGH");
    assert!(dm.numbers("p")[0] < 0.001);
    assert_eq!((dm.texts("significant"), dm.numbers("p_verdict")), (vec!["false"], vec![1.0]));
    let sentence = "leads HIGH, but one sequence of 30 more earthquakes would undo that";
    assert_mentions(&show(&folder, "scores t.csv"), &[sentence]);
    assert_mentions(&folder.messages("export dm t.csv", 0), &[sentence]);
    // Under the quadratic score it gains 0.98 a day and loses 1.4 on each earthquake, which leaves 196 - 182.
    let quadratic = folder.export("dm t.csv --score quadratic").only("model", "HIGH");
    assert!(
        quadratic.numbers("p")[0] < 1e-6 && (0.15..0.18).contains(&quadratic.numbers("p_verdict")[0]),
        "{quadratic:?}"
    );
}

#[test]
fn the_p_of_the_sentence_is_the_one_that_decides() {
    let folder = daily("cell,observed,A,B", 60, |day| {
        vec![format!("a,{},0.2,0.3", u8::from(day % 2 == 0)), format!("b,{},0.3,0.2", u8::from(day % 4 == 1))]
    });
    let p = folder.export("dm t.csv").numbers("p_verdict")[0];
    assert_mentions(&show(&folder, "scores t.csv"), &[&format!("(p = {p:.3})")]);
    for (factor, significant) in [(0.999, "false"), (1.001, "true")] {
        assert_eq!(folder.export(&format!("dm t.csv --level {}", factor * p)).texts("significant")[0], significant);
    }
    // The totals are equal, so place is the whole difference. It shares the level with number.
    let place = folder.export("parts t.csv").only("model", "B").only("part", "place");
    assert_near(&place.numbers("p_verdict"), &[2.0 * p], 1e-9);
}

#[test]
fn a_sequence_that_carries_the_difference_is_named() {
    // B gains ln 8 - 0.7 on each of five days, and loses 0.001 on each of the other 195.
    let folder = daily("observed,A,B", 200, |day| {
        vec![if (60..65).contains(&day) { "1,0.1,0.8" } else { "0,0.1,0.101" }.into()]
    });
    let sentence = "One sequence, the 30 days from 2020-03-01, carries all of the difference between B and A.";
    assert_mentions(&folder.messages("export scores t.csv", 0), &[sentence]);
    assert_mentions(&show(&folder, "scores t.csv"), &[sentence]);
}

#[test]
fn the_order_of_a_sum_is_no_finding() {
    let rates = [0.1, 0.2, 0.3];
    let folder = daily("cell,observed,A,B", 120, |day| {
        let turned = |cell: usize| if day % 2 == 0 { cell } else { 2 - cell };
        (0..3)
            .map(|cell| {
                format!("c{cell},{},{},{}", u8::from(cell == 0 && day % 2 == 0), rates[turned(cell)], rates[2 - cell])
            })
            .collect()
    });
    let dm = folder.export("dm t.csv --aggregate all");
    assert_eq!((dm.texts("z"), dm.texts("significant")), (vec![""; 2], vec!["false"; 2]));
    assert_mentions(&show(&folder, "scores t.csv --aggregate all"), &["A and B share the best score"]);
    assert_eq!(folder.export("confidence-set t.csv --aggregate all").numbers("p"), [1.0, 1.0]);
    assert_eq!(folder.export("ranking t.csv --aggregate all").texts("model").concat(), "");
    assert_eq!(folder.export("decomposition t.csv --score quadratic").numbers("number_dsc"), [0.0, 0.0]);
    assert_eq!(folder.export("decomposition t.csv --aggregate all").numbers("dsc"), [0.0, 0.0]);
}

#[test]
fn the_digits_that_a_file_prints_are_no_finding() {
    for digits in [4, 6, 8] {
        let folder = daily("cell,observed,A,COPY,TWICE", 60, |day| {
            let row = |cell: usize| {
                let (x, decimals) = (0.01 * ((2 + day + 60 * cell) as f64).sqrt(), digits - 1);
                format!(
                    "c{cell},{},{x},{x:.decimals$e},{:.decimals$e}",
                    u8::from((day + cell).is_multiple_of(5)),
                    2.0 * x
                )
            };
            (0..4).map(row).collect()
        });
        assert_eq!(folder.export("dm t.csv --models A,COPY").texts("z"), ["", ""], "{digits}");
        assert_eq!(folder.export("wtest t.csv --models A,COPY").texts("z"), ["", ""], "{digits}");
        assert_eq!(folder.export("ttest t.csv").texts("t"), [""; 6], "{digits}");
        assert_eq!(folder.export("parts t.csv").only("part", "place").texts("z"), [""; 3], "{digits}");
        assert!(folder.export("dm t.csv --models A,TWICE").numbers("z")[0].is_finite());
    }
}

#[test]
fn a_tie_in_the_ranking_has_no_leader_in_either_order() {
    let folder = daily("observed,A,B", 40, |day| vec![if day < 10 { "1,0,0" } else { "0,0.2,0.3" }.into()]);
    for order in ["A,B", "B,A"] {
        assert_mentions(&show(&folder, &format!("ranking t.csv --rolling 1 --models {order}")), &["A 75%, nobody 25%"]);
    }
}

#[test]
fn a_star_of_the_t_test_goes_with_a_small_p_under_any_score() {
    // One false alarm costs BOLD the quadratic score, but not the Poisson score.
    let folder = Folder::with(
        "t.csv",
        "time,cell,observed,BOLD,TIMID\n2020-01-01,a,9,9,0.01\n2020-01-01,b,9,9,0.02\n2020-01-01,c,0,20,0.01\n",
    );
    let screen = show(&folder, "ttest t.csv --horizon 1d --score quadratic");
    assert_mentions(&screen, &["TIMID scores best", ". BOLD is significantly better than TIMID", "<0.001**"]);
    assert!(!screen.contains("1.000*"), "{screen}");
}

#[test]
fn leaving_out_says_what_went_and_refuses_to_remove_nothing() {
    let folder = daily("lon,lat,observed,A,B", 20, |day| {
        let observed = |cell: usize| if day == 9 && cell == 0 { 3 } else { 0 };
        (0..5).map(|cell| format!("{}.5,40.5,{},0.01,0.02", 10 + cell, observed(cell))).collect()
    });
    // In a sum over the region, the earthquakes are still where they were.
    assert_eq!(folder.export("events t.csv --aggregate all").numbers("lon")[0], 10.5);
    let went = folder.messages("export events t.csv --aggregate all --leave-out 2020-01-10,10.5,40.5,4,50", 0);
    assert_mentions(&went, &["5 cases and 3 earthquakes", "the best model changes"]);
    let missed = folder.messages("export events t.csv --leave-out 2020-01-10,12.5,40.5,4,50", 0);
    assert!(missed.contains("5 cases and 0 earthquakes") && !missed.contains("survives"), "{missed}");
    for nothing in ["1999-01-01,10.5,40.5", "2020-01-10,0,0", "2020-01-10,2 --from 2020-01-15"] {
        for command in ["export scores", "show events", "report -o out"] {
            assert_mentions(
                &folder.messages(&format!("{command} t.csv --leave-out {nothing}"), 2),
                &["removes no case"],
            );
        }
    }
}

#[test]
fn the_brier_score_of_catalogs_is_decomposed_on_their_chances() {
    // The first cell has the higher mean, 1.5 against 0.75, but the lower chance, 0.25 against 0.75.
    let folder = Folder::with("cells.csv", "lon,lat\n10.5,40.5\n11.5,40.5\n");
    let event = |lon: f64, catalog: u32| format!("{lon},40.5,5,2020-01-01T12:00:00,5,{catalog},0\n");
    let header = "lon,lat,mag,time_string,depth,catalog_id,event_id\n";
    let events = [event(10.5, 0).repeat(6), event(11.5, 1), event(11.5, 2), event(11.5, 3)].concat();
    folder.write("M_2020-01-01_2020-01-02.csv", format!("{header}{events}"));
    folder.write("quakes.csv", format!("{header}{}", event(11.5, 0)));
    let table =
        folder.export("decomposition M_2020-01-01_2020-01-02.csv --cells cells.csv --simulations 4 --catalog quakes.csv --score brier");
    assert_near(&[table.numbers("mcb")[0], table.numbers("dsc")[0]], &[0.125, 0.5], 1e-15);
}

#[test]
fn a_floor_holds_before_and_after_a_model_is_derived() {
    let folder = daily("observed,A", 2, |_| vec!["0,0".into()]);
    let table = folder.export("scores t.csv --floor 0.25 --derive UP=scale(A,4) --derive DOWN=scale(A,0.5)");
    assert_eq!(table.numbers("score"), [0.25, 1.0, 0.25]);
}

#[test]
fn the_band_for_overlap_is_wider_and_without_overlap_much_the_same() {
    let folder = simulated();
    let widths = |options: &str, suffix: &str| {
        let table = folder.export(&format!("reliability study.parquet --models MEAN {options}"));
        let ends = table.numbers(&format!("upper{suffix}")).into_iter().zip(table.numbers(&format!("lower{suffix}")));
        ends.map(|(upper, lower)| upper - lower).sum::<f64>()
    };
    assert!(widths("", "_overlap") > 1.5 * widths("", ""));
    assert_near(&[widths("--disjoint", "_overlap") / widths("--disjoint", "")], &[1.0], 0.25);
}
