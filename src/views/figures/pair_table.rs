//! The layout that all pairwise tests share, as in the paper's Table 2.

use crate::engine::ModelPair;
use crate::stats::Undefined;
use crate::views::framework::standings::Standings;
use crate::views::page::{Ink, InkedText, Phrase, TextTable, Track, Viewpoint, number, phrase};
use crate::views::verdicts::pair::{Finding, stars_legend};

/// What the table shows of one pair's test.
#[derive(Debug, Clone, Copy)]
pub struct PairResult {
    /// Positive when the pair's `versus` is better.
    pub statistic: f64,
    /// As it is shown.
    pub p: f64,
    pub finding: Finding,
    /// Stands before the statistic, to point to a footnote.
    pub flag: &'static str,
}

impl PairResult {
    pub fn new(statistic: f64, p: f64, finding: Finding) -> Self {
        Self { statistic, p, finding, flag: "" }
    }
}

/// Rows and columns follow the ranking. Each pair is a worse model versus a better one.
pub struct PairTable<'a> {
    standings: &'a Standings,
    pub rows: Track,
    pub columns: Track,
    is_compact: bool,
}

impl<'a> PairTable<'a> {
    pub fn new(standings: &'a Standings, viewpoint: &Viewpoint) -> Self {
        let size = standings.models.len();
        Self {
            standings,
            rows: Track::new(viewpoint.row, 0, size),
            columns: Track::new(viewpoint.column, 1, size),
            is_compact: viewpoint.compact,
        }
    }

    /// Says what stands on the diagonal, above it and below it.
    pub fn caption(&self, diagonal: &str, statistic: &str, p: &str) -> Phrase {
        if self.is_compact {
            return phrase![format!("{statistic} above the [{diagonal}], {p} below. *: significant.")];
        }
        let stars = stars_legend(self.standings.level);
        phrase![format!("In brackets: {diagonal}. Above them: {statistic}. Below them: {p}. {stars}.")]
    }

    /// The pair under the cursor, unless that is on the diagonal.
    pub fn pair(&self) -> Option<ModelPair> {
        (self.rows.at != self.columns.at).then(|| self.pair_at(self.rows.at, self.columns.at))
    }

    fn pair_at(&self, row: usize, column: usize) -> ModelPair {
        let ranking = &self.standings.ranking;
        ModelPair { model: ranking[row.max(column)], versus: ranking[row.min(column)] }
    }

    /// `diagonal` by model, statistics above it and p values below.
    pub fn text_table(
        &self,
        corner: &str,
        diagonal: &[f64],
        test: impl Fn(ModelPair) -> Result<PairResult, Undefined>,
    ) -> TextTable {
        let standings = self.standings;
        let diagonal = number::column(diagonal);
        let mut header = vec![InkedText::from(corner)];
        let mut rows = Vec::new();
        for (row, &model) in standings.ranking.iter().enumerate() {
            header.push(standings.label(model));
            let mut cells = vec![standings.label(model)];
            for column in standings.each() {
                cells.push(match test(self.pair_at(row, column)) {
                    _ if row == column => InkedText::new(format!("[{}] ", diagonal[model]), standings.ink(model)),
                    Ok(result) if row < column => {
                        result.finding.starred(&format!("{}{:.2}", result.flag, result.statistic))
                    }
                    Ok(result) => result.finding.starred(&number::probability(result.p)),
                    Err(_) => InkedText::new(format!("{}  ", number::UNDEFINED), Ink::Faint),
                });
            }
            rows.push(cells);
        }
        let mut table = TextTable::new(header, rows);
        if !self.is_compact {
            table.row = Some(self.rows.at);
            table.column = Some(self.columns.at + 1);
        }
        table
    }

    /// The pair under the cursor in words. `symbol` is that of the statistic.
    pub fn explain(
        &self,
        name: &str,
        symbol: &str,
        test: impl Fn(ModelPair) -> Result<PairResult, Undefined>,
    ) -> Phrase {
        let Some(pair) = self.pair() else {
            return phrase!["Move the cursor off the diagonal to compare two models."];
        };
        explain_pair(self.standings, pair, name, symbol, test(pair))
    }
}

/// The result of the test called `name` in words. `symbol` is that of its statistic.
pub fn explain_pair(
    standings: &Standings,
    pair: ModelPair,
    name: &str,
    symbol: &str,
    result: Result<PairResult, Undefined>,
) -> Phrase {
    let mut winner = &standings.models[pair.versus];
    let mut loser = &standings.models[pair.model];
    let result = match result {
        Ok(result) => result,
        Err(why) => return phrase![format!("{name}: undefined for "), winner, " and ", loser, format!(", as {why}.")],
    };
    let agrees_with_ranking = result.statistic >= 0.0;
    if !agrees_with_ranking {
        std::mem::swap(&mut winner, &mut loser);
    }
    // The sentence names the winner, so the statistic needs no sign.
    let statistic = format!("{name}: {symbol} = {:.2}. ", result.statistic.abs());
    phrase![statistic].and(result.finding.sentence(winner, loser, &standings.scarcity()))
}
