//! The world's coastlines from Natural Earth, in three levels of detail. `NOTICE.md` gives their source and format.

#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use super::chart::Point;
use crate::study::Extent;

static COARSE: LazyLock<Vec<Stretch>> = LazyLock::new(|| unpack(include_bytes!("coarse.zst")));
static MEDIUM: LazyLock<Vec<Stretch>> = LazyLock::new(|| unpack(include_bytes!("medium.zst")));
static FINE: LazyLock<Vec<Stretch>> = LazyLock::new(|| unpack(include_bytes!("fine.zst")));

/// Continents are cut into stretches of so many segments, so that a map can pass over nearly all of them unread.
const STRETCH_SEGMENTS: usize = 128;

/// A piece of coast in degrees, with the rectangle around it.
struct Stretch {
    points: Vec<Point>,
    extent: Extent,
}

/// The coasts within a window, which may reach beyond 180°, for a picture that is `dots_high` dots high.
///
/// Points run from (0, 0) at the window's lower left to (1, 1) at its upper right.
pub fn coastlines(window: Extent, dots_high: f64) -> Vec<Vec<Point>> {
    let stretches = match window.height() / dots_high {
        0.3.. => &COARSE,
        0.05.. => &MEDIUM,
        _ => &FINE,
    };
    let mut lines = Vec::new();
    for turn in [-360.0, 0.0, 360.0] {
        let turned = Extent { west: window.west + turn, east: window.east + turn, ..window };
        for stretch in stretches.iter().filter(|stretch| overlap(stretch.extent, turned)) {
            add_visible_parts(&stretch.points, turned, &mut lines);
        }
    }
    lines
}

fn overlap(a: Extent, b: Extent) -> bool {
    a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north
}

fn add_visible_parts(points: &[Point], window: Extent, lines: &mut Vec<Vec<Point>>) {
    for &[from, to] in points.array_windows() {
        let Some(visible) = (Segment { from: shares(from, window), to: shares(to, window) }).clipped() else {
            continue;
        };
        match lines.last_mut() {
            Some(line) if line.last() == Some(&visible.from) => line.push(visible.to),
            _ => lines.push(vec![visible.from, visible.to]),
        }
    }
}

fn shares(degrees: Point, window: Extent) -> Point {
    Point::new((degrees.x - window.west) / window.width(), (degrees.y - window.south) / window.height())
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Segment {
    from: Point,
    to: Point,
}

impl Segment {
    /// Its part within the unit square, by the method of Liang and Barsky (1984).
    fn clipped(self) -> Option<Self> {
        let mut enters: f64 = 0.0;
        let mut leaves: f64 = 1.0;
        for (start, end) in [(self.from.x, self.to.x), (self.from.y, self.to.y)] {
            if start.max(end) < 0.0 || start.min(end) > 1.0 {
                return None;
            }
            if start != end {
                let at_zero = start / (start - end);
                let at_one = (start - 1.0) / (start - end);
                enters = enters.max(at_zero.min(at_one));
                leaves = leaves.min(at_zero.max(at_one));
            }
        }
        (enters <= leaves).then(|| Self { from: self.at(enters), to: self.at(leaves) })
    }

    /// Exact at both ends, so that the segments of a line still meet.
    fn at(self, share: f64) -> Point {
        let x = (1.0 - share) * self.from.x + share * self.to.x;
        let y = (1.0 - share) * self.from.y + share * self.to.y;
        Point::new(x.clamp(0.0, 1.0), y.clamp(0.0, 1.0))
    }
}

fn unpack(packed: &[u8]) -> Vec<Stretch> {
    let bytes = zstd::decode_all(packed).expect("the built-in coastlines are compressed with Zstandard");
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.lines();
    let steps_per_degree = f64::from(whole_number(lines.next().unwrap_or_default()));
    let mut stretches = Vec::new();
    for line in lines {
        let points = follow_steps(line, steps_per_degree);
        for first in (0..points.len() - 1).step_by(STRETCH_SEGMENTS) {
            stretches.push(Stretch::new(&points[first..points.len().min(first + STRETCH_SEGMENTS + 1)]));
        }
    }
    stretches
}

fn follow_steps(line: &str, steps_per_degree: f64) -> Vec<Point> {
    let mut steps = line.split_ascii_whitespace().map(whole_number);
    let mut points = Vec::new();
    let mut east = 0;
    let mut north = 0;
    while let Some(eastward) = steps.next()
        && let Some(northward) = steps.next()
    {
        east += eastward;
        north += northward;
        points.push(Point::new(f64::from(east) / steps_per_degree, f64::from(north) / steps_per_degree));
    }
    points
}

fn whole_number(word: &str) -> i32 {
    word.parse().expect("the built-in coastlines are whole numbers")
}

impl Stretch {
    fn new(points: &[Point]) -> Self {
        let mut extent = Extent { west: f64::MAX, east: f64::MIN, south: f64::MAX, north: f64::MIN };
        for point in points {
            extent.west = extent.west.min(point.x);
            extent.east = extent.east.max(point.x);
            extent.south = extent.south.min(point.y);
            extent.north = extent.north.max(point.y);
        }
        Self { points: points.into(), extent }
    }
}
