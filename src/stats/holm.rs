//! Holm's (1979) step-down adjustment for many tests.

use itertools::Itertools;

/// The `i`-th smallest of `m` p values is multiplied by `m - i + 1`, and the order is kept.
pub fn adjust(p_values: &[f64]) -> Vec<f64> {
    let order = (0..p_values.len()).sorted_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; p_values.len()];
    let mut largest: f64 = 0.0;
    for (rank, test) in order.enumerate() {
        largest = largest.max(p_values[test] * (p_values.len() - rank) as f64).min(1.0);
        adjusted[test] = largest;
    }
    adjusted
}

#[cfg(test)]
mod tests {
    #[test]
    fn by_hand() {
        assert_eq!(super::adjust(&[0.25, 0.0625, 0.3125, 0.75]), [0.75, 0.25, 0.75, 0.75]);
        assert_eq!(super::adjust(&[0.75, 0.875]), [1.0, 1.0]);
    }
}
