//! What a point-process model gives in place of forecasts: a log-likelihood for each earthquake.

use std::ops::Range;

use strum::Display;

/// A part of an earthquake's log-likelihood. It prints as `--likelihood-columns` names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum Term {
    /// `ln λ(t, x)`, less the integral of `λ` since the earthquake before. In a study it holds no term for magnitude.
    #[strum(to_string = "total")]
    TimeAndPlace,
    Time,
    Place,
    Magnitude,
}

impl Term {
    pub const ALL: [Self; 4] = [Self::TimeAndPlace, Self::Time, Self::Place, Self::Magnitude];
}

/// One model's terms for each of the study's earthquakes. All are NaN for one that it has not scored.
#[derive(Debug, Clone, PartialEq)]
pub struct Likelihoods {
    /// In the order of [`Term::ALL`]. There is at least one.
    pub terms: [Option<Vec<f64>>; 4],
    /// From the window of its first earthquake to that of its last.
    pub windows: Range<usize>,
    /// How many earthquakes it has scored.
    pub scored: usize,
}

impl Likelihoods {
    pub fn term(&self, term: Term) -> Option<&[f64]> {
        self.terms[term as usize].as_deref()
    }

    /// A term that tells which earthquakes it has scored.
    pub fn any_term(&self) -> &[f64] {
        self.terms.iter().flatten().next().map_or(&[], Vec::as_slice)
    }
}
