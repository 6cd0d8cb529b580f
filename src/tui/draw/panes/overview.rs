//! The main views at once, laid out for the study and the terminal.

use ratatui::layout::{Constraint, Direction, Layout, Rect, Size};

use super::page;
use crate::tui::draw::canvas::painter::{Painter, take_top};
use crate::tui::draw::figures::sizes;
use crate::tui::keys::Action;
use crate::tui::layout::Zone;
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{Ink, InkedText, Page, Viewpoint, phrase};

/// Room for the main columns of the scores and their intervals.
const SCORES_WIDTH: u16 = 76;

/// The least room for the matrix, whose caption then takes two lines.
const LEAST_MATRIX_WIDTH: u16 = 44;

/// With its frame, its caption and two rows.
const LEAST_MATRIX_HEIGHT: u16 = 6;

/// A matrix that is wider than this may be cut for the sake of the scores.
const AMPLE_MATRIX_WIDTH: u16 = 76;

/// The frame and a blank on either side.
const FRAME_WIDTH: u16 = 4;

/// With its frame and caption.
const LEAST_CHART: Size = Size::new(54, 12);

/// Room for the map beside the tables and the curves.
const LEAST_FOR_ALL: Size = Size::new(100, 28);

const HALVES: [Constraint; 2] = [Constraint::Fill(1); 2];

pub fn draw(painter: &mut Painter, state: &State, area: Rect) {
    let views = state.views();
    let mut pages: Vec<Page> = views.iter().map(|&view| tile(state, view)).collect();
    let [scores, matrix, ..] = &pages[..] else { return };
    let areas = places(scores, matrix, views.contains(&View::Map), area);
    let [_, matrix_area, murphy_area, ..] = areas;
    if murphy_area.is_empty() && matrix_area.height > page::table_height(matrix, matrix_area.width) {
        pages[1].remarks.push(phrase![InkedText::new("A larger terminal shows three charts here too.", Ink::Faint)]);
    }
    let viewport = std::mem::take(&mut painter.viewport);
    for (&view, page, area) in itertools::izip!(&views, &pages, areas) {
        painter.zone(area, Zone::Button(Action::Open(Pane::View(view))));
        page::draw(painter, page, page::CUT, area);
    }
    painter.viewport = viewport;
}

/// A view's page without its words, unless they say why there is nothing else.
fn tile(state: &State, view: View) -> Page {
    let mut page = page::page(state, view, &Viewpoint { compact: true, ..state.viewpoint_of(view) });
    page.readout.clear();
    if !page.figure.is_empty() {
        page.remarks.clear();
    }
    if state.lags_behind(view) {
        page.title.push(InkedText::new(" computing…", Ink::Accent));
    }
    page
}

/// In the order of the views.
fn places(scores: &Page, matrix: &Page, has_map: bool, mut area: Rect) -> [Rect; 5] {
    let matrix_width = sizes::least(&matrix.figure, area.width).width.saturating_add(FRAME_WIDTH);
    let matrix_width = matrix_width.max(LEAST_MATRIX_WIDTH);
    let room = area.width.saturating_sub(SCORES_WIDTH);
    if room >= matrix_width.min(AMPLE_MATRIX_WIDTH) {
        let matrix_width = matrix_width.max(area.width / 8 * 3).min(room);
        let [scores, matrix] = tables_side_by_side(scores, matrix, matrix_width, &mut area);
        let [murphy, reliability, last] = charts(has_map, area);
        return [scores, matrix, murphy, reliability, last];
    }
    if area.width < LEAST_FOR_ALL.width || area.height < LEAST_FOR_ALL.height {
        return tables_first(scores, matrix, area);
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

/// On a small screen, a few tiles that can be read serve better than five that cannot. The others get no room.
fn tables_first(scores: &Page, matrix: &Page, mut area: Rect) -> [Rect; 5] {
    let needed = page::table_height(scores, area.width);
    let scores_height =
        if needed.saturating_add(LEAST_MATRIX_HEIGHT) <= area.height { needed } else { area.height.div_ceil(2) };
    let matrix_height = page::table_height(matrix, area.width);
    let scores = take_top(&mut area, scores_height);
    if area.height.saturating_sub(matrix_height) < LEAST_CHART.height {
        return [scores, area, Rect::ZERO, Rect::ZERO, Rect::ZERO];
    }
    let matrix = take_top(&mut area, matrix_height);
    let [murphy, last] = Layout::horizontal(HALVES).areas(area);
    [scores, matrix, murphy, Rect::ZERO, last]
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
