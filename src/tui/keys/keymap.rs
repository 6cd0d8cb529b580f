//! Looking keys up in the table.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action;
use super::table::{Availability, BINDINGS, Binding, Key};
use crate::tui::pane::Pane;

/// The part of the key table that works at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keymap {
    /// No pane is open yet.
    Loading,
    Pane(Pane),
    ModelListOver(Pane),
}

impl Keymap {
    pub fn bindings(self) -> impl Iterator<Item = &'static Binding> {
        BINDINGS.iter().filter(move |binding| self.offers(binding.availability))
    }

    pub fn action(self, event: &KeyEvent) -> Option<Action> {
        if event.is_release() {
            return None;
        }
        let pressed = match event.code {
            KeyCode::Char(character) if event.modifiers.contains(KeyModifiers::CONTROL) => Key::Control(character),
            code => Key::Plain(code),
        };
        let mut shortcuts = self.bindings().flat_map(|binding| binding.shortcuts);
        shortcuts.find(|shortcut| shortcut.key == pressed).map(|shortcut| shortcut.action)
    }

    fn offers(self, availability: Availability) -> bool {
        let view = match self {
            Self::Pane(Pane::View(view)) | Self::ModelListOver(Pane::View(view)) => Some(view),
            _ => None,
        };
        match availability {
            Availability::Everywhere => true,
            Availability::ModelList => matches!(self, Self::ModelListOver(_)),
            Availability::In(views) => view.is_some_and(|view| views.contains(&view)),
            Availability::WithVariants => {
                view.is_some_and(|view| !view.variants().is_empty() || Pane::View(view).shared_by().len() > 1)
            }
        }
    }
}

/// The letter that opens a pane.
pub fn pane_letter(pane: Pane) -> Option<char> {
    let mut shortcuts = BINDINGS.iter().flat_map(|binding| binding.shortcuts);
    match shortcuts.find(|shortcut| shortcut.action == Action::Open(pane))?.key {
        Key::Plain(code) => code.as_char(),
        Key::Control(_) => None,
    }
}
