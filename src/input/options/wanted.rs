//! The forecasts that a command will look at, so that readers can skip the others.
//!
//! A study that was read this way still has all of its windows, cells, outcomes and names of models. So every position,
//! and with it every colour and random draw, is that of a full read.

use crate::study::Time;

/// The default is everything.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Wanted {
    /// In their [`rough`] form, or `None` for all.
    models: Option<Vec<String>>,
    from: Option<Time>,
    to: Option<Time>,
}

impl Wanted {
    /// These models, or all if there are none, at the issue times from `from` to `to`.
    pub fn new(models: &[String], from: Option<Time>, to: Option<Time>) -> Self {
        let models = (!models.is_empty()).then(|| models.iter().map(|name| rough(name)).collect());
        Self { models, from, to }
    }

    pub fn is_everything(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_time(&self, time: Time) -> bool {
        self.from.is_none_or(|from| from <= time) && self.to.is_none_or(|to| time <= to)
    }

    /// A model that has no name yet may turn out to be any.
    pub fn has_model(&self, name: &str) -> bool {
        name.is_empty() || self.models.as_ref().is_none_or(|models| models.contains(&rough(name)))
    }

    /// All of a file's models if its own name is asked for, since one of them may be given that name.
    pub fn in_file_named(self, name: &str) -> Self {
        if self.has_model(name) { Self { models: None, ..self } } else { self }
    }

    /// The same by the names within an input, which `NAME=PATH` replaces with `NAME` or puts `NAME_` before.
    pub fn within(&self, given: Option<&str>) -> Self {
        let (Some(models), Some(given)) = (&self.models, given) else { return self.clone() };
        let given = rough(given);
        let inner = models.iter().filter_map(|name| name.strip_prefix(&given)).map(String::from);
        Self { models: (!models.contains(&given)).then(|| inner.collect()), ..*self }
    }
}

/// Only letters and digits, in one case. Names are matched loosely later on, and reading too much does no harm.
fn rough(name: &str) -> String {
    name.to_lowercase().chars().filter(|character| character.is_alphanumeric()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_followed_into_an_input() {
        let wanted = Wanted::new(&[" etas".into(), "old_STEP".into()], None, None);
        assert!(wanted.has_model("ETAS") && !wanted.has_model("STEP"));
        assert!(wanted.within(Some("ETAS")).has_model("anything"));
        assert!(wanted.within(Some("old")).has_model("STEP") && !wanted.within(Some("old")).has_model("ETAS"));
        assert!(!wanted.within(Some("new")).has_model("STEP"));
    }
}
