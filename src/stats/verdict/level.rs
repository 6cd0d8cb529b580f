//! The chance of a false finding that the user accepts.

use std::fmt::{self, Display};
use std::str::FromStr;

/// A two-sided level of significance.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Level(f64);

impl Level {
    /// That of the 95% intervals in the exports.
    pub const FIVE_PERCENT: Self = Self(0.05);

    /// The paper's, which has 5% on each side.
    pub const TEN_PERCENT: Self = Self(0.1);

    /// A fifth of the default. Each look at a growing study gives chance another try.
    pub const FOR_MANY_LOOKS: Self = Self(0.02);

    pub fn new(chance: f64) -> Option<Self> {
        (1e-9..=0.5).contains(&chance).then_some(Self(chance))
    }

    pub fn chance(self) -> f64 {
        self.0
    }

    /// The level of a second star.
    pub fn stricter(self) -> Self {
        Self(self.0 / 5.0)
    }

    pub(super) fn lowered_to(self, chance: f64) -> Self {
        Self(self.0.min(chance))
    }

    /// The confidence of an interval at this level, such as `90%`.
    pub fn confidence(self) -> String {
        format!("{}%", ((1.0 - self.0) * 1e11).round() / 1e9)
    }
}

impl Default for Level {
    fn default() -> Self {
        Self::TEN_PERCENT
    }
}

impl Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", (self.0 * 1e15).round() / 1e15)
    }
}

impl FromStr for Level {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let chance = text.trim().parse().ok();
        chance.and_then(Self::new).ok_or("write a two-sided level above 0 and up to 0.5, like 0.05 for 95% confidence")
    }
}
