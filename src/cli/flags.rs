//! The library's settings as the flags of a command.

use std::ffi::OsString;
use std::sync::Arc;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint};

use crate::comparison::Picture;
use crate::engine::Selection;
use crate::input::Reading;
use crate::support::settings::{Arity, Setting, Settings, ValueKind};
use crate::tui::{Appearance, Interaction};

/// Lets clap's derive flatten a struct of [`Settings`], under a heading of the help.
macro_rules! as_flags {
    ($($settings:ty => $heading:literal,)*) => {$(
        impl Args for $settings {
            fn augment_args(command: Command) -> Command {
                command.args(Self::settings().into_iter().map(|setting| flag(setting).help_heading($heading)))
            }

            fn augment_args_for_update(command: Command) -> Command {
                Self::augment_args(command)
            }
        }

        impl FromArgMatches for $settings {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                let mut settings = Self::default();
                settings.update_from_arg_matches(matches).map(|()| settings)
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                apply(matches, self).map_err(|why| clap::Error::raw(ErrorKind::ValueValidation, why))
            }
        }
    )*};
}

as_flags! {
    Reading => "Reading",
    Selection => "Selecting",
    Picture => "Showing",
    Appearance => "Showing",
    Interaction => "Showing",
}

fn flag<T: Settings>(setting: Setting<T>) -> Arg {
    let facts = setting.facts.clone();
    let flag = Arg::new(facts.name).long(facts.name).aliases(facts.alias).help(facts.help);
    let flag = match facts.arity {
        Arity::Switch => return flag.action(ArgAction::SetTrue),
        Arity::Single => flag.action(ArgAction::Set),
        Arity::Repeated => flag.action(ArgAction::Append),
    };
    // A value is tried as it is parsed, so that clap can say where the fault is.
    let setting = Arc::new(setting);
    let tried =
        OsStringValueParser::new().try_map(move |value| setting.apply(&mut T::default(), &value).map(|()| value));
    let flag = flag.value_name(facts.value_name).value_parser(tried);
    match facts.kind {
        ValueKind::Text | ValueKind::Date => flag,
        ValueKind::Signed => flag.allow_hyphen_values(true),
        ValueKind::File => flag.value_hint(ValueHint::AnyPath),
        ValueKind::Choice(choices) => {
            flag.value_parser(PossibleValuesParser::new(choices).map(OsString::from)).ignore_case(true)
        }
    }
}

fn apply<T: Settings>(matches: &ArgMatches, settings: &mut T) -> Result<(), String> {
    for setting in T::settings() {
        // Those of a switch are `true` or `false`.
        for value in matches.get_raw(setting.facts.name).into_iter().flatten() {
            setting.apply(settings, value)?;
        }
    }
    Ok(())
}
