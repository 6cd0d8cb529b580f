//! Lists, help and prompts that lie over a pane, and the keys in them.

use clap::{Args, Command, FromArgMatches};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use itertools::Itertools;

use super::Pane;
use super::actions::Effect;
use super::keys::Action;
use super::state::State;
use crate::engine::{Derivation, Selection, parse_period};
use crate::study::Time;
use crate::support::text::{printable, shell_word};
use crate::support::{Error, Result};

/// The numbers are the cursor's row, or how far the text has scrolled.
pub enum Overlay {
    Help(usize),
    Models(usize),
    Panes(usize),
    Command,
    Prompt(Prompt),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Window,
    Score,
    Derive,
    Options,
}

pub struct Prompt {
    pub question: Question,
    /// The text to the left and to the right of the cursor.
    pub before: String,
    pub after: String,
    pub error: Option<Error>,
}

impl Question {
    /// A title, and examples of answers.
    pub fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Window => {
                ("Time window", "2016-08-01 2016-12-31, or 2016, or 2016-08.. with an open end. Nothing means all.")
            }
            Self::Score => ("Score", "poisson, quadratic, patton:1.5, elementary:0.01, brier, log or rps"),
            Self::Derive => (
                "New model",
                "NAME=scale(A,4), recalibrated(A), overconfident(A,1e-5,4), underconfident(A,1e-5,4), mean(A,B,C) or sma(A,B,C)",
            ),
            Self::Options => {
                ("Options", "The selection as on the command line, such as --lag 3 --floor 1e-9 --seed 2 --rolling 90")
            }
        }
    }
}

impl Prompt {
    pub fn new(question: Question, state: &State) -> Self {
        let options = state.selection.arguments().into_iter().filter(|_| question == Question::Options);
        Self {
            question,
            before: options.map(|word| shell_word(word.as_ref()) + " ").collect(),
            after: String::new(),
            error: None,
        }
    }

    pub fn insert(&mut self, text: &str) {
        self.before += &printable(text.trim_matches(['\r', '\n']));
    }

    fn edit(&mut self, key: KeyEvent) {
        let take_next = |after: &mut String| (!after.is_empty()).then(|| after.remove(0));
        match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('u'), true) => self.before.clear(),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => drop(self.before.pop()),
            (KeyCode::Delete, _) => drop(take_next(&mut self.after)),
            (KeyCode::Left, _) => self.after.insert_str(0, &String::from_iter(self.before.pop())),
            (KeyCode::Right, _) => self.before.extend(take_next(&mut self.after)),
            (KeyCode::Home, _) => self.after.insert_str(0, &std::mem::take(&mut self.before)),
            (KeyCode::End, _) => self.before += &std::mem::take(&mut self.after),
            (KeyCode::Char(character), false) => self.insert(&character.to_string()),
            _ => {}
        }
    }
}

impl State {
    /// The overlay was taken off the state, and stays closed unless it is put back.
    pub fn overlay_key(&mut self, overlay: Overlay, key: KeyEvent, action: Option<Action>) -> Option<Effect> {
        let moved = |row: usize, down: isize, rows: usize| row.saturating_add_signed(down).min(rows.saturating_sub(1));
        self.overlay = match (overlay, action) {
            (overlay, Some(action @ (Action::Interrupt | Action::Suspend | Action::Repaint))) => {
                self.overlay = Some(overlay);
                return self.apply(action);
            }
            (Overlay::Prompt(prompt), _) => self.prompt_key(prompt, key).map(Overlay::Prompt),
            (Overlay::Help(top), Some(Action::Move(_, down))) => {
                Some(Overlay::Help(moved(top, down, self.drawn.hidden_help + 1)))
            }
            (Overlay::Panes(row), Some(Action::Move(_, down))) => {
                Some(Overlay::Panes(moved(row, down, Pane::all().len())))
            }
            (Overlay::Panes(row), Some(Action::Choose)) => return self.apply(Action::Open(Pane::all()[row])),
            (Overlay::Models(row), Some(Action::Move(_, down))) => {
                Some(Overlay::Models(moved(row, down, self.roster.names.len())))
            }
            (Overlay::Models(row), Some(action)) if !matches!(action, Action::Dismiss | Action::Quit) => {
                match action {
                    Action::Choose => self.toggle_model(row),
                    Action::NextReference => self.set_reference(row),
                    Action::OnlyThis => {
                        self.choose_models(&[self.reference(), row].into_iter().sorted().dedup().collect_vec())
                    }
                    Action::AllModels | Action::ToggleModel(_) => drop(self.apply(action)),
                    _ => {}
                }
                Some(Overlay::Models(row))
            }
            (Overlay::Help(_), Some(Action::Help))
            | (Overlay::Panes(_), Some(Action::ListPanes))
            | (_, None | Some(Action::Dismiss | Action::Quit | Action::Choose)) => None,
            // Any other key closes what is only there to be read, and does what it always does.
            (_, Some(action)) => return self.apply(action),
        };
        None
    }

    fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent) -> Option<Prompt> {
        match key.code {
            KeyCode::Esc => return None,
            KeyCode::Enter => {
                prompt.error =
                    Some(self.answer(prompt.question, format!("{}{}", prompt.before, prompt.after).trim()).err()?)
            }
            _ => prompt.edit(key),
        }
        Some(prompt)
    }

    fn answer(&mut self, question: Question, text: &str) -> Result<()> {
        match question {
            Question::Window => {
                let limits = parse_range(text).map_err(Error::usage)?;
                self.try_select(|selection| (selection.from, selection.to) = limits)
            }
            Question::Score => {
                let score = text.parse().map_err(Error::usage)?;
                self.try_select(|selection| selection.score = score)
            }
            Question::Derive => {
                let derivation: Derivation = text.parse().map_err(Error::usage)?;
                self.try_select(|selection| {
                    if !selection.models.is_empty() {
                        selection.models.push(derivation.name.clone());
                    }
                    selection.derived.push(derivation);
                })
            }
            Question::Options => {
                let typed = parse_options(text)?;
                self.try_select(|selection| *selection = typed)
            }
        }
    }
}

fn parse_range(text: &str) -> Result<(Option<Time>, Option<Time>), String> {
    let separated = ["..", " to ", " - ", ","].into_iter().find_map(|separator| text.split_once(separator));
    let (from, to) =
        separated.or_else(|| text.split_once(' ').filter(|_| parse_period(text).is_err())).unwrap_or((text, text));
    let period = |text: &str| (!text.trim().is_empty()).then(|| parse_period(text)).transpose();
    match (period(from)?, period(to)?) {
        (Some(from), Some(to)) if to.1 < from.0 => Err("the window ends before it begins".into()),
        (from, to) => Ok((from.map(|period| period.0), to.map(|period| period.1))),
    }
}

fn parse_options(text: &str) -> Result<Selection> {
    let words = shlex::split(text).ok_or_else(|| Error::usage("a quotation mark is not closed"))?;
    let command =
        Selection::augment_args(Command::new("").no_binary_name(true).disable_help_flag(true).args_override_self(true));
    let parsed = command.try_get_matches_from(words).and_then(|matches| Selection::from_arg_matches(&matches));
    parsed.map_err(|error| {
        Error::usage(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}
