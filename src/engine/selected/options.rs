//! The options that select, each with its help and its spelling.

use chrono::Weekday;
use clap::ValueEnum;
use itertools::Itertools;

use super::derivation::Derivation;
use super::filters::parse_positive;
use super::selection::{Mix, Selection};
use crate::stats::Score;
use crate::stats::csep::CsepTest;
use crate::study::dates::Period;
use crate::study::{Span, Time};
use crate::support::names;
use crate::support::settings::{NewSetting, Setting, Settings, Spelling, ValueKind};

impl Settings for Selection {
    const OCCASION: &str = "when asking for a table or a picture";

    fn settings() -> Vec<Setting<Self>> {
        let option = NewSetting::<Self>::new;
        let switch = NewSetting::<Self>::switch;
        vec![
            option("models", "A,B", "Models to compare [default: all]")
                .with_default(|it| &mut it.models, Spelling { read: parse_models, write: |list| names::join(list) }),
            option(
                "reference",
                "MODEL",
                "The model that the others are measured against [default: the first selected]",
            )
            .optional(|it| &mut it.reference, Spelling::plain()),
            option("from", "DATE", "First issue time")
                .of_kind(ValueKind::Date)
                .optional(|it| &mut it.from, Spelling { read: parse_start, write: |time| time.brief() }),
            option("to", "DATE", "Last issue time; a date, month or year means all of it")
                .of_kind(ValueKind::Date)
                .optional(|it| &mut it.to, Spelling { read: parse_end, write: brief_end }),
            option("weekday", "DAY", "Only issue times on this weekday: mon to sun")
                .optional(|it| &mut it.weekday, Spelling { read: parse_weekday, write: brief_weekday }),
            option("box", "W,E,S,N", "Only cells whose centre lies in this box")
                .of_kind(ValueKind::Signed)
                .optional(|it| &mut it.bounds, Spelling::plain()),
            option(
                "from-mag",
                "M",
                "Only earthquakes of at least this magnitude, which must be an edge of the models' bins",
            )
            .of_kind(ValueKind::Signed)
            .optional(|it| &mut it.from_magnitude, Spelling::read_by(parse_magnitude)),
            option(
                "aggregate",
                "N",
                "Sum forecasts and outcomes over squares of N x N cells, or over `all` of the region",
            )
            .with_default(|it| &mut it.aggregation, Spelling::plain()),
            option("score", "SCORE", &format!("{} [default: poisson; binary for probabilities]", Score::listed("or")))
                .optional(|it| &mut it.score, Spelling::plain()),
            option("floor", "X", "Raise every forecast to at least this, before and after a model is derived from it")
                .optional(|it| &mut it.floor, Spelling { read: parse_positive, write: |floor| format!("{floor:e}") }),
            option("level", "P", LEVEL).optional(|it| &mut it.level, Spelling::plain()),
            option("tests", "N,S,M", TESTS)
                .with_default(|it| &mut it.tests, Spelling { read: parse_tests, write: |all| all.iter().join(",") }),
            option(
                "variance",
                "V",
                "Variance of the total count, for the NB test [default: estimated from the selection]",
            )
            .optional(|it| &mut it.variance, Spelling::read_by(parse_positive)),
            option("lag", "L", "Lag of the Diebold-Mariano variance [default: how many later windows one overlaps]")
                .optional(|it| &mut it.lag, Spelling::plain()),
            option("thetas", "A,B,C", "Thresholds of the Murphy curves [default: 20 to a decade]")
                .with_default(|it| &mut it.thetas, Spelling { read: parse_thetas, write: |all| brief_thetas(all) }),
            option("resamples", "N", RESAMPLES)
                .optional(|it| &mut it.resamples, Spelling::read_by(|text| parse_count(text, 1_000_000))),
            option("seed", "S", "Seed of everything random [default: 0]")
                .with_default(|it| &mut it.seed, Spelling::plain()),
            option("mix", "MIX", "How the null experiment mixes its two models [default: time]")
                .among::<Mix>()
                .with_default(|it| &mut it.mix, Spelling::of_choice()),
            option(
                "rolling",
                "N",
                "Issue times in the window of the ranking over time [default: a tenth of those selected]",
            )
            .optional(|it| &mut it.rolling, Spelling::read_by(|text| parse_count(text, u32::MAX))),
            switch("disjoint", "Only windows that do not overlap, beginning with the first selected", |it| {
                &mut it.disjoint
            }),
            switch("fair", FAIR, |it| &mut it.fair),
            option("leave-out", "TIME,LON,LAT[,DAYS,KM]", LEAVE_OUT).repeated(|it| &mut it.left_out, Spelling::plain()),
            option("derive", "NAME=RECIPE", &format!("Add a model: {}; may be repeated", Derivation::EXAMPLES))
                .repeated(|it| &mut it.derived, Spelling::plain()),
        ]
    }
}

const LEVEL: &str =
    "Two-sided level of the comparisons' stars, sentences and drawn intervals [default: 0.1; 0.02 with --follow]";
const TESTS: &str = "CSEP tests: `all`, or some of N, NB, S, M, CL, L, BS, BCL, PL, RM and MLL \
    [default: N, S, CL and L; M with magnitudes; PL for synthetic catalogs]";
const RESAMPLES: &str =
    "Random replicates [default: 100 for bands, 400 for nullcheck, 1000 for the confidence set and CSEP tests]";
const FAIR: &str = "Correct the quadratic, Brier and ranked probability scores of synthetic catalogs for their number";
const LEAVE_OUT: &str = "Leave out an earthquake's sequence, by default 30 days and 50 km; may be repeated";

fn brief_weekday(day: &Weekday) -> String {
    day.to_string().to_lowercase()
}

fn brief_thetas(thetas: &[f64]) -> String {
    thetas.iter().map(|theta| format!("{theta:e}")).join(",")
}

/// The date alone for the last instant of a day, else the full time.
fn brief_end(&last: &Time) -> String {
    let day = last + Span(1 - Span::DAY.0);
    if day.is_midnight() { day.brief() } else { last.to_string() }
}

pub fn parse_start(text: &str) -> Result<Time, String> {
    Ok(Period::parse(text)?.first)
}

pub fn parse_end(text: &str) -> Result<Time, String> {
    Ok(Period::parse(text)?.last)
}

fn parse_models(list: &str) -> Result<Vec<String>, String> {
    Ok(if list.is_empty() { Vec::new() } else { names::split(list) })
}

fn parse_weekday(text: &str) -> Result<Weekday, String> {
    text.parse().map_err(|_| "the weekdays are mon, tue, wed, thu, fri, sat and sun".into())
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

fn parse_count(text: &str, most: u32) -> Result<u32, String> {
    let count = text.parse().ok().filter(|count| (1..=most).contains(count));
    count.ok_or_else(|| format!("write a whole number from 1 to {most}"))
}
