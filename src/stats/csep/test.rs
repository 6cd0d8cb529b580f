//! The list of the tests.

use std::fmt::{self, Display};

use clap::ValueEnum;

use crate::stats::bias::Part;

/// How often a test may fail a model that is right.
pub const SIZE: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
#[value(rename_all = "UPPER")]
pub enum CsepTest {
    N,
    Nb,
    S,
    M,
    Cl,
    L,
    Bs,
    Bcl,
    Pl,
    Rm,
    Mll,
}

/// Which values of a statistic speak against the model.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FailingSide {
    Low,
    High,
    Either,
}

impl CsepTest {
    pub fn name(self) -> &'static str {
        match self {
            Self::N => "N",
            Self::Nb => "NB",
            Self::S => "S",
            Self::M => "M",
            Self::Cl => "CL",
            Self::L => "L",
            Self::Bs => "BS",
            Self::Bcl => "BCL",
            Self::Pl => "PL",
            Self::Rm => "RM",
            Self::Mll => "MLL",
        }
    }

    /// What it asks about.
    pub fn parts(self) -> &'static [Part] {
        match self {
            Self::N | Self::Nb => &[Part::Number],
            Self::S | Self::Bs => &[Part::Place],
            Self::M | Self::Rm | Self::Mll => &[Part::Magnitude],
            Self::Cl | Self::Bcl => &[Part::Place, Part::Magnitude],
            Self::Pl => &[Part::Number, Part::Place],
            Self::L => &[Part::Number, Part::Place, Part::Magnitude],
        }
    }

    /// What it tests, in a word or two.
    pub fn subject(self) -> &'static str {
        match self {
            Self::N | Self::Nb => "number",
            Self::S | Self::Bs => "place",
            Self::M | Self::Rm | Self::Mll => "magnitude",
            Self::Cl | Self::Bcl => "given N",
            Self::L | Self::Pl => "overall",
        }
    }
}

impl Display for CsepTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
