//! How the user looks at a result.

use clap::ValueEnum;

use super::Sheet;
use crate::study::{LonLat, Time};
use crate::support::settings::choice_name;

/// Nothing here changes a number or an exported table.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Viewpoint {
    pub variant: VariantChoice,
    /// Curves as differences from the reference.
    pub differences: bool,
    /// A small chart for each model, in place of one for all.
    pub multiples: bool,
    /// The position of the model in front among all models.
    pub focus: Option<usize>,
    /// The cursor, where it has been moved.
    pub column: Option<usize>,
    pub row: Option<usize>,
    /// The cursor on a timeline. While this time is selected, it goes before `column`.
    pub time: Option<Time>,
    /// The cursor on a map.
    pub place: Option<LonLat>,
    /// The first end of a range of time that is being marked.
    pub anchor: Option<Time>,
    /// Only the main figure, as on the overview.
    pub compact: bool,
    /// For pictures in files.
    pub sheet: Sheet,
}

/// One of a view's [`Variants`], by default the first. Only the view knows what it means.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct VariantChoice {
    position: usize,
}

impl VariantChoice {
    /// The choice as a value of the enum that the view gave to [`Variants::of`].
    pub(in crate::views) fn get<V: ValueEnum>(self) -> V {
        V::value_variants()[self.position].clone()
    }
}

/// The ways in which a view can draw the same result. To users they are its modes.
#[derive(Debug, Clone)]
pub struct Variants {
    names: Vec<String>,
}

impl Variants {
    pub fn of<V: ValueEnum>() -> Self {
        Self { names: V::value_variants().iter().map(choice_name).collect() }
    }

    /// For a view that is drawn in one way only.
    pub(in crate::views) fn none() -> Self {
        Self { names: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Every choice, in the order of the names. A view without variants still has the default.
    pub fn choices(&self) -> impl Iterator<Item = VariantChoice> + use<> {
        (0..self.names.len().max(1)).map(|position| VariantChoice { position })
    }

    /// The choice of this name, in any case.
    pub fn find(&self, name: &str) -> Option<VariantChoice> {
        let position = self.names.iter().position(|known| known.eq_ignore_ascii_case(name))?;
        Some(VariantChoice { position })
    }

    /// The next choice, and after the last the first.
    pub fn after(&self, choice: VariantChoice) -> VariantChoice {
        VariantChoice { position: (choice.position + 1) % self.names.len().max(1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, Clone, PartialEq, ValueEnum)]
    enum Spacing {
        Even,
        ByRank,
    }

    #[test]
    fn a_choice_is_parsed_cycled_and_read_back() {
        let variants = Variants::of::<Spacing>();
        assert_eq!(variants.names(), ["even", "by-rank"]);
        let choice = variants.find("BY-Rank").unwrap();
        assert_eq!(choice.get::<Spacing>(), Spacing::ByRank);
        assert_eq!(variants.after(choice).get::<Spacing>(), Spacing::Even);
        assert_eq!(variants.find("rank"), None);
        assert_eq!(Variants::none().after(VariantChoice::default()), VariantChoice::default());
    }
}
