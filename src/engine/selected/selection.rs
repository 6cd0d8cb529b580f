//! Everything that decides a result. Its options and their inverse stand together, so that they cannot drift.

use std::fmt::Display;

use chrono::Weekday;
use clap::{Args, ValueEnum, value_parser};
use itertools::Itertools;

use super::derivation::{Derivation, Recipe};
use super::filters::{Aggregation, Bounds, CaseFilter, Sequence, parse_positive};
use crate::stats::Score;
use crate::stats::csep::CsepTest;
use crate::stats::verdict::Level;
use crate::study::dates::Period;
use crate::study::{Span, Time};
use crate::support::names;
use crate::support::text::counted;

/// Clap reads a `Vec` as a repeated option. Under this alias it reads one value, which our parser splits.
type List<T> = Vec<T>;

#[derive(Debug, Clone, Default, PartialEq, Args)]
#[command(next_help_heading = "Selecting", about = None, long_about = None)]
pub struct Selection {
    /// Models to compare [default: all]
    #[arg(long, value_name = "A,B", value_parser = parse_models, default_value = "", hide_default_value = true)]
    pub models: List<String>,

    /// The model that the others are measured against [default: the first selected]
    #[arg(long, value_name = "MODEL")]
    pub reference: Option<String>,

    /// First issue time
    #[arg(long, value_name = "DATE", value_parser = parse_start)]
    pub from: Option<Time>,

    /// Last issue time; a date, month or year means all of it
    #[arg(long, value_name = "DATE", value_parser = parse_end)]
    pub to: Option<Time>,

    /// Only issue times on this weekday: mon to sun
    #[arg(long, value_name = "DAY", value_parser = parse_weekday)]
    pub weekday: Option<Weekday>,

    /// Only windows that do not overlap, beginning with the first selected
    #[arg(long)]
    pub disjoint: bool,

    /// Only cells whose centre lies in this box
    #[arg(long = "box", value_name = "W,E,S,N", allow_hyphen_values = true)]
    pub bounds: Option<Bounds>,

    /// Only earthquakes of at least this magnitude, which must be an edge of the models' bins
    #[arg(long = "from-mag", value_name = "M", allow_negative_numbers = true, value_parser = parse_magnitude)]
    pub from_magnitude: Option<f64>,

    /// Sum forecasts and outcomes over squares of N x N cells, or over `all` of the region
    #[arg(long = "aggregate", value_name = "N", default_value_t, hide_default_value = true)]
    pub aggregation: Aggregation,

    /// Leave out an earthquake's sequence, by default 30 days and 50 km; may be repeated
    #[arg(long = "leave-out", value_name = "TIME,LON,LAT[,DAYS,KM]")]
    pub left_out: Vec<Sequence>,

    #[arg(long, default_value_t, help = Score::listed("or"))]
    pub score: Score,

    #[arg(long = "derive", value_name = "NAME=RECIPE", help = format!("Add a model: {}; may be repeated", Derivation::EXAMPLES))]
    pub derived: Vec<Derivation>,

    /// Raise every forecast to at least this, before and after a model is derived from it
    #[arg(long, value_name = "X", value_parser = parse_positive)]
    pub floor: Option<f64>,

    /// Correct the quadratic, Brier and ranked probability scores of synthetic catalogs for their number
    #[arg(long)]
    pub fair: bool,

    /// Two-sided level of the comparisons' stars, sentences and drawn intervals [default: 0.1; 0.02 with --follow]
    #[arg(long, value_name = "P")]
    pub level: Option<Level>,

    /// CSEP tests: `all`, or some of N, NB, S, M, CL, L, BS, BCL, PL, RM and MLL
    /// [default: N, S, CL and L; M with magnitudes; PL for synthetic catalogs]
    #[arg(long, value_name = "N,S,M", value_parser = parse_tests, default_value = "", hide_default_value = true)]
    pub tests: List<CsepTest>,

    /// Variance of the total count, for the NB test [default: estimated from the selection]
    #[arg(long, value_name = "V", value_parser = parse_positive)]
    pub variance: Option<f64>,

    /// Lag of the Diebold-Mariano variance [default: how many later windows one overlaps]
    #[arg(long, value_name = "L")]
    pub lag: Option<usize>,

    /// Thresholds of the Murphy curves [default: 20 to a decade]
    #[arg(long, value_name = "A,B,C", value_parser = parse_thetas, default_value = "", hide_default_value = true)]
    pub thetas: List<f64>,

    /// Random replicates [default: 100 for bands, 400 for nullcheck, 1000 for the confidence set and CSEP tests]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub resamples: Option<u32>,

    /// Seed of everything random
    #[arg(long, value_name = "S", default_value_t)]
    pub seed: u64,

    /// How the null experiment mixes its two models
    #[arg(long, value_enum, default_value_t)]
    pub mix: Mix,

    /// Issue times in the window of the ranking over time [default: a tenth of those selected]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    pub rolling: Option<u32>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Mix {
    #[default]
    Time,
    Cell,
}

impl Selection {
    /// The same selection with no time window.
    pub fn over_all_times(&self) -> Self {
        Self { from: None, to: None, ..self.clone() }
    }

    pub fn with_nothing_left_out(&self) -> Self {
        Self { left_out: Vec::new(), ..self.clone() }
    }

    /// Drops the time window, and all that [`Self::filters`] names.
    pub fn clear_filters(&mut self) {
        self.from = None;
        self.to = None;
        self.weekday = None;
        self.disjoint = false;
        self.bounds = None;
        self.from_magnitude = None;
        self.aggregation = Aggregation::None;
        self.left_out.clear();
        self.floor = None;
    }

    /// The first issue time whose forecasts matter, if earlier ones do not. An ensemble learns from all of the past.
    pub fn first_time_needed(&self) -> Option<Time> {
        let learns = self.derived.iter().any(|derived| matches!(derived.recipe, Recipe::Ensemble(_)));
        self.from.filter(|_| !learns)
    }

    /// The names of the models whose forecasts matter, or none if those of all do.
    pub fn models_needed(&self) -> Vec<String> {
        if self.models.is_empty() {
            return Vec::new();
        }
        let parents = self.derived.iter().flat_map(|derived| &derived.parents);
        self.models.iter().chain(parents).cloned().collect()
    }

    pub fn level(&self) -> Level {
        self.level.unwrap_or_default()
    }

    pub fn resamples_or(&self, default: usize) -> usize {
        self.resamples.map_or(default, |resamples| resamples as usize)
    }

    pub(in crate::engine) fn cases(&self) -> CaseFilter {
        CaseFilter {
            bounds: self.bounds,
            aggregation: self.aggregation,
            left_out: self.left_out.clone(),
            from_magnitude: self.from_magnitude,
        }
    }

    /// In words, the filters other than models and window.
    pub fn filters(&self) -> impl Iterator<Item = String> {
        let filters = [
            self.weekday.map(|day| format!("issued on {day}")),
            self.disjoint.then(|| "no overlapping windows".into()),
            self.bounds.map(|bounds| format!("box {bounds}")),
            self.from_magnitude.map(|magnitude| format!("M{magnitude}+")),
            match self.aggregation {
                Aggregation::None => None,
                Aggregation::Squares(side) => Some(format!("summed over {side} x {side} cells")),
                Aggregation::All => Some("summed over the region".into()),
            },
            (!self.left_out.is_empty()).then(|| format!("{} left out", counted(self.left_out.len(), "sequence"))),
            self.floor.map(|floor| format!("floor {floor:e}")),
        ];
        filters.into_iter().flatten()
    }

    /// The options that give this selection, unquoted.
    pub fn arguments(&self) -> Vec<String> {
        // Spelled out, so that a new field cannot be forgotten here.
        let Self {
            models,
            reference,
            from,
            to,
            weekday,
            disjoint,
            bounds,
            from_magnitude,
            aggregation,
            left_out,
            score,
            derived,
            floor,
            fair,
            level,
            tests,
            variance,
            lag,
            thetas,
            resamples,
            seed,
            mix,
            rolling,
        } = self;
        let options = [
            option("models", changed(&names::join(models))),
            option("reference", reference.as_ref()),
            option("from", from.map(Time::brief)),
            option("to", to.map(brief_end)),
            option("weekday", weekday.map(|day| day.to_string().to_lowercase())),
            option("box", *bounds),
            option("from-mag", *from_magnitude),
            option("aggregate", changed(aggregation)),
            option("score", changed(score)),
            option("floor", floor.map(|floor| format!("{floor:e}"))),
            option("level", *level),
            option("tests", changed(&tests.iter().join(","))),
            option("variance", *variance),
            option("lag", *lag),
            option("thetas", changed(&thetas.iter().map(|theta| format!("{theta:e}")).join(","))),
            option("resamples", *resamples),
            option("seed", changed(seed)),
            option("mix", (*mix == Mix::Cell).then_some("cell")),
            option("rolling", *rolling),
            disjoint.then(|| "--disjoint".into()),
            fair.then(|| "--fair".into()),
        ];
        let mut arguments: Vec<String> = options.into_iter().flatten().collect();
        arguments.extend(left_out.iter().map(|sequence| format!("--leave-out={sequence}")));
        arguments.extend(derived.iter().map(|derivation| format!("--derive={derivation}")));
        arguments
    }
}

fn option(name: &str, value: Option<impl Display>) -> Option<String> {
    Some(format!("--{name}={}", value?))
}

/// The value, unless it is the default.
fn changed<T: Default + PartialEq>(value: &T) -> Option<&T> {
    (*value != T::default()).then_some(value)
}

/// The date alone for the last instant of a day, else the full time.
fn brief_end(last: Time) -> String {
    let day = last + Span(1 - Span::DAY.0);
    if day.is_midnight() { day.brief() } else { last.to_string() }
}

fn parse_start(text: &str) -> Result<Time, String> {
    Ok(Period::parse(text)?.first)
}

fn parse_end(text: &str) -> Result<Time, String> {
    Ok(Period::parse(text)?.last)
}

fn parse_models(list: &str) -> Result<Vec<String>, String> {
    Ok(if list.is_empty() { Vec::new() } else { names::split(list) })
}

fn parse_weekday(text: &str) -> Result<Weekday, &'static str> {
    text.parse().map_err(|_| "the weekdays are mon, tue, wed, thu, fri, sat and sun")
}

fn parse_thetas(list: &str) -> Result<Vec<f64>, String> {
    let thetas: Vec<f64> = list.split_terminator(',').map(parse_positive).try_collect()?;
    if thetas.iter().any(|theta| !(1e-300..=1e300).contains(theta)) {
        return Err("a threshold must lie between 1e-300 and 1e300".into());
    }
    Ok(thetas.into_iter().sorted_by(f64::total_cmp).dedup().collect())
}

fn parse_magnitude(text: &str) -> Result<f64, String> {
    let number = text.trim().replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("`{text}` is no magnitude; write it like 4.95"))
}

fn parse_tests(list: &str) -> Result<Vec<CsepTest>, String> {
    let all = CsepTest::value_variants();
    if list.trim().eq_ignore_ascii_case("all") {
        return Ok(all.to_vec());
    }
    let mut tests = Vec::new();
    for name in list.split_terminator(',') {
        let test = CsepTest::from_str(name.trim(), true);
        tests.push(test.map_err(|_| format!("`{name}` is no test; write `all`, or some of {}", all.iter().join(",")))?);
    }
    Ok(tests.into_iter().unique().collect())
}
