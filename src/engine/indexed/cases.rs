//! The few cases that are looked at one by one.

/// A case with a positive outcome.
#[derive(Debug, Clone, Copy)]
pub struct EventCase<T = f64> {
    pub forecast: T,
    pub observed: f64,
}

/// The sums first score every case as if it had no earthquake. This is a case for which that is wrong.
#[derive(Debug, Clone, Copy)]
pub struct Exception {
    pub unit: u32,
    pub observed: f64,
    /// Its true score.
    pub score: f64,
    /// The score that the sums gave it.
    pub assumed: f64,
}
