//! The list that stands in for a map where places have no positions.

use itertools::Itertools;

use super::MapView;
use crate::study::Grid;
use crate::views::page::{InkedText, Page, TextTable, Track, Viewpoint, number, phrase};

/// The most decisive come first.
const LISTED: usize = 1000;

impl MapView {
    pub(super) fn page_of_places(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let model = standings.rival(viewpoint);
        let differences = &self.differences[model];
        let listed =
            (0..standings.units).k_smallest_by(LISTED, |&a, &b| differences[b].abs().total_cmp(&differences[a].abs()));
        let header = phrase!["Place", "Diff", "Observed", &standings.models[model], standings.reference_model()];
        let table = TextTable::new(header, listed.map(|unit| self.place_row(unit, model)).collect());
        let rows = Track::new(viewpoint.row, 0, table.rows.len());
        Page {
            title: phrase!["Places: "].and(standings.minus_reference(model)),
            caption: phrase!["The input has no positions to map. A positive difference favours the reference."],
            figure: table.with_cursor_in(rows.at).into(),
            rows,
            ..Page::default()
        }
    }

    fn place_row(&self, unit: usize, model: usize) -> Vec<InkedText> {
        let name = if let Grid::Labels(labels) = &self.units { &labels[unit] } else { "everywhere" };
        vec![
            name.into(),
            number::signed(self.differences[model][unit], 4).into(),
            number::count(self.observed[unit]).into(),
            number::count(self.expected[model][unit]).into(),
            number::count(self.expected[self.standings.reference][unit]).into(),
        ]
    }
}
