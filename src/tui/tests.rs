//! The state and the drawing together, with no terminal and no threads.

mod curves;
mod maps;
mod new_study;
mod order;
mod room;

use std::sync::Arc;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use itertools::{Itertools, iproduct};
use polars::prelude::{Column, DataFrame};
use ratatui::layout::Size;

use super::launch::Launch;
use super::state::{Answered, Overlay, State};
use super::terminal::ansi;
use super::theme::{Colours, Glyphs, Theme};
use super::{Pane, draw};
use crate::comparison::Comparison;
use crate::engine::{Bounds, Selection};
use crate::support::Cancel;
use crate::support::settings::Settings;
use crate::views::page::Viewpoint;
use crate::views::{Depth, View};

/// Sixty days on a 6 x 4 grid, with a burst of earthquakes in one cell.
fn comparison(names: &[String]) -> Arc<Comparison> {
    let cases: Vec<(u32, u32)> = iproduct!(0..60, 0..24).collect();
    let column = |name: &str, value: &dyn Fn(u32, u32) -> f64| {
        Column::new(name.into(), cases.iter().map(|&(day, cell)| value(day, cell)).collect::<Vec<_>>())
    };
    let first = chrono::NaiveDate::from_ymd_opt(2015, 12, 1).unwrap();
    let dates: Vec<String> =
        cases.iter().map(|&(day, _)| (first + chrono::Days::new(day.into())).to_string()).collect();
    let mut columns = vec![
        Column::new("time".into(), dates),
        column("lon", &|_, cell| 10.5 + f64::from(cell % 6)),
        column("lat", &|_, cell| 40.5 + f64::from(cell / 6)),
        column("observed", &|day, cell| {
            f64::from(u8::from(cell == 8 && (20..26).contains(&day)) + u8::from((day * 7 + cell * 5) % 97 == 0))
        }),
    ];
    for (name, model) in names.iter().zip(1..) {
        let burst = |day: u32, cell: u32| if cell == 8 && day > 20 { 2.0 / f64::from((day - 20) * model) } else { 0.0 };
        columns.push(column(name, &|day, cell| 0.004 * f64::from(1 + (cell * model + day) % 5) + burst(day, cell)));
    }
    let study = crate::input::from_frame("burst", &DataFrame::new(cases.len(), columns).unwrap(), None).unwrap();
    Arc::new(Comparison::of(study))
}

/// What the worker would send, in its order.
fn answers(state: &State) -> Vec<Answered> {
    let (sender, receiver) = std::sync::mpsc::channel();
    let request = state.request();
    state.comparison.answer_one_by_one(&request.views, &request.selection, Depth::Full, &Cancel::default(), |answer| {
        sender.send(Answered { request: request.clone(), answer }).unwrap();
    });
    receiver.try_iter().collect()
}

struct App {
    state: State,
}

impl App {
    fn new(names: &[impl ToString], size: (u16, u16), glyphs: Glyphs) -> Self {
        Self::open(comparison(&names.iter().map(ToString::to_string).collect::<Vec<_>>()), size, glyphs)
    }

    fn open(comparison: Arc<Comparison>, (width, height): (u16, u16), glyphs: Glyphs) -> Self {
        let theme = Theme { glyphs, colours: Colours::Never };
        let selection = Selection { resamples: Some(40), ..Selection::default() };
        let launch = Launch {
            comparison,
            selection,
            pane: None,
            viewpoint: Viewpoint::default(),
            theme,
            input_words: vec!["my study.csv".into()],
        };
        Self { state: State::new(launch, Size::new(width, height)).unwrap() }
    }

    fn standard() -> Self {
        Self::new(&["ETAS", "STEP", "MEAN"], (80, 24), Glyphs::Braille)
    }

    fn screen(&mut self) -> String {
        let state = &mut self.state;
        if state.is_computing() {
            for answered in answers(state) {
                state.receive(answered);
            }
        }
        self.screen_as_it_is()
    }

    fn screen_as_it_is(&mut self) -> String {
        let state = &mut self.state;
        let mut buffer = ansi::blank(state.size);
        state.drawn = draw::screen(state, &mut buffer);
        ansi::lines(&buffer, Colours::Never)
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                other => KeyCode::Char(other),
            };
            self.screen();
            self.state.handle(Event::Key(KeyEvent::from(code)));
        }
        self
    }

    fn drag(&mut self, from: (u16, u16), to: (u16, u16)) -> &mut Self {
        let button = MouseButton::Left;
        for (kind, (column, row)) in [(MouseEventKind::Down(button), from), (MouseEventKind::Up(button), to)] {
            self.screen();
            self.state.handle(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        }
        self
    }

    fn options(&self) -> String {
        self.state
            .selection
            .arguments()
            .iter()
            .map(|word| word.to_string_lossy())
            .join(" ")
            .replace("--resamples=40", "")
            .trim()
            .into()
    }
}

#[test]
fn every_pane_looks_as_recorded() {
    let mut app = App::standard();
    for &view in View::all() {
        app.state.pane = Pane::View(view);
        insta::assert_snapshot!(view.to_string(), app.screen());
    }
    insta::assert_snapshot!("help", app.press("?").screen());
    insta::assert_snapshot!("overview", App::new(&["ETAS", "STEP", "MEAN"], (140, 40), Glyphs::Ascii).screen());
}

#[test]
fn every_pane_mode_and_overlay_survives_any_size() {
    let many: Vec<String> = (1..=30).map(|model| format!("A_very_long_name_of_a_地震_model_{model}")).collect();
    for names in [&many[..1], &many] {
        let mut app = App::new(names, (80, 24), Glyphs::Ascii);
        for &pane in Pane::all() {
            app.state.pane = pane;
            for variant in pane.view().variants().choices() {
                app.state.viewpoint_mut().variant = variant;
                assert_fits_any_size(&mut app);
            }
        }
        app.state.pane = Pane::Overview;
        for key in ["?", "m", "g", "y", ":"] {
            app.state.overlay = None;
            assert_fits_any_size(app.press(key));
        }
    }
}

fn assert_fits_any_size(app: &mut App) {
    for (width, height) in
        [(0, 0), (1, 1), (0, 30), (90, 0), (3, 12), (9, 9), (12, 40), (30, 8), (31, 11), (80, 24), (200, 50)]
    {
        app.state.size = Size::new(width, height);
        let screen = app.screen();
        assert!(screen.is_ascii() && screen.lines().all(|line| line.len() <= width.into()), "{screen}");
    }
}

#[test]
fn keys_change_the_selection() {
    for (keys, options) in [
        ("2", "--models=ETAS,MEAN"),
        ("22", ""),
        ("123", "--models=MEAN"),
        ("r2", "--models=ETAS,MEAN"),
        ("rrsw", "--reference=MEAN --weekday=mon --score=quadratic"),
        ("+", "--from=2015-12-16 --to=2016-01-14"),
        ("+]", "--from=2015-12-24 --to=2016-01-22"),
        ("+[[[", "--to=2015-12-30"),
        ("+-", ""),
        ("}}}", "--from=2016-01-01 --to=2016-12-31"),
        ("t2015-12-05 2016-01\n", "--from=2015-12-05 --to=2016-01-31"),
        ("t2016..\n", "--from=2016-01-01"),
        ("+wao0", ""),
        ("a2u", "--aggregate=2"),
        ("ppatton:3\n", "--score=patton:3"),
        ("3nX=scale(ETAS,2)\n", "--models=ETAS,STEP,X  --derive=X=scale(ETAS,2)"),
        ("mjjo\x1b", "--models=ETAS,MEAN"),
        (":--lag 4\n", "--lag=4"),
        ("AHJ lk ", "--box=10,12,40,42"),
    ] {
        assert_eq!(App::standard().press(keys).options(), options, "after {keys:?}");
    }
}

#[test]
fn a_range_on_the_timeline_sets_the_window() {
    let mut app = App::standard();
    app.press("THHHHHHl lll ");
    assert_eq!(app.options(), "--from=2015-12-02 --to=2015-12-05");
}

#[test]
fn an_earthquake_can_be_visited_and_left_out() {
    let mut app = App::standard();
    assert!(app.press("E\n").screen().contains("Map: ") && app.state.period().first == app.state.period().last);
    let screen = app.press("uEvvx").screen();
    assert!(
        screen.contains("Without 1 sequence")
            && app.options().starts_with("--leave-out=2015-12-01T00:00:00Z,10.5,40.5"),
        "{screen}"
    );
}

#[test]
fn a_wrong_answer_keeps_the_prompt_and_says_why() {
    for (keys, reason) in
        [("t2016 2015\n", "ends before"), ("nX=mean(ETAS,NOPE)\n", "no model `NOPE`"), (":--lag x\n", "invalid value")]
    {
        let mut app = App::standard();
        assert!(app.press(keys).screen().contains(reason) && matches!(app.state.overlay, Some(Overlay::Prompt(_))));
        assert_eq!(app.options(), "");
    }
    assert!(App::standard().press("t1999\n").screen().contains("the selection is empty"));
}

#[test]
fn the_mouse_clicks_and_drags() {
    let mut app = App::standard();
    let screen = app.screen();
    let column =
        |row: usize, text: &str| screen.lines().nth(row).unwrap().split(text).next().unwrap().chars().count() as u16;
    let (map_tab, step) = ((column(0, "Where"), 0), (column(1, "STEP"), 1));
    app.drag(map_tab, map_tab).drag(step, step).drag((2, 2), (8, 2));
    assert_eq!((app.state.pane, app.options().as_str()), (Pane::View(View::Map), "--models=ETAS,MEAN --to=2015-12-22"));
    let area = app.state.drawn.map.unwrap().area;
    app.drag((area.x, area.y), (area.x + area.width / 4, area.y + area.height / 3));
    assert_eq!(app.state.selection.bounds, Some(Bounds { west: 10.0, east: 12.0, south: 42.0, north: 44.0 }));
}

#[test]
fn the_wheel_zooms_the_map_or_else_the_window() {
    let mut app = App::standard();
    app.press("A").screen();
    let map = app.state.drawn.map.unwrap();
    for (column, row) in [(map.area.x, map.area.y), (5, 2)] {
        app.state.handle(Event::Mouse(MouseEvent {
            kind: MouseEventKind::ScrollUp,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
    }
    app.screen();
    assert_eq!(app.state.drawn.map.unwrap().character_height, map.character_height / 2.0);
    assert_eq!(app.options(), "--from=2015-12-16 --to=2016-01-14");
}

#[test]
fn a_decisive_cell_survives_among_many_in_one_character() {
    let cases: Vec<(u32, u32)> = iproduct!(0..100, 0..100).collect();
    let column = |name: &str, value: &dyn Fn((u32, u32)) -> f64| {
        Column::new(name.into(), cases.iter().copied().map(value).collect::<Vec<_>>())
    };
    let columns = vec![
        Column::new("time".into(), vec!["2020-01-01"; cases.len()]),
        column("lon", &|cell| f64::from(cell.0) / 10.0),
        column("lat", &|cell| f64::from(cell.1) / 10.0),
        column("observed", &|_| 0.0),
        column("A", &|_| 0.5),
        column("B", &|cell| if cell == (37, 61) { 0.0 } else { 0.5001 }),
    ];
    let study =
        crate::input::from_frame("", &DataFrame::new(cases.len(), columns).unwrap(), Some(crate::study::Span::DAY));
    let mut app = App::open(Arc::new(Comparison::of(study.unwrap())), (80, 24), Glyphs::Ascii);
    assert!(app.press("A").screen().contains("3.7, 6.1: diff -0.5000"));
    let (screen, area) = (app.press("H").screen(), app.state.drawn.map.unwrap().area);
    let rows = screen.lines().skip(area.y.into()).take(area.height.into());
    assert_eq!(rows.map(|row| row[..area.right().into()].matches('E').count()).sum::<usize>(), 1, "{screen}");
}

#[test]
fn a_matrix_of_thirty_scrolls_to_its_cursor() {
    let names: Vec<String> = (1..=30).map(|model| format!("Model_with_a_long_name_{model:02}")).collect();
    let mut app = App::new(&names, (80, 24), Glyphs::Braille);
    let screen = app.press("DJJJLLL").screen();
    assert!(screen.contains('▲') && screen.contains('<') && screen.contains("off the diagonal"), "{screen}");
}
