//! The kinds of synthetic model, by how each departs from the process that makes the catalog.

use super::catalog::{BELT_WIDTH, REACH};
use super::magnitudes::ExpectedMagnitudes;

pub struct Character {
    pub name: &'static str,
    pub belt_width: f64,
    pub background_factor: f64,
    pub reach: f64,
    pub aftershock_factor: f64,
    pub texture: Texture,
    pub sizes: ExpectedMagnitudes,
}

#[derive(Clone, Copy)]
pub enum Texture {
    /// Rates fall off gradually with distance.
    Smooth,
    /// Aftershocks fall evenly on a disc, and the background has few distinct values.
    Stepped,
}

pub const CHARACTERS: [Character; 3] = [
    // Too sure of itself: rates crowd onto the belt and around past earthquakes.
    Character {
        name: "SHARP",
        belt_width: 14.0,
        background_factor: 1.3,
        reach: 0.6 * REACH,
        aftershock_factor: 2.6,
        sizes: ExpectedMagnitudes::of(1.35),
        texture: Texture::Smooth,
    },
    // Spreads too widely, and expects too few earthquakes.
    Character {
        name: "SMOOTH",
        belt_width: 80.0,
        background_factor: 0.8,
        reach: 3.0 * REACH,
        aftershock_factor: 0.8,
        sizes: ExpectedMagnitudes::of(0.7),
        texture: Texture::Smooth,
    },
    // Expects too many in quiet times, and too few in sequences.
    Character {
        name: "STEP",
        belt_width: 45.0,
        background_factor: 2.6,
        reach: 4.0 * REACH,
        aftershock_factor: 0.35,
        sizes: ExpectedMagnitudes::of(1.15),
        texture: Texture::Stepped,
    },
];

/// Close to the process itself. The factors allow for the aftershocks of earthquakes within the window, planted
/// mainshocks included. They are set so that long simulations have as many earthquakes as it expects.
pub const IDEAL: Character = Character {
    name: "IDEAL",
    belt_width: BELT_WIDTH,
    background_factor: 2.1,
    reach: REACH,
    aftershock_factor: 1.23,
    sizes: ExpectedMagnitudes { b_value: 1.0, mainshock_share: 0.02 },
    texture: Texture::Smooth,
};

impl Texture {
    pub fn background(self, rate: f64) -> f64 {
        match self {
            Self::Smooth => rate,
            Self::Stepped => rate.log2().round().exp2(),
        }
    }

    /// In cell sizes. A disc must reach at least the centre of the epicentre's own cell.
    pub fn least_reach(self) -> f64 {
        match self {
            Self::Smooth => 0.2,
            Self::Stepped => 0.75,
        }
    }

    /// `ratio` is the squared distance over the squared reach.
    pub fn aftershock_weight(self, ratio: f64) -> f64 {
        match self {
            Self::Smooth => 1.0 / ((1.0 + ratio) * (1.0 + ratio).sqrt()),
            Self::Stepped => f64::from(ratio < 1.0),
        }
    }
}
