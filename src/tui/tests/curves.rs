//! Charts with several models' curves.

use super::*;

fn five_in_ascii() -> App {
    App::new(&["A", "B", "C", "D", "E"], (100, 30), Glyphs::Ascii)
}

/// The rows of the plots, right of their axes.
fn plots(screen: &str) -> String {
    let rows = screen.lines().filter(|row| row.starts_with('|') && !row.contains("best") && !row.contains("--"));
    rows.filter(|row| row.get(9..10).is_some_and(|axis| axis == "|" || axis == "+")).map(|row| &row[10..]).collect()
}

#[test]
fn two_curves_are_forward_and_the_rest_are_dots_not_digits() {
    let mut app = five_in_ascii();
    app.state.focus = Some(2);
    let screen = app.press("Md").screen();
    assert!(screen.contains("## 3 C  ++ 1 A  .. others"), "{screen}");
    let plots = plots(&screen);
    assert!(plots.contains('#') && plots.contains('.'), "{screen}");
    assert!(plots.matches(['2', '4', '5']).count() <= 3, "{screen}");
    assert!(app.press("f").screen().contains("## 4 D  ++ 1 A"));
}

#[test]
fn small_multiples_set_each_model_against_the_reference() {
    for pane in [View::Murphy, View::Timeline, View::Ranking] {
        let mut app = five_in_ascii();
        app.state.size = Size::new(80, 24);
        app.state.pane = Pane::View(pane);
        let screen = app.press("V").screen();
        assert_eq!(screen.matches("++ 1 A").count(), 4, "{screen}");
        assert!(!screen.contains("others"));
        assert_fits_any_size(&mut app);
    }
}

#[test]
fn the_timeline_opens_on_two_panels_and_keeps_its_other_modes() {
    let screen = five_in_ascii().press("T").screen();
    assert_eq!(screen.matches(".. others").count(), 2, "{screen}");
    for name in ["all", "ig", "counts", "difference", "score", "igpe"] {
        assert!(View::Timeline.variants().find(name).is_some(), "{name}");
    }
}
