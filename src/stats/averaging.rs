//! The weights of the paper's two ensembles: SMA (Marzocchi, Zechar and Jordan 2012), and our reconstruction of
//! LRWA (Herrmann and Marzocchi 2023).

use super::logistic::{self, Observation};

/// SMA: weights in proportion to the inverse of each model's past loss, its negative log likelihood.
///
/// Models with no loss share all the weight, so the weights start equal. They are also equal when
/// every loss is infinite.
pub fn weights(losses: &[f64]) -> Vec<f64> {
    let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
    let relative: Vec<f64> = losses.iter().map(|&loss| if loss == least { 1.0 } else { least / loss }).collect();
    let total: f64 = relative.iter().sum();
    relative.iter().map(|weight| weight / total).collect()
}

/// LRWA: weights in proportion to `max(0, exp(b) - 1)`, where `b` is a model's coefficient in the logistic
/// regression of whether a case had an earthquake on each model's `ln x`. `None` if no `b` is positive.
pub fn regression_weights<'a>(cases: impl Iterator<Item = &'a Observation> + Clone, models: usize) -> Option<Vec<f64>> {
    // For rare earthquakes the odds are about the rate, so the geometric mean of the models is a good start.
    let mut start = vec![1.0 / models as f64; models + 1];
    start[0] = 0.0;
    let coefficients = logistic::fit(cases, start)?;
    let weights: Vec<f64> = coefficients[1..].iter().map(|b| b.clamp(0.0, 700.0).exp_m1()).collect();
    let total: f64 = weights.iter().sum();
    (total > 0.0).then(|| weights.iter().map(|weight| weight / total).collect())
}

#[cfg(test)]
mod tests {
    use super::weights;

    #[test]
    fn by_hand() {
        assert_eq!(weights(&[1.0, 3.0, f64::INFINITY]), [0.75, 0.25, 0.0]);
        assert_eq!(weights(&[0.0, 0.0]), [0.5, 0.5]);
        assert_eq!(weights(&[f64::INFINITY; 2]), [0.5, 0.5]);
    }
}
