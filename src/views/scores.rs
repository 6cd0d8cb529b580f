//! The score table (the paper's Tables 1 and 3).

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::confidence_set::{self, ConfidenceSet};
use super::frame::Frame;
use super::page::{Figure, Ink, Look, Page, Phrase, Piece, Sheet, Track, number, phrase};
use super::setting::rank;
use super::{Content, Setting};
use crate::engine::Evaluation;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Score, Undefined, vector};
use crate::support::Result;

/// Lists have an entry for each model.
pub struct Scores {
    setting: Arc<Setting>,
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
    pub fn new(setting: Arc<Setting>, evaluation: &Evaluation) -> Result<Self> {
        let means = |daily: &[Vec<f64>]| daily.iter().map(|series| vector::mean(series)).collect();
        let poisson = evaluation.daily(Score::Poisson)?;
        let (reference, times) = (setting.reference, setting.times.len() as f64);
        let igpe_interval = |model: usize| {
            let test = DmTest::new(&vector::difference(&poisson[model], &poisson[reference]), setting.lag).ok()?;
            Some(test.interval().map(|end| setting.per_event(end * times))).filter(|ends| !ends[0].is_nan())
        };
        Ok(Self {
            poisson: means(&poisson),
            quadratic: means(&evaluation.daily(Score::Quadratic)?),
            number_scores: means(&evaluation.daily_number_scores()?),
            differences: setting.each().map(|model| setting.excess(model, |m| setting.scores[m])).collect(),
            gains: setting.each().map(|model| setting.excess(model, |m| vector::sum(&poisson[m]))).collect(),
            expected: evaluation.total_expected(),
            difference_intervals: setting
                .each()
                .map(|model| setting.test(model, reference).ok().map(DmTest::interval))
                .collect(),
            igpe_intervals: setting.each().map(igpe_interval).collect(),
            set: ConfidenceSet::new(setting.clone(), evaluation),
            setting,
        })
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    fn columns(&self) -> Vec<Column> {
        let setting = &self.setting;
        let column = |heading: &str, meaning: &'static str, values: &[f64], is_penalty: bool| Column {
            heading: heading.into(),
            meaning,
            values: values.to_vec(),
            is_penalty,
        };
        let poisson = column("Poisson", "x - y ln x, summed over cells and averaged over times", &self.poisson, true);
        let quadratic =
            column("Quadratic", "(x - y)^2, summed over cells and averaged over times", &self.quadratic, true);
        let mut columns = match setting.score {
            Score::Poisson => vec![poisson, quadratic],
            Score::Quadratic => vec![quadratic, poisson],
            other => vec![
                column(&other.to_string(), "summed over cells and averaged over times", &setting.scores, true),
                poisson,
                quadratic,
            ],
        };
        let igpe: Vec<f64> = self.gains.iter().map(|&gain| setting.per_event(gain)).collect();
        columns.extend([
            column("Number", "the chosen score of the regional totals, which ignores where", &self.number_scores, true),
            column("Diff", "the chosen score minus the reference's; positive is worse", &self.differences, false),
            column("IG", "the reference's information gain over this model; positive is worse", &self.gains, false),
            column("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe, false),
            column("Expected", "earthquakes forecast, summed over windows and cells", &self.expected, false),
        ]);
        columns
    }

    fn sheet(&self, columns: &[Column], sorted_by: usize, order: &[usize]) -> Sheet {
        let setting = &self.setting;
        let label = |&model: &usize| vec![Piece::label(&setting.models[model]), self.set.membership(model)];
        let mut sheet = Sheet::new(["Model", "Set"], order.iter().map(label).collect());
        for (position, column) in columns.iter().enumerate() {
            let (texts, least) = (number::column(&column.values), column.values[rank(&column.values)[0]]);
            sheet.header.push(if position == sorted_by {
                Piece::new(format!("▲{}", column.heading), Ink::Accent)
            } else {
                column.heading.as_str().into()
            });
            for (row, &model) in sheet.rows.iter_mut().zip(order) {
                let best = column.is_penalty && column.values[model] == least && least.is_finite();
                row.push(Piece::from(format!("{}{}", if best { "*" } else { "" }, texts[model])).strong(best));
            }
        }
        sheet
    }

    fn describe(&self, model: usize) -> Phrase {
        let setting = &self.setting;
        let (own, reference) = (&setting.models[model], &setting.models[setting.reference]);
        if model == setting.reference {
            return phrase![own, " is the reference: Diff, IG and IGPE are measured from it."];
        }
        let with_interval = |value: f64, interval: Option<[f64; 2]>| match interval
            .map(|ends| ends.map(|end| number::significant(end, 2)))
        {
            Some([lower, upper]) => format!("{} (95%: {lower} to {upper})", number::signed(value, 3)),
            None => number::signed(value, 3),
        };
        let difference = with_interval(self.differences[model], self.difference_intervals[model]);
        let igpe = match setting.per_event(self.gains[model]) {
            _ if setting.total_observed() == 0.0 => "undefined, as there was no earthquake".into(),
            igpe => with_interval(igpe, self.igpe_intervals[model]),
        };
        phrase![own, " - ", reference, format!(": {difference}; IGPE {igpe}")]
    }
}

impl Content for Scores {
    fn table(&self) -> PolarsResult<DataFrame> {
        let setting = &self.setting;
        let end = |intervals: &[Option<[f64; 2]>], model: usize, end: usize| intervals[model].map(|ends| ends[end]);
        Frame::new(setting.each())
            .text("model", |m| setting.name(m))
            .number("score", |m| setting.scores[m])
            .number("poisson", |m| self.poisson[m])
            .number("quadratic", |m| self.quadratic[m])
            .number("number_score", |m| self.number_scores[m])
            .number("score_diff", |m| self.differences[m])
            .number("ig", |m| self.gains[m])
            .number("igpe", |m| setting.per_event(self.gains[m]))
            .number("expected", |m| self.expected[m])
            .number("observed", |_| setting.total_observed())
            .whole("times", |_| setting.times.len())
            .whole("cells", |_| setting.units)
            .number("score_diff_lower", |m| end(&self.difference_intervals, m, 0))
            .number("score_diff_upper", |m| end(&self.difference_intervals, m, 1))
            .number("igpe_lower", |m| end(&self.igpe_intervals, m, 0))
            .number("igpe_upper", |m| end(&self.igpe_intervals, m, 1))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined("IGPE", (self.setting.total_observed() == 0.0).then_some(Undefined::NoEvents))
    }

    fn page(&self, look: &Look) -> Page {
        let setting = &self.setting;
        let columns = self.columns();
        let (sorting, rows) =
            (Track::new(look.column, 0, columns.len()), Track::new(look.row, 0, setting.models.len()));
        let sorted_by = &columns[sorting.at];
        let order = rank(&sorted_by.values);
        let mut sheet = self.sheet(&columns, sorting.at, &order);
        let mut figures = Vec::new();
        if !look.compact {
            (sheet.row, sheet.column) = (Some(rows.at), Some(sorting.at + 2));
            figures.extend(confidence_set::interval_chart(setting, &order));
        }
        figures.insert(0, Figure::Sheet(sheet));
        Page {
            title: phrase![format!("Scores · {} observed", number::count(setting.total_observed()))],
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
