//! Each earthquake's part of the total score.

use super::evaluation::Evaluation;
use crate::engine::indexed::Index;
use crate::study::{Case, LonLat, Quake, Time};
use crate::support::Result;

/// When and where an earthquake was; without a catalog, the window and unit of a positive outcome.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Occurrence {
    pub time: Time,
    pub epicentre: Option<LonLat>,
    pub magnitude: Option<f64>,
    pub unit: usize,
    /// 1 for an earthquake, the outcome for a case.
    pub count: f64,
}

/// Each model's mean score, split among the selected earthquakes. `at` is a position among those, which are by time.
pub trait Influences: Send + Sync {
    fn len(&self) -> usize;

    fn occurrence(&self, at: usize) -> Occurrence;

    /// The mean forecast of the cases that hold it, or its log-likelihood.
    fn forecast(&self, model: usize, at: usize) -> f64;

    fn parts(&self, model: usize) -> Vec<f64>;

    /// The rest, from the cases without an earthquake. Log-likelihoods leave none.
    fn quiet_part(&self, model: usize) -> Option<f64>;
}

struct CaseInfluences {
    occurrences: Vec<Occurrence>,
    by_model: Vec<Influence>,
}

struct Influence {
    forecasts: Vec<f64>,
    parts: Vec<f64>,
    quiet: f64,
}

impl Influences for CaseInfluences {
    fn len(&self) -> usize {
        self.occurrences.len()
    }

    fn occurrence(&self, at: usize) -> Occurrence {
        self.occurrences[at]
    }

    fn forecast(&self, model: usize, at: usize) -> f64 {
        self.by_model[model].forecasts[at]
    }

    fn parts(&self, model: usize) -> Vec<f64> {
        self.by_model[model].parts.clone()
    }

    fn quiet_part(&self, model: usize) -> Option<f64> {
        Some(self.by_model[model].quiet)
    }
}

/// The occurrences, and the selected cases that hold them. Windows that overlap hold one several times.
#[derive(Default)]
struct Holdings {
    occurrences: Vec<Occurrence>,
    /// In the order of the occurrences.
    holders: Vec<Holder>,
}

struct Holder {
    occurrence: usize,
    /// A position among the selected cases with a positive outcome.
    case: usize,
}

impl Evaluation<'_> {
    /// The selected earthquakes, and each model's influences. Earthquakes in one case share its score equally.
    pub fn influences(&self) -> Result<Box<dyn Influences>> {
        let holdings = self.holdings();
        let by_model = self.each_model(|_, index| self.influence(index, &holdings))?;
        Ok(Box::new(CaseInfluences { occurrences: holdings.occurrences, by_model }))
    }

    /// The selected earthquakes alone.
    pub fn occurrences(&self) -> Vec<Occurrence> {
        self.holdings().occurrences
    }

    fn holdings(&self) -> Holdings {
        match &self.study().quakes {
            Some(quakes) => self.holdings_of_quakes(quakes),
            None => self.holdings_of_outcomes(),
        }
    }

    fn influence(&self, index: &Index, holdings: &Holdings) -> Result<Influence> {
        let scorer = index.scorer(self.applied_score());
        let times = self.time_count() as f64;
        let exceptions = self.times.selected.iter().flat_map(|&time| scorer.exceptions(time));
        let mut sharers = vec![0.0; self.cases().count()];
        for holder in &holdings.holders {
            sharers[holder.case] += holdings.occurrences[holder.occurrence].count;
        }
        let events = exceptions.filter(|case| case.observed > 0.0);
        let score_per_event: Vec<f64> = events.zip(sharers).map(|(case, sharers)| case.score / sharers).collect();
        let case_forecasts: Vec<f64> = self.events(index).map(|event| event.forecast).collect();

        let mut forecasts = Vec::new();
        let mut parts = Vec::new();
        for holders in holdings.holders.chunk_by(|a, b| a.occurrence == b.occurrence) {
            let count = holdings.occurrences[holders[0].occurrence].count;
            forecasts.push(sum_over(holders, &case_forecasts) / holders.len() as f64);
            parts.push(count * sum_over(holders, &score_per_event) / times);
        }
        let daily = index.sums.daily(scorer.score, self.cancel)?;
        let quiet = self.times.selected.iter().map(|&time| daily[time].quiet).sum::<f64>() / times;
        Ok(Influence { forecasts, parts, quiet })
    }

    fn holdings_of_quakes(&self, quakes: &[Quake]) -> Holdings {
        let cases: Vec<&Case> = self.cases().collect();
        let mut holdings = Holdings::default();
        for quake in quakes.iter().filter(|quake| self.units.counts_magnitude(quake.magnitude)) {
            let mut own_unit = None;
            for time in self.study().windows.holding(quake.time) {
                let Some(unit) = self.units.unit(time, quake.cell) else { continue };
                if let Ok(case) = cases.binary_search_by_key(&(time as u32, unit), |case| (case.time, case.cell)) {
                    holdings.holders.push(Holder { occurrence: holdings.occurrences.len(), case });
                    own_unit = Some(unit);
                }
            }
            if let Some(unit) = own_unit {
                holdings.occurrences.push(Occurrence {
                    time: quake.time,
                    epicentre: Some(LonLat { lon: quake.lon, lat: quake.lat }),
                    magnitude: Some(quake.magnitude),
                    unit: unit as usize,
                    count: 1.0,
                });
            }
        }
        holdings
    }

    /// Without a catalog, each case with a positive outcome is an occurrence of its own.
    fn holdings_of_outcomes(&self) -> Holdings {
        let mut holdings = Holdings::default();
        for (position, case) in self.cases().enumerate() {
            let unit = case.cell as usize;
            holdings.holders.push(Holder { occurrence: position, case: position });
            holdings.occurrences.push(Occurrence {
                time: self.study().windows.starts[case.time as usize],
                epicentre: self.centre_of(case),
                magnitude: None,
                unit,
                count: case.observed,
            });
        }
        holdings
    }

    /// Where a case's earthquakes were. In a sum of cells, that is the cell with the most, and not the middle.
    fn centre_of(&self, case: &Case) -> Option<LonLat> {
        if !self.units.is_summed {
            return Some(self.units().cells()?[case.cell as usize].centre());
        }
        let time = case.time as usize;
        let outcomes = &self.study().outcomes;
        let by_cell = outcomes.cases()[outcomes.during(time..time + 1)].iter();
        let members = by_cell.filter(|member| self.units.unit(time, member.cell) == Some(case.cell));
        let largest = members.max_by(|a, b| a.observed.total_cmp(&b.observed))?;
        Some(self.study().grid.cells()?[largest.cell as usize].centre())
    }
}

fn sum_over(holders: &[Holder], by_case: &[f64]) -> f64 {
    holders.iter().map(|holder| by_case[holder.case]).sum()
}
