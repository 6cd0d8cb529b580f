//! The score table (the paper's Tables 1 and 3).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::ScoreSeries;
use crate::kernels::vector;
use crate::stats::verdict::Level;
use crate::stats::{Interval, Score, Undefined};
use crate::support::Result;
use crate::views::figures::estimates::{Estimate, with_intervals};
use crate::views::framework::content::{Basis, Content, Descriptor, undefined, warnings};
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
    poisson: ScoreSeries,
    quadratic: ScoreSeries,
    number: ScoreSeries,
    gains: Vec<f64>,
    expected: Vec<f64>,
    /// Of the Poisson score, from which IGPE follows.
    poisson_estimates: Vec<Estimate>,
    set: ConfidenceSetView,
    warnings: Vec<String>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let poisson = evaluation.series(Score::Poisson)?;
    let set = ConfidenceSetView::new(standings.clone(), evaluation);
    let poisson_estimates =
        if standings.score == Score::Poisson { set.estimates.clone() } else { Estimate::all(&standings, &poisson) };
    Ok(Box::new(ScoresView {
        quadratic: evaluation.series(Score::Quadratic)?,
        number: evaluation.number_series()?,
        gains: standings.excesses(|model| vector::sum(&poisson.daily[model])),
        expected: evaluation.total_expected(),
        warnings: Vec::from_iter(standings.leading_pair().and_then(|pair| standings.dominant_sequence(pair))),
        poisson,
        poisson_estimates,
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
        Frame::of_models(standings)
            .number("score", |model| standings.series.means[model])
            .number("poisson", |model| self.poisson.means[model])
            .number("quadratic", |model| self.quadratic.means[model])
            .number("number_score", |model| self.number.means[model])
            .number("score_diff", |model| self.set.estimates[model].difference)
            .number("ig", |model| self.gains[model])
            .number("igpe", |model| self.igpe(model))
            .number("expected", |model| self.expected[model])
            .number("observed", |_| standings.total_observed())
            .whole("times", |_| standings.times.len())
            .whole("cells", |_| standings.units)
            .number("score_diff_lower", |model| Some(plain_interval(self.set.estimates[model])?.lower))
            .number("score_diff_upper", |model| Some(plain_interval(self.set.estimates[model])?.upper))
            .number("igpe_lower", |model| Some(self.per_event(plain_interval(self.poisson_estimates[model])?).lower))
            .number("igpe_upper", |model| Some(self.per_event(plain_interval(self.poisson_estimates[model])?).upper))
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
                "Lower is better; * is best. Set: could be the best, with {} confidence.",
                standings.level.confidence()
            )],
            figure: Figure::table_with(table, self.set.chart(&order)),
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
        columns.extend([self.difference_column(), self.igpe_column(), self.expected_column()]);
        let chart = self.set.chart(&standings.ranking).map(|chart| Chart { title: phrase![], ..chart });
        let mut caption = phrase!["Lower is better. Set: could be the best."];
        if chart.is_some() {
            caption.push(format!(" Right: Diff{}.", with_intervals(standings, &self.set.estimates)).into());
        }
        let table = self.text_table(&columns, 0, &standings.ranking);
        Page { title: self.title(), caption, figure: Figure::table_with(table, chart), ..Page::default() }
    }

    fn igpe(&self, model: usize) -> f64 {
        self.standings.per_event(self.gains[model])
    }

    /// From an interval of the mean Poisson difference to that of IGPE.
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
        let estimate = self.set.estimates[model];
        let difference = with_interval(estimate.difference, estimate.interval, standings.level);
        let igpe = if standings.total_observed() == 0.0 {
            "undefined, as there was no earthquake".into()
        } else {
            let interval = self.poisson_estimates[model].interval.map(|interval| self.per_event(interval));
            with_interval(self.igpe(model), interval, standings.level)
        };
        standings.minus_reference(model).and(phrase![format!(": {difference}; IGPE {igpe}")])
    }
}

fn with_interval(value: f64, interval: Option<Interval>, level: Level) -> String {
    let value = number::signed(value, 3);
    match interval {
        Some(interval) => format!("{value} ({}: {})", level.confidence(), interval.in_words(2)),
        None => value,
    }
}

impl ScoresView {
    fn columns(&self) -> Vec<ScoreColumn> {
        let mut columns = self.score_columns();
        columns.extend([
            ScoreColumn::penalty(
                "Number",
                "the chosen score of the regional totals, which ignores where",
                &self.number,
            ),
            self.difference_column(),
            ScoreColumn::plain(
                "IG",
                "the reference's information gain over this model; positive is worse",
                &self.gains,
            ),
            self.igpe_column(),
            self.expected_column(),
        ]);
        columns
    }

    fn difference_column(&self) -> ScoreColumn {
        let differences = self.set.estimates.iter().map(|estimate| estimate.difference).collect_vec();
        ScoreColumn::plain("Diff", "the chosen score minus the reference's; positive is worse", &differences)
    }

    fn igpe_column(&self) -> ScoreColumn {
        let igpe = self.standings.each().map(|model| self.igpe(model)).collect_vec();
        ScoreColumn::plain("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe)
    }

    fn expected_column(&self) -> ScoreColumn {
        let meaning = if self.standings.has_overlap() {
            "earthquakes forecast; compare it with the count over overlapping windows"
        } else {
            "earthquakes forecast, summed over windows and cells"
        };
        ScoreColumn::plain("Expected", meaning, &self.expected)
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
                vec![ScoreColumn::penalty(&other.to_string(), meaning, &self.standings.series), poisson, quadratic]
            }
        }
    }
}

pub struct ScoreColumn {
    pub heading: String,
    pub meaning: &'static str,
    /// For each model.
    pub values: Vec<f64>,
    /// The models that earn a star.
    best: Vec<usize>,
}

impl ScoreColumn {
    pub fn plain(heading: &str, meaning: &'static str, values: &[f64]) -> Self {
        Self { heading: heading.into(), meaning, values: values.to_vec(), best: Vec::new() }
    }

    /// A column whose least value is the best.
    pub fn penalty(heading: &str, meaning: &'static str, series: &ScoreSeries) -> Self {
        let best = (0..series.means.len()).filter(|&model| series.is_best(model)).collect();
        Self { best, ..Self::plain(heading, meaning, &series.means) }
    }

    pub fn cells(&self, order: &[usize]) -> Vec<InkedText> {
        let texts = number::column(&self.values);
        let mut cells = Vec::new();
        for &model in order {
            let is_best = self.best.contains(&model);
            let star = if is_best { "*" } else { "" };
            cells.push(InkedText::from(format!("{star}{}", texts[model])).strong(is_best));
        }
        cells
    }
}
