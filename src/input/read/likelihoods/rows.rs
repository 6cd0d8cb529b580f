//! From the rows of a table to the earthquakes that each of its models has scored.

use std::borrow::Cow;
use std::sync::Arc;

use polars::prelude::PlIndexMap;

use super::LikelihoodColumns;
use crate::input::contents::{
    FileContents, ForecastFormat, ListedQuake, ModelIssues, Remark, Remarks, ScoredQuake, ScoredQuakes,
};
use crate::input::read::catalog::listing::{looks_like_placeholder, position};
use crate::input::resources::Store;
use crate::study::{Grid, Time, wrap_longitude};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Some successive rows, in runs of one model and one side of the split.
#[derive(Default)]
pub struct Rows {
    runs: Vec<Run>,
    without_terms: usize,
}

struct Run {
    model: String,
    is_test: bool,
    rows: Vec<ScoredQuake>,
}

impl Rows {
    /// The functions give the row's values by their columns.
    pub fn add<'a>(
        &mut self,
        columns: &LikelihoodColumns,
        time: impl FnOnce() -> Result<Time>,
        number: impl Fn(usize) -> Result<Option<f64>>,
        text: impl Fn(Option<usize>) -> Cow<'a, str>,
    ) -> Result<()> {
        let number_in =
            |column: Option<usize>| Ok::<_, Error>(column.map(&number).transpose()?.flatten().unwrap_or(f64::NAN));
        let mut terms = [f64::NAN; 4];
        for (term, column) in terms.iter_mut().zip(columns.terms) {
            *term = number_in(column)?;
            if *term >= 1e15 {
                let error = Error::new(format!("{term:e} is no log-likelihood")).remedy("leave the field empty");
                return Err(error.at(format_args!("column `{}`", columns.header[column.unwrap_or(0)])));
            }
        }
        if terms.iter().all(|term| term.is_nan()) {
            self.without_terms += 1;
            return Ok(());
        }
        let place = columns.position.map(|[lon, lat]| position(number(lon)?, number(lat)?)).transpose()?.flatten();
        let magnitude = number_in(columns.magnitude)?;
        let quake = ListedQuake {
            time: time()?,
            lon: place.map_or(f64::NAN, |place| wrap_longitude(place.lon)),
            lat: place.map_or(f64::NAN, |place| place.lat),
            magnitude: if magnitude.abs() > 8.9 && looks_like_placeholder(magnitude) { f64::NAN } else { magnitude },
        };
        let row = ScoredQuake { quake, terms };
        let model = text(columns.model);
        if model.is_empty() && columns.model.is_some() {
            return Err(Error::new("the model's name is missing"));
        }
        let is_test = text(columns.split).eq_ignore_ascii_case("test");
        match self
            .runs
            .last_mut()
            .filter(|run| run.is_test == is_test && (columns.model.is_none() || run.model == model))
        {
            Some(run) => run.rows.push(row),
            None => self.runs.push(Run { model: model.into_owned(), is_test, rows: vec![row] }),
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct RowsByModel {
    models: PlIndexMap<String, ModelRows>,
    without_terms: usize,
}

#[derive(Default)]
struct ModelRows {
    of_the_test: Vec<ScoredQuake>,
    others: Vec<ScoredQuake>,
}

impl RowsByModel {
    pub fn take(&mut self, rows: Rows, store: &Store) -> Result<()> {
        self.without_terms += rows.without_terms;
        for Run { model, is_test, mut rows } in rows.runs {
            store.take(size_of_val(rows.as_slice()))?;
            let own = self.models.entry(model).or_default();
            (if is_test { &mut own.of_the_test } else { &mut own.others }).append(&mut rows);
        }
        Ok(())
    }

    pub fn finish(self, columns: &LikelihoodColumns) -> Result<FileContents> {
        let format = ForecastFormat::Likelihoods;
        let mut contents =
            FileContents::new(format, Arc::new(Grid::Single), Vec::new(), Vec::new(), &columns.file_parts());
        let mut unscored = self.without_terms;
        let mut untested = 0;
        for (name, ModelRows { of_the_test, others }) in self.models {
            untested += if of_the_test.is_empty() { 0 } else { others.len() };
            let rows = if of_the_test.is_empty() { others } else { of_the_test };
            let listed = rows.len();
            let scored = scored(rows, &mut contents.remarks);
            if scored.rows.is_empty() {
                return Err(no_terms());
            }
            unscored += listed - scored.rows.len();
            contents.scored_quakes.push(scored);
            contents.models.push(ModelIssues { name, issues: Vec::new() });
        }
        if contents.models.is_empty() {
            return Err(no_terms());
        }
        for (count, reason) in [(unscored, "without a log-likelihood"), (untested, "not marked `test`")] {
            contents
                .remarks
                .extend((count > 0).then(|| Remark::Note(format!("Left out {} {reason}.", counted(count, "row")))));
        }
        Ok(contents)
    }
}

fn no_terms() -> Error {
    Error::new("no row has a finite log-likelihood").remedy("name the right columns with --likelihood-columns")
}

/// Rows before the test period hold `-inf`. Later on, that is an earthquake to which the model gave no chance.
fn scored(mut rows: Vec<ScoredQuake>, remarks: &mut Remarks) -> ScoredQuakes {
    if !rows.is_sorted_by_key(|row| row.quake.time) {
        rows.sort_by_key(|row| row.quake.time);
    }
    let has_terms = [0, 1, 2, 3].map(|term| rows.iter().any(|row| !row.terms[term].is_nan()));
    let all_terms =
        |row: &ScoredQuake, holds: fn(f64) -> bool| (0..4).all(|term| !has_terms[term] || holds(row.terms[term]));
    let start = rows.iter().find(|row| all_terms(row, f64::is_finite)).map_or(Time(i64::MAX), |row| row.quake.time);
    rows.retain(|row| all_terms(row, if row.quake.time > start { |term| !term.is_nan() } else { f64::is_finite }));
    let mut scored = ScoredQuakes { rows, has_terms };
    remarks.extend(complete_terms(&mut scored));
    scored
}

/// Makes the total that of time and place alone, and gives it or one of those two if the others tell it.
fn complete_terms(ScoredQuakes { rows, has_terms }: &mut ScoredQuakes) -> Option<Remark> {
    let [has_total, has_time, has_place, has_magnitude] = *has_terms;
    let adds_up = |with_magnitude: bool| {
        rows.iter().all(|row| {
            let [total, time, place, magnitude] = row.terms;
            let rest = total - time - place - if with_magnitude { magnitude } else { 0.0 };
            !rest.is_finite() || rest.abs() <= 0.02 + 1e-3 * total.abs()
        })
    };
    let has_all_three = has_total && has_time && has_place;
    let holds_magnitude = has_total && has_magnitude && !(has_all_three && adds_up(false));
    let warning = "In a file of log-likelihoods, the terms do not add up to the total. The total is what is scored.";
    let remark = (has_all_three && !adds_up(holds_magnitude)).then(|| Remark::Warning(warning.into()));
    // Where the total is infinite, the term that is not given is taken to be the cause.
    let less = |whole: f64, part: f64| if whole.is_finite() { whole - part } else { whole };
    for ScoredQuake { terms: [total, time, place, magnitude], .. } in rows.iter_mut() {
        if holds_magnitude {
            *total = less(*total, *magnitude);
        }
        match (has_total, has_time, has_place) {
            (false, true, true) => *total = *time + *place,
            (true, false, true) => *time = less(*total, *place),
            (true, true, false) => *place = less(*total, *time),
            _ => {}
        }
    }
    if has_terms[..3].iter().filter(|&&has| has).count() == 2 {
        has_terms[..3].fill(true);
    }
    remark
}
