//! What stays when the study is read again.

use super::*;

fn change_models(app: &mut App, names: &[&str]) {
    app.screen();
    app.state.change_study(comparison(&names.iter().map(ToString::to_string).collect::<Vec<_>>()));
}

#[test]
fn reference_and_front_follow_their_names() {
    let mut app = App::standard();
    app.state.focus = Some(2);
    change_models(app.press("A+"), &["NEW", "MEAN", "ETAS", "STEP"]);
    assert!(app.state.is_computing());
    assert!(app.screen().contains("Map: MEAN - ETAS"));
    assert_eq!(app.options(), "--reference=ETAS --from=2015-12-16 --to=2016-01-14");
}

#[test]
fn a_lost_model_leaves_the_selection_and_the_history_with_what_was_derived_from_it() {
    let mut app = App::standard();
    change_models(app.press("3rnX=scale(STEP,2)\nw"), &["ETAS", "MEAN"]);
    assert!(app.screen().contains("Gone: STEP, X."));
    assert_eq!(app.options(), "--models=ETAS --weekday=mon");
    assert_eq!(app.press("u").options(), "--models=ETAS");
}

#[test]
fn the_cursor_of_a_matrix_stays_on_its_pair() {
    let mut app = App::standard();
    assert!(app.press("Dl").screen().contains(". STEP leads MEAN"));
    // The same forecasts under other names, so that the two change their ranks.
    change_models(&mut app, &["STEP", "NEW", "ETAS", "MEAN"]);
    let screen = app.screen();
    let verdict = screen.lines().find(|line| line.contains(" leads ")).unwrap();
    assert!(verdict.contains("STEP") && verdict.contains("MEAN"), "{screen}");
}

#[test]
fn the_cursor_of_the_timeline_stays_on_its_day_when_earlier_days_go() {
    let mut app = App::standard();
    assert!(app.press("THHHHHHL").screen().contains("2015-12-11, "));
    assert!(app.press("t2015-12-05..\n").screen().contains("2015-12-11, "));
}

#[test]
fn a_late_result_for_the_old_study_is_not_taken() {
    let mut app = App::standard();
    let request = app.state.request();
    let answer = app.state.comparison.answer(&[View::Scores], &request.selection);
    let same = app.state.study().clone();
    app.state.change_study(Arc::new(Comparison::of(same)));
    app.state.receive(Answered { request, answer });
    assert!(app.state.is_computing() && app.state.standings().is_none());
}
