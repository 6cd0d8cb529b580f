//! Score model averaging (Marzocchi, Zechar and Jordan 2012), the paper's SMA.

/// Weights in proportion to the inverse of each model's past loss, its negative log likelihood.
///
/// Models with no loss share all the weight, so the weights start equal. They are also equal when
/// every loss is infinite.
pub fn weights(losses: &[f64]) -> Vec<f64> {
    let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
    let relative: Vec<f64> = losses.iter().map(|&loss| if loss == least { 1.0 } else { least / loss }).collect();
    let total: f64 = relative.iter().sum();
    relative.iter().map(|weight| weight / total).collect()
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
