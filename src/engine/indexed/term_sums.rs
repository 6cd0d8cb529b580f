//! The earthquakes that a selection keeps of a study of log-likelihoods, and each model's terms summed by window.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::index::Engine;
use super::memo::Memo;
use crate::engine::selected::CaseFilter;
use crate::kernels::vector::{keep_turns_apart, vectorised};
use crate::study::{Likelihoods, Quake, Study, Term, reaches};
use crate::support::{Error, Result};

#[derive(Clone, PartialEq)]
pub(super) struct TermSumsKey {
    filter: CaseFilter,
    /// The selected models that lack some earthquakes. Toggling any other changes nothing.
    incomplete: Vec<usize>,
}

/// It serves any selection of times.
pub struct TermSums {
    study: Arc<Study>,
    /// For each of the study's earthquakes.
    fates: Vec<QuakeFate>,
    /// Where each window's earthquakes begin, and where the last one's end.
    firsts: Vec<usize>,
    /// For each window, how many earthquakes have each fate.
    counts: Vec<[u32; 4]>,
    sums: Memo<(usize, Term), Vec<TermSum>>,
}

/// The first reason to leave an earthquake out, in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuakeFate {
    Filtered,
    /// A selected model has no term for it.
    Unshared,
    InASequence,
    Kept,
}

#[derive(Clone, Copy, Default)]
pub struct TermSum {
    pub sum: f64,
    /// Of the absolute values, by which rounding goes.
    pub size: f64,
}

impl Engine {
    pub(in crate::engine) fn term_sums(&self, filter: CaseFilter, models: &[usize]) -> Result<Arc<TermSums>> {
        let study = self.study();
        let quakes = quakes_of(study);
        if filter.bounds.is_some() && study.grid.cells().is_none() {
            return Err(Error::usage("--box needs positions, and no file says where the earthquakes were"));
        }
        if filter.from_magnitude.is_some() && quakes.iter().all(|quake| quake.magnitude.is_nan()) {
            return Err(Error::usage("--from-mag needs magnitudes, and no file gives any"));
        }
        let lacks_some = |model: &usize| likelihoods(study, *model).is_some_and(|own| own.scored < quakes.len());
        let key = TermSumsKey { filter, incomplete: models.iter().copied().filter(lacks_some).collect() };
        Ok(self.of_terms.get_or_insert(&key, || TermSums::new(study.clone(), &key)))
    }
}

impl TermSums {
    fn new(study: Arc<Study>, key: &TermSumsKey) -> Self {
        let quakes = quakes_of(&study);
        let incomplete: Vec<&[f64]> =
            key.incomplete.iter().filter_map(|&model| Some(likelihoods(&study, model)?.any_term())).collect();
        let fates: Vec<QuakeFate> = (quakes.par_iter().enumerate())
            .map(|(at, quake)| fate(quake, &key.filter, incomplete.iter().all(|terms| !terms[at].is_nan())))
            .collect();
        let mut firsts = vec![0; study.windows.len() + 1];
        for case in study.outcomes.cases() {
            firsts[case.time as usize + 1] += case.observed as usize;
        }
        for time in 1..firsts.len() {
            firsts[time] += firsts[time - 1];
        }
        let counts = firsts.par_windows(2).map(|ends| {
            let mut counts = [0; 4];
            fates[ends[0]..ends[1]].iter().for_each(|&fate| counts[fate as usize] += 1);
            counts
        });
        Self { counts: counts.collect(), sums: Memo::new(Term::ALL.len() * study.models.len()), fates, firsts, study }
    }

    pub fn quakes(&self) -> &[Quake] {
        quakes_of(&self.study)
    }

    pub fn count(&self, times: &[usize], fate: QuakeFate) -> usize {
        times.iter().map(|&time| self.counts[time][fate as usize] as usize).sum()
    }

    /// The positions of the earthquakes of some windows that have this fate.
    pub fn with_fate(&self, times: &[usize], fate: QuakeFate) -> impl Iterator<Item = usize> {
        times.iter().flat_map(|&time| self.during(time)).filter(move |&at| self.fates[at] == fate)
    }

    /// Goes through all earthquakes of some windows, and says whether each is kept. A box keeps them at random, so a
    /// visitor that needs no branch is quicker than one behind [`Self::with_fate`].
    #[inline]
    pub fn visit(&self, times: &[usize], mut visit: impl FnMut(usize, bool)) {
        for &time in times {
            self.during(time).for_each(|at| visit(at, self.fates[at] == QuakeFate::Kept));
        }
    }

    /// Empty for a term that the model lacks.
    pub fn terms(&self, model: usize, term: Term) -> &[f64] {
        likelihoods(&self.study, model).and_then(|own| own.term(term)).unwrap_or_default()
    }

    /// For every window of the study.
    pub fn by_window(&self, model: usize, term: Term) -> Arc<Vec<TermSum>> {
        self.sums.get_or_insert(&(model, term), || {
            let terms = self.terms(model, term);
            let windows = (0..self.counts.len()).map(|time| self.during(time));
            windows.map(|window| sum_of_kept(&terms[window.clone()], &self.fates[window])).collect()
        })
    }

    fn during(&self, time: usize) -> Range<usize> {
        self.firsts[time]..self.firsts[time + 1]
    }
}

vectorised! {
    fn sum_of_kept(terms: &[f64], fates: &[QuakeFate]) -> TermSum {
        const LANES: usize = 8;
        let (mut sums, mut sizes) = ([0.0; LANES], [0.0; LANES]);
        let mut add = |terms: &[f64], fates: &[QuakeFate]| {
            for (sum, size, &term, &fate) in itertools::izip!(&mut sums, &mut sizes, terms, fates) {
                let kept = std::hint::select_unpredictable(fate == QuakeFate::Kept, term, 0.0);
                *sum += kept;
                *size += kept.abs();
            }
        };
        let ((terms, last_terms), (fates, last_fates)) = (terms.as_chunks::<LANES>(), fates.as_chunks::<LANES>());
        for (terms, fates) in terms.iter().zip(fates) {
            add(terms, fates);
            keep_turns_apart();
        }
        add(last_terms, last_fates);
        TermSum { sum: sums.iter().sum(), size: sizes.iter().sum() }
    }
}

fn fate(quake: &Quake, filter: &CaseFilter, is_shared: bool) -> QuakeFate {
    let is_in_box = filter.bounds.is_none_or(|bounds| quake.epicentre().is_some_and(|place| bounds.holds(place)));
    if !is_in_box || filter.from_magnitude.is_some_and(|least| !reaches(quake.magnitude, least)) {
        QuakeFate::Filtered
    } else if !is_shared {
        QuakeFate::Unshared
    } else if filter.left_out.iter().any(|sequence| sequence.holds(quake)) {
        QuakeFate::InASequence
    } else {
        QuakeFate::Kept
    }
}

fn quakes_of(study: &Study) -> &[Quake] {
    study.quakes.as_deref().unwrap_or_default()
}

fn likelihoods(study: &Study, model: usize) -> Option<&Likelihoods> {
    study.models[model].forecast.likelihoods()
}
