//! What to compare.

use std::ffi::OsStr;

use crate::engine::{Period, SelectedModels, Selection};
use crate::input::Reading;
use crate::stats::Score;
use crate::study::Study;
use crate::support::settings::{NewSetting, Setting, Settings, Spelling};
use crate::support::{Error, Result};
use crate::views::View;
use crate::views::page::{Sheet, VariantChoice, Viewpoint};

/// What to compare: by default all models at all times, under the Poisson score.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Query {
    pub(crate) selection: Selection,
    pub(crate) picture: Picture,
}

/// How a result is drawn. It changes no table.
#[derive(Debug, Clone, Default)]
pub struct Picture {
    mode: Option<String>,
    focus: Option<String>,
    differences: bool,
    multiples: bool,
    sheet: Sheet,
}

impl Query {
    /// The default query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compares only these models.
    pub fn models(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.selection.models = names.into_iter().map(Into::into).collect();
        self
    }

    /// Measures differences from this model, and not from the first.
    pub fn reference(mut self, name: impl Into<String>) -> Self {
        self.selection.reference = Some(name.into());
        self
    }

    /// Uses this score.
    pub fn score(mut self, score: Score) -> Self {
        self.selection.score = Some(score);
        self
    }

    /// Keeps the issue times from the start of one year, month, day or time in ISO 8601 to the end of another.
    pub fn period(mut self, from: &str, to: &str) -> Result<Self> {
        let period_of = |date: &str| {
            Period::parse(date).map_err(|remedy| Error::usage(format!("`{date}` is no date")).remedy(remedy))
        };
        self.selection.from = Some(period_of(from)?.first);
        self.selection.to = Some(period_of(to)?.last);
        Ok(self)
    }

    /// Sets any option of `quakescore export` that selects, or that changes the picture.
    ///
    /// The name has no leading dashes, and the value is written as on the command line. A switch takes `true` or
    /// `false`. An option that may be repeated is added, and any other replaces its earlier value.
    ///
    /// ```
    /// let query = quakescore::Query::new().option("weekday", "mon")?.option("disjoint", "true")?;
    /// assert!(query.option("weekday", "someday").is_err());
    /// # Ok::<(), quakescore::Error>(())
    /// ```
    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Result<Self> {
        Reading::refuse_as_misplaced(name)?;
        self.set(name, value.as_ref())?;
        Ok(self)
    }

    /// The picture's options, with their names resolved.
    pub(crate) fn viewpoint(&self, view: View, study: &Study) -> Result<Viewpoint> {
        let Picture { mode, focus, differences, multiples, sheet } = &self.picture;
        let selected_models = SelectedModels::new(study, &self.selection)?;
        Ok(Viewpoint {
            variant: mode.as_deref().map(|name| find_variant(view, name)).transpose()?.unwrap_or_default(),
            focus: focus.as_deref().map(|name| selected_models.find(name)).transpose()?,
            differences: *differences,
            multiples: *multiples,
            sheet: *sheet,
            ..Viewpoint::default()
        })
    }
}

fn find_variant(view: View, name: &str) -> Result<VariantChoice> {
    let variants = view.variants();
    if let Some(choice) = variants.find(name) {
        return Ok(choice);
    }
    let remedy = if variants.is_empty() {
        "it has only one".into()
    } else {
        format!("its modes are {}", variants.names().join(", "))
    };
    Err(Error::usage(format!("the view {view} has no mode `{name}`")).remedy(remedy))
}

impl Settings for Picture {
    const OCCASION: &str = Selection::OCCASION;

    fn settings() -> Vec<Setting<Self>> {
        let option = NewSetting::<Self>::new;
        let switch = NewSetting::<Self>::switch;
        vec![
            option("mode", "NAME", "The variant of the picture, as the pane names it at its upper right")
                .optional(|it| &mut it.mode, Spelling::plain()),
            option("focus", "MODEL", "The model in front, or set against the reference [default: the best]")
                .optional(|it| &mut it.focus, Spelling::plain()),
            switch("differences", "Draw Murphy curves as differences from the reference", |it| &mut it.differences),
            switch("multiples", "Draw a small chart for each model, in place of one with all curves", |it| {
                &mut it.multiples
            }),
            option("figure-size", "WxH", "The size of a saved figure in millimetres, like 85x60, or its width alone")
                .optional(|it| &mut it.sheet.size, Spelling::plain()),
            switch("bare", "Save a figure without its title, its small print and the table beside a chart", |it| {
                &mut it.sheet.is_bare
            }),
        ]
    }
}

impl Settings for Query {
    const OCCASION: &str = Selection::OCCASION;

    fn settings() -> Vec<Setting<Self>> {
        let mut settings = Selection::settings_within(|it: &mut Self| &mut it.selection);
        settings.extend(Picture::settings_within(|it: &mut Self| &mut it.picture));
        settings
    }
}
