//! Counts, scores and information gain over time (the paper's Figures 2 and 4).

pub mod panels;

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use self::panels::{Panel, TimelineVariant};
use crate::engine::Evaluation;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, ChartShape, Figure, Ink, Page, Phrase, Point, Scale, Strip, StripSegment, Target, Track, Variants,
    Viewpoint, number, phrase, time_coordinate,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Timeline",
    topic: Topic::When,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::of::<TimelineVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The cumulative gain rises while a model loses to the reference, and falls while it wins. It jumps at \
        the sequences that decide, and drifts in quiet times. The counts show what each model expected in each \
        window, and what came.",
    terms: &[guide::IG, guide::IGPE, guide::REFERENCE],
};

const CURSOR_STOPS: usize = 150;

/// Series are by model and then by time.
struct TimelineView {
    standings: Arc<Standings>,
    /// Empty, as each part is, if the study does not tell it.
    expected: Vec<Vec<f64>>,
    differences: Vec<Vec<f64>>,
    gains: Vec<Vec<f64>>,
    gains_per_event: Vec<Vec<f64>>,
    number_gains: Vec<Vec<f64>>,
    place_gains: Vec<Vec<f64>>,
    magnitude_gains: Vec<Vec<f64>>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let scores = basis.scores()?;
    let gains = running_gains(&standings, &scores.gain_series()?.daily);
    let parts = scores.score_parts()?;
    let [number_gains, place_gains, magnitude_gains] = [parts.number, parts.place, parts.magnitude]
        .map(|part| part.map_or(Vec::new(), |part| running_gains(&standings, &part.daily)));
    let events_so_far = running_sums(&standings.observed);
    Ok(Box::new(TimelineView {
        expected: scores.evaluation().map_or(Vec::new(), Evaluation::expected),
        differences: standings.each().map(|model| daily_excess(&standings, &standings.series.daily, model)).collect(),
        gains_per_event: gains.iter().map(|gains| per_event(gains, &events_so_far)).collect(),
        gains,
        number_gains,
        place_gains,
        magnitude_gains,
        standings,
    }))
}

/// A model's series minus the reference's.
fn daily_excess(standings: &Standings, daily: &[Vec<f64>], model: usize) -> Vec<f64> {
    (0..standings.times.len()).map(|time| standings.excess(model, |m| daily[m][time])).collect()
}

fn running_gains(standings: &Standings, daily: &[Vec<f64>]) -> Vec<Vec<f64>> {
    standings.each().map(|model| running_sums(&daily_excess(standings, daily, model))).collect()
}

fn running_sums(values: &[f64]) -> Vec<f64> {
    let mut sums = Vec::with_capacity(values.len());
    let mut sum = 0.0;
    for value in values {
        sum += value;
        sums.push(sum);
    }
    sums
}

fn per_event(gains: &[f64], events: &[f64]) -> Vec<f64> {
    gains.iter().zip(events).map(|(gain, &events)| if events > 0.0 { gain / events } else { f64::NAN }).collect()
}

impl Content for TimelineView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        Frame::new(ModelRow::all(standings.each(), standings.times.len()))
            .time("time", |row| standings.times[row.at])
            .text("model", |row| standings.name(row.model))
            .number("expected", |row| Some(self.expected.get(row.model)?[row.at]))
            .number("observed", |row| standings.observed[row.at])
            .number("score", |row| standings.series.daily[row.model][row.at])
            .number("score_diff", |row| self.differences[row.model][row.at])
            .number("ig", |row| self.gains[row.model][row.at])
            .number("igpe", |row| self.gains_per_event[row.model][row.at])
            .number("ig_number", |row| Some(self.number_gains.get(row.model)?[row.at]))
            .number("ig_place", |row| Some(self.place_gains.get(row.model)?[row.at]))
            .number("ig_magnitude", |row| Some(self.magnitude_gains.get(row.model)?[row.at]))
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let variant: TimelineVariant = viewpoint.variant.get();
        let rival = standings.rival(viewpoint);
        let mut stops = self.stops(rival);
        let column = match viewpoint.time.and_then(|time| standings.times.binary_search(&time).ok()) {
            Some(time) => {
                let column = time / self.times_per_stop();
                stops[column] = time;
                Some(column)
            }
            None => viewpoint.column,
        };
        let columns = Track::new(column, self.weightiest(rival, &stops), stops.len());
        let time = stops[columns.at];
        let mut panels = variant.panels().iter().copied().filter(|&panel| !self.series(panel).is_empty()).collect_vec();
        if panels.is_empty() {
            let remarks = vec![phrase!["These log-likelihoods do not tell that. Choose another variant."]];
            return Page { title: phrase!["Timeline"], remarks, ..Page::default() };
        }
        // Small multiples take all the room.
        if viewpoint.multiples || viewpoint.compact {
            panels.truncate(1);
        }
        let read_panel = if panels.contains(&Panel::Difference) { Panel::Difference } else { panels[0] };
        let mut figures = Vec::new();
        for &panel in &panels {
            let mut chart = self.empty_chart(panel);
            chart.cursor = (!viewpoint.compact).then(|| time_coordinate(standings.times[time]));
            if viewpoint.compact {
                // A tile has no room for the title. The label of the axis takes its place, beside the key.
                chart.title = phrase![];
            }
            chart.anchor = viewpoint.anchor.map(time_coordinate);
            if panel == panels[0] {
                chart.strips.push(self.earthquake_strip());
            }
            let series = self.series(panel);
            figures.push(compare_curves(chart, standings, viewpoint, |model| self.points(&series[model]).collect()));
        }
        Page {
            title: if viewpoint.multiples { panels[0].title(standings) } else { phrase!["Timeline"] },
            caption: panels[0].caption(standings),
            figure: Figure::Stack(figures),
            readout: vec![self.read(read_panel, time, rival)],
            columns,
            target: Some(Target::Time(standings.times[time])),
            ..Page::default()
        }
        .over_times(standings.times.len())
    }
}

impl TimelineView {
    fn series(&self, panel: Panel) -> &[Vec<f64>] {
        match panel {
            Panel::Gain => &self.gains,
            Panel::Counts => &self.expected,
            Panel::Difference => &self.differences,
            Panel::Score => &self.standings.series.daily,
            Panel::GainPerEvent => &self.gains_per_event,
            Panel::NumberGain => &self.number_gains,
            Panel::PlaceGain => &self.place_gains,
            Panel::MagnitudeGain => &self.magnitude_gains,
        }
    }

    fn y_axis(&self, panel: Panel) -> Axis {
        let label = panel.label(&self.standings);
        let values = self.series(panel).iter().flatten().copied();
        match panel {
            Panel::Counts => Axis::spanning(label, Scale::Log, values.chain(self.standings.observed.iter().copied())),
            Panel::Score if values.clone().all(|score| score > 0.0) => Axis::spanning(label, Scale::Log, values),
            Panel::Score | Panel::Difference => Axis::signed_log(label, values.collect()),
            Panel::Gain | Panel::GainPerEvent | Panel::NumberGain | Panel::PlaceGain | Panel::MagnitudeGain => {
                Axis::spanning(label, Scale::Linear, values)
            }
        }
    }

    fn points(&self, series: &[f64]) -> impl Iterator<Item = Point> {
        self.standings.times.iter().zip(series).map(|(&time, &value)| Point::new(time_coordinate(time), value))
    }

    /// The outcomes of the times with an earthquake.
    fn earthquakes(&self) -> impl Iterator<Item = Point> {
        self.points(&self.standings.observed).filter(|point| point.y > 0.0)
    }

    fn empty_chart(&self, panel: Panel) -> Chart {
        let standings = &self.standings;
        let mut chart = Chart::new(panel.title(standings), Axis::of_times(&standings.times), self.y_axis(panel));
        if panel == Panel::Counts {
            chart.draw(Ink::Plain, ChartShape::Dots(self.earthquakes().collect()));
        }
        chart
    }

    fn earthquake_strip(&self) -> Strip {
        let segments = self.earthquakes().map(|point| StripSegment { from: point.x, to: point.x, ink: Ink::Plain });
        Strip { label: "quakes", segments: segments.collect() }
    }

    /// The position in `times` of the one at which the model differs most from the reference.
    fn weightiest(&self, model: usize, times: &[usize]) -> usize {
        let sizes = times.iter().map(|&time| number::size(self.differences[model][time]));
        sizes.position_max_by(f64::total_cmp).unwrap_or(0)
    }

    fn times_per_stop(&self) -> usize {
        self.standings.times.len().div_ceil(CURSOR_STOPS)
    }

    /// The weightiest of every few times, so that the cursor finds the spikes.
    fn stops(&self, model: usize) -> Vec<usize> {
        let times = (0..self.standings.times.len()).collect_vec();
        times.chunks(self.times_per_stop()).map(|few| few[self.weightiest(model, few)]).collect()
    }

    fn read(&self, panel: Panel, time: usize, front: usize) -> Phrase {
        let standings = &self.standings;
        let observed = standings.observed[time];
        let outcome = if observed.fract() == 0.0 {
            counted(observed as usize, "earthquake")
        } else {
            format!("{} observed", number::count(observed))
        };
        let heading = format!("{}, {outcome}; ", standings.times[time].brief());
        let models = standings.reading_order(front);
        let values = standings.values(models, |model| number::short(self.series(panel)[model][time]));
        phrase![heading, format!("{}: ", panel.label(&self.standings))].and(values)
    }
}
