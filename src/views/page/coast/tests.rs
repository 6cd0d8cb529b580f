//! The coastlines against places whose positions any atlas gives.

use super::*;

fn around(lon: f64, lat: f64, reach: f64) -> Extent {
    Extent { west: lon - reach, east: lon + reach, south: lat - reach, north: lat + reach }
}

#[test]
fn harbours_lie_on_the_coast_and_inland_towns_do_not_at_every_level() {
    for (reach, dots) in [(0.05, 100.0), (0.1, 2.0), (0.35, 1.0)] {
        // Genoa, San Francisco's Golden Gate and Kaikōura.
        for (lon, lat) in [(8.92, 44.41), (-122.48, 37.81), (173.69, -42.41)] {
            assert!(!coastlines(around(lon, lat, reach), dots).is_empty(), "{lon}, {lat} within {reach}");
        }
        // Milan, Fresno and the open Pacific on 180°.
        for (lon, lat) in [(9.19, 45.46), (-119.79, 36.74), (180.0, -45.0)] {
            assert!(coastlines(around(lon, lat, reach), dots).is_empty(), "{lon}, {lat} within {reach}");
        }
    }
}

#[test]
fn a_window_across_180_degrees_shows_both_sides() {
    // New Zealand ends at East Cape, 178.55° E, and the Chatham Islands lie from 176.9° W to 176.1° W.
    let window = Extent { west: 178.0, east: 188.0, south: -45.0, north: -37.0 };
    let longitudes: Vec<f64> = coastlines(window, 400.0).concat().iter().map(|point| 178.0 + 10.0 * point.x).collect();
    assert!(longitudes.iter().any(|&lon| lon < 178.7) && longitudes.iter().any(|&lon| lon > 183.0));
    assert!(longitudes.iter().all(|&lon| lon < 178.7 || (183.0..184.3).contains(&lon)));
}

#[test]
fn land_that_crosses_180_degrees_has_no_seam_and_no_line_round_the_world() {
    // Inland Chukotka and inland Antarctica.
    assert!(coastlines(around(180.0, 67.5, 0.3), 100.0).is_empty());
    assert!(coastlines(around(180.0, -88.0, 1.9), 100.0).is_empty());
    for level in [&COARSE, &MEDIUM, &FINE] {
        let mut segments = level.iter().flat_map(|stretch| stretch.points.array_windows());
        assert!(segments.all(|[from, to]| (from.x - to.x).abs() < 90.0));
    }
}

#[test]
fn a_coarser_picture_gets_fewer_points() {
    let [coarse, medium, fine] =
        [20.0, 100.0, 1000.0].map(|dots| coastlines(around(12.0, 42.0, 6.0), dots).concat().len());
    assert!(0 < coarse && 2 * coarse < medium && 2 * medium < fine, "{coarse}, {medium}, {fine}");
}

#[test]
fn a_segment_is_cut_at_the_frame() {
    let through = Segment { from: Point::new(-1.0, 0.0), to: Point::new(3.0, 1.0) };
    assert_eq!(through.clipped(), Some(Segment { from: Point::new(0.0, 0.25), to: Point::new(1.0, 0.5) }));
    let past_a_corner = Segment { from: Point::new(-1.0, 0.5), to: Point::new(0.5, 2.0) };
    assert_eq!(past_a_corner.clipped(), None);
}
