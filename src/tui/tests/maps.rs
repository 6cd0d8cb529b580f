//! The coast and the earthquakes on a map.

use super::*;
use crate::study::{LonLat, Outcomes, Quake, Study};
use crate::views::page::{Figure, QuakeSize};

/// The study of central Italy, with an earthquake of each magnitude on the days 0, 1, 2 and so on.
fn with_quakes(cells_and_magnitudes: &[(u32, f64)]) -> App {
    let mut study = Study::clone(comparison(&["A".into(), "B".into()]).study());
    let mut quakes = Vec::new();
    for (&(cell, magnitude), &time) in cells_and_magnitudes.iter().zip(&study.windows.starts) {
        let LonLat { lon, lat } = study.grid.cells().unwrap()[cell as usize].centre();
        quakes.push(Quake { time, lon, lat, depth: None, magnitude, cell });
    }
    study.outcomes = Outcomes::count(&quakes, &study.windows);
    study.quakes = Some(quakes);
    App::open(Arc::new(Comparison::of(study)), (100, 30), Glyphs::Braille)
}

fn sizes(app: &mut App) -> Vec<QuakeSize> {
    app.screen();
    let Figure::Tiles { tiles, .. } = app.state.page().unwrap().figure else { panic!("no maps") };
    tiles[0].as_map().unwrap().quakes.marks.iter().map(|mark| mark.size).collect()
}

#[test]
fn each_cell_shows_its_largest_selected_earthquake() {
    let mut app = with_quakes(&[(3, 6.6), (3, 4.0), (9, 5.4), (20, 5.5)]);
    assert_eq!(sizes(app.press("A")), [QuakeSize::Small, QuakeSize::Large, QuakeSize::Large]);
    let screen = app.screen();
    assert!(screen.contains("@ M 5.5+") && screen.contains("o M < 5.5"), "{screen}");
    assert_eq!(sizes(app.press("t2015-12-02..\n")), [QuakeSize::Small, QuakeSize::Small, QuakeSize::Large]);
    assert_eq!(sizes(app.press("t2016\n")), []);
}

#[test]
fn the_coast_passes_naples_and_not_perugia_in_every_glyph_set() {
    for glyphs in [Glyphs::Braille, Glyphs::Blocks, Glyphs::Ascii] {
        let mut app = App::new(&["A", "B"], (160, 60), glyphs);
        // Where nothing was observed, every cell recedes behind the coast.
        let screen = app.press("Avvvvt2015-12-02\n").screen();
        assert!(coast_near(&app, &screen, LonLat { lon: 14.25, lat: 40.83 }), "{screen}");
        assert!(!coast_near(&app, &screen, LonLat { lon: 12.39, lat: 43.11 }), "{screen}");
    }
}

fn coast_near(app: &App, screen: &str, place: LonLat) -> bool {
    let at = app.state.drawn.map.unwrap().character_at(place).unwrap();
    let rows = screen.lines().skip(usize::from(at.y) - 1).take(3);
    let mut around = rows.flat_map(|row| row.chars().skip(usize::from(at.x) - 1).take(3));
    around.any(|symbol| "/\\|_│─".contains(symbol) || ('\u{2801}'..='\u{28FF}').contains(&symbol))
}

#[test]
fn several_maps_share_one_legend_and_every_zoom_draws() {
    let mut app = with_quakes(&[(3, 6.6), (9, 4.0)]);
    assert_eq!(app.press("Avvv").screen().matches("M 5.5+").count(), 1);
    for _ in 0..12 {
        assert!(app.press("z").screen().contains('X'));
    }
}
