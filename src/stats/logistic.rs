//! Logistic regression with weighted cases, by Newton's method.

/// Keeps the steps finite when two predictors are the same, and is too small to move a real fit.
const RIDGE: f64 = 1e-9;

const MOST_STEPS: usize = 50;

/// A step that gains less log likelihood than this ends the search.
const TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone)]
pub struct Observation {
    /// Beginning with 1 for the intercept.
    pub predictors: Vec<f64>,
    pub happened: bool,
    /// How many cases it stands for.
    pub weight: f64,
}

/// The log likelihood, with its first derivatives and minus its second.
struct Expansion {
    value: f64,
    gradient: Vec<f64>,
    /// The lower triangle, by row.
    curvature: Vec<Vec<f64>>,
}

/// The coefficients of greatest likelihood, searched for from `start`. `None` if the search does not settle.
pub fn fit<'a>(observations: impl Iterator<Item = &'a Observation> + Clone, start: Vec<f64>) -> Option<Vec<f64>> {
    let mut coefficients = start;
    let mut here = expand(observations.clone(), &coefficients);
    let mut length = 1.0;
    for _ in 0..MOST_STEPS {
        let step = solve(&here.curvature, &here.gradient)?;
        let next: Vec<f64> = coefficients.iter().zip(&step).map(|(value, step)| value + length * step).collect();
        if dot(&step, &here.gradient) < TOLERANCE {
            return Some(next);
        }
        let there = expand(observations.clone(), &next);
        if there.value >= here.value - TOLERANCE {
            coefficients = next;
            here = there;
            length = 1.0;
        } else {
            length /= 4.0;
        }
    }
    None
}

fn expand<'a>(observations: impl Iterator<Item = &'a Observation>, coefficients: &[f64]) -> Expansion {
    let size = coefficients.len();
    let mut expansion = Expansion {
        value: 0.0,
        gradient: vec![0.0; size],
        curvature: (1..=size).map(|length| vec![0.0; length]).collect(),
    };
    for Observation { predictors, happened, weight } in observations {
        let log_odds = dot(predictors, coefficients);
        let lesser_odds = (-log_odds.abs()).exp();
        let chance = if log_odds > 0.0 { 1.0 } else { lesser_odds } / (1.0 + lesser_odds);
        let response = f64::from(*happened);
        expansion.value += weight * (response * log_odds - log_odds.max(0.0) - lesser_odds.ln_1p());
        let spread = weight * chance * (1.0 - chance);
        for (row, &predictor) in predictors.iter().enumerate() {
            expansion.gradient[row] += weight * (response - chance) * predictor;
            for (sum, other) in expansion.curvature[row].iter_mut().zip(predictors) {
                *sum += spread * predictor * other;
            }
        }
    }
    expansion
}

/// Solves a symmetric system that is given by its lower triangle, by Cholesky's method.
fn solve(matrix: &[Vec<f64>], right: &[f64]) -> Option<Vec<f64>> {
    let mut factor: Vec<Vec<f64>> = Vec::new();
    let mut solution: Vec<f64> = Vec::new();
    for (row, entries) in matrix.iter().enumerate() {
        let mut own: Vec<f64> = Vec::new();
        for (column, earlier) in factor.iter().enumerate() {
            own.push((entries[column] - dot(&own, earlier)) / earlier[column]);
        }
        let pivot = (entries[row] * (1.0 + RIDGE) - dot(&own, &own)).sqrt();
        solution.push((right[row] - dot(&own, &solution)) / pivot);
        own.push(pivot);
        factor.push(own);
    }
    for row in (0..solution.len()).rev() {
        let later: f64 = (row + 1..solution.len()).map(|other| factor[other][row] * solution[other]).sum();
        solution[row] = (solution[row] - later) / factor[row][row];
    }
    solution.iter().all(|value| value.is_finite()).then_some(solution)
}

/// Over the length of the shorter. These few terms do not pay for the vector code's dispatch.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    fn group(predictors: &[f64], happened: f64, did_not: f64) -> [Observation; 2] {
        [(true, happened), (false, did_not)].map(|(happened, weight)| Observation {
            predictors: predictors.to_vec(),
            happened,
            weight,
        })
    }

    #[test]
    fn a_saturated_model_gives_the_log_odds_ratios() {
        let groups = [
            group(&[1.0, 0.0, 0.0], 2.0, 2000.0),
            group(&[1.0, 1.0, 0.0], 3.0, 100.0),
            group(&[1.0, 0.0, 2.0], 1.0, 4000.0),
        ];
        let found = fit(groups.iter().flatten(), vec![0.0; 3]).unwrap();
        for (found, expected) in found.into_iter().zip([0.001f64.ln(), 30f64.ln(), 0.25f64.ln() / 2.0]) {
            assert_close(found, expected, 1e-7);
        }
    }

    #[test]
    fn twin_predictors_share_their_coefficient() {
        let groups = [group(&[1.0, 0.0, 0.0], 1.0, 10.0), group(&[1.0, 1.0, 1.0], 9.0, 10.0)];
        let found = fit(groups.iter().flatten(), vec![0.0; 3]).unwrap();
        assert_close(found[1], 3f64.ln(), 1e-5);
        assert_close(found[2], 3f64.ln(), 1e-5);
    }
}
