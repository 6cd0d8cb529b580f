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

/// What the share of an axis goes by.
pub type Weight = fn(&Group) -> f64;

pub const BY_CASES: &[Weight] = &[|group| group.cases];
/// Most earthquakes come in a few of the cases, and the quiet ones must stay in sight too.
pub const BY_EARTHQUAKES: &[Weight] =
    &[|group| group.observed, |group| group.observed, |group| group.cases * group.middle(), |group| group.cases];

/// The distribution of all the models' forecasts together, as the mean over the weights.
pub fn pooled_shares(profiles: &[Profile], weights: &[Weight]) -> Arc<[ShareKnot]> {
    let groups = profiles.iter().flat_map(|profile| &profile.histogram).collect_vec();
    let with_total = |weight: &Weight| (*weight, groups.iter().copied().map(weight).sum::<f64>());
    let weights = weights.iter().map(with_total).filter(|(_, total)| total.is_normal()).collect_vec();
    let weight =
        |group: &Group| weights.iter().map(|(weight, total)| weight(group) / total).sum::<f64>() / weights.len() as f64;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn a_few_cases_with_most_earthquakes_get_most_of_the_axis() {
        let quiet = Group { first: 0.001, last: 0.001, cases: 990.0, observed: 1.0 };
        let busy = Group { first: 0.099, last: 0.099, cases: 10.0, observed: 3.0 };
        let profiles = [Profile { histogram: vec![quiet, busy], ..Profile::default() }];
        // The quiet group stands in the middle of its share.
        assert_close(pooled_shares(&profiles, BY_CASES)[0].share, 0.99 / 2.0, 1e-12);
        assert_close(pooled_shares(&profiles, BY_EARTHQUAKES)[0].share, (0.25 + 0.25 + 0.5 + 0.99) / 8.0, 1e-12);
    }
}
