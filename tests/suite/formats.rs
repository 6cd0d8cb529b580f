//! Converting and reopening, through the program. The readers themselves are tested beside their code.

use crate::program::{Folder, assert_mentions, assert_near};

const WINDOW: &str = "13.2 13.3 42.2 42.3 0 30 4.0 4.1 0.5 1\n13.2 13.3 42.3 42.4 0 30 4.0 4.1 2 1\n";
const EVENTS: &str = "time,lat,lon,mag\n2016-08-24T01:36:32,42.3,13.23,6.0\n2016-08-24T02:00:00,42.3,13.23,3.0\n";

fn windows() -> Folder {
    let folder = Folder::with("events.csv", EVENTS);
    folder.write("early/A_2016-08-23_2016-08-25.dat", WINDOW);
    folder.write("late/A_2016-08-24_2016-08-26.dat", WINDOW);
    folder
}

#[test]
fn shards_give_the_scores_and_the_tally_of_the_original_files() {
    let folder = windows();
    folder.output("convert early --catalog events.csv -o early.arrow");
    folder.output("convert late --catalog events.csv -o late.parquet");
    let scores = folder.export("scores early.arrow late.parquet");
    // Each window scores 0.5 + 2 - ln 2.
    assert_near(&scores.numbers("poisson"), &[2.5 - 2_f64.ln()], 1e-12);
    assert_eq!(scores, folder.export("scores early late --catalog events.csv"));

    let facts = |inputs| {
        let info = folder.output(&format!("info {inputs}"));
        info.lines().filter(|line| !line.starts_with("input")).map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(facts("early.arrow"), facts("early --catalog events.csv"));
    // The first line is the study's name.
    assert_eq!(facts("early.arrow late.parquet")[1..], facts("early late --catalog events.csv")[1..]);
}

#[test]
fn one_input_can_be_cut_into_shards_by_model_and_by_period() {
    let folder = crate::program::simulated();
    folder.output("convert study.parquet --to 2010-03 -o 1.arrow");
    folder.output("convert study.parquet --from 2010-04 --models SHARP,SMOOTH -o 2.parquet");
    folder.output("convert study.parquet --from 2010-04 --models STEP,MEAN,BLEND -o 3.arrow");
    for view in ["timeline", "events"] {
        assert_eq!(
            folder.export(&format!("{view} 1.arrow 2.parquet 3.arrow")),
            folder.export(&format!("{view} study.parquet"))
        );
    }
    assert_eq!(
        folder.export("scores 2.parquet"),
        folder.export("scores study.parquet --from 2010-04 --models SHARP,SMOOTH")
    );
    assert_mentions(&folder.messages("convert study.parquet --from 2020 -o 4.arrow", 1), &["issued from 2010-01-01"]);
}

#[test]
fn a_conversion_that_fails_leaves_nothing_behind() {
    let folder = windows();
    folder.write("late/A_2016-08-25_2016-08-27.dat", &WINDOW[..WINDOW.len() - 6]);
    let before = folder.names();
    let messages = folder.messages("convert early late --catalog events.csv -o all.parquet", 1);
    assert_mentions(&messages, &["A_2016-08-25_2016-08-27.dat"]);
    assert_eq!(folder.names(), before);
}

#[test]
fn a_saved_study_reopens_from_its_folder() {
    let folder = windows();
    folder.output("save ETAS=early --catalog events.csv");
    assert_eq!(folder.export("scores ."), folder.export("scores ETAS=early --catalog events.csv"));
}

#[test]
fn an_arrow_file_that_claims_an_enormous_column_is_an_error() {
    let whole = include_bytes!("../fixtures/version_1.arrow");
    let folder = Folder::new();
    // The table has 6 rows, and so its 64-bit columns have 48 bytes.
    let inflate = |word: &[u8; 8]| match u64::from_le_bytes(*word) {
        size @ (6 | 48) => (size << 50).to_le_bytes(),
        _ => *word,
    };
    let (words, rest) = whole.as_chunks();
    folder.write("bad.arrow", words.iter().flat_map(inflate).chain(rest.iter().copied()).collect::<Vec<_>>());
    assert_mentions(&folder.messages("info bad.arrow --no-mmap", 1), &["bad.arrow", "damaged"]);
}
