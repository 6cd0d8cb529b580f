//! The one key table. Dispatch, the footer, the help and the tabs all read it.

use crossterm::event::KeyCode;

use super::action::{Action, Direction, KeyGroup, Question};
use crate::report::Format;
use crate::tui::pane::Pane;
use crate::views::View;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Key {
    Plain(KeyCode),
    Control(char),
}

/// Where a binding works.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Availability {
    Everywhere,
    In(&'static [View]),
    WithVariants,
    /// In the list of models, where these come first.
    ModelList,
}

pub struct Shortcut {
    pub key: Key,
    pub action: Action,
}

/// Shortcuts that share a line of the help.
pub struct Binding {
    pub label: &'static str,
    pub help: &'static str,
    /// Its word in the footer, if it has a place there.
    pub hint: &'static str,
    pub group: KeyGroup,
    pub availability: Availability,
    pub shortcuts: &'static [Shortcut],
}

const fn letter(character: char, action: Action) -> Shortcut {
    special(KeyCode::Char(character), action)
}

const fn special(code: KeyCode, action: Action) -> Shortcut {
    Shortcut { key: Key::Plain(code), action }
}

const fn control(character: char, action: Action) -> Shortcut {
    Shortcut { key: Key::Control(character), action }
}

const fn open(character: char, view: View) -> Shortcut {
    letter(character, Action::Open(Pane::View(view)))
}

const fn toggle(model: u8) -> Shortcut {
    letter((b'1' + model) as char, Action::ToggleModel(model as usize))
}

const fn across(steps: isize) -> Action {
    Action::Move { right: steps, down: 0 }
}

const fn down(steps: isize) -> Action {
    Action::Move { right: 0, down: steps }
}

const FAR: isize = 10;
const END: isize = isize::MAX;

/// A row is: its group in the help, where it works, its label, its word in the footer, its line in the help, and its shortcuts.
macro_rules! bindings {
    ($($group:ident, $availability:expr, $label:literal, $hint:literal, $help:literal, [$($shortcut:expr),+];)*) => {
        &[$(Binding {
            label: $label,
            help: $help,
            hint: $hint,
            group: KeyGroup::$group,
            availability: $availability,
            shortcuts: &[$($shortcut),+],
        }),*]
    };
}

/// Where a key has two meanings, the first that applies wins. The footer keeps this order.
pub const BINDINGS: &[Binding] = {
    use Action::*;
    use Availability::*;
    use Direction::{Back, Forward};
    use KeyCode::{BackTab, Backspace, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up};
    bindings! {
        Models, ModelList, "Space", "toggle", "toggle this model", [letter(' ', Choose)];
        Models, ModelList, "r", "reference", "make it the reference", [letter('r', NextReference)];
        Models, ModelList, "o", "only", "only it and the reference", [letter('o', OnlyThis)];
        Models, ModelList, "a", "all", "all models", [letter('a', AllModels)];
        Models, ModelList, "Esc", "close", "close the list", [special(Esc, Dismiss), special(Enter, Dismiss), letter('m', Dismiss)];

        Questions, Everywhere, "Tab", "pane", "next pane; Shift-Tab: back", [special(Tab, StepPane(Forward)), special(BackTab, StepPane(Back))];
        Questions, Everywhere, "O F", "", "overview, findings", [letter('O', Open(Pane::Overview)), open('F', View::Summary)];
        Questions, Everywhere, "S M", "", "best? scores, Murphy curves", [open('S', View::Scores), open('M', View::Murphy)];
        Questions, Everywhere, "D", "", "significant? DM test", [open('D', View::Dm)];
        Questions, Everywhere, "R", "", "calibrated? reliability", [open('R', View::Reliability)];
        Questions, Everywhere, "A T", "", "where? map; when? timeline", [open('A', View::Map), open('T', View::Timeline)];
        Questions, Everywhere, "E I", "", "why? events; what was read", [open('E', View::Events), open('I', View::Info)];

        Cursor, In(&[View::Events]), "x", "leave out", "leave this sequence out", [letter('x', LeaveOut)];
        Cursor, In(&[View::Scores]), "h l", "sort", "sort by another column", [letter('h', across(-1)), letter('l', across(1))];
        Cursor, In(&[View::Consistency, View::Bias, View::Parts]), "h l", "column", "another test or part", [letter('h', across(-1)), letter('l', across(1))];
        Cursor, In(&[View::Windows]), "j k", "test", "another test", [letter('k', down(-1)), letter('j', down(1))];
        Cursor, WithVariants, "v", "variant", "next variant or view", [letter('v', NextVariant)];
        Cursor, In(&[View::Murphy]), "d", "difference", "subtract the reference", [letter('d', ToggleDifferences)];
        Cursor, In(&[View::Murphy, View::Timeline, View::Ranking, View::Magnitudes, View::Alarms]), "V", "apart", "a chart for each model", [letter('V', ToggleMultiples)];
        Cursor, In(&[View::Map, View::Events, View::Reliability, View::Autocorrelation, View::Decomposition, View::Murphy, View::Timeline, View::Ranking,
             View::Parts, View::Windows, View::Magnitudes, View::Alarms, View::Weights]),
            "f", "model", "next model to the front", [letter('f', NextFocus)];
        Cursor, In(&[View::Map]), "z Z", "zoom", "zoom in and out", [letter('z', ZoomIn), letter('Z', ZoomOut)];
        Cursor, In(&[View::Map]), "Space", "box", "mark the corners of a box", [letter(' ', Choose), letter('b', Choose)];
        Cursor, In(&[View::Timeline]), "Space", "range", "mark the ends of a window", [letter(' ', Choose)];
        Cursor, In(&[View::Events, View::Ranking]), "Enter", "go there", "go to what the cursor is on", [letter(' ', Choose)];

        Models, Everywhere, "1-9", "models", "toggle a model",
            [toggle(0), toggle(1), toggle(2), toggle(3), toggle(4), toggle(5), toggle(6), toggle(7), toggle(8)];
        Models, Everywhere, "m", "", "list all models", [letter('m', ListModels)];
        Models, Everywhere, "n", "", "derive a new model", [letter('n', Ask(Question::Derive))];
        Cases, Everywhere, "[ ]", "move", "move the time window", [letter('[', MovePeriod(Back)), letter(']', MovePeriod(Forward))];
        Cases, Everywhere, "+ -", "window", "narrow and widen it", [letter('+', HalvePeriod), letter('=', HalvePeriod), letter('-', DoublePeriod)];
        Cases, Everywhere, "{ }", "", "previous and next year", [letter('{', StepYear(Back)), letter('}', StepYear(Forward))];
        Cases, Everywhere, "t", "dates", "type a range of dates", [letter('t', Ask(Question::Period))];
        Models, Everywhere, "r", "reference", "next reference", [letter('r', NextReference)];
        Models, Everywhere, "s", "score", "next score", [letter('s', NextScore)];
        Models, Everywhere, "p", "", "type a score, like patton:3", [letter('p', Ask(Question::Score))];
        Cases, Everywhere, "w", "weekday", "next weekday", [letter('w', NextWeekday)];
        Cases, Everywhere, "< >", "", "lower, raise the magnitude", [letter('<', StepMagnitude(Back)), letter('>', StepMagnitude(Forward))];
        Cases, Everywhere, "o", "", "no overlapping windows", [letter('o', ToggleDisjoint)];
        Cases, Everywhere, "a", "", "sum over larger squares", [letter('a', NextAggregation)];
        Models, Everywhere, ":", "", "options: lag, floor, level", [letter(':', Ask(Question::Options))];
        Cases, Everywhere, "X", "", "bring all sequences back", [letter('X', BringBack)];
        Cases, Everywhere, "0", "clear", "clear all filters", [letter('0', ClearFilters)];
        Models, Everywhere, "u", "undo", "undo the last selection", [letter('u', Undo), special(Backspace, Undo)];
        Questions, Everywhere, "g", "panes", "list all panes", [letter('g', ListPanes)];
        Cursor, Everywhere, "arrows", "", "move the cursor; or h j k l", [
            special(Left, across(-1)), special(Right, across(1)), special(Up, down(-1)), special(Down, down(1)),
            letter('h', across(-1)), letter('l', across(1)), letter('k', down(-1)), letter('j', down(1))];
        Cursor, Everywhere, "H J K L", "", "move ten steps", [
            letter('H', across(-FAR)), letter('L', across(FAR)), letter('K', down(-FAR)), letter('J', down(FAR)),
            special(PageUp, down(-FAR)), special(PageDown, down(FAR)), special(Home, across(-END)), special(End, across(END))];
        Cursor, Everywhere, "Enter Esc", "", "choose; cancel", [special(Enter, Choose), special(Esc, Dismiss)];
        Program, Everywhere, "i", "", "save the plot as SVG", [letter('i', Save(Format::Svg))];
        Program, Everywhere, "y", "", "copy the view's command", [letter('y', ShowCommand)];
        Program, Everywhere, "c", "", "braille, blocks or ASCII", [letter('c', NextGlyphs)];
        Program, Everywhere, "U", "", "mouse on and off", [letter('U', ToggleMouse)];
        Program, Everywhere, "Ctrl-R", "", "read the inputs again", [control('r', Reread)];
        Program, Everywhere, "Ctrl-L", "", "repaint", [control('l', Repaint)];
        Program, Everywhere, "Ctrl-Z", "", "suspend", [control('z', Suspend)];
        Program, Everywhere, "e", "export", "export the view as CSV", [letter('e', Save(Format::Csv))];
        Program, Everywhere, "?", "help", "this help", [letter('?', Help)];
        Program, Everywhere, "q", "quit", "quit; also Ctrl-C", [letter('q', Quit), control('c', Interrupt)];
    }
};
