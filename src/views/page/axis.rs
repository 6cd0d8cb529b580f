//! Scales, and where a value lies on one.

use std::sync::Arc;

use crate::study::{Span, Time};

#[derive(Debug, Clone, PartialEq)]
pub enum Scale {
    Linear,
    /// Linear, with ticks on whole numbers only.
    Whole,
    /// Linear, and going on beyond 180°, where its labels start again from -180.
    Longitude,
    Log,
    /// Logarithmic on both sides of zero, and linear within about this distance of it.
    SignedLog(f64),
    /// Values come from [`time_coordinate`].
    Time,
    /// The share of forecasts up to a value, linear between these rising knots.
    Shares(Arc<[ShareKnot]>),
    /// The values 0, 1, 2 and so on have these names.
    Names(Vec<String>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ShareKnot {
    pub value: f64,
    pub share: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    pub low: f64,
    pub high: f64,
    transformed_low: f64,
    transformed_high: f64,
}

/// A time as a value on an axis: its microseconds.
pub fn time_coordinate(Time(microseconds): Time) -> f64 {
    microseconds as f64
}

impl Scale {
    fn transform(&self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Whole | Self::Longitude | Self::Time | Self::Names(_) => value,
            Self::Log => value.ln(),
            Self::SignedLog(unit) => (value.abs() / unit).ln_1p().copysign(value),
            Self::Shares(knots) => share_up_to(value, knots),
        }
    }

    fn can_show(&self, value: f64) -> bool {
        value.is_finite() && (*self != Self::Log || value > 0.0)
    }

    /// How far an axis reaches to both sides of its only value.
    fn margin_around(&self, only: f64) -> f64 {
        if *self == Self::Time {
            Span::DAY.0 as f64
        } else if only == 0.0 {
            1.0
        } else {
            only.abs() / 2.0
        }
    }
}

fn share_up_to(value: f64, knots: &[ShareKnot]) -> f64 {
    let next = knots.partition_point(|knot| knot.value < value);
    let Some(left) = knots[..next].last() else { return 0.0 };
    let Some(right) = knots.get(next) else { return 1.0 };
    left.share + (right.share - left.share) * (value - left.value) / (right.value - left.value)
}

impl Axis {
    /// An axis that spans the values which its scale can show.
    pub fn spanning(label: impl Into<String>, scale: Scale, values: impl IntoIterator<Item = f64>) -> Self {
        let mut low = f64::MAX;
        let mut high = f64::MIN;
        for value in values.into_iter().filter(|&value| scale.can_show(value)) {
            low = low.min(value);
            high = high.max(value);
        }
        if low > high {
            // There is nothing to show.
            low = if scale == Scale::Log { 0.1 } else { 0.0 };
            high = 1.0;
        } else if low == high {
            let margin = scale.margin_around(low);
            low = (low - margin).max(f64::MIN);
            high = (high + margin).min(f64::MAX);
        }
        Self {
            label: label.into(),
            transformed_low: scale.transform(low),
            transformed_high: scale.transform(high),
            scale,
            low,
            high,
        }
    }

    /// An axis of successive times.
    pub fn of_times(times: &[Time]) -> Self {
        let ends = times.first().into_iter().chain(times.last());
        Self::spanning("", Scale::Time, ends.copied().map(time_coordinate))
    }

    /// A signed-log axis on which the typical value and the largest both show.
    pub fn signed_log(label: &str, values: Vec<f64>) -> Self {
        let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|size| size.is_normal()).collect();
        let typical = if sizes.is_empty() { 1.0 } else { quantile(&mut sizes, 0.5) };
        Self::spanning(label, Scale::SignedLog(10f64.powf(typical.log10().floor())), values.into_iter().chain([0.0]))
    }

    /// The same axis with a share of its length added at both ends. Only for linear scales.
    pub fn padded(self, share: f64) -> Self {
        let margin = share * (self.high - self.low);
        Self::spanning(self.label, self.scale, [self.low - margin, self.high + margin])
    }

    /// Where a value lies, from 0 to 1. Values beyond the ends lie on them, and NaN stays NaN.
    pub fn position(&self, value: f64) -> f64 {
        let length = (self.transformed_high - self.transformed_low).max(f64::MIN_POSITIVE);
        let transformed = self.scale.transform(value.clamp(self.low, self.high));
        ((transformed - self.transformed_low) / length).clamp(0.0, 1.0)
    }
}

/// The value above a share of the others. There must be one, and the share must be below 1.
pub(super) fn quantile(values: &mut [f64], share: f64) -> f64 {
    let rank = (share * values.len() as f64) as usize;
    values.select_nth_unstable_by(rank, f64::total_cmp);
    values[rank]
}
