//! Choosing the models, the reference and the model in front.

use crate::tui::keys::Direction;
use crate::tui::state::State;

impl State {
    pub(super) fn set_reference(&mut self, model: usize) {
        if !self.selected_models.chosen.contains(&model) {
            self.toggle_model(model);
        }
        let name = self.selected_models.names[model].clone();
        self.select(|selection| selection.reference = Some(name));
    }

    pub(super) fn toggle_model(&mut self, model: usize) {
        if model >= self.selected_models.names.len() {
            return;
        }
        let mut chosen = self.selected_models.chosen.clone();
        if chosen == [model] {
            return self.tell("One model must stay selected.");
        }
        if chosen.contains(&model) {
            chosen.retain(|&other| other != model);
        } else {
            let earlier = chosen.iter().take_while(|&&other| other < model).count();
            chosen.insert(earlier, model);
        }
        self.choose_models(&chosen);
    }

    pub(super) fn choose_all_models(&mut self) {
        self.select(|selection| selection.models.clear());
    }

    pub(super) fn choose_with_reference(&mut self, model: usize) {
        let mut chosen = vec![self.reference(), model];
        chosen.sort_unstable();
        chosen.dedup();
        self.choose_models(&chosen);
    }

    fn choose_models(&mut self, chosen: &[usize]) {
        let names: Vec<String> = chosen.iter().map(|&model| self.selected_models.names[model].clone()).collect();
        let is_all = names == self.selected_models.names;
        let keeps_reference = chosen.contains(&self.reference());
        self.select(|selection| {
            selection.models = if is_all { Vec::new() } else { names };
            if !keeps_reference {
                selection.reference = None;
            }
        });
    }

    pub(super) fn step_focus(&mut self, direction: Direction) {
        let Some(standings) = self.standings() else { return };
        let viewpoint = self.viewpoint();
        let mut models: Vec<usize> = standings.models.iter().map(|model| model.id).collect();
        let mut current = standings.focus(&viewpoint);
        if self.pane.view().shows_a_pair(&viewpoint) && models.len() > 1 {
            models.remove(standings.reference);
            current = standings.rival(&viewpoint);
        }
        self.focus = Some(neighbour(&models, standings.models[current].id, direction));
    }
}

/// The item beside `current`, going round. What is not in the list leads to its first item.
pub fn neighbour<T: Copy + PartialEq>(items: &[T], current: T, direction: Direction) -> T {
    let Some(at) = items.iter().position(|&item| item == current) else { return items[0] };
    match direction {
        Direction::Forward => items[(at + 1) % items.len()],
        Direction::Back => items[(at + items.len() - 1) % items.len()],
    }
}

pub fn following<T: Copy + PartialEq>(items: &[T], current: T) -> T {
    neighbour(items, current, Direction::Forward)
}
