//! Murphy curves (the paper's section 2.2; Ehm et al. 2016): the elementary score at many thresholds.
//!
//! A case adds a straight line to the thresholds between its forecast and its outcome, so it is
//! entered at the two ends of that range and one running sum gives the whole curve.

use std::sync::LazyLock;

/// The default thresholds: 20 to a decade, from 1e-15 to 1e7.
pub fn lattice() -> &'static [f64] {
    static LATTICE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let at = |step: i32| 10f64.powf(f64::from(step) / 20.0);
        // Three digits, so that a threshold read off the screen can be typed back.
        (-300..=140).filter_map(|step| format!("{:.2e}", at(step)).parse().ok()).collect()
    });
    &LATTICE
}

pub struct Murphy<'a> {
    thetas: &'a [f64],
    /// Where the intercept and the slope change.
    steps: Vec<[f64; 2]>,
}

impl<'a> Murphy<'a> {
    /// `thetas` must rise.
    pub fn new(thetas: &'a [f64]) -> Self {
        Self { thetas, steps: vec![[0.0; 2]; thetas.len() + 1] }
    }

    /// Adds `cases` equal cases; a negative number takes them back.
    pub fn add(&mut self, x: f64, y: f64, cases: f64) {
        let from = self.thetas.partition_point(|&theta| theta <= x.min(y));
        let to = self.thetas.partition_point(|&theta| theta < x.max(y));
        if from < to {
            let slope = if x > y { cases } else { -cases };
            for (at, slope) in [(from, slope), (to, -slope)] {
                self.steps[at][0] -= slope * y;
                self.steps[at][1] += slope;
            }
        }
    }

    /// The summed score at each threshold.
    pub fn curve(&self) -> impl Iterator<Item = f64> {
        self.thetas.iter().zip(&self.steps).scan([0.0; 2], |line, (theta, step)| {
            *line = [line[0] + step[0], line[1] + step[1]];
            Some(f64::max(line[0] + theta * line[1], 0.0))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_hand_with_thresholds_on_the_ends() {
        let mut murphy = Murphy::new(&[0.25, 0.5, 1.0, 2.0]);
        murphy.add(1.0, 0.0, 3.0);
        murphy.add(0.25, 2.0, 1.0);
        assert_eq!(murphy.curve().collect::<Vec<_>>(), [0.75, 1.5 + 1.5, 1.0, 0.0]);
    }
}
