//! The earthquakes that one point-process model has scored, as its file lists them.

use crate::study::Time;

pub struct ScoredQuakes {
    /// By time. Tied ones keep the order of their rows.
    pub rows: Vec<ScoredQuake>,
    /// Which of `Term::ALL` the rows have.
    pub has_terms: [bool; 4],
}

#[derive(Clone, Copy)]
pub struct ScoredQuake {
    pub quake: ListedQuake,
    /// In the order of `Term::ALL`.
    pub terms: [f64; 4],
}

/// What is not known is NaN.
#[derive(Clone, Copy)]
pub struct ListedQuake {
    pub time: Time,
    pub lon: f64,
    pub lat: f64,
    pub magnitude: f64,
}
