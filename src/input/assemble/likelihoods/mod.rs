//! Joins files of log-likelihoods into a study: one list of earthquakes, and each model's terms for them.

mod map_cells;
mod matching;

use std::mem;
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use self::matching::KnownQuakes;
use crate::input::contents::{FileContents, ListedQuake, Remark, Remarks, ScoredQuakes};
use crate::input::options::Reading;
use crate::input::text::file_name;
use crate::study::{
    Case, Forecast, Likelihoods, Model, Outcomes, Provenance, Quake, Quantity, Span, Study, Term, Time, Windows,
};
use crate::support::settings::Settings;
use crate::support::text::counted;
use crate::support::{Error, Result};

const MOST_WINDOWS: i64 = 1_000_000;
/// Real models differ by up to about 5, and square degrees and km² by about 9.2.
const SUSPECT_OFFSET: f64 = 7.0;
/// So many earthquakes tell how far two models' terms lie apart.
const SAMPLE: usize = 2000;

/// It has no name and no provenance yet.
pub fn study(files: &mut [FileContents], reading: &Reading, remarks: &mut Remarks) -> Result<Study> {
    if let Some(other) = files.iter().find(|file| file.scored_quakes.is_empty()) {
        return Err(Error::new("this file has forecasts, and another has log-likelihoods for each earthquake")
            .in_file(&other.path)
            .remedy("compare models of one kind; --likelihood-columns names the columns of log-likelihoods"));
    }
    remarks.extend(idle_options(reading));
    let names = model_names(files)?;
    let mut known = KnownQuakes::default();
    let mut listed = Vec::new();
    for file in files {
        remarks.append(&mut file.remarks);
        for scored in mem::take(&mut file.scored_quakes) {
            listed.push((known.add(&scored.rows).map_err(|error| error.in_file(&file.path))?, scored));
        }
    }
    if known.disagreements > 0 {
        remarks.push(Remark::Warning(format!(
            "The files give {} one time but different places or magnitudes; check that they are for one catalog.",
            counted(known.disagreements, "earthquake")
        )));
    }
    let (mut quakes, positions) = in_order(&known.quakes);
    let windows = windows(&quakes, reading.horizon)?;
    let models = names.into_par_iter().zip(listed).map(|(name, (ids, scored))| {
        let at = ids.iter().map(|&id| positions[id as usize] as usize);
        let forecast = Forecast::Likelihoods(Arc::new(likelihoods(&scored, at, &quakes, &windows)));
        Model { name, forecast, simulations: None, magnitudes: None }
    });
    let models: Vec<Model> = models.collect();
    remarks.extend(other_units(&models));
    Ok(Study {
        name: String::new(),
        quantity: Quantity::Likelihoods,
        grid: map_cells::assign(&mut quakes, reading.cell_size),
        outcomes: counts_by_window(&quakes, &windows),
        windows,
        models,
        quakes: Some(quakes),
        binned_outcomes: None,
        provenance: Provenance::default(),
    })
}

fn idle_options(reading: &Reading) -> Remarks {
    let idle = Reading {
        horizon: None,
        cell_size: None,
        date_order: None,
        time_column: None,
        model_column: None,
        likelihood_columns: Vec::new(),
        ..reading.clone()
    };
    let given = Reading::settings().into_iter().filter(|setting| !setting.values(&idle).is_empty());
    let reason =
        "the files of log-likelihoods list the earthquakes, and --from, --box and --from-mag select among them";
    given.map(|setting| Remark::Warning(format!("--{} changes nothing here: {reason}.", setting.facts.name))).collect()
}

/// Programs give every run's file the same name, so the folder then names the model.
fn model_names(files: &[FileContents]) -> Result<Vec<String>> {
    let all = || files.iter().flat_map(|file| file.models.iter().map(move |model| (file, &model.name)));
    let counts = all().counts_by(|(_, name)| name);
    let names = all().map(|(file, name)| match &file.facts.named_model {
        Some(of_file) if of_file == name && counts[name] > 1 => file_name::of_folder(&file.path),
        _ => name.clone(),
    });
    let names = names.collect_vec();
    match names.iter().duplicates().next() {
        Some(name) => Err(Error::new(format!("two files have log-likelihoods of `{name}`"))
            .remedy("tell the models apart with NAME=PATH")),
        None => Ok(names),
    }
}

/// By time, and then so that the order of the files leaves no trace. Also gives each one's new position.
fn in_order(listed: &[ListedQuake]) -> (Vec<Quake>, Vec<u32>) {
    let mut order: Vec<u32> = (0..listed.len() as u32).collect();
    order.sort_by(|&a, &b| {
        let (a, b) = (&listed[a as usize], &listed[b as usize]);
        let by_place = || a.lon.total_cmp(&b.lon).then(a.lat.total_cmp(&b.lat));
        a.time.cmp(&b.time).then_with(|| by_place().then(a.magnitude.total_cmp(&b.magnitude)))
    });
    let mut positions = vec![0; listed.len()];
    let quakes = order.into_iter().zip(0..).map(|(id, position)| {
        positions[id as usize] = position;
        let ListedQuake { time, lon, lat, magnitude } = listed[id as usize];
        Quake { time, lon, lat, depth: None, magnitude, cell: Quake::NOWHERE }
    });
    (quakes.collect(), positions)
}

/// One after the other, from the day of the first earthquake on.
fn windows(quakes: &[Quake], horizon: Option<Span>) -> Result<Windows> {
    let Span(length) = horizon.unwrap_or(Span::DAY);
    let (Time(first), last) = (quakes[0].time, quakes[quakes.len() - 1].time);
    let start = Time(first.saturating_sub(first.rem_euclid(Span::DAY.0)));
    let count = (last - start).0 / length + 1;
    if count > MOST_WINDOWS {
        return Err(Error::new(format!(
            "the earthquakes from {} to {last} would fill over a million windows",
            start.brief()
        ))
        .remedy("check the times, or give a longer --horizon"));
    }
    let starts = (0..count).map(|window| start + Span(window * length)).collect();
    Ok(Windows { assumed: horizon.is_none(), ..Windows::of_length(starts, Span(length)) })
}

/// They stand under cell 0, since an earthquake need have no place.
fn counts_by_window(quakes: &[Quake], windows: &Windows) -> Outcomes {
    let before = |time: Time| quakes.partition_point(|quake| quake.time < time);
    let counts = windows.starts.iter().zip(&windows.ends).map(|(&start, &end)| (before(end) - before(start)) as f64);
    Outcomes::new(counts.zip(0..).map(|(observed, time)| Case { time, cell: 0, observed }).collect())
}

/// `positions` has that of each row among the `quakes`.
fn likelihoods(
    scored: &ScoredQuakes,
    positions: impl Iterator<Item = usize>,
    quakes: &[Quake],
    windows: &Windows,
) -> Likelihoods {
    let mut terms = scored.has_terms.map(|has_term| has_term.then(|| vec![f64::NAN; quakes.len()]));
    let (mut first, mut last) = (usize::MAX, 0);
    for (row, at) in scored.rows.iter().zip(positions) {
        for (own, value) in terms.iter_mut().zip(row.terms) {
            own.iter_mut().for_each(|own| own[at] = value);
        }
        (first, last) = (first.min(at), last.max(at));
    }
    Likelihoods { terms, windows: windows.touching(quakes[first].time, quakes[last].time), scored: scored.rows.len() }
}

/// Another unit shifts every term by the same amount, and so decides the comparison.
fn other_units(models: &[Model]) -> Option<Remark> {
    for (a, b) in models.iter().tuple_combinations() {
        for (term, unit) in [(Term::Place, "area"), (Term::Time, "time"), (Term::TimeAndPlace, "area or time")] {
            let terms = |model: &'_ Model| model.forecast.likelihoods().and_then(|own| own.term(term)).map(sample);
            let Some((of_a, of_b)) = terms(a).zip(terms(b)) else { continue };
            let gaps = of_a.iter().zip(of_b).map(|(a, b)| a - b).filter(|gap| gap.is_finite());
            let gaps = gaps.sorted_by(f64::total_cmp).collect_vec();
            if let Some(median) = gaps.get(gaps.len() / 2).filter(|median| median.abs() > SUSPECT_OFFSET) {
                return Some(Remark::Warning(format!(
                    "`{}` and `{}` seem to use different units of {unit}: their terms differ by about {:.1} for each \
                     earthquake. Densities per square degree and per square km differ by about 9.2.",
                    a.name,
                    b.name,
                    median.abs()
                )));
            }
        }
    }
    None
}

fn sample(terms: &[f64]) -> Vec<f64> {
    terms.iter().copied().step_by(terms.len().div_ceil(SAMPLE)).collect()
}
