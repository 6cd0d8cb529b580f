//! The main views at once, laid out for the study and the terminal.

use ratatui::layout::{Constraint, Direction, Layout, Rect, Size};

use super::painter::{Painter, take_top};
use super::{figure, page};
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{Ink, InkedText, Page, Viewpoint};

/// Room for the main columns of the scores and their intervals.
const SCORES_WIDTH: u16 = 76;

/// The least room for the matrix, whose caption then takes two lines.
const LEAST_MATRIX_WIDTH: u16 = 44;

/// A matrix that is wider than this may be cut for the sake of the scores.
const AMPLE_MATRIX_WIDTH: u16 = 76;

/// The frame and a blank on either side.
const FRAME_WIDTH: u16 = 4;

/// With its frame and caption.
const LEAST_CHART: Size = Size::new(54, 12);

const HALVES: [Constraint; 2] = [Constraint::Fill(1); 2];

pub fn draw(painter: &mut Painter, state: &State, area: Rect) {
    let views = state.views();
    let pages: Vec<Page> = views.iter().map(|&view| tile(state, view)).collect();
    let [scores, matrix, ..] = &pages[..] else { return };
    let areas = places(scores, matrix, views.contains(&View::Map), area);
    let viewport = std::mem::take(&mut painter.viewport);
    for (&view, page, area) in itertools::izip!(&views, &pages, areas) {
        painter.zone(area, Zone::Button(Action::Open(Pane::View(view))));
        page::draw(painter, page, area);
    }
    painter.viewport = viewport;
}

/// A view's page without its words, unless they say why there is nothing else.
fn tile(state: &State, view: View) -> Page {
    let mut page = page::page(state, view, &Viewpoint { compact: true, ..state.viewpoint_of(view) });
    page.readout.clear();
    if state.content(view).is_some_and(|content| content.is_ok()) {
        page.remarks.clear();
    }
    if state.lags_behind(view) {
        page.title.push(InkedText::new(" computing…", Ink::Accent));
    }
    page
}

/// In the order of the views.
fn places(scores: &Page, matrix: &Page, has_map: bool, mut area: Rect) -> [Rect; 5] {
    let matrix_width = figure::least(&matrix.figure, area.width).width.saturating_add(FRAME_WIDTH);
    let matrix_width = matrix_width.max(LEAST_MATRIX_WIDTH);
    let room = area.width.saturating_sub(SCORES_WIDTH);
    if room >= matrix_width.min(AMPLE_MATRIX_WIDTH) {
        let matrix_width = matrix_width.max(area.width / 8 * 3).min(room);
        let [scores, matrix] = tables_side_by_side(scores, matrix, matrix_width, &mut area);
        let [murphy, reliability, last] = charts(has_map, area);
        return [scores, matrix, murphy, reliability, last];
    }
    if !has_map {
        let [scores, matrix] = tables_stacked(scores, matrix, &mut area);
        let [murphy, reliability, timeline] = charts(has_map, area);
        return [scores, matrix, murphy, reliability, timeline];
    }
    // Two tables would leave the map too little height, so it stands beside them.
    let [mut left, map] = Layout::horizontal([Constraint::Fill(2), Constraint::Fill(1)]).areas(area);
    let [scores, matrix] = tables_stacked(scores, matrix, &mut left);
    let [murphy, reliability] = Layout::horizontal(HALVES).areas(left);
    [scores, matrix, murphy, reliability, map]
}

/// Takes their rows off the top of the area.
fn tables_side_by_side(scores: &Page, matrix: &Page, matrix_width: u16, area: &mut Rect) -> [Rect; 2] {
    let needed = page::table_height(scores, area.width - matrix_width).max(page::table_height(matrix, matrix_width));
    let height = needed.min(area.height / 2);
    Layout::horizontal([Constraint::Fill(1), Constraint::Length(matrix_width)]).areas(take_top(area, height))
}

/// Takes their rows off the top of the area.
fn tables_stacked(scores: &Page, matrix: &Page, area: &mut Rect) -> [Rect; 2] {
    let heights = [scores, matrix].map(|page| page::table_height(page, area.width).min(area.height * 3 / 10));
    heights.map(|height| take_top(area, height))
}

/// The Murphy curves, the reliability curves, and the map or the timeline. A map needs height, and a timeline width.
fn charts(has_map: bool, area: Rect) -> [Rect; 3] {
    let fit_two_high = area.height >= 2 * LEAST_CHART.height;
    let fit_three_across = area.width >= 3 * LEAST_CHART.width;
    if !fit_two_high || (has_map && fit_three_across) {
        return Layout::horizontal([Constraint::Fill(1); 3]).areas(area);
    }
    let split = if has_map { Direction::Horizontal } else { Direction::Vertical };
    let [curves, last] = Layout::new(split, HALVES).areas(area);
    let [murphy, reliability] = Layout::new(split.perpendicular(), HALVES).areas(curves);
    [murphy, reliability, last]
}
