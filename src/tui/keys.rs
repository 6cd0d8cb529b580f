//! The one key table. Dispatch, the footer, the help and the tabs all read it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::Pane;
use super::overlay::Question;
use crate::report::Format;
use crate::views::View;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    NextPane(isize),
    Open(Pane),
    ListPanes,
    ToggleModel(usize),
    ListModels,
    NextReference,
    NextScore,
    NextWeekday,
    NextAggregation,
    ToggleDisjoint,
    MoveWindow(isize),
    StepYear(i32),
    Narrow,
    Widen,
    Ask(Question),
    ClearFilters,
    Undo,
    /// Columns to the right and rows down.
    Move(isize, isize),
    NextFocus,
    NextMode,
    NextMix,
    ToggleDifferences,
    Zoom(i32),
    /// Takes what is under the cursor.
    Choose,
    Dismiss,
    LeaveOut,
    BringBack,
    OnlyThis,
    AllModels,
    Save(Format),
    ShowCommand,
    NextGlyphs,
    ToggleMouse,
    Help,
    Repaint,
    Suspend,
    Quit,
    Interrupt,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Key {
    Plain(KeyCode),
    Control(char),
}

/// Where a binding works.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Context {
    Everywhere,
    In(&'static [View]),
    WithModes,
    /// In the list of models, where these come first.
    ModelList,
}

pub struct Binding {
    pub label: &'static str,
    pub help: &'static str,
    /// Its word in the footer, if it has a place there.
    pub hint: &'static str,
    pub context: Context,
    pub keys: &'static [(Key, Action)],
}

const fn key(character: char) -> Key {
    Key::Plain(KeyCode::Char(character))
}

const fn open(character: char, view: View) -> (Key, Action) {
    (key(character), Action::Open(Pane::View(view)))
}

const fn toggle(model: u8) -> (Key, Action) {
    (key((b'1' + model) as char), Action::ToggleModel(model as usize))
}

const FAR: isize = 10;
const END: isize = isize::MAX;

macro_rules! bindings {
    ($($context:expr, $label:literal, $hint:literal, $help:literal, [$($key:expr),+];)*) => {
        &[$(Binding { label: $label, help: $help, hint: $hint, context: $context, keys: &[$($key),+] }),*]
    };
}

/// Where a key has two meanings, the first that applies wins. The footer keeps this order.
pub const BINDINGS: &[Binding] = {
    use Action::*;
    use Context::*;
    use Key::{Control, Plain};
    use KeyCode::{BackTab, Backspace, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up};
    bindings! {
        ModelList, "Space", "toggle", "toggle this model", [(key(' '), Choose)];
        ModelList, "r", "reference", "make it the reference", [(key('r'), NextReference)];
        ModelList, "o", "only", "only it and the reference", [(key('o'), OnlyThis)];
        ModelList, "a", "all", "all models", [(key('a'), AllModels)];
        ModelList, "Esc", "close", "close the list", [(Plain(Esc), Dismiss), (Plain(Enter), Dismiss), (key('m'), Dismiss)];

        Everywhere, "Tab", "pane", "next pane; Shift-Tab: back", [(Plain(Tab), NextPane(1)), (Plain(BackTab), NextPane(-1))];
        Everywhere, "O S D M R", "", "overview to reliability",
            [(key('O'), Open(Pane::Overview)), open('S', View::Scores), open('D', View::Dm), open('M', View::Murphy), open('R', View::Reliability)];
        Everywhere, "A T E I", "", "map, timeline, events, data",
            [open('A', View::Map), open('T', View::Timeline), open('E', View::Events), open('I', View::Info)];

        In(&[View::Events]), "x", "leave out", "events: leave sequence out", [(key('x'), LeaveOut)];
        In(&[View::Scores]), "h l", "sort", "scores: sort by a column", [(key('h'), Move(-1, 0)), (key('l'), Move(1, 0))];
        In(&[View::Nullcheck]), "v", "time/cell", "null: mix by time or cell", [(key('v'), NextMix)];
        WithModes, "v", "variant", "next variant of the pane", [(key('v'), NextMode)];
        In(&[View::Murphy]), "d", "difference", "Murphy: minus the reference", [(key('d'), ToggleDifferences)];
        In(&[View::Map, View::Events, View::Reliability, View::Autocorrelation, View::Decomposition, View::Murphy, View::Timeline, View::Ranking]),
            "f", "model", "next model to the front", [(key('f'), NextFocus)];
        In(&[View::Map]), "z Z", "zoom", "map: zoom in and out", [(key('z'), Zoom(1)), (key('Z'), Zoom(-1))];
        In(&[View::Map]), "Space", "box", "map: mark corners of a box", [(key(' '), Choose), (key('b'), Choose)];
        In(&[View::Timeline]), "Space", "range", "timeline: mark a window", [(key(' '), Choose)];
        In(&[View::Events, View::Ranking]), "Enter", "go there", "events, ranking: go there", [(key(' '), Choose)];
        In(&[View::Consistency, View::Wtest]), "o", "no overlap", "", [(key('o'), ToggleDisjoint)];

        Everywhere, "1-9", "models", "toggle a model",
            [toggle(0), toggle(1), toggle(2), toggle(3), toggle(4), toggle(5), toggle(6), toggle(7), toggle(8)];
        Everywhere, "m", "", "list all models", [(key('m'), ListModels)];
        Everywhere, "n", "", "derive a new model", [(key('n'), Ask(Question::Derive))];
        Everywhere, "[ ]", "move", "move the time window", [(key('['), MoveWindow(-1)), (key(']'), MoveWindow(1))];
        Everywhere, "+ -", "window", "narrow and widen it", [(key('+'), Narrow), (key('='), Narrow), (key('-'), Widen)];
        Everywhere, "{ }", "", "previous and next year", [(key('{'), StepYear(-1)), (key('}'), StepYear(1))];
        Everywhere, "t", "dates", "type a range of dates", [(key('t'), Ask(Question::Window))];
        Everywhere, "r", "reference", "next reference", [(key('r'), NextReference)];
        Everywhere, "s", "score", "next score", [(key('s'), NextScore)];
        Everywhere, "p", "", "type a score, like patton:3", [(key('p'), Ask(Question::Score))];
        Everywhere, "w", "weekday", "next weekday", [(key('w'), NextWeekday)];
        Everywhere, "o", "", "no overlapping windows", [(key('o'), ToggleDisjoint)];
        Everywhere, "a", "", "sum over larger blocks", [(key('a'), NextAggregation)];
        Everywhere, ":", "", "options: lag, floor, seed", [(key(':'), Ask(Question::Options))];
        Everywhere, "X", "", "bring all sequences back", [(key('X'), BringBack)];
        Everywhere, "0", "clear", "clear all filters", [(key('0'), ClearFilters)];
        Everywhere, "u", "undo", "undo the last selection", [(key('u'), Undo), (Plain(Backspace), Undo)];
        Everywhere, "g", "views", "list all panes", [(key('g'), ListPanes)];
        Everywhere, "arrows", "", "move the cursor; or h j k l", [
            (Plain(Left), Move(-1, 0)), (Plain(Right), Move(1, 0)), (Plain(Up), Move(0, -1)), (Plain(Down), Move(0, 1)),
            (key('h'), Move(-1, 0)), (key('l'), Move(1, 0)), (key('k'), Move(0, -1)), (key('j'), Move(0, 1))];
        Everywhere, "H J K L", "", "move ten steps; pan the map", [
            (key('H'), Move(-FAR, 0)), (key('L'), Move(FAR, 0)), (key('K'), Move(0, -FAR)), (key('J'), Move(0, FAR)),
            (Plain(PageUp), Move(0, -FAR)), (Plain(PageDown), Move(0, FAR)), (Plain(Home), Move(-END, 0)), (Plain(End), Move(END, 0))];
        Everywhere, "Enter Esc", "", "choose; cancel", [(Plain(Enter), Choose), (Plain(Esc), Dismiss)];
        Everywhere, "i", "", "save the plot as SVG", [(key('i'), Save(Format::Svg))];
        Everywhere, "y", "", "copy the view's command", [(key('y'), ShowCommand)];
        Everywhere, "c", "", "braille, blocks or ASCII", [(key('c'), NextGlyphs)];
        Everywhere, "U", "", "mouse on and off", [(key('U'), ToggleMouse)];
        Everywhere, "Ctrl-L", "", "repaint", [(Control('l'), Repaint)];
        Everywhere, "Ctrl-Z", "", "suspend", [(Control('z'), Suspend)];
        Everywhere, "e", "export", "export the view as CSV", [(key('e'), Save(Format::Csv))];
        Everywhere, "?", "help", "this help", [(key('?'), Help)];
        Everywhere, "q", "quit", "quit; also Ctrl-C", [(key('q'), Quit), (Control('c'), Interrupt)];
    }
};

/// The bindings that work in a pane, or in the list of models.
pub fn active(pane: Pane, in_model_list: bool) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| match (binding.context, pane) {
        (Context::Everywhere, _) => true,
        (Context::ModelList, _) => in_model_list,
        (Context::In(views), Pane::View(view)) => views.contains(&view),
        (Context::WithModes, Pane::View(view)) => !view.variants().is_empty(),
        (_, Pane::Overview) => false,
    })
}

pub fn action(event: &KeyEvent, pane: Pane, in_model_list: bool) -> Option<Action> {
    let pressed = match event.code {
        _ if event.is_release() => return None,
        KeyCode::Char(character) if event.modifiers.contains(KeyModifiers::CONTROL) => Key::Control(character),
        code => Key::Plain(code),
    };
    active(pane, in_model_list)
        .flat_map(|binding| binding.keys)
        .find(|(key, _)| *key == pressed)
        .map(|&(_, action)| action)
}

pub fn global_action(event: &KeyEvent) -> Option<Action> {
    action(event, Pane::Overview, false)
}

/// The letter that opens a pane.
pub fn shortcut(pane: Pane) -> Option<char> {
    BINDINGS.iter().flat_map(|binding| binding.keys).find_map(|pair| match *pair {
        (Key::Plain(KeyCode::Char(letter)), Action::Open(opened)) if opened == pane => Some(letter),
        _ => None,
    })
}
