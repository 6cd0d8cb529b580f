//! Which columns of a table hold an earthquake and the terms of its log-likelihood.

use crate::input::contents::FileParts;
use crate::input::options::Reading;
use crate::input::text::TimeColumns;
use crate::input::text::names::{self, Role};
use crate::study::Term;

pub struct LikelihoodColumns {
    pub header: Vec<String>,
    pub when: TimeColumns,
    pub position: Option<[usize; 2]>,
    pub magnitude: Option<usize>,
    /// In the order of `Term::ALL`.
    pub terms: [Option<usize>; 4],
    /// The model names of a long table.
    pub model: Option<usize>,
    /// It tells the rows for training from those for testing.
    pub split: Option<usize>,
}

/// In their plain form.
fn usual_names(term: Term) -> &'static [&'static str] {
    match term {
        Term::TimeAndPlace => &["ll", "loglits", "loglik", "loglikelihood"],
        Term::Time => &["tll", "loglit"],
        Term::Place => &["sll", "loglis"],
        Term::Magnitude => &["mll", "loglim"],
    }
}

impl LikelihoodColumns {
    /// `--likelihood-columns` may be meant for another model's file, so the usual names serve where it does not fit.
    pub fn find(header: &[String], reading: &Reading) -> Option<Self> {
        let named = |name: &str| header.iter().position(|found| found.eq_ignore_ascii_case(name));
        let terms = chosen_terms(reading, named).or_else(|| usual_terms(header, reading))?;
        // A term may well be called `time` or `magnitude`.
        let mut free = header.to_vec();
        terms.iter().flatten().for_each(|&column| free[column].clear());
        let chosen = |name: &Option<String>| name.as_deref().and_then(named);
        Some(Self {
            header: header.to_vec(),
            when: chosen(&reading.time_column).map(TimeColumns::Stamp).or_else(|| TimeColumns::find(&free))?,
            position: names::find_each(&free, [Role::Lon, Role::Lat]),
            magnitude: names::find(&free, Role::Magnitude),
            terms,
            model: chosen(&reading.model_column).or_else(|| names::find(&free, Role::Model)),
            split: named("step").or_else(|| named("split")),
        })
    }

    pub fn uses(&self, column: usize) -> bool {
        let mut single = [self.magnitude, self.model, self.split].into_iter().chain(self.terms).flatten();
        single.any(|used| used == column)
            || self.when.columns().iter().chain(self.position.iter().flatten()).any(|&used| used == column)
    }

    pub fn file_parts(&self) -> FileParts {
        let mut file_parts = FileParts::of_columns(&self.header);
        file_parts.take((0..self.header.len()).filter(|&column| self.uses(column)));
        file_parts
    }
}

fn chosen_terms(reading: &Reading, named: impl Fn(&str) -> Option<usize>) -> Option<[Option<usize>; 4]> {
    let mut terms = [None; 4];
    for choice in &reading.likelihood_columns {
        terms[choice.term as usize] = Some(named(&choice.column)?);
    }
    terms.iter().any(Option::is_some).then_some(terms)
}

/// A table of forecasts may have a model called `LL`, but it has outcomes too, or a catalog.
fn usual_terms(header: &[String], reading: &Reading) -> Option<[Option<usize>; 4]> {
    let column_of =
        |term: Term| header.iter().position(|name| usual_names(term).contains(&names::plain(name).as_str()));
    let terms = Term::ALL.map(column_of);
    let least = if reading.catalog.is_some() { 2 } else { 1 };
    let is_table = names::find(header, Role::Observed).is_some()
        || reading.observed_column.is_some()
        || !reading.forecast_columns.is_empty();
    (terms.iter().flatten().count() >= least && !is_table).then_some(terms)
}
