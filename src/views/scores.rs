//! The score table (the paper's Tables 1 and 3).

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::confidence_set::{self, ConfidenceSet};
use super::frame::Frame;
use super::page::{Figure, Ink, InkedText, Page, Phrase, TextTable, Track, Viewpoint, number, phrase};
use super::standings::rank;
use super::{Content, Standings};
use crate::engine::Evaluation;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Score, Undefined, vector};
use crate::support::Result;

/// Lists have an entry for each model.
pub struct Scores {
    standings: Arc<Standings>,
    poisson: Vec<f64>,
    quadratic: Vec<f64>,
    number_scores: Vec<f64>,
    differences: Vec<f64>,
    gains: Vec<f64>,
    expected: Vec<f64>,
    /// 95% intervals against the reference.
    difference_intervals: Vec<Option<[f64; 2]>>,
    igpe_intervals: Vec<Option<[f64; 2]>>,
    set: ConfidenceSet,
}

struct Column {
    heading: String,
    meaning: &'static str,
    values: Vec<f64>,
    /// Whether its least value is the best.
    is_penalty: bool,
}

impl Scores {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let means = |daily: &[Vec<f64>]| daily.iter().map(|series| vector::mean(series)).collect();
        let poisson = evaluation.daily(Score::Poisson)?;
        let (reference, times) = (standings.reference, standings.times.len() as f64);
        let igpe_interval = |model: usize| {
            let test = DmTest::new(&vector::difference(&poisson[model], &poisson[reference]), standings.lag).ok()?;
            Some(test.interval().map(|end| standings.per_event(end * times))).filter(|ends| !ends[0].is_nan())
        };
        Ok(Self {
            poisson: means(&poisson),
            quadratic: means(&evaluation.daily(Score::Quadratic)?),
            number_scores: means(&evaluation.daily_number_scores()?),
            differences: standings.each().map(|model| standings.excess(model, |m| standings.scores[m])).collect(),
            gains: standings.each().map(|model| standings.excess(model, |m| vector::sum(&poisson[m]))).collect(),
            expected: evaluation.total_expected(),
            difference_intervals: standings
                .each()
                .map(|model| standings.test(model, reference).ok().map(DmTest::interval))
                .collect(),
            igpe_intervals: standings.each().map(igpe_interval).collect(),
            set: ConfidenceSet::new(standings.clone(), evaluation),
            standings,
        })
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    fn columns(&self) -> Vec<Column> {
        let standings = &self.standings;
        let column = |heading: &str, meaning: &'static str, values: &[f64], is_penalty: bool| Column {
            heading: heading.into(),
            meaning,
            values: values.to_vec(),
            is_penalty,
        };
        let poisson = column("Poisson", "x - y ln x, summed over cells and averaged over times", &self.poisson, true);
        let quadratic =
            column("Quadratic", "(x - y)^2, summed over cells and averaged over times", &self.quadratic, true);
        let mut columns = match standings.score {
            Score::Poisson => vec![poisson, quadratic],
            Score::Quadratic => vec![quadratic, poisson],
            other => vec![
                column(&other.to_string(), "summed over cells and averaged over times", &standings.scores, true),
                poisson,
                quadratic,
            ],
        };
        let igpe: Vec<f64> = self.gains.iter().map(|&gain| standings.per_event(gain)).collect();
        columns.extend([
            column("Number", "the chosen score of the regional totals, which ignores where", &self.number_scores, true),
            column("Diff", "the chosen score minus the reference's; positive is worse", &self.differences, false),
            column("IG", "the reference's information gain over this model; positive is worse", &self.gains, false),
            column("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe, false),
            column("Expected", "earthquakes forecast, summed over windows and cells", &self.expected, false),
        ]);
        columns
    }

    fn sheet(&self, columns: &[Column], sorted_by: usize, order: &[usize]) -> TextTable {
        let standings = &self.standings;
        let label = |&model: &usize| vec![InkedText::label(&standings.models[model]), self.set.membership(model)];
        let mut sheet = TextTable::new(["Model", "Set"], order.iter().map(label).collect());
        for (position, column) in columns.iter().enumerate() {
            let (texts, least) = (number::column(&column.values), column.values[rank(&column.values)[0]]);
            sheet.header.push(if position == sorted_by {
                InkedText::new(format!("▲{}", column.heading), Ink::Accent)
            } else {
                column.heading.as_str().into()
            });
            for (row, &model) in sheet.rows.iter_mut().zip(order) {
                let best = column.is_penalty && column.values[model] == least && least.is_finite();
                row.push(InkedText::from(format!("{}{}", if best { "*" } else { "" }, texts[model])).strong(best));
            }
        }
        sheet
    }

    fn describe(&self, model: usize) -> Phrase {
        let standings = &self.standings;
        let (own, reference) = (&standings.models[model], &standings.models[standings.reference]);
        if model == standings.reference {
            return phrase![own, " is the reference: Diff, IG and IGPE are measured from it."];
        }
        let with_interval = |value: f64, interval: Option<[f64; 2]>| match interval
            .map(|ends| ends.map(|end| number::significant(end, 2)))
        {
            Some([lower, upper]) => format!("{} (95%: {lower} to {upper})", number::signed(value, 3)),
            None => number::signed(value, 3),
        };
        let difference = with_interval(self.differences[model], self.difference_intervals[model]);
        let igpe = match standings.per_event(self.gains[model]) {
            _ if standings.total_observed() == 0.0 => "undefined, as there was no earthquake".into(),
            igpe => with_interval(igpe, self.igpe_intervals[model]),
        };
        phrase![own, " - ", reference, format!(": {difference}; IGPE {igpe}")]
    }
}

impl Content for Scores {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let end = |intervals: &[Option<[f64; 2]>], model: usize, end: usize| intervals[model].map(|ends| ends[end]);
        Frame::new(standings.each())
            .text("model", |m| standings.name(m))
            .number("score", |m| standings.scores[m])
            .number("poisson", |m| self.poisson[m])
            .number("quadratic", |m| self.quadratic[m])
            .number("number_score", |m| self.number_scores[m])
            .number("score_diff", |m| self.differences[m])
            .number("ig", |m| self.gains[m])
            .number("igpe", |m| standings.per_event(self.gains[m]))
            .number("expected", |m| self.expected[m])
            .number("observed", |_| standings.total_observed())
            .whole("times", |_| standings.times.len())
            .whole("cells", |_| standings.units)
            .number("score_diff_lower", |m| end(&self.difference_intervals, m, 0))
            .number("score_diff_upper", |m| end(&self.difference_intervals, m, 1))
            .number("igpe_lower", |m| end(&self.igpe_intervals, m, 0))
            .number("igpe_upper", |m| end(&self.igpe_intervals, m, 1))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined("IGPE", (self.standings.total_observed() == 0.0).then_some(Undefined::NoEvents))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let columns = self.columns();
        let (sorting, rows) =
            (Track::new(viewpoint.column, 0, columns.len()), Track::new(viewpoint.row, 0, standings.models.len()));
        let sorted_by = &columns[sorting.at];
        let order = rank(&sorted_by.values);
        let mut sheet = self.sheet(&columns, sorting.at, &order);
        let mut figures = Vec::new();
        if !viewpoint.compact {
            (sheet.row, sheet.column) = (Some(rows.at), Some(sorting.at + 2));
            figures.extend(confidence_set::interval_chart(standings, &order));
        }
        figures.insert(0, Figure::TextTable(sheet));
        Page {
            title: phrase![format!("Scores · {} observed", number::count(standings.total_observed()))],
            caption: phrase!["Lower is better; * is best. Set: could be the best, with 90% confidence."],
            figure: Figure::Stack(figures),
            readout: vec![
                self.describe(order[rows.at]),
                phrase![format!("{}: {}.", sorted_by.heading, sorted_by.meaning)],
            ],
            columns: sorting,
            rows,
            ..Page::default()
        }
    }
}
