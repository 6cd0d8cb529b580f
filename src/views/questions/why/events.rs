//! The earthquakes, ranked by their share of a pair's score difference.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::survival::Survival;
use crate::engine::{Influence, Influences, Occurrence};
use crate::study::{Grid, LonLat};
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::content::{Basis, Content, Descriptor};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{InkedText, Page, Phrase, Target, TextTable, Track, Variants, Viewpoint, number, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Events",
    topic: Topic::Why,
    guide: &GUIDE,
    variants: Variants::of::<EventsVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each row has two models' forecasts for an earthquake, and its part of their score difference. With the \
        quiet cases the shares add up to 100%, and a negative share pulls the other way. If leaving out one \
        sequence changes the ranking, the ranking is fragile.",
    terms: &[guide::CASE, guide::SEQUENCE, guide::REFERENCE],
};

/// The pane sums up what lies beyond this many rows. The export has them all.
const LISTED: usize = 500;

/// What the list is sorted by.
#[derive(Debug, Clone, Copy, ValueEnum)]
enum EventsVariant {
    Share,
    Magnitude,
    Time,
}

/// `at` is a position among the occurrences.
struct EventsView {
    standings: Arc<Standings>,
    occurrences: Vec<Occurrence>,
    influences: Vec<Influence>,
    /// For each model, the occurrences by the falling size of their difference from the reference.
    orders: Vec<Vec<usize>>,
    labels: Option<Vec<String>>,
    /// Only when sequences are left out.
    survival: Option<Survival>,
}

/// A row of the export.
#[derive(Clone, Copy)]
struct EventRow {
    model: usize,
    /// `None` stands for all the quiet cases.
    at: Option<usize>,
    part: f64,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let Influences { occurrences, by_model: influences } = evaluation.influences()?;
    let survival = Survival::new(evaluation)?;
    let labels = if let Grid::Labels(labels) = evaluation.units() { Some(labels.clone()) } else { None };
    let mut view = EventsView { standings, occurrences, influences, orders: Vec::new(), labels, survival };
    view.orders = view.standings.each().map(|model| view.by_falling_part(model)).collect();
    Ok(Box::new(view))
}

impl Content for EventsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for model in self.standings.rivals() {
            for &at in &self.orders[model] {
                rows.push(EventRow { model, at: Some(at), part: self.part(model, at) });
            }
            rows.push(EventRow { model, at: None, part: self.quiet_part(model) });
        }
        let mut frame = Frame::new(rows)
            .time("time", |row| Some(self.occurrences[row.at?].time))
            .number("lon", |row| Some(self.epicentre(row.at?)?.lon))
            .number("lat", |row| Some(self.epicentre(row.at?)?.lat))
            .number("magnitude", |row| self.occurrences[row.at?].magnitude)
            .text("model", |row| self.standings.name(row.model))
            .number("forecast", |row| Some(self.influences[row.model].forecasts[row.at?]))
            .number("score_diff", |row| row.part)
            .number("share", |row| self.share(row.model, row.part));
        if self.labels.is_some() {
            frame = frame.text("cell", |row| self.label(row.at?));
        }
        frame.finish()
    }

    fn caveats(&self) -> Vec<String> {
        Vec::from_iter(self.survival.as_ref().map(|survival| survival.remark(&self.standings).to_string()))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let model = self.standings.rival(viewpoint);
        let listed = self.listed(model, viewpoint.variant.get());
        let table = self.text_table(model, &listed);
        let rows = Track::new(viewpoint.row, 1, table.rows.len());
        // The first row is that of the quiet cases.
        let under_cursor = rows.at.checked_sub(1).and_then(|row| listed.get(row));
        let mut page = Page {
            title: phrase!["Events: "].and(self.standings.minus_reference(model)),
            caption: phrase![if self.are_earthquakes() {
                "Both models' forecasts for each earthquake, and its part of the difference."
            } else {
                "Both models' forecasts for each cell and window with an earthquake, and its part of the difference. \
                 With --catalog, each earthquake has one row."
            }],
            figure: table.with_cursor_in(rows.at).into(),
            remarks: vec![self.totals(model)],
            rows,
            target: under_cursor.map(|&at| Target::Earthquake(self.occurrences[at])),
            ..Page::default()
        };
        match &self.survival {
            Some(survival) => page.remarks.push(survival.remark(&self.standings)),
            None => page.readout.push(phrase![Survival::INVITATION]),
        }
        page
    }
}

impl EventsView {
    /// The model's mean score minus the reference's.
    fn difference(&self, model: usize) -> f64 {
        self.standings.excess(model, |m| self.standings.series.means[m])
    }

    /// An occurrence's part of that difference.
    fn part(&self, model: usize, at: usize) -> f64 {
        self.standings.excess(model, |m| self.influences[m].parts[at])
    }

    /// The part of all the cases without an earthquake.
    fn quiet_part(&self, model: usize) -> f64 {
        self.standings.excess(model, |m| self.influences[m].quiet)
    }

    fn share(&self, model: usize, part: f64) -> f64 {
        let is_tie = self.standings.series.is_tie(self.standings.against_reference(model));
        if is_tie { f64::NAN } else { part / self.difference(model) }
    }

    fn by_falling_part(&self, model: usize) -> Vec<usize> {
        let sizes = (0..self.occurrences.len()).map(|at| number::size(self.part(model, at))).collect_vec();
        (0..sizes.len()).sorted_by(|&a, &b| sizes[b].total_cmp(&sizes[a])).collect()
    }

    /// Without a catalog, they are the cases with a positive outcome.
    fn are_earthquakes(&self) -> bool {
        self.occurrences.iter().all(|occurrence| occurrence.magnitude.is_some())
    }

    fn label(&self, at: usize) -> Option<&str> {
        Some(&self.labels.as_ref()?[self.occurrences[at].unit])
    }

    fn epicentre(&self, at: usize) -> Option<LonLat> {
        self.occurrences[at].epicentre
    }

    /// The magnitude, or without a catalog the outcome.
    fn size(&self, at: usize) -> f64 {
        self.occurrences[at].magnitude.unwrap_or(self.occurrences[at].count)
    }

    /// The occurrences that get a row.
    fn listed(&self, model: usize, variant: EventsVariant) -> Vec<usize> {
        let mut listed = self.orders[model].iter().copied().take(LISTED).collect_vec();
        match variant {
            EventsVariant::Share => {}
            EventsVariant::Magnitude => listed.sort_by(|&a, &b| self.size(b).total_cmp(&self.size(a))),
            EventsVariant::Time => listed.sort_unstable(),
        }
        listed
    }

    fn text_table(&self, model: usize, listed: &[usize]) -> TextTable {
        let mut rows = vec![self.summary_row(model, "all quiet cases", self.quiet_part(model))];
        rows.extend(listed.iter().map(|&at| self.occurrence_row(model, at)));
        let others = &self.orders[model][listed.len()..];
        if !others.is_empty() {
            let part = others.iter().map(|&at| self.part(model, at)).sum();
            rows.push(self.summary_row(model, &counted(others.len(), "other"), part));
        }
        let own = &self.standings.models[model];
        let reference = self.standings.reference_model();
        let size = if self.are_earthquakes() { "Size" } else { "Count" };
        TextTable::new(phrase!["Time (UTC)", size, "Place", own, reference, "Diff", "Share", "Favours"], rows)
    }

    fn summary_row(&self, model: usize, name: &str, part: f64) -> Vec<InkedText> {
        self.row(model, phrase![name, "", "", "", ""], part)
    }

    fn occurrence_row(&self, model: usize, at: usize) -> Vec<InkedText> {
        let occurrence = self.occurrences[at];
        let time = occurrence.time.civil().format("%Y-%m-%d %H:%M").to_string();
        let size = match occurrence.magnitude {
            Some(magnitude) => format!("M{magnitude:.1}"),
            None => number::count(occurrence.count),
        };
        let place = match self.epicentre(at) {
            Some(LonLat { lon, lat }) => format!("{lon:.2},{lat:.2}"),
            None => self.label(at).unwrap_or("").into(),
        };
        let own = number::significant(self.influences[model].forecasts[at], 2);
        let reference = number::significant(self.influences[self.standings.reference].forecasts[at], 2);
        self.row(model, phrase![time, size, place, own, reference], self.part(model, at))
    }

    /// The cells of a description, followed by what its part of the difference comes to.
    fn row(&self, model: usize, description: Phrase, part: f64) -> Vec<InkedText> {
        let share = self.share(model, part);
        let share = if share.is_finite() { format!("{:.1}%", 100.0 * share) } else { number::UNDEFINED.into() };
        let favours = if part > 0.0 {
            self.standings.label(self.standings.reference)
        } else if part < 0.0 {
            self.standings.label(model)
        } else {
            InkedText::default()
        };
        description.into_iter().chain([number::significant(part, 3).into(), share.into(), favours]).collect()
    }

    fn totals(&self, model: usize) -> Phrase {
        let whole = number::signed(self.difference(model), 3);
        let quiet = number::signed(self.quiet_part(model), 3);
        let events = number::signed((0..self.occurrences.len()).map(|at| self.part(model, at)).sum(), 3);
        let count =
            counted(self.occurrences.len(), if self.are_earthquakes() { "earthquake" } else { "positive case" });
        phrase![format!("Difference {whole}: {quiet} from quiet cases, {events} from {count}.")]
    }
}
