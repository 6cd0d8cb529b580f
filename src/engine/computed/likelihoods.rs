//! The scores of point-process models: in each window, minus the sum of its earthquakes' log-likelihoods.

use std::hint::select_unpredictable;
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::earthquakes::removes_nothing;
use super::scope::Scope;
use super::{EarthquakeCount, Influences, Occurrence, PlaceSums, Removal, ScoreParts, ScoreSeries};
use crate::engine::indexed::{Engine, QuakeFate, TermSums, TimeScore};
use crate::engine::selected::{NamedModel, Times};
use crate::engine::{SelectedModels, Selection, Sequence};
use crate::stats::Undefined;
use crate::stats::verdict::rounding::LEAST_ROUNDING;
use crate::study::{Grid, Quake, Span, Study, Term};
use crate::support::{Cancel, Error, Result};

pub struct TermScores<'a> {
    pub scope: Scope<'a>,
    sums: Arc<TermSums>,
    /// The terms whose sum is compared. All selected models have them.
    pub compared: Vec<Term>,
    /// How many earthquakes pass the filters, but lack the terms of a selected model.
    pub unshared: usize,
}

impl<'a> TermScores<'a> {
    pub(super) fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel) -> Result<Self> {
        let study = engine.study();
        let selected_models = SelectedModels::new(study, selection)?;
        let chosen = &selected_models.chosen;
        let sums = engine.term_sums(selection.cases(), chosen)?;
        let times = Times::new(&study.windows, selection, |_| true, |time| selected_models.is_shared(study, time))?;
        let all_times = Times::new(&study.windows, selection, |_| true, |_| true)?;
        let scope = Scope {
            engine,
            selection,
            cancel,
            models: chosen.iter().map(|&id| selected_models.named(id)).collect(),
            reference: selected_models.reference,
            observed: (0..study.windows.len()).map(|time| sums.count(&[time], QuakeFate::Kept) as f64).collect(),
            roundings: vec![LEAST_ROUNDING; chosen.len()],
            are_simulated: vec![false; chosen.len()],
            dependent_times: times_in_a_sequence(study, &times.selected),
            times,
        };
        let unshared = sums.count(&all_times.selected, QuakeFate::Unshared);
        let mut scores = Self { scope, sums, compared: Vec::new(), unshared };
        scores.compared = scores.shared_terms()?;
        Ok(scores)
    }

    /// A model that also scores magnitudes would otherwise lose by that whole term.
    fn shared_terms(&self) -> Result<Vec<Term>> {
        let terms: &[Term] = if self.all_have(Term::TimeAndPlace) {
            &[Term::TimeAndPlace, Term::Magnitude]
        } else {
            &[Term::Time, Term::Place, Term::Magnitude]
        };
        let shared = terms.iter().copied().filter(|&term| self.all_have(term)).collect_vec();
        if shared.is_empty() {
            return Err(Error::new("the selected models have no term of the log-likelihood in common")
                .remedy("`quakescore info` shows the terms of each, and --likelihood-columns names their columns"));
        }
        Ok(shared)
    }

    fn all_have(&self, term: Term) -> bool {
        self.scope.models.iter().all(|model| !self.sums.terms(model.id, term).is_empty())
    }

    /// The terms that some selected model has, and that do not count.
    pub fn unused_terms(&self) -> Vec<Term> {
        let counts = |term: Term| {
            self.compared.contains(&term) || (term != Term::Magnitude && self.compared.contains(&Term::TimeAndPlace))
        };
        let any_has = |term: Term| self.scope.models.iter().any(|model| !self.sums.terms(model.id, term).is_empty());
        [Term::Time, Term::Place, Term::Magnitude].into_iter().filter(|&term| any_has(term) && !counts(term)).collect()
    }

    pub(super) fn series(&self) -> ScoreSeries {
        self.series_of(&self.compared)
    }

    fn series_of(&self, terms: &[Term]) -> ScoreSeries {
        // The rule asks what one more sequence could do. Its earthquakes would count as those did that came in crowds.
        let observed = self.scope.observed();
        let crowding = observed.iter().sum::<f64>() / observed.iter().map(|count| count * count).sum::<f64>().max(1.0);
        let by_model = self.scope.models.par_iter().map(|model| {
            let sums = terms.iter().map(|&term| self.sums.by_window(model.id, term)).collect_vec();
            self.scope.each_time(|time| {
                let score = 0.0 - sums.iter().map(|sums| sums[time].sum).sum::<f64>();
                if score.is_infinite() {
                    return TimeScore { score, ..TimeScore::default() };
                }
                let of_earthquakes = score * self.scope.observed_at(time) * crowding;
                let sensitivity = sums.iter().map(|sums| sums[time].size).sum();
                TimeScore { score, of_earthquakes, sensitivity, catalog_cost: 0.0 }
            })
        });
        self.scope.series_of(&by_model.collect::<Vec<_>>())
    }

    pub(super) fn score_parts(&self) -> Result<ScoreParts> {
        let terms = [Term::Time, Term::Place, Term::Magnitude];
        let tests_at_once = terms.into_iter().filter(|&term| self.all_have(term)).count();
        let [number, place, magnitude] = terms.map(|term| {
            let mut series = self.all_have(term).then(|| self.series_of(&[term])).ok_or(Undefined::NoTerm)?;
            series.evidence.tests_at_once = tests_at_once;
            Ok(series)
        });
        Ok(ScoreParts { number, place, magnitude, total: self.series() })
    }

    fn count(&self, fate: QuakeFate) -> EarthquakeCount {
        EarthquakeCount { count: self.sums.count(&self.scope.times.selected, fate), is_exact: true }
    }

    /// Positions among the study's earthquakes.
    fn kept(&self) -> impl Iterator<Item = usize> {
        self.sums.with_fate(&self.scope.times.selected, QuakeFate::Kept)
    }

    pub(super) fn earthquakes(&self) -> EarthquakeCount {
        self.count(QuakeFate::Kept)
    }

    pub(super) fn removal(&self) -> Result<Option<Removal>> {
        let sequences = self.scope.selection.left_out.len();
        Ok((sequences > 0).then(|| Removal { sequences, cases: None, earthquakes: self.count(QuakeFate::InASequence) }))
    }

    pub(super) fn check_removals(&self) -> Result<()> {
        for sequence in &self.scope.selection.left_out {
            let mut removed = self.sums.with_fate(&self.scope.times.selected, QuakeFate::InASequence);
            if !removed.any(|at| sequence.holds(&self.sums.quakes()[at])) {
                return Err(removes_nothing(sequence));
            }
        }
        Ok(())
    }

    pub(super) fn influences(&self) -> Result<Box<dyn Influences>> {
        let mut kept = Vec::with_capacity(self.earthquakes().count);
        self.kept().for_each(|at| kept.push(at as u32));
        Ok(Box::new(TermInfluences {
            sums: self.sums.clone(),
            models: self.scope.models.iter().map(|model| model.id).collect(),
            compared: self.compared.clone(),
            kept,
            times: self.scope.time_count() as f64,
        }))
    }

    pub(super) fn units(&self) -> &Grid {
        &self.scope.study().grid
    }

    pub(super) fn place_sums(&self) -> Result<PlaceSums> {
        let of_model = |model: &NamedModel| {
            let by_term = self.compared.iter().map(|&term| self.sums.terms(model.id, term));
            self.by_place(by_term.map(|terms| move |at: usize| -terms[at]))
        };
        let (observed, scores) =
            rayon::join(|| self.by_place([|_| 1.0]), || self.scope.models.par_iter().map(of_model).collect());
        Ok(PlaceSums { observed, scores, expected: None })
    }

    /// The sum of all the `values` of the kept earthquakes.
    fn by_place(&self, values: impl IntoIterator<Item = impl Fn(usize) -> f64>) -> Vec<f64> {
        let cells = &self.scope.engine.quake_columns().cells;
        let mut sums = vec![0.0; self.units().len() + 1];
        for value in values {
            self.sums.visit(&self.scope.times.selected, |at, is_kept| {
                sums[cells[at] as usize] += select_unpredictable(is_kept, value(at), 0.0);
            });
        }
        sums.pop();
        sums
    }

    pub(super) fn largest_quakes(&self) -> Option<Vec<Quake>> {
        let columns = self.scope.engine.quake_columns();
        let mut magnitudes = vec![f32::NEG_INFINITY; self.units().len() + 1];
        let mut largest = vec![None; magnitudes.len()];
        self.sums.visit(&self.scope.times.selected, |at, is_kept| {
            let cell = columns.cells[at] as usize;
            if is_kept & (columns.magnitudes[at] > magnitudes[cell]) {
                (magnitudes[cell], largest[cell]) = (columns.magnitudes[at], Some(at));
            }
        });
        let quakes = largest.into_iter().flatten().map(|at| self.sums.quakes()[at]);
        Some(quakes.filter(|quake| quake.cell != Quake::NOWHERE).collect())
    }
}

/// The terms of one sequence depend on each other.
fn times_in_a_sequence(study: &Study, times: &[usize]) -> usize {
    let starts = &study.windows.starts;
    let end = starts[times[0]] + Span::from_days(Sequence::DAYS);
    times.partition_point(|&time| starts[time] < end)
}

struct TermInfluences {
    sums: Arc<TermSums>,
    /// Positions among the study's.
    models: Vec<usize>,
    compared: Vec<Term>,
    kept: Vec<u32>,
    times: f64,
}

impl Influences for TermInfluences {
    fn len(&self) -> usize {
        self.kept.len()
    }

    fn occurrence(&self, at: usize) -> Occurrence {
        let quake = &self.sums.quakes()[self.kept[at] as usize];
        let magnitude = Some(quake.magnitude).filter(|magnitude| !magnitude.is_nan());
        Occurrence { time: quake.time, epicentre: quake.epicentre(), magnitude, unit: quake.cell as usize, count: 1.0 }
    }

    fn forecast(&self, model: usize, at: usize) -> f64 {
        self.compared.iter().map(|&term| self.sums.terms(self.models[model], term)[self.kept[at] as usize]).sum()
    }

    fn parts(&self, model: usize) -> Vec<f64> {
        let mut parts = Vec::new();
        for terms in self.compared.iter().map(|&term| self.sums.terms(self.models[model], term)) {
            let own = self.kept.iter().map(|&at| -terms[at as usize] / self.times);
            if parts.is_empty() {
                parts.extend(own);
            } else {
                parts.iter_mut().zip(own).for_each(|(part, own)| *part += own);
            }
        }
        parts
    }

    fn quiet_part(&self, _: usize) -> Option<f64> {
        None
    }
}
