//! The overview, and how panes and help are grouped.

use super::*;

const MODELS: [&str; 3] = ["ETAS", "STEP", "MEAN"];

#[test]
fn the_scores_show_while_the_other_tiles_are_computed() {
    let mut app = App::new(&MODELS, (200, 50), Glyphs::Braille);
    app.press("s");
    let mut answers = answers(&app.state).into_iter();
    app.state.receive(answers.next().unwrap());
    let screen = app.screen_as_it_is();
    assert!(screen.contains("▲Quadratic") && screen.contains("Map: STEP - ETAS computing"), "{screen}");
    // Four tiles and the status line.
    assert_eq!(screen.matches("computing").count(), 5, "{screen}");
    for answered in answers {
        assert!(app.state.is_computing());
        app.state.receive(answered);
    }
    assert!(!app.screen_as_it_is().contains("computing"));
}

#[test]
fn the_timeline_takes_the_place_of_a_map_of_one_cell() {
    let mut app = App::new(&MODELS, (120, 40), Glyphs::Braille);
    assert!(app.screen().contains("Map: "));
    let screen = app.press(":--aggregate all\n").screen();
    assert!(screen.contains("A model loses") && !screen.contains("Map: "), "{screen}");
}

#[test]
fn a_small_matrix_stands_beside_the_scores_in_the_narrowest_overview() {
    let screen = App::new(&MODELS[..2], (120, 40), Glyphs::Braille).screen();
    assert!(screen.lines().any(|line| line.contains("Scores") && line.contains("Diebold")), "{screen}");
}

#[test]
fn intervals_stay_level_with_their_rows_when_the_table_scrolls() {
    let names: Vec<String> = (1..=25).map(|model| format!("M{model}")).collect();
    let mut app = App::new(&names, (120, 24), Glyphs::Ascii);
    let screen = app.press("SJJ").screen();
    let rows: Vec<&str> = screen.lines().filter(|line| line.get(3..5) == Some(" M")).collect();
    assert!(rows.len() > 8 && rows.len() < names.len(), "{screen}");
    for row in rows {
        let marker = &row[2..3];
        assert!(row[92..].replace("ref", "").contains(marker), "{screen}");
    }
}

/// The titles of the panes that a key opens one after the other, until the first is back.
fn round_trip(app: &mut App, key: &str) -> Vec<&'static str> {
    let mut panes = vec![app.state.pane];
    while panes[panes.len() - 1] == panes[0] || app.state.pane != panes[0] {
        panes.push(app.state.pane);
        app.press(key);
    }
    panes.into_iter().dedup().map(Pane::title).collect()
}

#[test]
fn tab_stops_at_twelve_panes_and_at_none_that_is_empty() {
    let mut app = App::new(&MODELS, (120, 40), Glyphs::Braille);
    assert_eq!(
        round_trip(&mut app, "\t").join(" "),
        "Overview Summary Scores Murphy DM Reliability Consistency Map Timeline Events Parts Data"
    );
    // One model has no pair to test and no earthquake that decides, and the whole region has no map.
    app.press(":--models ETAS --aggregate all\n");
    assert_eq!(
        round_trip(&mut app, "\t").join(" "),
        "Overview Summary Scores Murphy Reliability Consistency Timeline Parts Data"
    );
}

#[test]
fn the_key_for_variants_leads_through_the_views_of_a_pane() {
    let mut app = App::standard();
    assert_eq!(
        round_trip(app.press("D"), "v"),
        ["DM", "T-test", "W-test", "Confidence set", "Autocorrelation", "Null experiment"]
    );
    assert_eq!(round_trip(app.press("T"), "v"), ["Timeline", "Ranking"]);
    assert_eq!(round_trip(app.press("nS=sma(ETAS,STEP)\n"), "v"), ["Timeline", "Ranking", "Weights"]);
}

#[test]
fn the_help_begins_with_the_open_pane_and_lists_its_keys() {
    let mut app = App::new(&MODELS, (120, 50), Glyphs::Braille);
    let screen = app.press("R?").screen();
    assert!(screen.find("MCB Miscalibration").unwrap() < screen.find("Ask a question").unwrap());
    assert!(!screen.contains("zoom in and out"), "{screen}");
    assert!(app.press("A?").screen().contains("zoom in and out"));
}
