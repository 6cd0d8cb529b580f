//! Finding again what the cursor was on, after rows and columns have come or gone.

use itertools::Itertools;

use crate::study::{Span, Time};
use crate::tui::pane::Pane;
use crate::views::Content;
use crate::views::page::{Figure, Ink, InkedText, Page, Target, TextTable, Track, Viewpoint};

/// How many steps from its old place a thing is looked for. Each step builds a page.
const REACH: usize = 40;

pub struct Bookmark {
    pub pane: Pane,
    target: Option<Target>,
    row_model: Option<String>,
    column_model: Option<String>,
}

impl Bookmark {
    /// `names` are those among all models for which the page was made.
    pub fn new(pane: Pane, page: &Page, names: &[String]) -> Self {
        let table = table_with_cursor(&page.figure);
        let row = table.and_then(|table| table.rows.get(table.row?));
        let heading = table.and_then(|table| table.header.get(table.column?));
        Self {
            pane,
            target: page.target,
            row_model: row.and_then(|cells| cells.iter().find_map(|cell| model_named(cell, names))),
            column_model: heading.and_then(|heading| model_named(heading, names)),
        }
    }

    /// The viewpoint with its cursor on the same thing, where that is still there.
    pub fn find(&self, content: &dyn Content, mut viewpoint: Viewpoint, names: &[String]) -> Viewpoint {
        let page = content.page(&viewpoint);
        if self.row_model.is_some() || self.target.is_some() {
            for row in outwards(page.rows) {
                let tried = Viewpoint { row: Some(row), ..viewpoint.clone() };
                let found = Self::new(self.pane, &content.page(&tried), names);
                if found.row_model == self.row_model && found.has_target_of(self) {
                    viewpoint = tried;
                    break;
                }
            }
        }
        if self.column_model.is_some() {
            for column in outwards(page.columns) {
                let tried = Viewpoint { column: Some(column), ..viewpoint.clone() };
                if Self::new(self.pane, &content.page(&tried), names).column_model == self.column_model {
                    return tried;
                }
            }
        }
        if let Some(Target::Period { first, last }) = self.target {
            let distances = outwards(page.columns).map(|column| {
                let tried = Viewpoint { column: Some(column), ..viewpoint.clone() };
                (distance(content.page(&tried).target, first, last), column)
            });
            viewpoint.column = distances.min().map(|(_, column)| column).or(viewpoint.column);
        }
        viewpoint
    }

    fn has_target_of(&self, other: &Self) -> bool {
        match (self.target, other.target) {
            // Its unit and its count may have changed.
            (Some(Target::Earthquake(a)), Some(Target::Earthquake(b))) => {
                a.time == b.time && a.epicentre == b.epicentre
            }
            (a, b) => a == b,
        }
    }
}

/// How far the ends of a period lie from these, in all.
fn distance(target: Option<Target>, from: Time, to: Time) -> u64 {
    let Some(Target::Period { first, last }) = target else { return u64::MAX };
    let Span(at_start) = first - from;
    let Span(at_end) = last - to;
    at_start.unsigned_abs() + at_end.unsigned_abs()
}

/// The positions around the cursor, the nearest first.
fn outwards(track: Track) -> impl Iterator<Item = usize> {
    let near = track.at.saturating_sub(REACH)..(track.at + REACH).min(track.length);
    near.sorted_by_key(|at| at.abs_diff(track.at))
}

fn table_with_cursor(figure: &Figure) -> Option<&TextTable> {
    match figure {
        Figure::TextTable(table) | Figure::TableWithRanges { table, .. } => table.row.is_some().then_some(table),
        Figure::Stack(figures) | Figure::Tiles { tiles: figures, .. } => figures.iter().find_map(table_with_cursor),
        Figure::Chart(_) | Figure::Map(_) => None,
    }
}

fn model_named(text: &InkedText, names: &[String]) -> Option<String> {
    if let Ink::Model(model) = text.ink { names.get(model).cloned() } else { None }
}
