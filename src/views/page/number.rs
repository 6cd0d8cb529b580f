//! Numbers for the eye. Exports keep every digit.

use crate::stats::Interval;

/// Stands for a value that is undefined.
pub const UNDEFINED: &str = "n/a";

/// Four significant digits.
pub fn short(value: f64) -> String {
    significant(value, 4)
}

pub fn significant(value: f64, digits: usize) -> String {
    match value.abs() {
        size if size.is_nan() => UNDEFINED.into(),
        0.0 => "0".into(),
        size if size.is_infinite() => value.to_string(),
        1e-3..1e7 => format!("{value:.*}", decimals(value, digits)),
        _ => format!("{value:.*e}", digits - 1),
    }
}

fn decimals(value: f64, digits: usize) -> usize {
    (digits as f64 - 1.0 - value.abs().log10().floor()).max(0.0) as usize
}

/// With a plus sign when positive.
pub fn signed(value: f64, digits: usize) -> String {
    format!("{}{}", if value > 0.0 { "+" } else { "" }, significant(value, digits))
}

/// A count, which need not be whole.
pub fn count(value: f64) -> String {
    if value.fract() == 0.0 && value < 1e15 { value.to_string() } else { short(value) }
}

/// A round number with no idle zeros, for ticks and legends.
pub fn round(value: f64) -> String {
    let value: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 => "0".into(),
        1e-3..1e5 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

pub fn probability(p: f64) -> String {
    match p {
        _ if p.is_nan() => UNDEFINED.into(),
        ..0.0005 => "<0.001".into(),
        _ => format!("{p:.3}"),
    }
}

/// `p = 0.112` or `p < 0.001`.
pub fn p_equals(p: f64) -> String {
    if p < 0.0005 { "p < 0.001".into() } else { format!("p = {p:.3}") }
}

/// A column with its decimal points in line, and enough digits to tell close values apart.
pub fn column(values: &[f64]) -> Vec<String> {
    let finite = values.iter().copied().filter(|value| value.is_finite());
    let largest = finite.clone().map(f64::abs).fold(0.0, f64::max);
    let spread = finite.clone().fold(f64::MIN, f64::max) - finite.fold(f64::MAX, f64::min);
    let digits = if spread > 0.0 {
        (3.0 + largest.log10().floor() - spread.log10().floor()).clamp(4.0, 10.0) as usize
    } else {
        4
    };
    values.iter().map(|&value| in_column(value, largest, digits)).collect()
}

/// With as many decimals as give the column's `largest` size these digits.
fn in_column(value: f64, largest: f64, digits: usize) -> String {
    match largest {
        1e-3..1e7 if value.is_finite() && value != 0.0 => format!("{value:.*}", decimals(largest, digits)),
        ..1e-3 => significant(value, digits - 1),
        _ => significant(value, digits),
    }
}

/// How far a value is from zero, to choose what to show first. An undefined value counts as zero.
pub fn size(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.abs() }
}

impl Interval {
    /// Such as `0.12 to 0.34`, with this many significant digits.
    pub fn in_words(self, digits: usize) -> String {
        format!("{} to {}", significant(self.lower, digits), significant(self.upper, digits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_follow_the_size_and_the_spread() {
        assert_eq!(
            [2.71234, 1697.038, 1.234e-5, f64::INFINITY, f64::NAN].map(short),
            ["2.712", "1697", "1.234e-5", "inf", "n/a"]
        );
        assert_eq!(column(&[0.84071, 0.84593]), ["0.84071", "0.84593"]);
        assert_eq!(column(&[0.0, 463.572, -96.795]), ["0", "463.6", "-96.8"]);
        assert_eq!([0.1 + 0.2, 1e-7, -0.0].map(round), ["0.3", "1e-7", "0"]);
    }
}
