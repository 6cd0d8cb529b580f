//! What to compare.

use std::ffi::OsStr;

use super::named_options::{NamedOptions, Purpose};
use crate::engine::Period;
use crate::stats::Score;
use crate::support::{Error, Result, names};

/// What to compare: by default all models at all times, under the Poisson score.
#[derive(Debug, Clone)]
#[must_use]
pub struct Query {
    pub(crate) options: NamedOptions,
}

impl Default for Query {
    fn default() -> Self {
        Self { options: NamedOptions::new(Purpose::Querying) }
    }
}

impl Query {
    /// The default query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compares only these models.
    pub fn models(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        self.with("models", &names::join(&names))
    }

    /// Measures differences from this model, and not from the first.
    pub fn reference(self, name: impl Into<String>) -> Self {
        self.with("reference", &name.into())
    }

    /// Uses this score.
    pub fn score(self, score: Score) -> Self {
        self.with("score", &score.to_string())
    }

    /// Keeps the issue times from the start of one year, month, day or time in ISO 8601 to the end of another.
    pub fn period(self, from: &str, to: &str) -> Result<Self> {
        for date in [from, to] {
            Period::parse(date).map_err(|remedy| Error::usage(format!("`{date}` is no date")).remedy(remedy))?;
        }
        Ok(self.with("from", from).with("to", to))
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
        self.options.set(name, value.as_ref())?;
        Ok(self)
    }

    fn with(mut self, name: &str, value: &str) -> Self {
        self.options.push(name, value.as_ref());
        self
    }
}
