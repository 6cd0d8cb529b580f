//! Murphy curves (the paper's section 2.2; Ehm et al. 2016): the elementary score at many thresholds.
//!
//! A case adds a straight line to the thresholds between its forecast and its outcome, so it is
//! entered at the two ends of that range and one running sum gives the whole curve.

use std::sync::LazyLock;

/// The default thresholds: 20 to a decade, from 1e-15 to 1e7.
pub fn lattice() -> &'static [f64] {
    static LATTICE: LazyLock<Vec<f64>> = LazyLock::new(|| (-300..=140).filter_map(threshold).collect());
    &LATTICE
}

/// Rounded to three digits, so that a threshold read off the screen can be typed back.
fn threshold(step: i32) -> Option<f64> {
    format!("{:.2e}", 10f64.powf(f64::from(step) / 20.0)).parse().ok()
}

/// The elementary scores of the cases added so far, summed at each threshold.
pub struct ElementarySums<'a> {
    thetas: &'a [f64],
    /// How the sum's straight line changes at each threshold.
    changes: Vec<Affine>,
}

/// `intercept + slope * theta`.
#[derive(Clone, Copy, Default)]
struct Affine {
    intercept: f64,
    slope: f64,
}

impl Affine {
    /// Adds `slope * (theta - y)`.
    fn add_line_through(&mut self, y: f64, slope: f64) {
        self.intercept -= slope * y;
        self.slope += slope;
    }
}

impl<'a> ElementarySums<'a> {
    /// `thetas` must rise.
    pub fn new(thetas: &'a [f64]) -> Self {
        Self { thetas, changes: vec![Affine::default(); thetas.len() + 1] }
    }

    /// Adds `cases` equal cases; a negative number takes them back.
    pub fn add(&mut self, x: f64, y: f64, cases: f64) {
        let from = self.thetas.partition_point(|&theta| theta <= x.min(y));
        let to = self.thetas.partition_point(|&theta| theta < x.max(y));
        if from < to {
            let slope = if x > y { cases } else { -cases };
            self.changes[from].add_line_through(y, slope);
            self.changes[to].add_line_through(y, -slope);
        }
    }

    /// The summed score at each threshold.
    pub fn curve(&self) -> Vec<f64> {
        let mut line = Affine::default();
        let mut curve = Vec::with_capacity(self.thetas.len());
        for (theta, change) in self.thetas.iter().zip(&self.changes) {
            line.intercept += change.intercept;
            line.slope += change.slope;
            curve.push(f64::max(line.intercept + theta * line.slope, 0.0));
        }
        curve
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_hand_with_thresholds_on_the_ends() {
        let mut murphy = ElementarySums::new(&[0.25, 0.5, 1.0, 2.0]);
        murphy.add(1.0, 0.0, 3.0);
        murphy.add(0.25, 2.0, 1.0);
        assert_eq!(murphy.curve(), [0.75, 1.5 + 1.5, 1.0, 0.0]);
    }
}
