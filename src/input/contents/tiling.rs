//! Whether the magnitude bins or the depth layers of a forecast follow one another.

use std::ops::Range;

use itertools::Itertools;

use super::remarks::Remark;
use crate::support::{Error, Result};

/// Edges may be rounded for printing, and a bin may be written as 5.0 to 5.09.
const SLACK: f64 = 0.011;

#[derive(Clone, Copy)]
pub enum Axis {
    Magnitude,
    Depth,
}

/// Refuses ranges that overlap, since their sum would count some earthquakes twice, and warns of the first gap.
pub fn check(axis: Axis, ranges: impl Iterator<Item = Range<f64>>) -> Result<Option<Remark>> {
    let (kind, unit) = match axis {
        Axis::Magnitude => ("magnitude bins", ""),
        Axis::Depth => ("depth layers", " km"),
    };
    let sorted =
        ranges.sorted_by(|a, b| a.start.total_cmp(&b.start).then(a.end.total_cmp(&b.end))).dedup().collect_vec();
    if let Some((lower, upper)) = sorted.iter().tuple_windows().find(|(lower, upper)| upper.start < lower.end - SLACK) {
        return Err(Error::new(format!("the {kind} {} and {}{unit} overlap", spelled(lower), spelled(upper)))
            .remedy("let each end where the next begins; from cumulative rates, take the differences"));
    }
    let gap = sorted.iter().tuple_windows().find(|(lower, upper)| upper.start > lower.end + SLACK);
    Ok(gap.map(|(lower, upper)| {
        Remark::Warning(format!(
            "A forecast's {kind} leave a gap from {} to {}{unit}. Earthquakes there count, though no rate is given for them.",
            lower.end, upper.start
        ))
    }))
}

fn spelled(range: &Range<f64>) -> String {
    if range.end.is_finite() { format!("{} to {}", range.start, range.end) } else { format!("{}+", range.start) }
}
