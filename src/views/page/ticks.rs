//! Round numbers and dates to label an axis with.

use chrono::{Datelike, Months, NaiveDate};
use itertools::Itertools;

use super::axis::{Axis, Scale, time_coordinate};
use super::number;
use crate::study::{Span, Time, wrap_longitude};

#[derive(Debug, Clone, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

impl Axis {
    /// At most about `count` ticks, rising.
    pub fn ticks(&self, count: usize) -> Vec<Tick> {
        let count = count.max(2);
        let values = match &self.scale {
            Scale::Time => return time_ticks(Time(self.low as i64), Time(self.high as i64), count),
            Scale::Names(names) => return named_ticks(names),
            Scale::Longitude => return self.even_ticks(count, 0.0).into_iter().map(longitude_tick).collect(),
            Scale::Linear => self.even_ticks(count, 0.0),
            Scale::Whole => self.even_ticks(count, 1.0),
            Scale::Log if self.high < 4.0 * self.low => self.even_ticks(count, 0.0),
            Scale::Log => self.decade_ticks(self.low, count),
            Scale::SignedLog(unit) => {
                let mut values = self.decade_ticks(*unit, count + 2);
                values.retain(|&value| value == 0.0 || self.distance(value, 0.0) * count as f64 > 0.5);
                values
            }
            Scale::Shares(_) => self.spread_ticks(count),
        };
        values.into_iter().map(|value| Tick { value, label: number::round(value) }).collect()
    }

    /// Whether a value is on the axis, give or take rounding.
    fn holds(&self, value: f64) -> bool {
        value.is_finite() && (self.low - 1e-9 * self.low.abs()..=self.high + 1e-9 * self.high.abs()).contains(&value)
    }

    /// As a share of the axis.
    fn distance(&self, a: f64, b: f64) -> f64 {
        (self.position(a) - self.position(b)).abs()
    }

    fn even_ticks(&self, count: usize, least_step: f64) -> Vec<f64> {
        let magnitude = 10f64.powf(((self.high - self.low) / count as f64).log10().floor());
        for factor in [1.0, 2.0, 5.0, 10.0, 20.0] {
            let step = (factor * magnitude).max(least_step);
            let first = (self.low / step - 1e-9).ceil();
            let multiples = (0..=count).map(|k| (first + k as f64) * step);
            let ticks = multiples.filter(|&value| self.holds(value)).dedup().collect_vec();
            if ticks.len() <= count {
                return ticks;
            }
        }
        Vec::new()
    }

    /// 1, 2 and 5 in every decade if they fit, and else powers of ten, as many as fit.
    fn decade_ticks(&self, smallest: f64, count: usize) -> Vec<f64> {
        let finest = self.decade_multiples(smallest, &[1.0, 2.0, 5.0], 1);
        let coarser = (1..700).map(|stride| self.decade_multiples(smallest, &[1.0], stride));
        std::iter::once(finest).chain(coarser).find(|ticks| ticks.len() <= count.max(3)).unwrap_or_default()
    }

    /// The `factors` of every `stride`-th power of ten from `smallest` up, on both sides of zero.
    fn decade_multiples(&self, smallest: f64, factors: &[f64], stride: i32) -> Vec<f64> {
        let largest = self.high.max(-self.low).min(f64::MAX);
        let decades = smallest.max(f64::MIN_POSITIVE).log10().floor() as i32..=largest.log10().ceil() as i32;
        let mut values = vec![0.0];
        for decade in decades.filter(|decade| decade % stride == 0) {
            for factor in factors {
                let size = 10f64.powi(decade) * factor;
                if size >= smallest * 0.999 {
                    values.extend([-size, size]);
                }
            }
        }
        values.retain(|&value| self.holds(value));
        values.sort_by(f64::total_cmp);
        values
    }

    /// The roundest values that keep their distance on an uneven scale.
    fn spread_ticks(&self, count: usize) -> Vec<f64> {
        let mut ticks = if self.holds(0.0) { vec![0.0] } else { Vec::new() };
        for factor in [1.0, 3.0, 5.0, 2.0, 4.0, 6.0, 7.0, 8.0] {
            for decade in -20..8 {
                let value = factor * 10f64.powi(decade);
                if self.holds(value) && ticks.iter().all(|&tick| self.distance(tick, value) * count as f64 >= 0.8) {
                    ticks.push(value);
                }
            }
        }
        ticks.sort_by(f64::total_cmp);
        ticks
    }
}

fn longitude_tick(value: f64) -> Tick {
    Tick { value, label: number::round(if value > 180.0 { wrap_longitude(value) } else { value }) }
}

fn named_ticks(names: &[String]) -> Vec<Tick> {
    names.iter().enumerate().map(|(at, name)| Tick { value: at as f64, label: name.clone() }).collect()
}

fn time_ticks(first: Time, last: Time, count: usize) -> Vec<Tick> {
    const DAYS: [f64; 6] = [1.0 / 24.0, 0.25, 1.0, 2.0, 7.0, 14.0];
    const MONTHS: [u32; 12] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000];

    let least_days = (last - first).days() / count as f64;
    if let Some(days) = DAYS.into_iter().find(|&days| days >= least_days) {
        let step = Span::from_days(days);
        let times = multiples_from(first, step).take(count + 2);
        return dated_ticks(times, first, last, if step < Span::DAY { "%m-%d %Hh" } else { "%Y-%m-%d" });
    }
    let months = MONTHS.into_iter().find(|&months| f64::from(months) * 30.5 >= least_days).unwrap_or(12_000);
    let times = month_starts_from(first, months).take_while(|&time| time <= last);
    dated_ticks(times, first, last, if months < 12 { "%Y-%m" } else { "%Y" })
}

/// Whole multiples of `step`, from the last one that is not after `first`.
fn multiples_from(Time(first): Time, Span(step): Span) -> impl Iterator<Item = Time> {
    (first.div_euclid(step)..).map(move |steps| Time(steps * step))
}

/// Dates that are `months` apart, from the start of a round year that is not after `first`.
fn month_starts_from(first: Time, months: u32) -> impl Iterator<Item = Time> {
    let years = (months as i32 / 12).max(1);
    let year = first.civil().year();
    let start = NaiveDate::from_yo_opt(year - year.rem_euclid(years), 1);
    std::iter::successors(start, move |date| date.checked_add_months(Months::new(months))).map(Time::from)
}

fn dated_ticks(times: impl Iterator<Item = Time>, first: Time, last: Time, format: &str) -> Vec<Tick> {
    times
        .filter(|time| (first..=last).contains(time))
        .map(|time| Tick { value: time_coordinate(time), label: time.civil().format(format).to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_around_an_extreme_value_has_finite_ends_and_ticks() {
        for scale in [Scale::Log, Scale::Linear, Scale::SignedLog(1.0)] {
            for values in [vec![1.7e308], vec![5e-324], vec![5e-324, f64::MAX]] {
                let axis = Axis::spanning("", scale.clone(), values);
                assert!(axis.low.is_finite() && axis.high.is_finite());
                assert!(axis.ticks(5).iter().all(|tick| tick.value.is_finite()));
            }
        }
    }
    use crate::views::page::ShareKnot;

    fn labels(scale: Scale, low: f64, high: f64, count: usize) -> String {
        Axis::spanning("", scale, [low, high]).ticks(count).into_iter().map(|tick| tick.label).join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Scale::Linear, -0.13, 0.61, 5), "0 0.2 0.4 0.6");
        assert_eq!(labels(Scale::Longitude, 174.0, 186.0, 4), "175 180 -175");
        assert_eq!(labels(Scale::Whole, 0.0, 2.0, 9), "0 1 2");
        assert_eq!(labels(Scale::Log, 3e-8, 2.0, 5), "1e-6 1e-4 0.01 1");
        assert_eq!(labels(Scale::SignedLog(0.1), -2.0, 30.0, 6), "-1 0 1 10");
        let knots = [(0.0, 0.0), (0.1, 0.5), (1.0, 1.0)].map(|(value, share)| ShareKnot { value, share });
        assert_eq!(labels(Scale::Shares(knots.into()), 0.0, 1.0, 2), "0 0.1 1");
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
