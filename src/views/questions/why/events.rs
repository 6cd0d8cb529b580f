//! The earthquakes, ranked by their share of a pair's score difference.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::survival::Survival;
use crate::engine::Influences;
use crate::study::{Grid, LonLat, Quantity};
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{InkedText, Page, Phrase, Target, TextTable, Track, Variants, Viewpoint, number, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Events",
    topic: Topic::Why,
    needs: Needs::Scores,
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
    influences: Box<dyn Influences>,
    /// For each model, once it is shown. There may be a million earthquakes to go through.
    shortlists: Vec<OnceLock<Shortlist>>,
    /// Without a catalog, the occurrences are the cases with a positive outcome.
    are_earthquakes: bool,
    labels: Option<Vec<String>>,
    /// Only when sequences are left out.
    survival: Option<Survival>,
}

/// The occurrences that weigh most in one model's difference from the reference.
struct Shortlist {
    listed: Vec<Weighed>,
    of_the_others: f64,
}

/// An occurrence with its part of the difference.
#[derive(Clone, Copy)]
struct Weighed {
    at: usize,
    part: f64,
}

fn heavier_first(a: &Weighed, b: &Weighed) -> Ordering {
    number::size(b.part).total_cmp(&number::size(a.part)).then(a.at.cmp(&b.at))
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
    let scores = basis.scores()?;
    Ok(Box::new(EventsView {
        influences: scores.influences()?,
        shortlists: standings.each().map(|_| OnceLock::new()).collect(),
        are_earthquakes: basis.study.quakes.is_some(),
        labels: if let Grid::Labels(labels) = scores.units() { Some(labels.clone()) } else { None },
        survival: Survival::new(scores.scope())?,
        standings,
    }))
}

impl Content for EventsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for model in self.standings.rivals() {
            let weighed = self.weighed(model).sorted_by(heavier_first);
            rows.extend(weighed.map(|Weighed { at, part }| EventRow { model, at: Some(at), part }));
            rows.extend(self.quiet_part(model).map(|part| EventRow { model, at: None, part }));
        }
        let mut frame = Frame::new(rows)
            .time("time", |row| Some(self.influences.occurrence(row.at?).time))
            .number("lon", |row| Some(self.epicentre(row.at?)?.lon))
            .number("lat", |row| Some(self.epicentre(row.at?)?.lat))
            .number("magnitude", |row| self.influences.occurrence(row.at?).magnitude)
            .text("model", |row| self.standings.name(row.model))
            .number("forecast", |row| Some(self.influences.forecast(row.model, row.at?)))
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
        let quiet_rows = usize::from(self.quiet_part(model).is_some());
        let rows = Track::new(viewpoint.row, quiet_rows, table.rows.len());
        let under_cursor = rows.at.checked_sub(quiet_rows).and_then(|row| listed.get(row));
        let mut page = Page {
            title: phrase!["Events: "].and(self.standings.minus_reference(model)),
            caption: phrase![if self.standings.quantity == Quantity::Likelihoods {
                "Both models' log-likelihoods for each earthquake, and its part of the difference."
            } else if self.are_earthquakes {
                "Both models' forecasts for each earthquake, and its part of the difference."
            } else {
                "Both models' forecasts for each cell and window with an earthquake, and its part of the difference. \
                 With --catalog, each earthquake has one row."
            }],
            figure: table.with_cursor_in(rows.at).into(),
            remarks: vec![self.totals(model)],
            rows,
            target: under_cursor.map(|listed| Target::Earthquake(self.influences.occurrence(listed.at))),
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

    /// Each occurrence's part of that difference.
    fn weighed(&self, model: usize) -> impl Iterator<Item = Weighed> {
        let is_reference = model == self.standings.reference;
        let parts_of = |model: usize| self.influences.parts(model);
        let (own, others) = rayon::join(|| parts_of(model), || parts_of(self.standings.reference));
        own.into_iter()
            .zip(others)
            .enumerate()
            .map(move |(at, (own, other))| Weighed { at, part: if is_reference { 0.0 } else { own - other } })
    }

    /// The part of all the cases without an earthquake.
    fn quiet_part(&self, model: usize) -> Option<f64> {
        self.influences.quiet_part(model)?;
        Some(self.standings.excess(model, |m| self.influences.quiet_part(m).unwrap_or_default()))
    }

    fn share(&self, model: usize, part: f64) -> f64 {
        let is_tie = self.standings.series.is_tie(self.standings.against_reference(model));
        if is_tie { f64::NAN } else { part / self.difference(model) }
    }

    fn shortlist(&self, model: usize) -> &Shortlist {
        self.shortlists[model].get_or_init(|| {
            let mut of_all = 0.0;
            let weighed =
                self.weighed(model).inspect(|own| of_all += if own.part.is_finite() { own.part } else { 0.0 });
            let listed = weighed.k_smallest_relaxed_by(LISTED, heavier_first).collect_vec();
            let of_the_listed: f64 = listed.iter().map(|own| own.part).filter(|part| part.is_finite()).sum();
            let of_the_others = if listed.len() < self.influences.len() { of_all - of_the_listed } else { 0.0 };
            Shortlist { listed, of_the_others }
        })
    }

    fn label(&self, at: usize) -> Option<&str> {
        Some(&self.labels.as_ref()?[self.influences.occurrence(at).unit])
    }

    fn epicentre(&self, at: usize) -> Option<LonLat> {
        self.influences.occurrence(at).epicentre
    }

    /// The magnitude, or without a catalog the outcome.
    fn size(&self, at: usize) -> f64 {
        self.influences.occurrence(at).magnitude.unwrap_or(self.influences.occurrence(at).count)
    }

    /// The occurrences that get a row.
    fn listed(&self, model: usize, variant: EventsVariant) -> Vec<Weighed> {
        let mut listed = self.shortlist(model).listed.clone();
        match variant {
            EventsVariant::Share => {}
            EventsVariant::Magnitude => listed.sort_by(|a, b| self.size(b.at).total_cmp(&self.size(a.at))),
            EventsVariant::Time => listed.sort_unstable_by_key(|own| own.at),
        }
        listed
    }

    fn text_table(&self, model: usize, listed: &[Weighed]) -> TextTable {
        let mut rows =
            Vec::from_iter(self.quiet_part(model).map(|part| self.summary_row(model, "all quiet cases", part)));
        rows.extend(listed.iter().map(|&own| self.occurrence_row(model, own)));
        let others = self.influences.len() - listed.len();
        if others > 0 {
            rows.push(self.summary_row(model, &counted(others, "other"), self.shortlist(model).of_the_others));
        }
        let own = &self.standings.models[model];
        let reference = self.standings.reference_model();
        let size = if self.are_earthquakes { "Size" } else { "Count" };
        TextTable::new(phrase!["Time (UTC)", size, "Place", own, reference, "Diff", "Share", "Favours"], rows)
    }

    fn summary_row(&self, model: usize, name: &str, part: f64) -> Vec<InkedText> {
        self.row(model, phrase![name, "", "", "", ""], part)
    }

    fn occurrence_row(&self, model: usize, Weighed { at, part }: Weighed) -> Vec<InkedText> {
        let occurrence = self.influences.occurrence(at);
        let time = occurrence.time.civil().format("%Y-%m-%d %H:%M").to_string();
        let size = match occurrence.magnitude {
            Some(magnitude) => format!("M{magnitude:.1}"),
            None if self.are_earthquakes => String::new(),
            None => number::count(occurrence.count),
        };
        let place = match self.epicentre(at) {
            Some(LonLat { lon, lat }) => format!("{lon:.2},{lat:.2}"),
            None => self.label(at).unwrap_or("").into(),
        };
        let digits = if self.standings.quantity == Quantity::Likelihoods { 4 } else { 2 };
        let [own, reference] = [model, self.standings.reference]
            .map(|model| number::significant(self.influences.forecast(model, at), digits));
        self.row(model, phrase![time, size, place, own, reference], part)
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
        let count = counted(self.influences.len(), if self.are_earthquakes { "earthquake" } else { "positive case" });
        let Some(quiet) = self.quiet_part(model) else { return phrase![format!("Difference {whole}, from {count}.")] };
        let quiet = number::signed(quiet, 3);
        let Shortlist { listed, of_the_others } = self.shortlist(model);
        let events = number::signed(listed.iter().map(|own| own.part).sum::<f64>() + of_the_others, 3);
        phrase![format!("Difference {whole}: {quiet} from quiet cases, {events} from {count}.")]
    }
}
