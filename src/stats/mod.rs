//! The mathematics, as pure functions over slices. `x` is a forecast expected count and `y` an outcome.
//!
//! "The paper" is Brehmer, Kraus, Gneiting, Herrmann and Marzocchi (2025), doi:10.1785/0220240209.

pub mod alarms;
pub mod averaging;
pub mod bands;
pub mod bias;
pub mod confidence_set;
pub mod counts;
pub mod csep;
pub mod diebold_mariano;
pub mod holm;
mod interval;
pub mod isotonic;
pub mod logistic;
pub mod murphy;
mod normal;
pub mod random;
mod score;
pub mod t_test;
mod undefined;
pub mod verdict;
pub mod w_test;

pub use interval::Interval;
pub use normal::normal_critical;
pub use random::Draws;
pub use score::{CatalogFormula, QuietForm, Score};
pub use undefined::Undefined;

use self::normal::normal_tail;

#[cfg(test)]
#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    let close = found == expected || (found - expected).abs() <= relative * expected.abs();
    assert!(close, "found {found}, expected {expected}");
}
