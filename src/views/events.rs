//! The earthquakes, ranked by their share of a pair's score difference.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Figure, Ink, InkedText, Page, Phrase, Target, TextTable, Track, Viewpoint, number, phrase};
use super::{Content, Standings};
use crate::engine::{Evaluation, Influence, Occurrence, Selection};
use crate::study::Grid;
use crate::support::Result;
use crate::support::text::counted;

pub const MODES: [&str; 3] = ["share", "magnitude", "time"];

/// The pane sums up what lies beyond this many rows. The export has them all.
const LISTED: usize = 500;

pub struct Events {
    standings: Arc<Standings>,
    origins: Vec<Occurrence>,
    influences: Vec<Influence>,
    /// For each model, the origins by the falling size of their difference from the reference.
    orders: Vec<Vec<usize>>,
    labels: Option<Vec<String>>,
    /// How many sequences are left out, and how the models fare with them.
    complete: Option<(usize, Standings)>,
}

impl Events {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let (origins, influences) = evaluation.influences()?;
        let order = |model: usize| {
            let size = |origin: usize| standings.excess(model, |m| influences[m].parts[origin]).abs().max(0.0);
            (0..origins.len()).sorted_by(|&a, &b| size(b).total_cmp(&size(a))).collect()
        };
        let complete = match evaluation.selection.left_out.len() {
            0 => None,
            sequences => {
                let selection = Selection { left_out: Vec::new(), ..evaluation.selection.clone() };
                Some((sequences, Standings::new(&evaluation.engine.evaluate(&selection, evaluation.cancel)?)?))
            }
        };
        let labels = if let Grid::Labels(labels) = evaluation.units() { Some(labels.clone()) } else { None };
        Ok(Self { orders: standings.each().map(order).collect(), standings, origins, influences, labels, complete })
    }

    /// An origin's part of the model's difference from the reference; with no origin, the quiet cases'.
    fn part(&self, model: usize, origin: Option<usize>) -> f64 {
        self.standings
            .excess(model, |m| origin.map_or(self.influences[m].quiet, |origin| self.influences[m].parts[origin]))
    }

    fn share(&self, model: usize, part: f64) -> f64 {
        let whole = self.standings.excess(model, |m| self.standings.scores[m]);
        if whole == 0.0 { f64::NAN } else { part / whole }
    }

    fn label(&self, origin: usize) -> Option<&str> {
        Some(&self.labels.as_ref()?[self.origins[origin].unit])
    }

    fn row(&self, model: usize, description: [String; 5], part: f64) -> Vec<InkedText> {
        let share = Some(self.share(model, part)).filter(|share| share.is_finite());
        let winner = if part > 0.0 { self.standings.reference } else { model };
        let favours =
            if part.abs() > 0.0 { InkedText::label(&self.standings.models[winner]) } else { InkedText::default() };
        let numbers = [
            number::significant(part, 3),
            share.map_or(number::UNDEFINED.into(), |share| format!("{:.1}%", 100.0 * share)),
        ];
        description.into_iter().chain(numbers).map(InkedText::from).chain([favours]).collect()
    }

    /// The origins that get a row, in the order of a mode.
    fn listed(&self, model: usize, mode: usize) -> Vec<usize> {
        let mut listed = self.orders[model].iter().copied().take(LISTED).collect_vec();
        let size = |at: usize| self.origins[at].magnitude.unwrap_or(self.origins[at].count);
        match MODES[mode] {
            "magnitude" => listed.sort_by(|&a, &b| size(b).total_cmp(&size(a))),
            "time" => listed.sort_unstable(),
            _ => {}
        }
        listed
    }

    fn sheet(&self, model: usize, listed: &[usize]) -> TextTable {
        let (standings, others) = (&self.standings, &self.orders[model][listed.len()..]);
        let summary = |name: String, part: f64| {
            self.row(model, [name, String::new(), String::new(), String::new(), String::new()], part)
        };
        let described = |&at: &usize| {
            let origin = self.origins[at];
            let size = origin
                .magnitude
                .map_or(format!("y={}", number::count(origin.count)), |magnitude| format!("M{magnitude:.1}"));
            let place =
                origin.epicentre.map_or(self.label(at).unwrap_or("").into(), |(lon, lat)| format!("{lon:.2},{lat:.2}"));
            let [own, reference] =
                [model, standings.reference].map(|m| number::significant(self.influences[m].forecasts[at], 2));
            let time = origin.time.civil().format("%Y-%m-%d %H:%M").to_string();
            self.row(model, [time, size, place, own, reference], self.part(model, Some(at)))
        };

        let mut rows = vec![summary("all quiet cases".into(), self.part(model, None))];
        rows.extend(listed.iter().map(described));
        if !others.is_empty() {
            rows.push(summary(
                counted(others.len(), "other"),
                others.iter().map(|&at| self.part(model, Some(at))).sum(),
            ));
        }
        let [own, reference] = [model, standings.reference].map(|m| InkedText::from(&standings.models[m]));
        TextTable::new(
            [
                "Time (UTC)".into(),
                "Size".into(),
                "Place".into(),
                own,
                reference,
                "Diff".into(),
                "Share".into(),
                "Favours".into(),
            ],
            rows,
        )
    }

    fn totals(&self, model: usize) -> Phrase {
        let events: f64 = (0..self.origins.len()).map(|at| self.part(model, Some(at))).sum();
        let [whole, quiet, events] =
            [self.standings.excess(model, |m| self.standings.scores[m]), self.part(model, None), events]
                .map(|part| number::signed(part, 3));
        let noun =
            if self.origins.iter().any(|origin| origin.magnitude.is_none()) { "positive case" } else { "earthquake" };
        phrase![format!(
            "Difference {whole}: {quiet} from quiet cases, {events} from {}.",
            counted(self.origins.len(), noun)
        )]
    }

    fn survival(&self) -> Option<Phrase> {
        let (sequences, complete) = self.complete.as_ref()?;
        let order = |standings: &Standings| {
            Phrase::joined(standings.ranking.iter().map(|&model| (&standings.models[model]).into()), ", ")
        };
        let (now, before) = (&self.standings.ranking, &complete.ranking);
        let finding = match () {
            () if now == before => "the ranking survives",
            () if now[0] == before[0] => "the best model stays, but the ranking changes",
            () => "the best model changes",
        };
        let finding =
            InkedText::new(format!("Without {} {finding}: ", counted(*sequences, "sequence")), Ink::Plain).strong(true);
        let was = if now == before { phrase![] } else { phrase!["; it was "].and(order(complete)) };
        Some(phrase![finding].and(order(&self.standings)).and(was))
    }
}

impl Content for Events {
    fn table(&self) -> PolarsResult<DataFrame> {
        let origins = |model: usize| {
            self.orders[model].iter().copied().map(Some).chain([None]).map(move |origin| (model, origin))
        };
        let epicentre = |at: Option<usize>| self.origins[at?].epicentre;
        let frame = Frame::new(self.standings.rivals().into_iter().flat_map(origins))
            .time("time", |(_, at)| at.map(|at| self.origins[at].time))
            .number("lon", |(_, at)| epicentre(at).map(|place| place.0))
            .number("lat", |(_, at)| epicentre(at).map(|place| place.1))
            .number("magnitude", |(_, at)| self.origins[at?].magnitude)
            .text("model", |(m, _)| self.standings.name(m))
            .number("forecast", |(m, at)| at.map(|at| self.influences[m].forecasts[at]))
            .number("score_diff", |(m, at)| self.part(m, at))
            .number("share", |(m, at)| self.share(m, self.part(m, at)));
        if self.labels.is_some() { frame.text("cell", |(_, at)| self.label(at?)) } else { frame }.finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, model) = (&self.standings, self.standings.rival(viewpoint));
        let listed = self.listed(model, viewpoint.mode);
        let sheet = self.sheet(model, &listed);
        let hint = phrase!["Does the ranking survive without this sequence? Press x, or give --leave-out."];
        let rows = Track::new(viewpoint.row, 1, sheet.rows.len());
        let origin = listed.get(rows.at.wrapping_sub(1));
        Page {
            title: phrase!["Events: ", &standings.models[model], " - ", &standings.models[standings.reference]],
            caption: phrase!["Both models' forecasts for each earthquake, and its part of the difference."],
            figure: Figure::TextTable(TextTable { row: Some(rows.at), ..sheet }),
            readout: Vec::from_iter(self.complete.is_none().then_some(hint)),
            remarks: [self.totals(model)].into_iter().chain(self.survival()).collect(),
            rows,
            target: origin.map(|&at| Target::Earthquake(self.origins[at])),
            ..Page::default()
        }
    }
}
