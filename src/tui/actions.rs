//! What each action does to the state.

use chrono::Weekday;
use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};

use super::keys::{self, Action};
use super::overlay::{Overlay, Prompt};
use super::state::State;
use super::{Glyphs, Pane};
use crate::engine::{Aggregation, Mix, Occurrence, Selection, Sequence};
use crate::report::Format;
use crate::stats::Score;
use crate::study::Time;
use crate::views::View;
use crate::views::page::Target;

/// What the state asks of the world outside it.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Save(Format),
    Copy(String),
    ToggleMouse,
    Repaint,
    Suspend,
    Quit,
}

/// The item `step` places after `current`, going round. What is not in the list leads to its first item.
fn cycle<T: Copy + PartialEq>(items: &[T], current: T, step: isize) -> T {
    let at = items.iter().position(|&item| item == current);
    items[at.map_or(0, |at| (at as isize + step).rem_euclid(items.len() as isize) as usize)]
}

impl State {
    /// Whether the input acts on what a pane shows, and the last frame did not show that yet.
    pub fn needs_current_frame(&self, input: &Input) -> bool {
        let action = input.as_key_event().and_then(|key| keys::action(&key, self.pane, false));
        let reads_pane = matches!(
            action,
            Some(Action::Move(..) | Action::Choose | Action::LeaveOut | Action::NextFocus | Action::Zoom(_))
        );
        reads_pane && self.overlay.is_none() && self.drawn.request.as_ref() != Some(&self.request())
    }

    pub fn handle(&mut self, input: Input) -> Option<Effect> {
        match input {
            // Enter, when it was typed ahead or pasted, arrives as a line feed.
            Input::Key(key) if key == KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL) => {
                self.handle(Input::Key(KeyCode::Enter.into()))
            }
            Input::Key(key) if !key.is_release() => {
                self.message = None;
                let action = keys::action(&key, self.pane, matches!(self.overlay, Some(Overlay::Models(_))));
                match (self.overlay.take(), action) {
                    (Some(overlay), _) => self.overlay_key(overlay, key, action),
                    (None, action) => self.apply(action?),
                }
            }
            Input::Paste(text) => {
                if let Some(Overlay::Prompt(prompt)) = &mut self.overlay {
                    prompt.insert(&text);
                }
                None
            }
            Input::Mouse(mouse) => self.mouse(mouse),
            _ => None,
        }
    }

    pub fn apply(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::NextPane(step) => {
                let fits = |pane: &Pane| *pane != Pane::Overview || Pane::overview_fits(self.size);
                self.pane = cycle(&Pane::all().iter().copied().filter(fits).collect::<Vec<_>>(), self.pane, step);
            }
            Action::Open(pane) => self.pane = pane,
            Action::ListPanes => {
                self.overlay = Pane::all().iter().position(|&pane| pane == self.pane).map(Overlay::Panes)
            }
            Action::ListModels => self.overlay = Some(Overlay::Models(0)),
            Action::Help => self.overlay = Some(Overlay::Help(0)),
            Action::Ask(question) => self.overlay = Some(Overlay::Prompt(Prompt::new(question, self))),
            Action::ToggleModel(model) => self.toggle_model(model),
            Action::AllModels => self.select(|selection| selection.models.clear()),
            Action::NextReference => self.set_reference(cycle(&self.roster.chosen, self.reference(), 1)),
            Action::NextScore => self.select(|selection| selection.score = next_score(selection.score)),
            Action::NextWeekday => self.select(|selection| {
                selection.weekday =
                    selection.weekday.map_or(Some(Weekday::Mon), |day| (day != Weekday::Sun).then(|| day.succ()));
            }),
            Action::NextAggregation => self.next_aggregation(),
            Action::ToggleDisjoint => self.select(|selection| selection.disjoint ^= true),
            Action::NextMix => {
                self.select(|selection| selection.mix = cycle(&[Mix::Time, Mix::Cell], selection.mix, 1))
            }
            Action::MoveWindow(direction) => self.change_window(|window| window.moved(direction)),
            Action::Narrow => self.change_window(|window| window.narrowed()),
            Action::Widen => self.change_window(|window| window.widened()),
            Action::StepYear(step) => self.step_year(step),
            Action::ClearFilters => self.select(clear_filters),
            Action::BringBack => self.select(|selection| selection.left_out.clear()),
            Action::Undo => self.undo(),
            Action::Move(right, down) => self.move_cursor(right, down),
            Action::NextFocus => self.next_focus(1),
            Action::NextMode => self.look_mut().variant = self.pane.view().variants().after(self.viewpoint().variant),
            Action::ToggleDifferences => self.look_mut().differences ^= true,
            Action::Zoom(step) => self.zoom_map(step),
            Action::Choose => self.choose(),
            Action::LeaveOut => self.leave_out(),
            Action::Dismiss => (self.look_mut().anchor, self.viewport.corner) = (None, None),
            Action::OnlyThis => {}
            Action::NextGlyphs => {
                self.theme.glyphs = cycle(&[Glyphs::Braille, Glyphs::Blocks, Glyphs::Ascii], self.theme.glyphs, 1)
            }
            Action::ShowCommand => {
                self.overlay = Some(Overlay::Command);
                return Some(Effect::Copy(self.command()));
            }
            Action::Save(format) => return Some(Effect::Save(format)),
            Action::ToggleMouse => return Some(Effect::ToggleMouse),
            Action::Repaint => return Some(Effect::Repaint),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Quit | Action::Interrupt => return Some(Effect::Quit),
        }
        None
    }

    /// The reference's position in the roster.
    pub fn reference(&self) -> usize {
        self.roster.chosen[self.roster.reference]
    }

    pub fn set_reference(&mut self, model: usize) {
        if !self.roster.chosen.contains(&model) {
            self.toggle_model(model);
        }
        let name = self.roster.names[model].clone();
        self.select(|selection| selection.reference = Some(name));
    }

    pub fn toggle_model(&mut self, model: usize) {
        let mut chosen = self.roster.chosen.clone();
        match chosen.iter().position(|&other| other == model) {
            Some(_) if chosen.len() == 1 => return self.tell("One model must stay selected."),
            Some(at) => drop(chosen.remove(at)),
            None if model >= self.roster.names.len() => return,
            None => chosen.insert(chosen.iter().take_while(|&&other| other < model).count(), model),
        }
        self.choose_models(&chosen);
    }

    pub fn choose_models(&mut self, chosen: &[usize]) {
        let names: Vec<String> = chosen.iter().map(|&model| self.roster.names[model].clone()).collect();
        let (is_all, keeps_reference) = (names == self.roster.names, chosen.contains(&self.reference()));
        self.select(|selection| {
            selection.models = if is_all { Vec::new() } else { names };
            selection.reference.take_if(|_| !keeps_reference);
        });
    }

    fn next_aggregation(&mut self) {
        let sides = [2, 5, 10].into_iter().filter(|_| self.study().grid.is_regular());
        let steps: Vec<Aggregation> =
            [Aggregation::None].into_iter().chain(sides.map(Aggregation::Squares)).chain([Aggregation::All]).collect();
        self.select(|selection| selection.aggregation = cycle(&steps, selection.aggregation, 1));
    }

    fn move_cursor(&mut self, right: isize, down: isize) {
        if self.pane == Pane::View(View::Map) && self.drawn.map.is_some() {
            return self.move_on_map(right, down);
        }
        let Some(page) = self.page() else { return };
        if right != 0 {
            self.look_mut().column = Some(page.columns.at.saturating_add_signed(right));
        } else if page.rows.length > 0 {
            self.look_mut().row = Some(page.rows.at.saturating_add_signed(down));
        } else {
            self.next_focus(down.signum());
        }
    }

    fn next_focus(&mut self, step: isize) {
        let (Some(standings), viewpoint) = (self.standings(), self.viewpoint()) else { return };
        let mut models: Vec<usize> = standings.models.iter().map(|model| model.id).collect();
        let mut current = standings.focus(&viewpoint);
        if self.pane.view().shows_a_pair(&viewpoint) && models.len() > 1 {
            models.remove(standings.reference);
            current = standings.rival(&viewpoint);
        }
        self.focus = Some(cycle(&models, standings.models[current].id, step));
    }

    fn choose(&mut self) {
        match self.page().and_then(|page| page.target) {
            Some(Target::Time(time)) => match self.look_mut().anchor.take() {
                Some(anchor) => self.go_to_period(anchor.min(time), anchor.max(time)),
                None => {
                    self.look_mut().anchor = Some(time);
                    self.tell("Move to the other end of the range and press Space. Esc cancels.");
                }
            },
            Some(Target::Period { first, last }) => self.go_to_period(first, last),
            Some(Target::Earthquake(origin)) => self.go_to_earthquake(origin),
            None if self.pane == Pane::View(View::Map) => self.mark_corner(),
            None => {}
        }
    }

    fn go_to_period(&mut self, first: Time, last: Time) {
        self.look_mut().column = None;
        self.change_window(|window| window.between(first, last));
    }

    fn go_to_earthquake(&mut self, origin: Occurrence) {
        let windows = &self.study().windows;
        let holding = windows.holding(origin.time);
        let first = if origin.magnitude.is_some() { windows.starts[holding.start] } else { origin.time };
        let last = windows.starts[holding.end - 1];
        // The map must show the same pair, though another model may be the best in the new window.
        self.focus = self.standings().map(|standings| standings.models[standings.rival(&self.viewpoint())].id);
        self.change_window(|window| window.between(first, last));
        self.pane = Pane::View(View::Map);
        self.look_mut().place = origin.epicentre.map(Into::into);
        self.viewport.centre = origin.epicentre.map(Into::into);
        self.tell("The windows that hold this earthquake, with the cursor on it. Press u to undo.");
    }

    fn leave_out(&mut self) {
        let Some(Target::Earthquake(origin)) = self.page().and_then(|page| page.target) else {
            return self.tell("Move the cursor to an earthquake first.");
        };
        let (days, kilometres) = self
            .selection
            .left_out
            .last()
            .map_or((Sequence::DAYS, Sequence::KILOMETRES), |last| (last.days, last.kilometres));
        self.select(|selection| {
            selection.left_out.push(Sequence { time: origin.time, epicentre: origin.epicentre, days, kilometres })
        });
        let reach = if origin.epicentre.is_some() { format!(" and {kilometres} km") } else { String::new() };
        self.tell(format!(
            "Left out: {days} days{reach} from {}. X brings it back; : edits the extent.",
            origin.time.civil().date_naive()
        ));
    }
}

fn next_score(score: Score) -> Score {
    let scores = [
        Score::Poisson,
        Score::Quadratic,
        Score::Patton(0.5),
        Score::Patton(1.5),
        Score::Elementary(0.01),
        Score::Brier,
        Score::Log,
        Score::Rps,
    ];
    cycle(&scores, score, 1)
}

fn clear_filters(selection: &mut Selection) {
    let Selection { from, to, weekday, disjoint, bounds, aggregation, left_out, .. } = selection;
    (*from, *to, *weekday, *disjoint, *bounds, *aggregation, *left_out) = Default::default();
}
