//! Scales, and round numbers to label them with.

use std::sync::Arc;

use chrono::{Datelike, Months, NaiveDate};
use itertools::Itertools;

use super::number;
use crate::study::{Span, Time};

#[derive(Debug, Clone, PartialEq)]
pub enum Scale {
    Linear,
    /// Linear, with ticks on whole numbers only.
    Whole,
    Log,
    /// Logarithmic on both sides of zero, and linear within about this distance of it.
    SignedLog(f64),
    /// Values are microseconds, as in [`Time`].
    Time,
    /// The share of forecasts up to a value, given as rising `(value, share)` points.
    Shares(Arc<[(f64, f64)]>),
    /// The values 0, 1, 2 and so on have these names.
    Names(Vec<String>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    pub low: f64,
    pub high: f64,
    /// `low` and `high`, transformed.
    ends: (f64, f64),
}

impl Scale {
    fn transform(&self, value: f64) -> f64 {
        match self {
            Self::Linear | Self::Whole | Self::Time | Self::Names(_) => value,
            Self::Log => value.ln(),
            Self::SignedLog(unit) => (value.abs() / unit).ln_1p().copysign(value),
            Self::Shares(points) => {
                let next = points.partition_point(|point| point.0 < value);
                match (points.get(next.wrapping_sub(1)), points.get(next)) {
                    (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (value - a.0) / (b.0 - a.0),
                    (None, _) => 0.0,
                    (_, None) => 1.0,
                }
            }
        }
    }
}

impl Axis {
    /// An axis that spans the values which its scale can show.
    pub fn spanning(label: impl Into<String>, scale: Scale, values: impl IntoIterator<Item = f64>) -> Self {
        let shown = values.into_iter().filter(|&value| value.is_finite() && (scale != Scale::Log || value > 0.0));
        let (low, high) = match shown.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
        {
            (low, high) if low < high => (low, high),
            (low, high) if low > high => (f64::from(scale == Scale::Log) / 10.0, 1.0),
            (only, _) if scale == Scale::Time => (only - Span::DAY.0 as f64, only + Span::DAY.0 as f64),
            (0.0, _) => (-1.0, 1.0),
            (only, _) => (only - only.abs() / 2.0, only + only.abs() / 2.0),
        };
        Self { label: label.into(), ends: (scale.transform(low), scale.transform(high)), scale, low, high }
    }

    /// An axis of successive times.
    pub fn of_times(times: &[Time]) -> Self {
        Self::spanning("", Scale::Time, [times.first(), times.last()].into_iter().flatten().map(|time| time.0 as f64))
    }

    /// A signed-log axis on which the typical value and the largest both show.
    pub fn signed_log(label: &str, values: Vec<f64>) -> Self {
        let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|size| size.is_normal()).collect();
        let middle = sizes.len() / 2;
        let typical = if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 };
        Self::spanning(label, Scale::SignedLog(10f64.powf(typical.log10().floor())), values.into_iter().chain([0.0]))
    }

    /// The same axis with a share of its length added at both ends. Only for linear scales.
    pub fn padded(self, share: f64) -> Self {
        let margin = share * (self.high - self.low);
        Self::spanning(self.label, self.scale, [self.low - margin, self.high + margin])
    }

    /// Where a value lies, from 0 to 1. Values beyond the ends lie on them, and NaN stays NaN.
    pub fn position(&self, value: f64) -> f64 {
        let length = (self.ends.1 - self.ends.0).max(f64::MIN_POSITIVE);
        ((self.scale.transform(value.clamp(self.low, self.high)) - self.ends.0) / length).clamp(0.0, 1.0)
    }

    /// At most about `count` round values with their labels, rising.
    pub fn ticks(&self, count: usize) -> Vec<(f64, String)> {
        let count = count.max(2);
        let values = match &self.scale {
            Scale::Time => return self.time_ticks(count),
            Scale::Names(names) => {
                return names.iter().enumerate().map(|(at, name)| (at as f64, name.clone())).collect();
            }
            Scale::Linear => self.even_ticks(count, 0.0),
            Scale::Whole => self.even_ticks(count, 1.0),
            Scale::Log if self.high < 4.0 * self.low => self.even_ticks(count, 0.0),
            Scale::Log => self.decade_ticks(self.low, count),
            Scale::SignedLog(unit) => {
                let is_clear = |&value: &f64| {
                    value == 0.0 || (self.position(value) - self.position(0.0)).abs() * count as f64 > 0.5
                };
                self.decade_ticks(*unit, count + 2).into_iter().filter(is_clear).collect()
            }
            Scale::Shares(_) => self.spread_ticks(count),
        };
        values.into_iter().map(|value| (value, number::round(value))).collect()
    }

    fn holds(&self, value: f64) -> bool {
        let slack = |end: f64| 1e-9 * end.abs();
        (self.low - slack(self.low)..=self.high + slack(self.high)).contains(&value)
    }

    fn even_ticks(&self, count: usize, least_step: f64) -> Vec<f64> {
        let magnitude = 10f64.powf(((self.high - self.low) / count as f64).log10().floor());
        let multiples = |step: f64| {
            let first = (self.low / step - 1e-9).ceil();
            (0..=count).map(|k| (first + k as f64) * step).filter(|&value| self.holds(value)).dedup().collect_vec()
        };
        let steps = [1.0, 2.0, 5.0, 10.0, 20.0].map(|factor| (factor * magnitude).max(least_step));
        steps.into_iter().map(multiples).find(|ticks| ticks.len() <= count).unwrap_or_default()
    }

    /// Powers of ten from `smallest` up, on both sides of zero where the axis has them.
    fn decade_ticks(&self, smallest: f64, count: usize) -> Vec<f64> {
        let decades = smallest.log10().floor() as i32..=self.high.max(-self.low).log10().ceil() as i32;
        let ticks = |(factors, stride): (&[f64], i32)| {
            let powers = decades.clone().filter(|decade| decade % stride == 0).map(|decade| 10f64.powi(decade));
            let sizes = powers
                .cartesian_product(factors)
                .map(|(power, factor)| power * factor)
                .filter(|&size| size >= smallest * 0.999);
            let values = sizes.flat_map(|size| [-size, size]).chain([0.0]).filter(|&value| self.holds(value));
            values.sorted_by(f64::total_cmp).collect_vec()
        };
        let choices = [(&[1.0, 2.0, 5.0][..], 1)].into_iter().chain((1..700).map(|stride| (&[1.0][..], stride)));
        choices.map(ticks).find(|ticks| ticks.len() <= count.max(3)).unwrap_or_default()
    }

    /// The roundest values that keep their distance on an uneven scale.
    fn spread_ticks(&self, count: usize) -> Vec<f64> {
        let mut ticks: Vec<f64> = Vec::from_iter(self.holds(0.0).then_some(0.0));
        for factor in [1.0, 3.0, 5.0, 2.0, 4.0, 6.0, 7.0, 8.0] {
            for value in (-20..8).map(|decade| factor * 10f64.powi(decade)).filter(|&value| self.holds(value)) {
                if ticks.iter().all(|&tick| (self.position(tick) - self.position(value)).abs() * count as f64 >= 0.8) {
                    ticks.push(value);
                }
            }
        }
        ticks.into_iter().sorted_by(f64::total_cmp).collect()
    }

    fn time_ticks(&self, count: usize) -> Vec<(f64, String)> {
        let (first, last) = (Time(self.low as i64), Time(self.high as i64));
        let least_days = (last - first).days() / count as f64;
        let spans =
            [1.0 / 24.0, 0.25, 1.0, 2.0, 7.0, 14.0].into_iter().find(|&days| days >= least_days).map(Span::from_days);
        let (times, format): (Vec<Time>, &str) = if let Some(step) = spans {
            let times = (first.0.div_euclid(step.0)..).map(|steps| Time(steps * step.0));
            (times.take(count + 2).collect(), if step < Span::DAY { "%m-%d %Hh" } else { "%Y-%m-%d" })
        } else {
            let steps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000];
            let months = steps.into_iter().find(|&months| f64::from(months) * 30.5 >= least_days).unwrap_or(12_000);
            let year = first.civil().year() - first.civil().year().rem_euclid((months as i32 / 12).max(1));
            let dates = std::iter::successors(NaiveDate::from_yo_opt(year, 1), |date| {
                date.checked_add_months(Months::new(months))
            });
            (dates.map(Time::from).take_while(|&time| time <= last).collect(), if months < 12 { "%Y-%m" } else { "%Y" })
        };
        let shown = times.into_iter().filter(|time| (first..=last).contains(time));
        shown.map(|time| (time.0 as f64, time.civil().format(format).to_string())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, low: f64, high: f64, count: usize) -> String {
        Axis::spanning("", scale, [low, high]).ticks(count).into_iter().map(|tick| tick.1).join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Scale::Linear, -0.13, 0.61, 5), "0 0.2 0.4 0.6");
        assert_eq!(labels(Scale::Whole, 0.0, 2.0, 9), "0 1 2");
        assert_eq!(labels(Scale::Log, 3e-8, 2.0, 5), "1e-6 1e-4 0.01 1");
        assert_eq!(labels(Scale::SignedLog(0.1), -2.0, 30.0, 6), "-1 0 1 10");
        assert_eq!(labels(Scale::Shares([(0.0, 0.0), (0.1, 0.5), (1.0, 1.0)].into()), 0.0, 1.0, 2), "0 0.1 1");
        assert_eq!(labels(Scale::Time, 1.1e15, 1.6e15, 4), "2005 2010 2015 2020");
    }

    #[test]
    fn any_range_has_positions_and_ticks() {
        for scale in [Scale::Linear, Scale::Log, Scale::SignedLog(1e-3), Scale::Time] {
            for values in [vec![], vec![0.0], vec![f64::INFINITY], vec![1e-300, 1e17], vec![1.0, 1.0 + 1e-15]] {
                let axis = Axis::spanning("", scale.clone(), values);
                assert!((0.0..=1.0).contains(&axis.position(0.5)) && axis.ticks(5).len() < 9, "{axis:?}");
            }
        }
    }
}
