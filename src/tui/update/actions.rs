//! What each action does to the state.

use chrono::Weekday;

use super::models::{following, neighbour};
use crate::engine::{Aggregation, Mix, Selection, next_threshold, thresholds};
use crate::report::Format;
use crate::stats::Score;
use crate::study::reaches;
use crate::tui::keys::{Action, Direction};
use crate::tui::pane::Pane;
use crate::tui::state::{Overlay, PeriodLimits, Prompt, SelectedPeriod, State};
use crate::tui::theme::Glyphs;
use crate::views::View;
use crate::views::page::VariantChoice;

/// What the state asks of the world outside it.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Save(Format),
    Copy(String),
    ToggleMouse,
    Reread,
    Repaint,
    Suspend,
    Quit,
}

impl State {
    pub(super) fn apply(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::StepPane(direction) => self.pane = neighbour(&self.tab_stops(), self.pane, direction),
            Action::Open(pane) => self.pane = pane,
            Action::ListPanes => {
                let row = Pane::all().iter().position(|&pane| pane == self.pane)?;
                self.overlay = Some(Overlay::Panes { row });
            }
            Action::ListModels => self.overlay = Some(Overlay::Models { row: 0 }),
            Action::Help => self.overlay = Some(Overlay::Help { scrolled: 0 }),
            Action::Ask(question) => self.overlay = Some(Overlay::Prompt(Prompt::new(question, &self.selection))),
            Action::ToggleModel(model) => self.toggle_model(model),
            Action::AllModels => self.choose_all_models(),
            Action::NextReference => self.set_reference(following(&self.selected_models.chosen, self.reference())),
            Action::NextScore => self.next_score(),
            Action::NextWeekday => self.select(|selection| selection.weekday = next_weekday(selection.weekday)),
            Action::NextAggregation => self.next_aggregation(),
            Action::StepMagnitude(direction) => self.step_magnitude(direction),
            Action::ToggleDisjoint => self.select(|selection| selection.disjoint = !selection.disjoint),
            Action::MovePeriod(direction) => self.change_period(|period| period.moved(direction)),
            Action::HalvePeriod => self.change_period(|period| period.halved()),
            Action::DoublePeriod => self.change_period(|period| period.doubled()),
            Action::StepYear(direction) => self.step_year(direction),
            Action::ClearFilters => self.select(Selection::clear_filters),
            Action::BringBack => self.select(|selection| selection.left_out.clear()),
            Action::Undo => self.undo(),
            Action::Move { right, down } => self.move_cursor(right, down),
            Action::NextFocus => self.step_focus(Direction::Forward),
            Action::NextVariant => self.next_variant(),
            Action::ToggleDifferences => self.viewpoint_mut().differences = !self.viewpoint().differences,
            Action::ToggleMultiples => self.viewpoint_mut().multiples = !self.viewpoint().multiples,
            Action::ZoomIn => self.zoom_map(1),
            Action::ZoomOut => self.zoom_map(-1),
            Action::Choose => self.choose(),
            Action::LeaveOut => self.leave_out(),
            Action::Dismiss => {
                self.viewpoint_mut().anchor = None;
                self.viewport.corner = None;
            }
            // Only the list of models has a row for it to act on.
            Action::OnlyThis => {}
            Action::NextGlyphs => {
                self.theme.glyphs = following(&[Glyphs::Braille, Glyphs::Blocks, Glyphs::Ascii], self.theme.glyphs);
            }
            Action::ShowCommand => {
                self.overlay = Some(Overlay::ExportCommand);
                return Some(Effect::Copy(self.export_command()));
            }
            Action::Save(format) => return Some(Effect::Save(format)),
            Action::ToggleMouse => return Some(Effect::ToggleMouse),
            Action::Reread => return Some(Effect::Reread),
            Action::Repaint => return Some(Effect::Repaint),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Quit | Action::Interrupt => return Some(Effect::Quit),
        }
        None
    }

    fn next_score(&mut self) {
        let next = following(&Score::examples(), self.selection.score_for(self.study()));
        let is_the_default = next == Score::natural_for(self.study().quantity);
        self.select(|selection| selection.score = (!is_the_default).then_some(next));
    }

    /// After the last variant comes the next view of the pane.
    fn next_variant(&mut self) {
        if self.pane == Pane::View(View::Nullcheck) {
            return self.next_mix();
        }
        let variant = self.pane.view().variants().after(self.viewpoint().variant);
        self.viewpoint_mut().variant = variant;
        if variant == VariantChoice::default() {
            self.pane = self.next_in_pane();
        }
    }

    /// The mixes are the variants of the null experiment.
    fn next_mix(&mut self) {
        self.select(|selection| selection.mix = following(&[Mix::Time, Mix::Cell], selection.mix));
        if self.selection.mix == Mix::Time {
            self.pane = self.next_in_pane();
        }
    }

    fn step_magnitude(&mut self, direction: Direction) {
        let edges = match thresholds(self.study(), &self.selected_models) {
            Ok(edges) => edges,
            Err(error) => return self.tell(error.in_one_line()),
        };
        let present = self.selection.from_magnitude.unwrap_or(edges[0]);
        let next = match direction {
            Direction::Forward => next_threshold(&edges, self.selection.from_magnitude),
            Direction::Back => edges.iter().copied().rfind(|&edge| !reaches(edge, present)),
        };
        match next {
            Some(edge) => self.select(|selection| selection.from_magnitude = (edge > edges[0]).then_some(edge)),
            None => self.tell(format!("The magnitude bins go no further than M{present}.")),
        }
    }

    fn next_aggregation(&mut self) {
        let choices = Aggregation::steps(&self.study().grid);
        self.select(|selection| selection.aggregation = following(&choices, selection.aggregation));
    }
}

/// From all days to Monday, and from Sunday back to all days.
fn next_weekday(weekday: Option<Weekday>) -> Option<Weekday> {
    match weekday {
        None => Some(Weekday::Mon),
        Some(Weekday::Sun) => None,
        Some(day) => Some(day.succ()),
    }
}

impl State {
    pub(super) fn change_period(&mut self, change: impl for<'a> FnOnce(SelectedPeriod<'a>) -> SelectedPeriod<'a>) {
        let limits = change(self.period()).limits();
        self.select(|selection| limits.put_into(selection));
    }

    /// To the calendar year in which the period begins or ends. From a whole year, on to the next with forecasts.
    pub(super) fn step_year(&mut self, direction: Direction) {
        let period = self.period();
        let starts = &self.study().windows.starts;
        let mut year = match direction {
            Direction::Forward => PeriodLimits::year_around(starts[period.first]),
            Direction::Back => PeriodLimits::year_around(starts[period.last]),
        };
        if year == PeriodLimits::of(&self.selection) {
            let beyond = match direction {
                Direction::Forward => starts.get(period.last + 1),
                Direction::Back => starts[..period.first].last(),
            };
            if let Some(&time) = beyond {
                year = PeriodLimits::year_around(time);
            }
        }
        self.select(|selection| year.put_into(selection));
    }
}
