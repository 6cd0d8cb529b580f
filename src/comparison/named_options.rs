//! Options by name. The command's own definitions parse them, so Rust and Python have each new option at once.

use std::ffi::{OsStr, OsString};

use clap::error::ContextKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, CommandFactory, FromArgMatches};
use itertools::Itertools;

use crate::cli::{Arguments, ViewpointOptions};
use crate::engine::Selection;
use crate::input::Reading;
use crate::support::{Error, Result};

/// What a set of options is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Opening a study.
    Reading,
    /// A table or a picture.
    Querying,
    /// Starting the explorer on a study that is open.
    Exploring,
}

#[derive(Args)]
pub struct QueryOptions {
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub viewpoint: ViewpointOptions,
}

/// What the command's help says of an option.
#[derive(Debug, Clone)]
pub struct OptionFacts {
    /// Without the leading dashes.
    pub name: String,
    /// How many values it takes.
    pub arity: Arity,
    /// Such as `DATE`.
    pub value_name: String,
    /// Its line of help.
    pub help: String,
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

impl OptionFacts {
    fn of(argument: &Arg) -> Option<Self> {
        let arity = match argument.get_action() {
            ArgAction::SetTrue => Arity::Switch,
            ArgAction::Append => Arity::Repeated,
            _ => Arity::Single,
        };
        Some(Self {
            name: argument.get_long()?.into(),
            arity,
            value_name: argument.get_value_names().unwrap_or_default().iter().join(" "),
            help: argument.get_help().map(ToString::to_string).unwrap_or_default(),
        })
    }

    /// Whether its value may be the path of a file.
    pub fn takes_file(&self) -> bool {
        self.value_name.contains("FILE")
    }
}

impl Purpose {
    /// The options, in the order of the command's help.
    pub fn options(self) -> Vec<OptionFacts> {
        self.parser().get_arguments().filter_map(OptionFacts::of).collect()
    }

    /// The option of this name, in which `_` may stand for `-`.
    pub fn find(self, name: &str) -> Result<OptionFacts> {
        self.look_up(name)
            .ok_or_else(|| Error::usage(format!("there is no option `{name}` here")).remedy(self.hint(name)))
    }

    fn look_up(self, name: &str) -> Option<OptionFacts> {
        let name = dashed(name);
        self.parser().get_arguments().find(|argument| is_called(argument, &name)).and_then(OptionFacts::of)
    }

    fn hint(self, name: &str) -> String {
        for other in [Self::Reading, Self::Querying, Self::Exploring] {
            if other.look_up(name).is_some() {
                return format!("give it {}", other.occasion());
            }
        }
        let refusal = self.parser().try_get_matches_from([format!("--{}", dashed(name))]).err();
        match refusal.as_ref().and_then(|refusal| refusal.get(ContextKind::SuggestedArg)) {
            Some(similar) => format!("did you mean `{}`?", spelled_like(name, &similar.to_string())),
            None => {
                let known = self.options().iter().map(|option| spelled_like(name, &option.name)).join(", ");
                format!("the options are {known}")
            }
        }
    }

    fn occasion(self) -> &'static str {
        match self {
            Self::Reading => "when the study is opened",
            Self::Querying => "when asking for a table or a picture",
            Self::Exploring => "when starting the explorer",
        }
    }

    fn parser(self) -> Command {
        let bare = Command::new("quakescore").no_binary_name(true).args_override_self(true).disable_help_flag(true);
        match self {
            Self::Reading => Reading::augment_args(bare),
            Self::Querying => QueryOptions::augment_args(bare),
            Self::Exploring => {
                bare.args(Arguments::command().get_arguments().filter(|argument| suits_open_study(argument)))
            }
        }
    }
}

fn suits_open_study(argument: &Arg) -> bool {
    matches!(argument.get_help_heading(), Some("Selecting" | "Showing")) && argument.get_id() != "follow"
}

fn is_called(argument: &Arg, name: &str) -> bool {
    argument.get_long() == Some(name) || argument.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
}

/// Python writes `min_mag`, and `from_` because `from` is a word of the language.
fn dashed(name: &str) -> String {
    name.trim_end_matches('_').replace('_', "-")
}

/// An option's name with underscores, which are accepted everywhere, unless the user writes dashes.
fn spelled_like(given: &str, option: &str) -> String {
    let name = option.trim_start_matches('-');
    if given.contains('-') { name.into() } else { name.replace('-', "_") }
}

/// The words of a command line, each of which was checked when it was added.
#[derive(Debug, Clone)]
pub struct NamedOptions {
    purpose: Purpose,
    pub words: Vec<OsString>,
}

impl NamedOptions {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, words: Vec::new() }
    }

    pub fn set(&mut self, name: &str, value: &OsStr) -> Result<()> {
        let option = self.purpose.find(name)?;
        if option.arity != Arity::Switch {
            self.push(&option.name, value);
            return self.matches().map(drop);
        }
        let switch = OsString::from(format!("--{}", option.name));
        match value.to_str() {
            Some("true") => self.words.push(switch),
            Some("false") => self.words.retain(|word| *word != switch),
            _ => return Err(Error::usage(format!("`{name}` is a switch")).remedy("give it true or false")),
        }
        Ok(())
    }

    /// Adds an option that is known to exist.
    pub fn push(&mut self, name: &str, value: &OsStr) {
        let mut word = OsString::from(format!("--{name}="));
        word.push(value);
        self.words.push(word);
    }

    pub fn parse<T: FromArgMatches>(&self) -> Result<T> {
        T::from_arg_matches(&self.matches()?).map_err(usage_error)
    }

    fn matches(&self) -> Result<ArgMatches> {
        self.purpose.parser().try_get_matches_from(&self.words).map_err(usage_error)
    }
}

/// The first paragraph of what the command would print. The rest is about the command line.
pub fn usage_error(refusal: clap::Error) -> Error {
    let text = refusal.to_string();
    let paragraph = text.split("\n\n").next().unwrap_or_default();
    Error::usage(paragraph.trim_start_matches("error: ").lines().map(str::trim).join(" "))
}
