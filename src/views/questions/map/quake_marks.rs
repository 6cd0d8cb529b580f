//! Which earthquakes a map marks, and which of them as large.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::engine::{Coverage, EarthquakeCount, Scores};
use crate::study::{Cell, LonLat, Quake};
use crate::views::page::{QuakeMark, QuakeMarks, QuakeSize};

/// One mark for each cell with an earthquake. `observed` has the outcomes of each unit.
pub fn quake_marks(scores: &Scores, largest_quakes: Option<Vec<Quake>>, observed: &[f64]) -> QuakeMarks {
    let scope = scores.scope();
    match largest_quakes {
        Some(selected) if selected.iter().all(|quake| !quake.magnitude.is_nan()) => {
            by_magnitude(&selected, least_large_magnitude(&scope.engine.quake_columns().magnitude_range))
        }
        _ => by_count(scores.units().cells().unwrap_or_default(), observed, scope.coverage()),
    }
}

/// The half magnitude that lies 1 to 1.5 below the largest, but above the smallest.
/// It is taken from the whole study, so that a mark keeps its meaning while the selection changes.
fn least_large_magnitude(magnitudes: &RangeInclusive<f64>) -> f64 {
    let (smallest, largest) = (magnitudes.start(), magnitudes.end());
    ((2.0 * largest).floor() / 2.0 - 1.0).max((2.0 * smallest).round() / 2.0 + 0.5)
}

fn by_magnitude(quakes: &[Quake], least_large: f64) -> QuakeMarks {
    let marks =
        quakes.iter().map(|quake| mark(LonLat { lon: quake.lon, lat: quake.lat }, quake.magnitude, least_large));
    labelled(marks, format!("M < {least_large}"), format!("M {least_large}+"))
}

/// Without magnitudes, the cells with more than half of the largest count stand out.
fn by_count(cells: &[Cell], observed: &[f64], coverage: Coverage) -> QuakeMarks {
    let counts = observed.iter().copied().filter(|&count| count > 0.0);
    let above_half = (counts.clone().fold(0.0, f64::max) / 2.0).floor() + 1.0;
    let least_large = if counts.clone().any(|count| count < above_half) { above_half } else { f64::INFINITY };
    let shaken = cells.iter().zip(observed).filter(|&(_, &count)| count > 0.0);
    let marks = shaken.map(|(cell, &count)| mark(cell.centre(), count, least_large));
    let least = EarthquakeCount::estimated(least_large, coverage);
    labelled(
        marks,
        "earthquakes".into(),
        format!("{}{}+ earthquakes", if least.is_exact { "" } else { "about " }, least.count),
    )
}

fn mark(place: LonLat, measure: f64, least_large: f64) -> QuakeMark {
    QuakeMark { place, size: if measure >= least_large { QuakeSize::Large } else { QuakeSize::Small } }
}

fn labelled(marks: impl Iterator<Item = QuakeMark>, small: String, large: String) -> QuakeMarks {
    let marks = marks.sorted_by_key(|mark| mark.size).collect_vec();
    QuakeMarks {
        small_label: marks.iter().any(|mark| mark.size == QuakeSize::Small).then_some(small),
        large_label: marks.iter().any(|mark| mark.size == QuakeSize::Large).then_some(large),
        marks: marks.into(),
    }
}

/// For a map whose colours already show the small ones.
pub fn only_large(quakes: &QuakeMarks) -> QuakeMarks {
    let marks = quakes.marks.iter().copied().filter(|mark| mark.size == QuakeSize::Large).collect();
    QuakeMarks { marks, small_label: None, large_label: quakes.large_label.clone() }
}
