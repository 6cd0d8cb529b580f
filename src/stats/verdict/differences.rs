//! A series whose mean is to be tested, with what could explain that mean other than skill.

use crate::kernels::vector;
use crate::stats::Interval;

/// One model's score minus another's at each time, or what was observed minus what was expected.
#[derive(Debug, Clone)]
pub struct Differences {
    pub values: Vec<f64>,
    /// How much of each value rounding could explain.
    pub slack: Vec<f64>,
    /// The part of the mean that would not be there without the earthquakes.
    pub of_earthquakes: f64,
    /// How far down and up the mean could move if the models had endless synthetic catalogs.
    pub catalog_shifts: Interval,
}

impl Differences {
    /// Whether rounding could explain the sum. Two infinite scores tie as well.
    pub fn is_tie(&self) -> bool {
        let sum = vector::sum(&self.values);
        sum.is_nan() || (sum.is_finite() && sum.abs() <= vector::sum(&self.slack))
    }

    /// Whether rounding could explain the difference at every time.
    pub fn are_only_rounding(&self) -> bool {
        self.stay_near(0.0)
    }

    /// Whether rounding could explain all their variance, which would give a huge `z`.
    pub fn are_constant(&self) -> bool {
        self.stay_near(vector::mean(&self.values))
    }

    /// Whether the number of synthetic catalogs could explain all of the mean.
    pub fn are_within_catalog_shifts(&self) -> bool {
        self.catalog_shifts != Interval::ZERO && self.catalog_shifts.holds(-vector::mean(&self.values))
    }

    fn stay_near(&self, centre: f64) -> bool {
        self.values.iter().zip(&self.slack).all(|(value, &slack)| value.is_finite() && (value - centre).abs() <= slack)
    }
}

#[cfg(test)]
impl Differences {
    pub fn exact(values: Vec<f64>) -> Self {
        Self { slack: vec![0.0; values.len()], values, of_earthquakes: 0.0, catalog_shifts: Interval::ZERO }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_a_tie_and_a_constant_with_noise_does_not_vary() {
        let differences = |values: [f64; 3]| Differences { slack: vec![1e-9; 3], ..Differences::exact(values.into()) };
        let (noise, constant) = (differences([1e-16, 2e-16, 1e-16]), differences([0.3, 0.1 + 0.2, 0.3]));
        assert!(noise.are_only_rounding() && !constant.are_only_rounding());
        assert!(constant.are_constant() && !differences([1.0, -1.0, 1e-16]).are_constant());
        assert!(differences([1.0, -1.0, 1e-16]).is_tie() && !differences([1e-8, 0.0, 0.0]).is_tie());
    }
}
