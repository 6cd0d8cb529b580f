//! What a pane does with too little room, and with too little data.

use super::*;

fn many(count: usize, size: (u16, u16)) -> App {
    App::new(&(1..=count).map(|model| format!("MODEL_{model:02}")).collect::<Vec<_>>(), size, Glyphs::Braille)
}

#[test]
fn words_that_are_cut_say_so_and_the_help_has_them() {
    let mut app = many(25, (80, 24));
    let screen = app.press("T").screen();
    assert!(screen.contains("(? has the rest)") && !screen.contains("MODEL_24 "), "{screen}");
    app.state.size = Size::new(80, 80);
    assert!(!app.screen().contains("? has the rest") && !app.press("?").screen().contains("All that the pane says"));
    app.state.size = Size::new(80, 24);
    let help = app.press("J").screen();
    assert!(help.contains("All that the pane says") && help.contains("MODEL_24 "), "{help}");
}

#[test]
fn findings_that_do_not_fit_end_in_the_sign() {
    let screen = many(3, (60, 14)).press("F").screen();
    assert!(screen.contains("(? has the rest)"), "{screen}");
}

#[test]
fn the_last_screenful_of_charts_is_as_full_as_the_first() {
    let mut app = many(5, (120, 40));
    for focus in [0, 4] {
        app.state.focus = Some(focus);
        let screen = app.press("R").screen();
        assert_eq!(screen.matches("= MCB").count(), 4, "{screen}");
        assert!(screen.contains(&format!("MODEL_0{}: ", focus + 1)) && screen.contains("showing 4 of 5 charts"));
    }
}

#[test]
fn a_small_overview_has_both_tables_whole() {
    let screen = many(5, (80, 24)).press("O").screen();
    assert_eq!(
        screen.lines().filter(|line| line.starts_with('│') && line[5..].starts_with("MODEL_")).count(),
        10,
        "{screen}"
    );
    assert!(!screen.contains('▼') && !screen.contains("Murphy"), "{screen}");
}

#[test]
fn words_stand_right_below_a_table_whose_chart_has_no_room() {
    let screen = many(6, (80, 24)).press("D").screen();
    let lines: Vec<&str> = screen.lines().collect();
    let header = lines.iter().position(|line| line.contains("DM: p \\ z")).unwrap();
    assert!(lines[header + 8].contains("DM: z = "), "{screen}");
}

#[test]
fn one_issue_time_has_one_date_and_no_chart_over_time() {
    let screen = App::standard().press("t2015-12-22\nT").screen();
    assert!(screen.contains(" 2015-12-22 · ") && !screen.contains("2015-12-22 to"), "{screen}");
    assert!(screen.contains("only one issue time") && !screen.contains("Cumulative"), "{screen}");
}

#[test]
fn the_markers_of_many_models_are_named_beside_the_diagram() {
    let mut app = many(25, (120, 40));
    app.state.pane = Pane::View(View::Decomposition);
    let screen = app.screen();
    assert!(screen.contains("MCB: miscalibration") && screen.contains("p MODEL_25"), "{screen}");
}

#[test]
fn a_panel_that_has_no_room_is_counted() {
    assert!(many(5, (80, 20)).press("T").screen().contains("showing 1 of 2 charts"));
    assert!(!many(5, (120, 40)).press("T").screen().contains("showing"));
}

#[test]
fn without_a_catalog_a_cell_gives_its_earthquakes_first() {
    // One earthquake, which seven daily forecasts for a week each hold.
    let days = 0..70;
    let first = chrono::NaiveDate::from_ymd_opt(2020, 1, 1).unwrap();
    let dates: Vec<String> = days.clone().map(|day| (first + chrono::Days::new(day)).to_string()).collect();
    let columns = vec![
        Column::new("time".into(), dates),
        Column::new("lon".into(), [12.05; 70]),
        Column::new("lat".into(), [42.05; 70]),
        Column::new("observed".into(), days.map(|day| f64::from((20..27).contains(&day))).collect::<Vec<_>>()),
        Column::new("A".into(), [0.1; 70]),
    ];
    let week = crate::study::Span::from_days(7.0);
    let study = crate::input::from_frame("", &DataFrame::new(70, columns).unwrap(), Some(week)).unwrap();
    let mut app = App::open(Arc::new(Comparison::of(study)), (100, 30), Glyphs::Braille);
    let map = app.press("A").screen();
    assert!(map.contains("; about 1 earthquake") && map.contains("Over overlapping windows: observed 7;"), "{map}");
    assert!(app.press("I").screen().contains("about 1 earthquake (7 over overlapping windows)"));
}
