//! The CSEP W-test (Rhoades et al. 2011): Wilcoxon's signed-rank test of the earthquakes' information
//! gains, in the normal approximation with a correction for ties.

use super::t_test::LogRatio;
use super::{Undefined, normal_tail};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WTest {
    /// Positive when `k` is better.
    pub z: f64,
    /// Two-sided, as CSEP reports it.
    pub p: f64,
}

impl WTest {
    /// `surplus` is the number of earthquakes that `k` expects, minus the number that `j` does.
    /// A gain within `rounding` of zero is zero, and has no rank.
    pub fn new(surplus: f64, ratios: &[LogRatio], rounding: f64) -> Result<Self, Undefined> {
        if ratios.is_empty() {
            return Err(Undefined::NoEvents);
        }
        if ratios.iter().any(|ratio| ratio.count.fract() != 0.0) {
            return Err(Undefined::FractionalCounts);
        }
        if ratios.iter().any(|ratio| !ratio.value.is_finite()) {
            return Err(Undefined::InfiniteScore);
        }
        let correction = surplus / ratios.iter().map(|ratio| ratio.count).sum::<f64>();
        let mut gains: Vec<LogRatio> = ratios.iter().map(|r| LogRatio { value: r.value - correction, ..*r }).collect();
        gains.retain(|gain| gain.value.abs() > rounding);
        gains.sort_by(|a, b| a.value.abs().total_cmp(&b.value.abs()));

        let mut ranked = 0.0;
        let mut signed_ranks = 0.0;
        let mut squares = 0.0;
        for tied in gains.chunk_by(|a, b| a.value.abs() == b.value.abs()) {
            let count: f64 = tied.iter().map(|gain| gain.count).sum();
            let rank = ranked + (count + 1.0) / 2.0;
            signed_ranks += rank * tied.iter().map(|gain| gain.count * gain.value.signum()).sum::<f64>();
            squares += count * rank * rank;
            ranked += count;
        }
        if squares == 0.0 {
            return Err(Undefined::NoVariance);
        }
        let z = signed_ranks / f64::sqrt(squares);
        Ok(Self { z, p: 2.0 * normal_tail(z.abs()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn by_hand_with_a_tie_and_a_zero() {
        // Gains -1, 0, 2, 2, 3 have ranks 1, 2.5, 2.5, 4: W+ = 9, mean 5, variance 7.5 - 6/48.
        let ratios = [(0.0, 1.0), (1.0, 1.0), (3.0, 2.0), (4.0, 1.0)].map(|(value, count)| LogRatio { value, count });
        assert_close(WTest::new(5.0, &ratios, 1e-7).unwrap().z, 4.0 / 7.375f64.sqrt(), 1e-15);
    }
}
