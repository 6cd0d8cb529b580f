//! The score table (the paper's Tables 1 and 3).

mod columns;

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use self::columns::ScoreColumn;
use crate::engine::{Evaluation, ScoreSeries};
use crate::kernels::vector;
use crate::stats::verdict::Level;
use crate::stats::{Interval, Score, Undefined};
use crate::support::Result;
use crate::views::figures::estimates::{Estimate, interval_chart, interval_title, with_intervals};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::{Standings, rank};
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Chart, Figure, Ink, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase,
};
use crate::views::questions::significance::confidence_set::ConfidenceSetView;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Scores",
    topic: Topic::Best,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Scores are penalties, so the best model has the lowest, and a star marks the best of each column. \
        Diff is the score minus the reference's, and a model whose interval crosses 0 cannot be told from the \
        reference. Number scores only the totals of the region.",
    terms: &[guide::SCORE, guide::REFERENCE, guide::IG, guide::IGPE, guide::SET, guide::OVERLAP],
};

/// The columns before the numbers.
const LABEL_HEADINGS: [&str; 2] = ["Model", "Set"];

/// Lists have an entry for each model.
struct ScoresView {
    standings: Arc<Standings>,
    /// Log-likelihoods give none of these.
    of_forecasts: Option<ForecastScores>,
    /// Of the chosen score.
    estimates: Vec<Estimate>,
    gains: Vec<f64>,
    /// Of the score from which IGPE follows.
    gain_estimates: Vec<Estimate>,
    set: ConfidenceSetView,
    warnings: Vec<String>,
}

struct ForecastScores {
    poisson: ScoreSeries,
    quadratic: ScoreSeries,
    number: ScoreSeries,
    expected: Vec<f64>,
    /// The number of cases with an earthquake.
    active_cases: f64,
}

impl ForecastScores {
    fn new(evaluation: &Evaluation) -> Result<Self> {
        Ok(Self {
            poisson: evaluation.series(Score::Poisson)?,
            quadratic: evaluation.series(Score::Quadratic)?,
            number: evaluation.number_series()?,
            expected: evaluation.total_expected(),
            active_cases: evaluation.active_cases() as f64,
        })
    }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let scores = basis.scores()?;
    let gain_series = scores.gain_series()?;
    let set = ConfidenceSetView::new(standings.clone(), scores.scope());
    let estimates = Estimate::all(&standings, &standings.series);
    let is_natural = standings.score == Score::natural_for(standings.quantity);
    Ok(Box::new(ScoresView {
        of_forecasts: scores.evaluation().map(ForecastScores::new).transpose()?,
        gains: standings.excesses(|model| vector::sum(&gain_series.daily[model])),
        gain_estimates: if is_natural { estimates.clone() } else { Estimate::all(&standings, &gain_series) },
        warnings: Vec::from_iter(standings.leading_pair().and_then(|pair| standings.dominant_sequence(pair))),
        estimates,
        set,
        standings,
    }))
}

/// The paper's 95% interval, as the export has it.
fn plain_interval(estimate: Estimate) -> Option<Interval> {
    Some(estimate.test.ok()?.dm.interval(Level::FIVE_PERCENT.chance()))
}

impl Content for ScoresView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let of_forecasts = self.of_forecasts.as_ref();
        Frame::of_models(standings)
            .number("score", |model| standings.series.means[model])
            .number("poisson", |model| Some(of_forecasts?.poisson.means[model]))
            .number("quadratic", |model| Some(of_forecasts?.quadratic.means[model]))
            .number("number_score", |model| Some(of_forecasts?.number.means[model]))
            .number("score_diff", |model| self.estimates[model].difference)
            .number("ig", |model| self.gains[model])
            .number("igpe", |model| self.igpe(model))
            .number("expected", |model| Some(of_forecasts?.expected[model]))
            .number("observed", |_| standings.total_observed())
            .whole("times", |_| standings.times.len())
            .whole("cells", |_| of_forecasts.and(Some(standings.units)))
            .number("score_diff_lower", |model| Some(plain_interval(self.estimates[model])?.lower))
            .number("score_diff_upper", |model| Some(plain_interval(self.estimates[model])?.upper))
            .number("igpe_lower", |model| Some(self.per_event(plain_interval(self.gain_estimates[model])?).lower))
            .number("igpe_upper", |model| Some(self.per_event(plain_interval(self.gain_estimates[model])?).upper))
            .number("ig_binary", |model| self.binary_gain(model))
            .number("igpa", |model| self.igpa(model))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("IGPE", (self.standings.total_observed() == 0.0).then_some(Undefined::NoEvents));
        caveats.extend(self.standings.leading_pair().and(self.standings.scarcity().caveat()));
        caveats.extend(self.standings.leading_pair().and_then(|pair| self.standings.reservation(pair)));
        caveats.extend(self.warnings.clone());
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        if viewpoint.compact {
            return self.compact_page();
        }
        let standings = &self.standings;
        let columns = self.columns();
        let sorting = Track::new(viewpoint.column, 0, columns.len());
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let sorted_by = &columns[sorting.at];
        let order = rank(&sorted_by.values);
        let column = Some(LABEL_HEADINGS.len() + sorting.at);
        let table = TextTable { column, ..self.text_table(&columns, sorting.at, &order).with_cursor_in(rows.at) };
        Page {
            title: self.title(),
            caption: phrase![format!(
                "Lower is better, also in the reference's gain (IG); * is best. Set: could be the best, with {} confidence.",
                standings.level.confidence()
            )],
            figure: Figure::table_with(table, self.chart(&order)),
            readout: vec![
                self.describe(order[rows.at]),
                phrase![format!("{}: {}.", sorted_by.heading, sorted_by.meaning)],
            ],
            remarks: warnings(self.warnings.clone()),
            columns: sorting,
            rows,
            ..Page::default()
        }
    }
}

impl ScoresView {
    fn title(&self) -> Phrase {
        phrase![format!("Scores · {}", self.standings.describe_outcomes())]
    }

    /// Only the main columns, so that the intervals have room beside them.
    fn compact_page(&self) -> Page {
        let standings = &self.standings;
        let mut columns = self.score_columns();
        columns.truncate(1);
        columns.extend([self.difference_column(), self.igpe_column()]);
        columns.extend(self.expected_column());
        let chart = self.chart(&standings.ranking).map(|chart| Chart { title: phrase![], ..chart });
        let mut caption = phrase!["Lower is better. Set: could be the best."];
        if chart.is_some() {
            caption.push(format!(" Right: Diff{}.", with_intervals(standings, &self.estimates)).into());
        }
        let table = self.text_table(&columns, 0, &standings.ranking);
        Page { title: self.title(), caption, figure: Figure::table_with(table, chart), ..Page::default() }
    }

    /// The intervals, from top to bottom in `order`.
    fn chart(&self, order: &[usize]) -> Option<Chart> {
        interval_chart(&self.standings, interval_title(&self.standings, &self.estimates), &self.estimates, order)
    }

    fn igpe(&self, model: usize) -> f64 {
        self.standings.per_event(self.gains[model])
    }

    /// It is known when the binary score is the chosen one.
    fn binary_gain(&self, model: usize) -> Option<f64> {
        let times = self.standings.times.len() as f64;
        (self.standings.score == Score::Binary).then(|| self.estimates[model].difference * times)
    }

    /// The binary gain for each case with an earthquake.
    fn igpa(&self, model: usize) -> Option<f64> {
        let active_cases = self.of_forecasts.as_ref()?.active_cases;
        Some(self.binary_gain(model)? / active_cases).filter(|_| active_cases > 0.0)
    }

    /// From an interval of the mean difference to that of IGPE.
    fn per_event(&self, interval: Interval) -> Interval {
        let times = self.standings.times.len() as f64;
        interval.map(|end| self.standings.per_event(end * times))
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
        let estimate = self.estimates[model];
        let difference = with_interval(estimate.difference, estimate.interval, standings.level);
        let igpe = if standings.total_observed() == 0.0 {
            "undefined, as there was no earthquake".into()
        } else {
            let interval = self.gain_estimates[model].interval.map(|interval| self.per_event(interval));
            with_interval(self.igpe(model), interval, standings.level)
        };
        standings.minus_reference(model).and(phrase![
            format!(": {difference}; "),
            standings.reference_model(),
            format!("'s IGPE {igpe}")
        ])
    }
}

fn with_interval(value: f64, interval: Option<Interval>, level: Level) -> String {
    let value = number::signed(value, 3);
    match interval {
        Some(interval) => format!("{value} ({}: {})", level.confidence(), interval.in_words(2)),
        None => value,
    }
}
