//! Reading what was typed into a prompt.

use crate::engine::{Derivation, Period, Selection};
use crate::support::settings::Settings;
use crate::support::{Error, Result};
use crate::tui::keys::Question;
use crate::tui::state::{PeriodLimits, State};

impl State {
    pub(super) fn take_answer(&mut self, question: Question, text: &str) -> Result<()> {
        match question {
            Question::Period => {
                let limits = parse_range(text).map_err(Error::usage)?;
                self.try_select(|selection| limits.put_into(selection))
            }
            Question::Score => {
                let score = text.parse().map_err(Error::usage)?;
                self.try_select(|selection| selection.score = Some(score))
            }
            Question::Derive => {
                let derivation: Derivation = text.parse().map_err(Error::usage)?;
                self.try_select(|selection| {
                    if !selection.models.is_empty() {
                        selection.models.push(derivation.name.clone());
                    }
                    selection.derived.push(derivation);
                })
            }
            Question::Options => {
                let typed = parse_options(text)?;
                self.try_select(|selection| *selection = typed)
            }
        }
    }
}

/// Two dates, or one that stands for both ends.
fn parse_range(text: &str) -> Result<PeriodLimits, String> {
    let mut separators = vec!["..", " to ", " - ", ","];
    // A blank may also stand between the date and the time of a single instant.
    // `2015-12-05 2016` could be read either way, and is meant as two dates.
    let is_two_dates = text.split(' ').all(|word| Period::parse(word).is_ok());
    if is_two_dates || Period::parse(text).is_err() {
        separators.push(" ");
    }
    match separators.into_iter().find_map(|separator| text.split_once(separator)) {
        Some((from, to)) => parse_limits(from, to),
        None => parse_limits(text, text),
    }
}

/// An empty text leaves that end open.
fn parse_limits(from: &str, to: &str) -> Result<PeriodLimits, String> {
    let from = if from.trim().is_empty() { None } else { Some(Period::parse(from)?.first) };
    let to = if to.trim().is_empty() { None } else { Some(Period::parse(to)?.last) };
    if let Some(from) = from
        && let Some(to) = to
        && to < from
    {
        return Err("the window ends before it begins".into());
    }
    Ok(PeriodLimits { from, to })
}

fn parse_options(text: &str) -> Result<Selection> {
    let words = shlex::split(text).ok_or_else(|| Error::usage("a quotation mark is not closed"))?;
    Selection::from_arguments(&words)
}
