//! Options by name. Each is defined once, as a [`Setting`] of the typed struct that holds its value.
//!
//! The command line, the explorer's prompt, the library and Python all set options through these, and the
//! command that reproduces a view is written from them.

mod setting;

use std::ffi::{OsStr, OsString};

use itertools::Itertools;

pub use self::setting::{Arity, NewSetting, OptionFacts, Setting, Spelling, ValueKind, choice_name};
use super::error::{Error, Result};

/// A struct whose fields can be set by name.
pub trait Settings: Clone + Default + 'static {
    /// When these options are given. It completes "give it ...".
    const OCCASION: &str;

    /// In the order of the help.
    fn settings() -> Vec<Setting<Self>>;

    /// The same, for a struct that holds this one.
    fn settings_within<Outer: 'static>(field: fn(&mut Outer) -> &mut Self) -> Vec<Setting<Outer>> {
        Self::settings().into_iter().map(|setting| setting.within(field)).collect()
    }

    /// The setting of this name, in which `_` may stand for `-`.
    fn find(name: &str) -> Result<Setting<Self>> {
        let known = Self::settings().into_iter().find(|setting| setting.facts.is_called(&dashed(name)));
        known.ok_or_else(|| unknown(name).remedy(suggestion(name, &Self::settings())))
    }

    /// For a caller that takes other options: refuses one of these, and says where it belongs.
    fn refuse_as_misplaced(name: &str) -> Result<()> {
        match Self::find(name) {
            Ok(_) => Err(unknown(name).remedy(format!("give it {}", Self::OCCASION))),
            Err(_) => Ok(()),
        }
    }

    /// A switch takes `true` or `false`. An option that may be repeated is added, and any other is replaced.
    fn set(&mut self, name: &str, value: &OsStr) -> Result<()> {
        let setting = Self::find(name)?;
        setting.apply(self, value).map_err(|why| match setting.facts.arity {
            Arity::Switch => Error::usage(format!("`{name}` is a switch")).remedy(why),
            Arity::Single | Arity::Repeated => {
                let OptionFacts { name, value_name, .. } = setting.facts;
                Error::usage(format!("invalid value '{}' for '--{name} <{value_name}>': {why}", value.display()))
            }
        })
    }

    /// The unquoted words of a command line that give these values.
    fn arguments(&self) -> Vec<OsString> {
        let mut words = Vec::new();
        for setting in Self::settings() {
            for value in setting.values(self) {
                let mut word = OsString::from(format!("--{}", setting.facts.name));
                if setting.facts.arity != Arity::Switch {
                    word.extend([OsStr::new("="), &value]);
                }
                words.push(word);
            }
        }
        words
    }

    /// Reads such words back. A value may also follow its option as a word of its own.
    fn from_arguments(words: &[String]) -> Result<Self> {
        let mut settings = Self::default();
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            let option = word.strip_prefix("--").ok_or_else(|| Error::usage(format!("`{word}` is no option")))?;
            let (name, value) = match option.split_once('=') {
                Some(both) => both,
                None if Self::find(option)?.facts.arity == Arity::Switch => (option, "true"),
                None => (option, words.next().ok_or_else(|| Error::usage(format!("{word} needs a value")))?),
            };
            settings.set(name, value.as_ref())?;
        }
        Ok(settings)
    }
}

fn unknown(name: &str) -> Error {
    Error::usage(format!("there is no option `{name}` here"))
}

fn suggestion<T>(given: &str, settings: &[Setting<T>]) -> String {
    // Underscores are accepted everywhere, so they are shown unless the user writes dashes.
    let spelled = |name: &str| if given.contains('-') { name.into() } else { name.replace('-', "_") };
    let similarity = |name: &str| strsim::jaro(&dashed(given), name);
    let names = settings.iter().map(|setting| setting.facts.name);
    match names.clone().filter(|name| similarity(name) > 0.8).max_by(|a, b| similarity(a).total_cmp(&similarity(b))) {
        Some(similar) => format!("did you mean `{}`?", spelled(similar)),
        None => format!("the options are {}", names.map(spelled).join(", ")),
    }
}

/// Python writes `min_mag`, and `from_` because `from` is a word of the language.
fn dashed(name: &str) -> String {
    name.trim_end_matches('_').replace('_', "-")
}
