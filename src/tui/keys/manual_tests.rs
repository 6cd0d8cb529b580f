//! The manual against the key table.

use std::collections::BTreeSet;

use crossterm::event::KeyCode;

use super::table::{Availability, BINDINGS, Key};

const MANUAL: &str = include_str!("../../../docs/usage.md");

/// A key and one place where it works, as the manual spells them.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct KeyUse {
    key: String,
    place: String,
}

fn spelled(key: Key) -> String {
    match key {
        Key::Control(character) => format!("Ctrl-{}", character.to_ascii_uppercase()),
        Key::Plain(KeyCode::Char(' ')) => "Space".into(),
        Key::Plain(KeyCode::Char(character)) => character.into(),
        Key::Plain(KeyCode::BackTab) => "Shift-Tab".into(),
        Key::Plain(code) => format!("{code:?}"),
    }
}

fn places(availability: Availability) -> Vec<String> {
    match availability {
        Availability::Everywhere => vec![String::new()],
        Availability::WithVariants => vec!["panes with variants".into()],
        Availability::ModelList => vec!["list of models".into()],
        Availability::In(views) => views.iter().map(ToString::to_string).collect(),
    }
}

fn uses_in_code() -> BTreeSet<KeyUse> {
    let mut uses = BTreeSet::new();
    for binding in BINDINGS {
        for shortcut in binding.shortcuts {
            for place in places(binding.availability) {
                uses.insert(KeyUse { key: spelled(shortcut.key), place });
            }
        }
    }
    uses
}

fn fields(row: &str) -> Vec<&str> {
    row[1..row.len() - 1].split('|').map(str::trim).collect()
}

/// The fields below a heading, from all tables of a Markdown text that have it.
fn column<'a>(text: &'a str, heading: &str) -> Vec<&'a str> {
    let mut found = Vec::new();
    for table in text.split("\n\n").filter(|paragraph| paragraph.starts_with('|')) {
        let header = fields(table.lines().next().unwrap());
        if let Some(at) = header.iter().position(|title| *title == heading) {
            found.extend(table.lines().skip(2).map(|row| fields(row)[at]));
        }
    }
    found
}

/// The keys that a field names between backticks, with its two shorthands written out.
fn keys_in(field: &str) -> Vec<String> {
    let field = field.replace("arrows", "`Left` `Right` `Up` `Down`");
    let field = field.replace("`1`–`9`", "`1` `2` `3` `4` `5` `6` `7` `8` `9`");
    field.split('`').skip(1).step_by(2).map(String::from).collect()
}

#[test]
fn the_manual_lists_every_key_where_it_works_and_no_other() {
    let mut in_manual = BTreeSet::new();
    for (keys, places) in column(MANUAL, "Keys").into_iter().zip(column(MANUAL, "Where")) {
        for key in keys_in(keys) {
            in_manual.extend(places.split(", ").map(|place| KeyUse { key: key.clone(), place: place.into() }));
        }
    }
    let in_code = uses_in_code();
    let missing: Vec<_> = in_code.difference(&in_manual).collect();
    assert!(missing.is_empty(), "docs/usage.md lacks {missing:?}");
    let unbound: Vec<_> = in_manual.difference(&in_code).collect();
    assert!(unbound.is_empty(), "the key table lacks {unbound:?}");
}

#[test]
fn the_keys_beside_the_options_are_bound() {
    let bound: BTreeSet<String> = uses_in_code().into_iter().map(|used| used.key).collect();
    let named: Vec<String> = column(MANUAL, "Key").into_iter().flat_map(keys_in).collect();
    assert!(!named.is_empty(), "no table has a column `Key`");
    for key in named {
        assert!(bound.contains(&key), "`{key}` is not in the key table");
    }
}

#[test]
fn help_texts_fit_their_column() {
    assert!(BINDINGS.iter().all(|binding| binding.label.len() <= 9 && binding.help.len() <= 27));
}
