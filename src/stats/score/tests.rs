//! The scores against values by hand, and each against what it says about itself.

use std::f64::consts::LN_2;

use super::*;
use crate::stats::assert_close;
use crate::stats::counts::Empirical;

#[test]
fn values_by_hand() {
    assert_close(Score::Poisson.of(0.5, 2.0), 0.5 + 2.0 * LN_2, 1e-15);
    assert_close(Score::Log.of(0.5, 2.0), 0.5 + 3.0 * LN_2, 1e-14);
    assert_close(Score::Patton(2.0).of(0.5, 2.0), 1.125, 1e-15);
    assert_close(Score::Patton(0.5).of(4.0, 1.0), 2.0 - 1.0 + 0.25 + 1.25, 1e-15);
    assert_close(Score::Brier.of(LN_2, 3.0), 0.25, 1e-15);
    assert_eq!(Score::Elementary(1.0).of(0.5, 3.0), 2.0);
    assert_eq!(Score::Elementary(0.5).of(0.5, 3.0), 0.0);
}

#[test]
fn zero_forecasts() {
    assert_eq!(Score::Poisson.of(0.0, 0.0), 0.0);
    assert_eq!(Score::Poisson.of(0.0, 1.0), f64::INFINITY);
    assert_eq!(Score::Patton(0.5).of(0.0, 0.0), -0.75);
    assert_eq!(Score::Patton(0.5).of(0.0, 1.0), f64::INFINITY);
    assert_eq!(Score::Patton(2.0).of(0.0, 3.0), 4.5);
}

#[test]
fn scores_of_catalogs_by_hand() {
    let counts = Empirical { catalogs: 4, positive: &[1, 3] };
    let brier = Score::Brier.catalog_formula().unwrap();
    let log = Score::Log.catalog_formula().unwrap();
    assert_eq!(brier(&counts, 2.0, 0.0), 0.25);
    assert_eq!(log(&counts, 0.0, 0.0), 2f64.ln());
    assert_eq!(log(&counts, 3.0, 0.0), 4f64.ln());
    assert_eq!(log(&counts, 2.0, 0.0), f64::INFINITY);
    assert_eq!(log(&counts, 2.0, 0.125), 8f64.ln());
}

#[test]
fn over_all_draws_of_two_catalogs_a_fair_score_is_that_of_their_distribution() {
    // A count is 0, 1 or 3, with equal chances. Against y = 1, its mean is off by a third.
    let draws = itertools::iproduct!([0, 1, 3], [0, 1, 3]);
    let draws = Vec::from_iter(draws.map(|(a, b): (u32, u32)| [a.min(b), a.max(b)]));
    for (score, expected) in [(Score::Quadratic, 1.0 / 9.0), (Score::Brier, 1.0 / 9.0), (Score::Rps, 3.0 / 9.0)] {
        let scores = draws.iter().map(|counts| {
            let positive = &counts[counts.partition_point(|&count| count == 0)..];
            score.fair_formula().unwrap()(&Empirical { catalogs: 2, positive }, 1.0, 0.0)
        });
        assert_close(scores.sum::<f64>() / 9.0, expected, 1e-13);
    }
}

#[test]
fn the_quiet_scores_and_the_facts_agree_with_the_formula() {
    let forecasts = [0.0, 1e-60, 3e-7, 9.9e-4, 1e-3, 0.2, 7.0, 900.0];
    for score in Score::examples().into_iter().chain([Score::Patton(1.0)]) {
        assert_eq!(score.offset(), score.of(0.0, 0.0), "{score}");
        let mut quiet = [0.0; 8];
        score.quiet(Row::F64(&forecasts), &mut quiet);
        for (x, found) in forecasts.into_iter().zip(quiet) {
            assert_close(found + score.offset(), score.of(x, 0.0), 1e-13);
            match score.quiet_form() {
                QuietForm::Linear => assert_eq!(score.of(x, 0.0), x, "{score}"),
                QuietForm::Squared => assert_eq!(score.of(x, 0.0), x * x, "{score}"),
                QuietForm::Other => {}
            }
        }
    }
}

#[test]
fn parses_what_it_prints_and_refuses_the_rest() {
    for text in ["poisson", "patton:1.5", "elementary:0.01", "rps"] {
        assert_eq!(text.parse::<Score>().unwrap().to_string(), text);
    }
    for score in Score::examples() {
        assert_eq!(score.to_string().parse(), Ok(score));
    }
    for text in ["patton:0", "patton:-1", "patton", "elementary:nan", "brier:2", "crps"] {
        assert!(text.parse::<Score>().is_err(), "{text}");
    }
}
