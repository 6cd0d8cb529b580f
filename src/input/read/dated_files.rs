//! Skipping the files whose names show that they are not wanted.
//!
//! A series is the files of one model that have one ending and are named after their windows. Its first file is always
//! read, and tells what the others are like.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs;

use rayon::prelude::*;

use super::context::ReadContext;
use super::file_template::FileTemplate;
use crate::input::contents::{FileContents, ForecastWindow};
use crate::input::find::PlannedInput;
use crate::study::Time;
use crate::support::Result;

/// An input with what is known of it by its name, or by its experiment.
pub struct NamedInput<'a> {
    pub input: &'a PlannedInput,
    /// The model's name, unless the file has its own.
    pub model: String,
    pub window: Option<ForecastWindow>,
    pub numbered: Option<NumberedFile>,
}

/// What a file is if it holds synthetic catalogs, by the number in its name.
pub struct NumberedFile {
    pub model: String,
    pub start: Time,
}

#[derive(PartialEq, Eq, Hash)]
struct SeriesKey<'a> {
    model: &'a str,
    ending: Option<&'a OsStr>,
}

/// For each input, its contents if they are settled here: those of a series' first file, or a stand-in.
pub fn settle(
    inputs: &[NamedInput],
    context: &ReadContext,
    read: impl Fn(&NamedInput) -> Result<Vec<FileContents>> + Sync,
) -> Result<Vec<Option<Vec<FileContents>>>> {
    let mut all_series = series_in(inputs);
    all_series.retain(|series| series[1..].iter().any(|&position| !inputs[position].is_wanted(context)));
    let firsts: Vec<_> = all_series.par_iter().map(|series| read(&inputs[series[0]])).collect();

    let mut settled: Vec<Option<Vec<FileContents>>> = inputs.iter().map(|_| None).collect();
    for (series, first) in all_series.iter().zip(firsts) {
        let first = first?;
        if let [only] = &first[..]
            && only.format.is_told_by_its_name()
            && let Some(template) = FileTemplate::of(only, context)
        {
            for &position in series[1..].iter().filter(|&&position| !inputs[position].is_wanted(context)) {
                settled[position] = inputs[position].stand_in(&template, context).map(|contents| vec![contents]);
            }
        }
        settled[series[0]] = Some(first);
    }
    Ok(settled)
}

/// The positions of each series' files.
fn series_in(inputs: &[NamedInput]) -> Vec<Vec<usize>> {
    let mut by_key: HashMap<SeriesKey, Vec<usize>> = HashMap::new();
    for (position, named) in inputs.iter().enumerate().filter(|(_, named)| named.window.is_some()) {
        let key = SeriesKey { model: named.label(), ending: named.input.path.extension() };
        by_key.entry(key).or_default().push(position);
    }
    let mut all_series: Vec<Vec<usize>> = by_key.into_values().collect();
    all_series.sort();
    all_series
}

impl NamedInput<'_> {
    fn label(&self) -> &str {
        self.input.name.as_deref().unwrap_or(&self.model)
    }

    fn is_wanted(&self, context: &ReadContext) -> bool {
        let wanted = context.wanted;
        wanted.has_model(self.label()) && self.window.is_none_or(|window| wanted.has_time(window.start))
    }

    /// There is none if the window is faulty, so that the file is read and refused.
    fn stand_in(&self, template: &FileTemplate, context: &ReadContext) -> Option<FileContents> {
        let ForecastWindow { start, end } = self.window?;
        let mut end = end.or(context.window_from(start).end);
        if end.is_some_and(|end| end <= start) {
            return None;
        }
        if template.is_of_synthetic_catalogs() {
            end = Some(context.reading.horizon.map(|horizon| start + horizon).or(end)?);
        }
        context.progress.advance(fs::metadata(&self.input.path).ok()?.len());
        let mut contents = template.stand_in(ForecastWindow { start, end });
        contents.path.clone_from(&self.input.path);
        Some(contents)
    }
}
