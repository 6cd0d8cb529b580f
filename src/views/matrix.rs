//! The layout that all pairwise tests share, as in the paper's Table 2.

use super::page::{Ink, InkedText, Phrase, TextTable, Track, Viewpoint, number, phrase};
use super::standings::{LEVEL, Standings};
use crate::stats::Undefined;

/// A test of a worse model `j` against a better model `k`.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    /// Positive when `k` is better.
    pub statistic: f64,
    /// As it is shown.
    pub p: f64,
    /// The one-sided p value in the direction of the statistic, which decides on significance.
    pub evidence: f64,
    /// Follows the statistic, to point to a footnote.
    pub flag: &'static str,
}

impl Entry {
    pub fn one_sided(statistic: f64, p: f64) -> Self {
        Self { statistic, p, evidence: p.min(1.0 - p), flag: "" }
    }

    pub fn two_sided(statistic: f64, p: f64) -> Self {
        Self { statistic, p, evidence: p / 2.0, flag: "" }
    }

    fn stars(self) -> &'static str {
        match self.evidence {
            ..0.01 => "**",
            ..LEVEL => "* ",
            _ => "  ",
        }
    }
}

/// Rows and columns follow the ranking.
pub struct Matrix<'a> {
    standings: &'a Standings,
    pub rows: Track,
    pub columns: Track,
    has_cursor: bool,
}

impl<'a> Matrix<'a> {
    pub fn new(standings: &'a Standings, viewpoint: &Viewpoint) -> Self {
        let size = standings.models.len();
        Self {
            standings,
            rows: Track::new(viewpoint.row, 0, size),
            columns: Track::new(viewpoint.column, 1, size),
            has_cursor: !viewpoint.compact,
        }
    }

    /// The `(worse, better)` models under the cursor, unless it is on the diagonal.
    pub fn pair(&self) -> Option<(usize, usize)> {
        (self.rows.at != self.columns.at).then(|| self.pair_at(self.rows.at, self.columns.at))
    }

    fn pair_at(&self, row: usize, column: usize) -> (usize, usize) {
        (self.standings.ranking[row.max(column)], self.standings.ranking[row.min(column)])
    }

    /// `diagonal` by model, statistics above it and p values below.
    pub fn sheet(
        &self,
        corner: &str,
        diagonal: &[f64],
        entry: impl Fn(usize, usize) -> Result<Entry, Undefined>,
    ) -> TextTable {
        let (standings, diagonal) = (self.standings, number::column(diagonal));
        let label = |rank: usize| InkedText::label(&standings.models[standings.ranking[rank]]);
        let cell = |row: usize, column: usize| {
            let (j, k) = self.pair_at(row, column);
            match entry(j, k) {
                _ if j == k => InkedText::new(format!("[{}] ", diagonal[j]), standings.ink(j)),
                Ok(entry) => {
                    let text = if row < column {
                        format!("{}{:.2}", entry.flag, entry.statistic)
                    } else {
                        number::probability(entry.p)
                    };
                    let significant = entry.evidence < LEVEL;
                    InkedText::new(text + entry.stars(), if significant { Ink::Accent } else { Ink::Plain })
                        .strong(significant)
                }
                Err(_) => InkedText::new(format!("{}  ", number::UNDEFINED), Ink::Faint),
            }
        };
        let rows = standings
            .each()
            .map(|row| [label(row)].into_iter().chain(standings.each().map(|column| cell(row, column))).collect());
        let sheet = TextTable::new([corner.into()].into_iter().chain(standings.each().map(label)), rows.collect());
        if self.has_cursor {
            TextTable { row: Some(self.rows.at), column: Some(self.columns.at + 1), ..sheet }
        } else {
            sheet
        }
    }

    /// The pair under the cursor in words. `figures` gives what goes in brackets.
    pub fn explain(
        &self,
        test: &str,
        entry: impl Fn(usize, usize) -> Result<Entry, Undefined>,
        figures: impl Fn(Entry) -> String,
    ) -> Phrase {
        let Some((j, k)) = self.pair() else {
            return phrase!["Move the cursor off the diagonal to compare two models."];
        };
        let models = &self.standings.models;
        match entry(j, k) {
            Ok(entry) => {
                let (winner, loser) = if entry.statistic >= 0.0 { (k, j) } else { (j, k) };
                let (link, end) = if entry.evidence < LEVEL {
                    (" is significantly better than ", "")
                } else {
                    (" is ahead of ", ", but that may be chance")
                };
                phrase![
                    format!("{test}: "),
                    &models[winner],
                    link,
                    &models[loser],
                    format!("{end} ({}).", figures(entry))
                ]
            }
            Err(why) => {
                phrase![format!("{test}: undefined for "), &models[k], " and ", &models[j], format!(", as {why}.")]
            }
        }
    }
}
