//! Choosing the models, the reference and the model in front.

use super::cycle::neighbour;
use crate::tui::keys::Direction;
use crate::tui::state::State;

impl State {
    pub(super) fn set_reference(&mut self, model: usize) {
        if !self.roster.chosen.contains(&model) {
            self.toggle_model(model);
        }
        let name = self.roster.names[model].clone();
        self.select(|selection| selection.reference = Some(name));
    }

    pub(super) fn toggle_model(&mut self, model: usize) {
        if model >= self.roster.names.len() {
            return;
        }
        let mut chosen = self.roster.chosen.clone();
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
        let names: Vec<String> = chosen.iter().map(|&model| self.roster.names[model].clone()).collect();
        let is_all = names == self.roster.names;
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
