//! Sums of outcomes that are given by magnitude bin.

use itertools::Itertools;

use crate::study::{Case, MagnitudeBins, MagnitudeCase};

/// One case for each time, cell and bin that has any, in that order.
pub fn summed_into(bins: &MagnitudeBins, cases: impl Iterator<Item = MagnitudeCase>) -> Vec<MagnitudeCase> {
    let sorted =
        cases.sorted_by(|a, b| a.time.cmp(&b.time).then(a.cell.cmp(&b.cell)).then(a.magnitude.total_cmp(&b.magnitude)));
    let mut sums: Vec<MagnitudeCase> = Vec::new();
    for case in sorted {
        let magnitude = bins.edges()[bins.nearest(case.magnitude)];
        match sums.last_mut() {
            Some(sum) if sum.time == case.time && sum.cell == case.cell && sum.magnitude == magnitude => {
                sum.observed += case.observed;
            }
            _ => sums.push(MagnitudeCase { magnitude, ..case }),
        }
    }
    sums
}

/// The cases without their magnitudes. One time and cell may come several times.
pub fn outcome_cases(cases: &[MagnitudeCase]) -> Vec<Case> {
    cases.iter().map(|case| Case { time: case.time, cell: case.cell, observed: case.observed }).collect()
}
