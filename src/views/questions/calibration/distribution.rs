//! How forecasts are distributed, to space and annotate the axes of reliability curves.

use std::sync::Arc;

use itertools::Itertools;

use crate::engine::Profile;
use crate::stats::isotonic::Group;
use crate::views::page::{Axis, ShareKnot};

const HISTOGRAM_BARS: usize = 20;

/// Some cases that are taken to share one forecast.
struct PointMass {
    forecast: f64,
    share: f64,
}

/// The distribution of all the models' forecasts together. `of_earthquakes` of it goes by where those were expected, and
/// the rest by the cases.
pub fn pooled_shares(profiles: &[Profile], of_earthquakes: f64) -> Arc<[ShareKnot]> {
    let groups = profiles.iter().flat_map(|profile| &profile.histogram).collect_vec();
    let cases: f64 = groups.iter().map(|group| group.cases).sum();
    let expected: f64 = groups.iter().map(|group| group.cases * group.middle()).sum();
    let of_earthquakes = if expected.is_normal() { of_earthquakes } else { 0.0 };
    let weight = |group: &Group| {
        let share_expected = if of_earthquakes > 0.0 { group.cases * group.middle() / expected } else { 0.0 };
        of_earthquakes * share_expected + (1.0 - of_earthquakes) * group.cases / cases
    };
    let mut masses =
        groups.iter().map(|group| PointMass { forecast: group.middle(), share: weight(group) }).collect_vec();
    // The scale reaches to the extreme forecasts, beyond the middles of their groups.
    if let Some((least, greatest)) = groups.iter().flat_map(|group| [group.first, group.last]).minmax().into_option() {
        masses.push(PointMass { forecast: least, share: 0.0 });
        masses.push(PointMass { forecast: greatest, share: 0.0 });
    }
    masses.sort_by(|a, b| a.forecast.total_cmp(&b.forecast));

    let mut knots = Vec::new();
    let mut share_so_far = 0.0;
    for tied in masses.chunk_by(|a, b| a.forecast == b.forecast) {
        let share: f64 = tied.iter().map(|mass| mass.share).sum();
        share_so_far += share;
        // Tied forecasts stand in the middle of their share.
        knots.push(ShareKnot { value: tied[0].forecast, share: share_so_far - share / 2.0 });
    }
    knots.into()
}

/// Bars of equal width along the axis, the tallest of height 1. A group's cases are spread evenly over its range.
pub fn bar_heights(histogram: &[Group], axis: &Axis) -> Vec<f64> {
    let length = HISTOGRAM_BARS as f64 - 1e-9;
    let mut bars = [0.0; HISTOGRAM_BARS];
    for group in histogram {
        let from = axis.position(group.first) * length;
        let to = axis.position(group.last) * length;
        for (bar, cases) in bars.iter_mut().enumerate().take(to as usize + 1).skip(from as usize) {
            let overlap = to.min(bar as f64 + 1.0) - from.max(bar as f64);
            *cases += group.cases * if to > from { overlap / (to - from) } else { 1.0 };
        }
    }
    let tallest = bars.iter().copied().fold(1.0, f64::max);
    bars.iter().map(|cases| cases / tallest).collect()
}
