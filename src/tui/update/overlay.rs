//! The keys in the lists, the help and the prompts.

use crossterm::event::{KeyCode, KeyEvent};

use super::actions::Effect;
use crate::tui::keys::Action;
use crate::tui::pane::Pane;
use crate::tui::state::{Overlay, Prompt, State};

impl State {
    pub(super) fn overlay_key(&mut self, key: KeyEvent, action: Option<Action>) -> Option<Effect> {
        if matches!(action, Some(Action::Interrupt | Action::Suspend | Action::Repaint)) {
            return self.apply(action?);
        }
        // The overlay is taken off the state, and stays closed unless it is put back.
        match self.overlay.take()? {
            Overlay::Prompt(prompt) => self.in_prompt(prompt, key),
            Overlay::Models { row } => self.in_model_list(row, action?),
            Overlay::Panes { row } => return self.in_pane_list(row, action?),
            Overlay::Help { scrolled } => return self.in_help(scrolled, action?),
            Overlay::ExportCommand => return self.pass_on(action?),
        }
        None
    }

    fn in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) {
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Enter => match self.take_answer(prompt.question, prompt.text().trim()) {
                Ok(()) => return,
                Err(error) => prompt.error = Some(error),
            },
            _ => prompt.edit(key),
        }
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    fn in_model_list(&mut self, mut row: usize, action: Action) {
        match action {
            Action::Dismiss | Action::Quit => return,
            Action::Move { down, .. } => row = moved(row, down, self.selected_models.names.len()),
            Action::Choose => self.toggle_model(row),
            Action::NextReference => self.set_reference(row),
            Action::OnlyThis => self.choose_with_reference(row),
            Action::AllModels => self.choose_all_models(),
            Action::ToggleModel(model) => self.toggle_model(model),
            _ => {}
        }
        self.overlay = Some(Overlay::Models { row });
    }

    fn in_pane_list(&mut self, row: usize, action: Action) -> Option<Effect> {
        match action {
            Action::Move { down, .. } => {
                self.overlay = Some(Overlay::Panes { row: moved(row, down, Pane::all().len()) })
            }
            Action::Choose => self.pane = Pane::all()[row],
            Action::ListPanes => {}
            other => return self.pass_on(other),
        }
        None
    }

    fn in_help(&mut self, scrolled: usize, action: Action) -> Option<Effect> {
        match action {
            Action::Move { down, .. } => {
                self.overlay = Some(Overlay::Help { scrolled: moved(scrolled, down, self.drawn.hidden_help + 1) });
            }
            Action::Help => {}
            other => return self.pass_on(other),
        }
        None
    }

    /// Any key closes what is only there to be read. Most then do what they always do.
    fn pass_on(&mut self, action: Action) -> Option<Effect> {
        match action {
            Action::Dismiss | Action::Quit | Action::Choose => None,
            other => self.apply(other),
        }
    }
}

fn moved(row: usize, down: isize, rows: usize) -> usize {
    row.saturating_add_signed(down).min(rows.saturating_sub(1))
}
