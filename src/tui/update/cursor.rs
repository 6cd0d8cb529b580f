//! Moving the cursor of a pane, and acting on what is under it.

use crate::engine::{Occurrence, Sequence};
use crate::study::Time;
use crate::tui::keys::Direction;
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::Target;

impl State {
    pub(super) fn move_cursor(&mut self, right: isize, down: isize) {
        if self.pane == Pane::View(View::Map) && self.drawn.map.is_some() {
            return self.move_on_map(right, down);
        }
        let Some(page) = self.page() else { return };
        if right != 0 {
            self.viewpoint_mut().column = Some(page.columns.at.saturating_add_signed(right));
            self.viewpoint_mut().time = None;
            // As a time, the cursor stays where it is when there come to be more or fewer times.
            if let Some(Target::Time(time)) = self.target() {
                self.viewpoint_mut().time = Some(time);
            }
        } else if page.rows.length > 0 {
            self.viewpoint_mut().row = Some(page.rows.at.saturating_add_signed(down));
        } else {
            self.step_focus(if down > 0 { Direction::Forward } else { Direction::Back });
        }
    }

    pub(super) fn choose(&mut self) {
        match self.target() {
            Some(Target::Time(time)) => self.mark_time(time),
            Some(Target::Period { first, last }) => self.go_to_period(first, last),
            Some(Target::Earthquake(occurrence)) => self.go_to_earthquake(occurrence),
            None if self.pane == Pane::View(View::Map) => self.mark_corner(),
            None => {}
        }
    }

    /// Leaves out the sequence of the earthquake under the cursor, as far as the last one reached.
    pub(super) fn leave_out(&mut self) {
        let Some(Target::Earthquake(Occurrence { time, epicentre, .. })) = self.target() else {
            return self.tell("Move the cursor to an earthquake first.");
        };
        let previous = self.selection.left_out.last();
        let days = previous.map_or(Sequence::DAYS, |sequence| sequence.days);
        let kilometres = previous.map_or(Sequence::KILOMETRES, |sequence| sequence.kilometres);
        self.select(|selection| selection.left_out.push(Sequence { time, epicentre, days, kilometres }));
        let reach = if epicentre.is_some() { format!(" and {kilometres} km") } else { String::new() };
        let date = time.civil().date_naive();
        self.tell(format!("Left out: {days} days{reach} from {date}. X brings it back; : edits the extent."));
    }

    fn target(&self) -> Option<Target> {
        self.page()?.target
    }

    /// The second mark selects the times between the two.
    fn mark_time(&mut self, time: Time) {
        if let Some(anchor) = self.viewpoint_mut().anchor.take() {
            self.go_to_period(anchor.min(time), anchor.max(time));
        } else {
            self.viewpoint_mut().anchor = Some(time);
            self.tell("Move to the other end of the range and press Space. Esc cancels.");
        }
    }

    fn go_to_period(&mut self, first: Time, last: Time) {
        self.viewpoint_mut().column = None;
        self.viewpoint_mut().time = None;
        self.change_period(|period| period.between(first, last));
    }

    fn go_to_earthquake(&mut self, occurrence: Occurrence) {
        let windows = &self.study().windows;
        let holding = windows.holding(occurrence.time);
        let first = if self.study().quakes.is_some() { windows.starts[holding.start] } else { occurrence.time };
        let last = windows.starts[holding.end - 1];
        // The map must show the same pair, though another model may be the best in the new period.
        self.focus = self.standings().map(|standings| standings.models[standings.rival(&self.viewpoint())].id);
        self.change_period(|period| period.between(first, last));
        self.pane = Pane::View(View::Map);
        self.viewpoint_mut().place = occurrence.epicentre;
        self.viewport.centre = occurrence.epicentre;
        self.tell("The windows that hold this earthquake, with the cursor on it. Press u to undo.");
    }
}
