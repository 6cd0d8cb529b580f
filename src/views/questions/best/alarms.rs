//! Forecasts as alarms: Molchan's diagram and the ROC curve, with area skill and Kagan's I1.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::Alarms;
use crate::stats::Undefined;
use crate::stats::alarms::AlarmPoint;
use crate::support::Result;
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, ChartShape, Figure, Ink, Page, Phrase, Point, Scale, TextTable, Track, Variants, Viewpoint, number,
    phrase,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Alarms",
    topic: Topic::Best,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::of::<AlarmsVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Alarms go to the highest forecasts per area. Molchan's diagram shows how many earthquakes are still \
        missed as more is put under alarm, so a lower curve is better. Only the order of a model's forecasts \
        shapes its curve, and not their size.",
    terms: &[guide::AREA_SKILL, guide::I1],
};

/// The shares under alarm at which the cursor stops.
const STOPS: [f64; 12] = [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.8];
const FIRST_STOP: usize = 5;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum AlarmsVariant {
    Molchan,
    MolchanLinear,
    Roc,
    /// The skills alone, for a screen that has no room for them below the curves.
    Table,
}

impl AlarmsVariant {
    fn point(self, point: &AlarmPoint) -> Point {
        match self {
            Self::Molchan | Self::MolchanLinear | Self::Table => Point::new(point.alarm_share, point.miss_rate),
            Self::Roc => Point::new(point.false_alarm_rate, point.hit_rate),
        }
    }

    /// Where alarms at random would be.
    fn chance(self, x: f64) -> Point {
        match self {
            Self::Molchan | Self::MolchanLinear | Self::Table => Point::new(x, 1.0 - x),
            Self::Roc => Point::new(x, x),
        }
    }

    fn empty_chart(self, least_share: f64) -> Chart {
        let missed = Axis::spanning("earthquakes missed", Scale::Linear, [0.0, 1.0]);
        let alarmed = "share of area and time under alarm";
        match self {
            Self::Molchan | Self::Table => {
                Chart::new(phrase![], Axis::spanning(alarmed, Scale::Log, [least_share, 1.0]), missed)
            }
            Self::MolchanLinear => Chart::new(phrase![], Axis::spanning(alarmed, Scale::Linear, [0.0, 1.0]), missed),
            Self::Roc => Chart::new(
                phrase![],
                Axis::spanning("false alarm rate", Scale::Linear, [0.0, 1.0]),
                Axis::spanning("hit rate", Scale::Linear, [0.0, 1.0]),
            ),
        }
    }
}

struct AlarmsView {
    standings: Arc<Standings>,
    /// For each model.
    alarms: Vec<Result<Alarms, Undefined>>,
}

#[derive(Clone, Copy)]
struct AlarmRow<'a> {
    model: usize,
    alarms: &'a Alarms,
    point: &'a AlarmPoint,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(AlarmsView { standings: basis.standings()?, alarms: basis.evaluation()?.alarms()? }))
}

impl Content for AlarmsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for (model, alarms) in self.alarms.iter().enumerate() {
            if let Ok(alarms) = alarms {
                rows.extend(alarms.curve.points.iter().map(|point| AlarmRow { model, alarms, point }));
            }
        }
        Frame::new(rows)
            .text("model", |row| self.standings.name(row.model))
            .number("threshold", |row| row.point.threshold)
            .number("alarm_share", |row| row.point.alarm_share)
            .number("miss_rate", |row| row.point.miss_rate)
            .number("hit_rate", |row| row.point.hit_rate)
            .number("false_alarm_rate", |row| row.point.false_alarm_rate)
            .number("area_skill", |row| row.alarms.curve.area_skill)
            .number("auc", |row| row.alarms.curve.auc)
            .number("i1", |row| row.alarms.information)
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        undefined("An alarm curve", self.alarms.iter().filter_map(|alarms| alarms.as_ref().err().copied()))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let variant: AlarmsVariant = viewpoint.variant.get();
        let page = match variant {
            AlarmsVariant::Molchan | AlarmsVariant::MolchanLinear => Page {
                title: phrase!["Alarms: Molchan diagram"],
                caption: phrase!["Alarm where forecasts are highest. Lower left is better."],
                ..Page::default()
            },
            AlarmsVariant::Roc => Page {
                title: phrase!["Alarms: ROC curves"],
                caption: phrase!["Alarm where forecasts are highest. Upper left is better."],
                ..Page::default()
            },
            AlarmsVariant::Table => Page {
                title: phrase!["Alarms: skill"],
                caption: phrase!["Higher is better. Alarms at random get areas of 0.5, and 0 bits."],
                ..Page::default()
            },
        };
        if self.alarms.iter().all(Result::is_err) {
            return Page { remarks: warnings(self.caveats()), ..page };
        }
        let focus = self.standings.rival(viewpoint);
        let table = self.text_table().with_cursor_in(focus).into();
        if matches!(variant, AlarmsVariant::Table) {
            return Page { figure: table, remarks: vec![self.summary(focus)], ..page };
        }
        let columns = Track::new(viewpoint.column, FIRST_STOP, STOPS.len());
        let share = STOPS[columns.at];
        let chart = Chart { cursor: Some(share), ..self.chart_of_chance(variant) };
        let curves = compare_curves(chart, &self.standings, viewpoint, |model| self.curve(model, variant));
        Page {
            figure: Figure::Stack(vec![curves, table]),
            readout: vec![self.read(share, variant, focus)],
            remarks: vec![self.summary(focus)],
            columns,
            ..page
        }
    }
}

impl AlarmsView {
    fn curve(&self, model: usize, variant: AlarmsVariant) -> Vec<Point> {
        let points = self.alarms[model].iter().flat_map(|alarms| &alarms.curve.points);
        points.map(|point| variant.point(point)).collect()
    }

    fn figures(&self, figure: fn(&Alarms) -> f64) -> Vec<f64> {
        self.alarms.iter().map(|alarms| alarms.as_ref().map_or(f64::NAN, figure)).collect()
    }

    fn chart_of_chance(&self, variant: AlarmsVariant) -> Chart {
        let points = self.alarms.iter().flatten().flat_map(|alarms| &alarms.curve.points);
        let first_hit = points.filter(|point| point.miss_rate < 1.0).map(|point| point.alarm_share).fold(0.1, f64::min);
        let mut chart = variant.empty_chart(first_hit / 2.0);
        let along = (0..=40).map(|step| chart.x.low + (1.0 - chart.x.low) * (f64::from(step) / 40.0).powi(4));
        chart.draw(Ink::Faint, ChartShape::Guide(along.map(|x| variant.chance(x)).collect()));
        chart.draw(Ink::Faint, ChartShape::NamedPoint { at: variant.chance(0.3), name: "chance".into() });
        chart
    }

    fn text_table(&self) -> TextTable {
        let labels = self.standings.each().map(|model| vec![self.standings.label(model)]);
        let mut table = TextTable::new(["Model"], labels.collect());
        table.add_column("Area skill", number::column(&self.figures(|alarms| alarms.curve.area_skill)));
        table.add_column("ROC area", number::column(&self.figures(|alarms| alarms.curve.auc)));
        table.add_column("I1, bits", number::column(&self.figures(|alarms| alarms.information)));
        table
    }

    fn read(&self, share: f64, variant: AlarmsVariant, front: usize) -> Phrase {
        let percent = number::round(100.0 * share);
        let heading = match variant {
            AlarmsVariant::Molchan | AlarmsVariant::MolchanLinear | AlarmsVariant::Table => {
                format!("Missed with {percent}% under alarm: ")
            }
            AlarmsVariant::Roc => format!("Hits at {percent}% false alarms: "),
        };
        let values = self.standings.values(self.standings.reading_order(front), |model| {
            height_at(&self.curve(model, variant), share)
                .map_or(number::UNDEFINED.into(), |y| format!("{:.0}%", 100.0 * y))
        });
        phrase![heading].and(values)
    }

    fn summary(&self, front: usize) -> Phrase {
        let skills = self.figures(|alarms| alarms.curve.area_skill);
        let models = self.standings.reading_order(front).take(3);
        let values = self.standings.values(models, |model| number::significant(skills[model], 3));
        phrase!["Area skill (0.5 is chance; differences are not tested): "].and(values)
    }
}

fn height_at(curve: &[Point], x: f64) -> Option<f64> {
    let (left, right) = curve.iter().tuple_windows().find(|(_, right)| right.x >= x)?;
    Some(left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x))
}
