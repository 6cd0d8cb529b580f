//! One option: what the help says of it, and how its values get into a field and back.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::marker::PhantomData;
use std::path::PathBuf;
use std::str::FromStr;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use itertools::Itertools;

/// What the help says of an option.
#[derive(Debug, Clone)]
pub struct OptionFacts {
    /// Without the leading dashes.
    pub name: &'static str,
    /// Another name that it answers to.
    pub alias: Option<&'static str>,
    /// Such as `DATE`.
    pub value_name: &'static str,
    /// Its line of help.
    pub help: String,
    /// How many values it takes.
    pub arity: Arity,
    /// What its values are.
    pub kind: ValueKind,
}

impl OptionFacts {
    pub(super) fn is_called(&self, name: &str) -> bool {
        [Some(self.name), self.alias].contains(&Some(name))
    }
}

/// How many values an option takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    /// None: it is on or off.
    Switch,
    /// One, which may be a list with commas.
    Single,
    /// One each time that it is given.
    Repeated,
}

/// What a client must know of an option's values.
#[derive(Debug, Clone, PartialEq)]
pub enum ValueKind {
    /// Nothing.
    Text,
    /// They may begin with a minus sign.
    Signed,
    /// They are dates or times.
    Date,
    /// They are paths, for which the library also takes a table.
    File,
    /// They are among these.
    Choice(Vec<PossibleValue>),
}

type Apply<T> = Box<dyn Fn(&mut T, &OsStr) -> Result<(), String> + Send + Sync>;
type Spell<T> = Box<dyn Fn(&mut T) -> Vec<OsString> + Send + Sync>;
type Swap<T> = Box<dyn Fn(&mut T, &mut T) + Send + Sync>;

/// One option of a `T`.
pub struct Setting<T> {
    /// What the help says of it.
    pub facts: OptionFacts,
    apply: Apply<T>,
    spell: Spell<T>,
    swap: Swap<T>,
}

impl<T: Clone + 'static> Setting<T> {
    /// Sets the field, or says what is wrong with the value.
    pub fn apply(&self, settings: &mut T, value: &OsStr) -> Result<(), String> {
        (self.apply)(settings, value)
    }

    /// Those that give the field its value. There are none for the default.
    pub fn values(&self, settings: &T) -> Vec<OsString> {
        (self.spell)(&mut settings.clone())
    }

    /// Gives each of the two the other's value.
    pub fn swap(&self, one: &mut T, other: &mut T) {
        (self.swap)(one, other);
    }

    /// The same option of a struct that holds a `T`.
    pub fn within<Outer: 'static>(self, field: Field<Outer, T>) -> Setting<Outer> {
        let Self { facts, apply, spell, swap } = self;
        Setting {
            facts,
            apply: Box::new(move |outer, value| apply(field(outer), value)),
            spell: Box::new(move |outer| spell(field(outer))),
            swap: Box::new(move |one, other| swap(field(one), field(other))),
        }
    }
}

/// The way from a struct to one of its fields.
type Field<T, V> = fn(&mut T) -> &mut V;

/// How a value is read from text, and written as text that reads back to it.
pub struct Spelling<V> {
    pub read: fn(&str) -> Result<V, String>,
    pub write: fn(&V) -> String,
}

impl<V: Display> Spelling<V> {
    pub fn read_by(read: fn(&str) -> Result<V, String>) -> Self {
        Self { read, write: V::to_string }
    }
}

impl<V: Display + FromStr<Err: Display>> Spelling<V> {
    pub fn plain() -> Self {
        Self::read_by(|text| text.parse().map_err(|why: V::Err| why.to_string()))
    }
}

impl<V: ValueEnum> Spelling<V> {
    pub fn of_choice() -> Self {
        Self {
            read: |text| {
                let names = V::value_variants().iter().map(choice_name);
                V::from_str(text, true).map_err(|_| format!("the possible values are {}", names.format(", ")))
            },
            write: choice_name,
        }
    }
}

/// As the command line has it.
pub fn choice_name(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map_or(String::new(), |value| value.get_name().into())
}

/// An option that is described, and has yet to get its field.
pub struct NewSetting<T>(OptionFacts, PhantomData<T>);

impl<T: 'static> NewSetting<T> {
    pub fn new(name: &'static str, value_name: &'static str, help: &str) -> Self {
        let facts = OptionFacts {
            name,
            alias: None,
            value_name,
            help: help.into(),
            arity: Arity::Single,
            kind: ValueKind::Text,
        };
        Self(facts, PhantomData)
    }

    pub fn of_kind(mut self, kind: ValueKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn among<V: ValueEnum>(self) -> Self {
        self.of_kind(ValueKind::Choice(V::value_variants().iter().filter_map(V::to_possible_value).collect()))
    }

    pub fn also_called(mut self, alias: &'static str) -> Self {
        self.0.alias = Some(alias);
        self
    }

    pub fn optional<V: 'static>(self, field: Field<T, Option<V>>, Spelling { read, write }: Spelling<V>) -> Setting<T> {
        let apply = move |held: &mut Option<V>, value: &OsStr| read(text_of(value)?).map(|value| *held = Some(value));
        self.bound(Arity::Single, field, apply, move |held| held.iter().map(|value| write(value).into()).collect())
    }

    pub fn with_default<V>(self, field: Field<T, V>, Spelling { read, write }: Spelling<V>) -> Setting<T>
    where
        V: Default + PartialEq + 'static,
    {
        let apply = move |held: &mut V, value: &OsStr| read(text_of(value)?).map(|value| *held = value);
        self.bound(Arity::Single, field, apply, move |held| one_if(*held != V::default(), write(held)))
    }

    pub fn repeated<V: 'static>(self, field: Field<T, Vec<V>>, Spelling { read, write }: Spelling<V>) -> Setting<T> {
        let apply = move |held: &mut Vec<V>, value: &OsStr| read(text_of(value)?).map(|value| held.push(value));
        self.bound(Arity::Repeated, field, apply, move |held| held.iter().map(|value| write(value).into()).collect())
    }

    /// It may be repeated, and takes several values with commas between them.
    pub fn listed<V: 'static>(self, field: Field<T, Vec<V>>, Spelling { read, write }: Spelling<V>) -> Setting<T> {
        let apply = move |held: &mut Vec<V>, list: &OsStr| {
            text_of(list)?.split(',').try_for_each(|text| read(text).map(|value| held.push(value)))
        };
        self.bound(Arity::Repeated, field, apply, move |held| {
            one_if(!held.is_empty(), held.iter().map(write).join(","))
        })
    }

    pub fn file(self, field: Field<T, Option<PathBuf>>) -> Setting<T> {
        let apply = |held: &mut Option<PathBuf>, path: &OsStr| {
            *held = Some(path.into());
            if path.is_empty() { Err("name a file".into()) } else { Ok(()) }
        };
        self.of_kind(ValueKind::File)
            .bound(Arity::Single, field, apply, |held| held.iter().map(OsString::from).collect())
    }

    pub fn switch(name: &'static str, help: &str, field: Field<T, bool>) -> Setting<T> {
        let apply = |held: &mut bool, value: &OsStr| {
            text_of(value)?.parse().map(|is_on| *held = is_on).map_err(|_| "give it true or false".into())
        };
        Self::new(name, "", help).bound(Arity::Switch, field, apply, |&is_on| one_if(is_on, is_on.to_string()))
    }

    fn bound<V: 'static>(
        self,
        arity: Arity,
        field: Field<T, V>,
        apply: impl Fn(&mut V, &OsStr) -> Result<(), String> + Send + Sync + 'static,
        spell: impl Fn(&V) -> Vec<OsString> + Send + Sync + 'static,
    ) -> Setting<T> {
        Setting {
            facts: OptionFacts { arity, ..self.0 },
            apply: Box::new(move |settings, value| apply(field(settings), value)),
            spell: Box::new(move |settings| spell(field(settings))),
            swap: Box::new(move |one, other| std::mem::swap(field(one), field(other))),
        }
    }
}

fn one_if(is_set: bool, value: String) -> Vec<OsString> {
    if is_set { vec![value.into()] } else { Vec::new() }
}

fn text_of(value: &OsStr) -> Result<&str, String> {
    value.to_str().ok_or_else(|| "it is not valid UTF-8".into())
}
