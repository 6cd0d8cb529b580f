//! The one key table. Dispatch, the footer, the help and the tabs all read it.

use crossterm::event::KeyCode;

use super::action::{Action, Direction, Question};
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

/// A row is: where it works, its label, its word in the footer, its line in the help, and its shortcuts.
macro_rules! bindings {
    ($($availability:expr, $label:literal, $hint:literal, $help:literal, [$($shortcut:expr),+];)*) => {
        &[$(Binding {
            label: $label,
            help: $help,
            hint: $hint,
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
        ModelList, "Space", "toggle", "toggle this model", [letter(' ', Choose)];
        ModelList, "r", "reference", "make it the reference", [letter('r', NextReference)];
        ModelList, "o", "only", "only it and the reference", [letter('o', OnlyThis)];
        ModelList, "a", "all", "all models", [letter('a', AllModels)];
        ModelList, "Esc", "close", "close the list", [special(Esc, Dismiss), special(Enter, Dismiss), letter('m', Dismiss)];

        Everywhere, "Tab", "pane", "next pane; Shift-Tab: back", [special(Tab, StepPane(Forward)), special(BackTab, StepPane(Back))];
        Everywhere, "O S D M R", "", "overview to reliability",
            [letter('O', Open(Pane::Overview)), open('S', View::Scores), open('D', View::Dm), open('M', View::Murphy), open('R', View::Reliability)];
        Everywhere, "A T E I", "", "map, timeline, events, data",
            [open('A', View::Map), open('T', View::Timeline), open('E', View::Events), open('I', View::Info)];

        In(&[View::Events]), "x", "leave out", "events: leave sequence out", [letter('x', LeaveOut)];
        In(&[View::Scores]), "h l", "sort", "scores: sort by a column", [letter('h', across(-1)), letter('l', across(1))];
        In(&[View::Nullcheck]), "v", "time/cell", "null: mix by time or cell", [letter('v', NextMix)];
        WithVariants, "v", "variant", "next variant of the pane", [letter('v', NextVariant)];
        In(&[View::Murphy]), "d", "difference", "Murphy: minus the reference", [letter('d', ToggleDifferences)];
        In(&[View::Murphy, View::Timeline, View::Ranking, View::Magnitudes, View::Alarms]), "V", "apart", "a chart for each model", [letter('V', ToggleMultiples)];
        In(&[View::Map, View::Events, View::Reliability, View::Autocorrelation, View::Decomposition, View::Murphy, View::Timeline, View::Ranking,
             View::Parts, View::Windows, View::Magnitudes, View::Alarms, View::Weights]),
            "f", "model", "next model to the front", [letter('f', NextFocus)];
        In(&[View::Map]), "z Z", "zoom", "map: zoom in and out", [letter('z', ZoomIn), letter('Z', ZoomOut)];
        In(&[View::Map]), "Space", "box", "map: mark corners of a box", [letter(' ', Choose), letter('b', Choose)];
        In(&[View::Timeline]), "Space", "range", "timeline: mark a window", [letter(' ', Choose)];
        In(&[View::Events, View::Ranking]), "Enter", "go there", "events, ranking: go there", [letter(' ', Choose)];

        Everywhere, "1-9", "models", "toggle a model",
            [toggle(0), toggle(1), toggle(2), toggle(3), toggle(4), toggle(5), toggle(6), toggle(7), toggle(8)];
        Everywhere, "m", "", "list all models", [letter('m', ListModels)];
        Everywhere, "n", "", "derive a new model", [letter('n', Ask(Question::Derive))];
        Everywhere, "[ ]", "move", "move the time window", [letter('[', MovePeriod(Back)), letter(']', MovePeriod(Forward))];
        Everywhere, "+ -", "window", "narrow and widen it", [letter('+', HalvePeriod), letter('=', HalvePeriod), letter('-', DoublePeriod)];
        Everywhere, "{ }", "", "previous and next year", [letter('{', StepYear(Back)), letter('}', StepYear(Forward))];
        Everywhere, "t", "dates", "type a range of dates", [letter('t', Ask(Question::Period))];
        Everywhere, "r", "reference", "next reference", [letter('r', NextReference)];
        Everywhere, "s", "score", "next score", [letter('s', NextScore)];
        Everywhere, "p", "", "type a score, like patton:3", [letter('p', Ask(Question::Score))];
        Everywhere, "w", "weekday", "next weekday", [letter('w', NextWeekday)];
        Everywhere, "< >", "", "lower, raise the magnitude", [letter('<', StepMagnitude(Back)), letter('>', StepMagnitude(Forward))];
        Everywhere, "o", "", "no overlapping windows", [letter('o', ToggleDisjoint)];
        Everywhere, "a", "", "sum over larger squares", [letter('a', NextAggregation)];
        Everywhere, ":", "", "options: lag, floor, seed", [letter(':', Ask(Question::Options))];
        Everywhere, "X", "", "bring all sequences back", [letter('X', BringBack)];
        Everywhere, "0", "clear", "clear all filters", [letter('0', ClearFilters)];
        Everywhere, "u", "undo", "undo the last selection", [letter('u', Undo), special(Backspace, Undo)];
        Everywhere, "g", "views", "list all panes", [letter('g', ListPanes)];
        Everywhere, "arrows", "", "move the cursor; or h j k l", [
            special(Left, across(-1)), special(Right, across(1)), special(Up, down(-1)), special(Down, down(1)),
            letter('h', across(-1)), letter('l', across(1)), letter('k', down(-1)), letter('j', down(1))];
        Everywhere, "H J K L", "", "move ten steps; pan the map", [
            letter('H', across(-FAR)), letter('L', across(FAR)), letter('K', down(-FAR)), letter('J', down(FAR)),
            special(PageUp, down(-FAR)), special(PageDown, down(FAR)), special(Home, across(-END)), special(End, across(END))];
        Everywhere, "Enter Esc", "", "choose; cancel", [special(Enter, Choose), special(Esc, Dismiss)];
        Everywhere, "i", "", "save the plot as SVG", [letter('i', Save(Format::Svg))];
        Everywhere, "y", "", "copy the view's command", [letter('y', ShowCommand)];
        Everywhere, "c", "", "braille, blocks or ASCII", [letter('c', NextGlyphs)];
        Everywhere, "U", "", "mouse on and off", [letter('U', ToggleMouse)];
        Everywhere, "Ctrl-R", "", "read the inputs again", [control('r', Reread)];
        Everywhere, "Ctrl-L", "", "repaint", [control('l', Repaint)];
        Everywhere, "Ctrl-Z", "", "suspend", [control('z', Suspend)];
        Everywhere, "e", "export", "export the view as CSV", [letter('e', Save(Format::Csv))];
        Everywhere, "?", "help", "this help", [letter('?', Help)];
        Everywhere, "q", "quit", "quit; also Ctrl-C", [letter('q', Quit), control('c', Interrupt)];
    }
};
