//! A question, and the line that is being typed in answer.

use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};
use tui_input::InputRequest;
use tui_input::backend::crossterm::to_input_request;

use crate::engine::Selection;
use crate::support::Error;
use crate::support::settings::Settings;
use crate::support::text::{printable, shell_word};
use crate::tui::keys::Question;

pub struct Prompt {
    pub question: Question,
    line: tui_input::Input,
    /// Why the last answer was refused.
    pub error: Option<Error>,
}

impl Prompt {
    /// The prompt for options begins with the present ones, and the others begin empty.
    pub fn new(question: Question, selection: &Selection) -> Self {
        let mut text = String::new();
        if question == Question::Options {
            text.extend(selection.arguments().into_iter().map(|word| shell_word(&word) + " "));
        }
        Self { question, line: text.into(), error: None }
    }

    pub fn text(&self) -> &str {
        self.line.value()
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.line.cursor()).collect()
    }

    pub fn after_cursor(&self) -> String {
        self.text().chars().skip(self.line.cursor()).collect()
    }

    pub fn insert(&mut self, text: &str) {
        for character in printable(text.trim_matches(['\r', '\n'])).chars() {
            self.line.handle(InputRequest::InsertChar(character));
        }
    }

    pub fn edit(&mut self, key: KeyEvent) {
        match edit_for(key) {
            Some(InputRequest::InsertChar(character)) => self.insert(&character.to_string()),
            Some(request) => {
                self.line.handle(request);
            }
            None => {}
        }
    }
}

fn edit_for(key: KeyEvent) -> Option<InputRequest> {
    let bound = to_input_request(&TerminalEvent::Key(key));
    let has_control = key.modifiers.contains(KeyModifiers::CONTROL);
    match key.code {
        // As in a shell, what follows the cursor stays. `tui-input` would clear the whole line.
        KeyCode::Char('u') if has_control => Some(InputRequest::DeleteFromStart),
        KeyCode::Char(_) if has_control => bound,
        // A modifier that gives the key no other meaning, as in Shift-Backspace, is ignored.
        code => bound.or_else(|| to_input_request(&TerminalEvent::Key(code.into()))),
    }
}

pub enum Overlay {
    Help { scrolled: usize },
    Models { row: usize },
    Panes { row: usize },
    ExportCommand,
    Prompt(Prompt),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_edit_the_line_at_the_cursor() {
        use KeyCode::{Backspace, Char, Delete, End, Home, Left, Right};
        for (code, modifiers, expected) in [
            (Left, KeyModifiers::NONE, "ab |地震 cd"),
            (Right, KeyModifiers::SHIFT, "ab 地震| cd"),
            (Home, KeyModifiers::NONE, "|ab 地震 cd"),
            (End, KeyModifiers::CONTROL, "ab 地震 cd|"),
            (Backspace, KeyModifiers::NONE, "ab |震 cd"),
            (Backspace, KeyModifiers::SHIFT, "ab |震 cd"),
            (Delete, KeyModifiers::NONE, "ab 地| cd"),
            (Char('h'), KeyModifiers::CONTROL, "ab |震 cd"),
            (Char('u'), KeyModifiers::CONTROL, "|震 cd"),
            (Char('k'), KeyModifiers::CONTROL, "ab 地|"),
            (Char('x'), KeyModifiers::CONTROL, "ab 地|震 cd"),
            (Char('['), KeyModifiers::ALT, "ab 地[|震 cd"),
            (Char('\u{202e}'), KeyModifiers::NONE, "ab 地?|震 cd"),
        ] {
            let mut prompt = Prompt::new(Question::Derive, &Selection::default());
            prompt.insert("ab 地震 cd\n");
            for _ in 0..4 {
                prompt.edit(Left.into());
            }
            prompt.edit(KeyEvent::new(code, modifiers));
            assert_eq!(format!("{}|{}", prompt.before_cursor(), prompt.after_cursor()), expected, "{code:?}");
        }
    }
}
