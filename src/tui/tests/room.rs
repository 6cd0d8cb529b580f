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
    assert!(lines[header + 8].contains("DM: MODEL_"), "{screen}");
}

#[test]
fn one_issue_time_has_one_date_and_no_chart_over_time() {
    let screen = App::standard().press("t2015-12-22\nT").screen();
    assert!(screen.contains(" 2015-12-22 · ") && !screen.contains("2015-12-22 to"), "{screen}");
    assert!(screen.contains("only one issue time") && !screen.contains("Cumulative"), "{screen}");
}
