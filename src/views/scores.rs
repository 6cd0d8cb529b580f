//! The score table (the paper's Tables 1 and 3).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::confidence_set::{ConfidenceSetView, interval_chart};
use super::content::{Basis, Content, Descriptor, undefined};
use super::frame::Frame;
use super::page::{Figure, Ink, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase};
use super::standings::{Standings, means, rank};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Interval, Score, Undefined, vector};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "Scores", variants: Variants::none, shows_a_pair: |_| false, has_slow_part: false, compute };

/// The columns before the numbers.
const LABEL_HEADINGS: [&str; 2] = ["Model", "Set"];

/// Lists have an entry for each model.
struct ScoresView {
    standings: Arc<Standings>,
    poisson: Vec<f64>,
    quadratic: Vec<f64>,
    number_scores: Vec<f64>,
    differences: Vec<f64>,
    gains: Vec<f64>,
    expected: Vec<f64>,
    /// 95% intervals against the reference.
    difference_intervals: Vec<Option<Interval>>,
    igpe_intervals: Vec<Option<Interval>>,
    set: ConfidenceSetView,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let poisson = evaluation.daily(Score::Poisson)?;
    Ok(Box::new(ScoresView {
        poisson: means(&poisson),
        quadratic: means(&evaluation.daily(Score::Quadratic)?),
        number_scores: means(&evaluation.daily_number_scores()?),
        differences: standings.excesses(|model| standings.scores[model]),
        gains: standings.excesses(|model| vector::sum(&poisson[model])),
        expected: evaluation.total_expected(),
        difference_intervals: standings.each().map(|model| difference_interval(&standings, model)).collect(),
        igpe_intervals: standings.each().map(|model| igpe_interval(&standings, &poisson, model)).collect(),
        set: ConfidenceSetView::new(standings.clone(), evaluation),
        standings,
    }))
}

fn difference_interval(standings: &Standings, model: usize) -> Option<Interval> {
    let test = standings.test(standings.against_reference(model)).ok()?;
    Some(test.interval())
}

/// `poisson` has each model's Poisson score at each time.
fn igpe_interval(standings: &Standings, poisson: &[Vec<f64>], model: usize) -> Option<Interval> {
    let differences = vector::difference(&poisson[model], &poisson[standings.reference]);
    let test = DmTest::new(&differences, standings.lag).ok()?;
    let times = standings.times.len() as f64;
    let interval = test.interval().map(|end| standings.per_event(end * times));
    if interval.lower.is_nan() { None } else { Some(interval) }
}

impl Content for ScoresView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        Frame::of_models(standings)
            .number("score", |model| standings.scores[model])
            .number("poisson", |model| self.poisson[model])
            .number("quadratic", |model| self.quadratic[model])
            .number("number_score", |model| self.number_scores[model])
            .number("score_diff", |model| self.differences[model])
            .number("ig", |model| self.gains[model])
            .number("igpe", |model| self.igpe(model))
            .number("expected", |model| self.expected[model])
            .number("observed", |_| standings.total_observed())
            .whole("times", |_| standings.times.len())
            .whole("cells", |_| standings.units)
            .number("score_diff_lower", |model| self.difference_intervals[model].map(|interval| interval.lower))
            .number("score_diff_upper", |model| self.difference_intervals[model].map(|interval| interval.upper))
            .number("igpe_lower", |model| self.igpe_intervals[model].map(|interval| interval.lower))
            .number("igpe_upper", |model| self.igpe_intervals[model].map(|interval| interval.upper))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        undefined("IGPE", (self.standings.total_observed() == 0.0).then_some(Undefined::NoEvents))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let columns = self.columns();
        let sorting = Track::new(viewpoint.column, 0, columns.len());
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let sorted_by = &columns[sorting.at];
        let order = rank(&sorted_by.values);
        let mut table = self.text_table(&columns, sorting.at, &order);
        let mut chart = None;
        if !viewpoint.compact {
            table.row = Some(rows.at);
            table.column = Some(LABEL_HEADINGS.len() + sorting.at);
            chart = interval_chart(standings, &order);
        }
        let mut figures = vec![table.into()];
        figures.extend(chart);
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

impl ScoresView {
    fn igpe(&self, model: usize) -> f64 {
        self.standings.per_event(self.gains[model])
    }

    fn columns(&self) -> Vec<ScoreColumn> {
        let igpe = self.standings.each().map(|model| self.igpe(model)).collect_vec();
        let mut columns = self.score_columns();
        columns.extend([
            ScoreColumn::penalty(
                "Number",
                "the chosen score of the regional totals, which ignores where",
                &self.number_scores,
            ),
            ScoreColumn::plain("Diff", "the chosen score minus the reference's; positive is worse", &self.differences),
            ScoreColumn::plain(
                "IG",
                "the reference's information gain over this model; positive is worse",
                &self.gains,
            ),
            ScoreColumn::plain("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe),
            ScoreColumn::plain("Expected", "earthquakes forecast, summed over windows and cells", &self.expected),
        ]);
        columns
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    fn score_columns(&self) -> Vec<ScoreColumn> {
        let poisson =
            ScoreColumn::penalty("Poisson", "x - y ln x, summed over cells and averaged over times", &self.poisson);
        let quadratic =
            ScoreColumn::penalty("Quadratic", "(x - y)^2, summed over cells and averaged over times", &self.quadratic);
        match self.standings.score {
            Score::Poisson => vec![poisson, quadratic],
            Score::Quadratic => vec![quadratic, poisson],
            other => {
                let meaning = "summed over cells and averaged over times";
                vec![ScoreColumn::penalty(&other.to_string(), meaning, &self.standings.scores), poisson, quadratic]
            }
        }
    }

    fn text_table(&self, columns: &[ScoreColumn], sorted_by: usize, order: &[usize]) -> TextTable {
        let labels = order.iter().map(|&model| vec![self.standings.label(model), self.set.membership(model)]);
        let mut table = TextTable::new(LABEL_HEADINGS, labels.collect());
        for (position, column) in columns.iter().enumerate() {
            let heading = if position == sorted_by {
                InkedText::new(format!("▲{}", column.heading), Ink::Accent)
            } else {
                column.heading.as_str().into()
            };
            table.add_column(heading, column.cells(order));
        }
        table
    }

    fn describe(&self, model: usize) -> Phrase {
        let standings = &self.standings;
        if model == standings.reference {
            return phrase![&standings.models[model], " is the reference: Diff, IG and IGPE are measured from it."];
        }
        let difference = with_interval(self.differences[model], self.difference_intervals[model]);
        let igpe = if standings.total_observed() == 0.0 {
            "undefined, as there was no earthquake".into()
        } else {
            with_interval(self.igpe(model), self.igpe_intervals[model])
        };
        standings.minus_reference(model).and(phrase![format!(": {difference}; IGPE {igpe}")])
    }
}

fn with_interval(value: f64, interval: Option<Interval>) -> String {
    let value = number::signed(value, 3);
    match interval {
        Some(interval) => format!("{value} (95%: {})", interval.in_words(2)),
        None => value,
    }
}

struct ScoreColumn {
    heading: String,
    meaning: &'static str,
    /// For each model.
    values: Vec<f64>,
    /// The value that earns a star.
    best: Option<f64>,
}

impl ScoreColumn {
    fn plain(heading: &str, meaning: &'static str, values: &[f64]) -> Self {
        Self { heading: heading.into(), meaning, values: values.to_vec(), best: None }
    }

    /// A column whose least value is the best.
    fn penalty(heading: &str, meaning: &'static str, values: &[f64]) -> Self {
        let least = values[rank(values)[0]];
        Self { best: least.is_finite().then_some(least), ..Self::plain(heading, meaning, values) }
    }

    fn cells(&self, order: &[usize]) -> Vec<InkedText> {
        let texts = number::column(&self.values);
        let mut cells = Vec::new();
        for &model in order {
            let is_best = Some(self.values[model]) == self.best;
            let star = if is_best { "*" } else { "" };
            cells.push(InkedText::from(format!("{star}{}", texts[model])).strong(is_best));
        }
        cells
    }
}
