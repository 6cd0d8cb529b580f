//! Below the pane: the verdict or a message, and hints at keys.

use unicode_width::UnicodeWidthStr;

use super::painter::wrap;
use crate::tui::keys::{Availability, Binding, Keymap};
use crate::tui::state::State;
use crate::views::page::{Ink, InkedText, Phrase, phrase};

/// The last hints, which are export, help and quit, stay however little room there is.
const LASTING_HINTS: usize = 3;

pub fn status(state: &State, width: u16) -> Vec<Phrase> {
    if state.is_computing() {
        return vec![phrase![InkedText::new("computing…", Ink::Accent).strong(true)]];
    }
    let text = match &state.message {
        Some(message) => phrase![message.clone()],
        None => state.standings().map(|standings| standings.verdict.clone()).unwrap_or_default(),
    };
    wrap(&[text], width)
}

/// As many hints as fit.
pub fn hints(keymap: Keymap, width: u16) -> Phrase {
    let mut shown: Vec<&Binding> = keymap.bindings().filter(|binding| !binding.hint.is_empty()).collect();
    if matches!(keymap, Keymap::ModelListOver(_)) {
        shown.retain(|binding| binding.availability == Availability::ModelList);
    }
    // The two blanks after the last hint need no room.
    while shown.len() > LASTING_HINTS && hints_width(&shown) > usize::from(width) + 2 {
        shown.remove(shown.len() - LASTING_HINTS - 1);
    }
    let mut texts = Vec::new();
    for binding in shown {
        texts.push(InkedText::from(binding.label).strong(true));
        texts.push(InkedText::new(format!(" {}  ", binding.hint), Ink::Faint));
    }
    Phrase(texts)
}

fn hints_width(bindings: &[&Binding]) -> usize {
    bindings.iter().map(|binding| binding.label.width() + binding.hint.width() + 3).sum()
}
