//! What the explorer, or one printed screen, begins with.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use super::pane::Pane;
use super::theme::{Colours, Glyphs, Theme};
use crate::comparison::{Comparison, Query};
use crate::engine::Selection;
use crate::support::Result;
use crate::support::settings::{NewSetting, Setting, Settings, Spelling};
use crate::views::View;
use crate::views::page::Viewpoint;

/// The options of the explorer on a study that is open.
#[derive(Debug, Clone, Default)]
pub struct ExplorerOptions {
    pub(crate) query: Query,
    pub(crate) appearance: Appearance,
    pub(crate) interaction: Interaction,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Appearance {
    glyphs: Option<Glyphs>,
    colours: Option<Colours>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Interaction {
    /// With none, the size of the screen decides.
    pub pane: Option<Pane>,
    pub mouse: bool,
}

impl Settings for Appearance {
    const OCCASION: &str = ExplorerOptions::OCCASION;

    fn settings() -> Vec<Setting<Self>> {
        let option = NewSetting::<Self>::new;
        vec![
            option(
                "glyphs",
                "GLYPHS",
                "What curves are drawn with [default: braille, or ascii where the locale is not UTF-8]",
            )
            .among::<Glyphs>()
            .optional(|it| &mut it.glyphs, Spelling::of_choice()),
            option("color", "COLOR", "How many colours to use; with NO_COLOR set, auto means never [default: auto]")
                .among::<Colours>()
                .optional(|it| &mut it.colours, Spelling::of_choice()),
        ]
    }
}

impl Settings for Interaction {
    const OCCASION: &str = ExplorerOptions::OCCASION;

    fn settings() -> Vec<Setting<Self>> {
        vec![
            NewSetting::<Self>::new("view", "VIEW", "The pane to start in")
                .among::<Pane>()
                .optional(|it| &mut it.pane, Spelling::of_choice()),
            NewSetting::<Self>::switch("mouse", "Use the mouse; while it is on, Shift selects text", |it| {
                &mut it.mouse
            }),
        ]
    }
}

impl Settings for ExplorerOptions {
    const OCCASION: &str = "when starting the explorer";

    fn settings() -> Vec<Setting<Self>> {
        let mut settings = Query::settings_within(|it: &mut Self| &mut it.query);
        settings.extend(Appearance::settings_within(|it: &mut Self| &mut it.appearance));
        settings.extend(Interaction::settings_within(|it: &mut Self| &mut it.interaction));
        settings
    }
}

impl Appearance {
    pub fn theme(self) -> Theme {
        let colours = match self.colours.unwrap_or(Colours::Auto) {
            Colours::Auto if !io::stdout().is_terminal() => Colours::Never,
            asked => asked,
        };
        Theme::new(self.glyphs, colours, &|name| env::var(name).ok())
    }
}

pub struct Launch {
    pub comparison: Arc<Comparison>,
    pub selection: Selection,
    /// With none, the size of the screen decides.
    pub pane: Option<Pane>,
    pub viewpoint: Viewpoint,
    pub theme: Theme,
    /// The words that name the inputs on a command line.
    pub input_words: Vec<OsString>,
}

impl Launch {
    pub fn new(comparison: Arc<Comparison>, options: ExplorerOptions) -> Result<Self> {
        let pane = options.interaction.pane;
        Ok(Self {
            viewpoint: options.query.viewpoint(pane.map_or(View::Scores, Pane::view), comparison.study())?,
            selection: options.query.selection,
            pane,
            theme: options.appearance.theme(),
            input_words: comparison.reading.words(),
            comparison,
        })
    }

    /// Options that select nothing are an error. Models with no common time are not: keys can mend that.
    pub fn checked(self) -> Result<Self> {
        if self.selection != Selection::default() {
            self.comparison.check(&self.selection)?;
        }
        Ok(self)
    }
}

pub fn has_terminal() -> bool {
    let has_keys = io::stdin().is_terminal() || File::open("/dev/tty").is_ok();
    let is_dumb = env::var("TERM").is_ok_and(|name| name == "dumb");
    io::stdout().is_terminal() && has_keys && !is_dumb
}
