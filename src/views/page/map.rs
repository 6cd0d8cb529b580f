//! Maps: a value for each cell, in a few classes of colour.

use std::sync::Arc;

use super::axis::quantile;
use super::number;
use super::phrase::{Phrase, rgb};
use crate::study::{Cell, Extent, LonLat};

#[derive(Debug)]
pub struct Map {
    pub title: Phrase,
    pub cells: Arc<[Cell]>,
    pub extent: Extent,
    pub values: Arc<[f64]>,
    pub quakes: QuakeMarks,
    pub ramp: Ramp,
    /// What the colours stand for, since a figure in a paper has no title.
    pub meaning: Phrase,
    pub cursor: Option<LonLat>,
}

/// The earthquakes on a map. Of the two sizes, one that has a label has a place in the legend.
#[derive(Debug, Clone, Default)]
pub struct QuakeMarks {
    /// The large ones come last, and so lie on top.
    pub marks: Arc<[QuakeMark]>,
    pub small_label: Option<String>,
    pub large_label: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct QuakeMark {
    pub place: LonLat,
    pub size: QuakeSize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum QuakeSize {
    Small,
    Large,
}

impl QuakeMarks {
    pub fn legend(&self) -> impl Iterator<Item = (QuakeSize, &str)> {
        let labels = [(QuakeSize::Large, &self.large_label), (QuakeSize::Small, &self.small_label)];
        labels.into_iter().filter_map(|(size, label)| Some((size, label.as_deref()?)))
    }
}

impl Map {
    /// How much shorter a degree of longitude is than one of latitude, in the middle of the map.
    pub fn squeeze(&self) -> f64 {
        self.extent.south.midpoint(self.extent.north).to_radians().cos().max(0.1)
    }
}

/// Classes of values, whose bounds are round numbers on a logarithmic scale.
#[derive(Debug, Clone, PartialEq)]
pub struct Ramp {
    /// Rising. A diverging ramp has eight, and another at most six.
    pub bounds: Vec<f64>,
    pub diverging: bool,
}

impl Ramp {
    /// Four classes on each side of zero, from the typical size to the largest.
    pub fn diverging(values: impl Iterator<Item = f64>) -> Self {
        let Decades { low, high } = Decades::of(values, 0.25);
        let stride = ((high - low) / 3.0).ceil().max(1.0);
        let sizes = [3.0, 2.0, 1.0, 0.0].map(|steps| 10f64.powf(high - steps * stride));
        Self { bounds: sizes.iter().rev().map(|size| -size).chain(sizes).collect(), diverging: true }
    }

    pub fn rising(values: impl Iterator<Item = f64>) -> Self {
        let Decades { low, high } = Decades::of(values, 0.05);
        let stride = ((high - low) / 5.0).ceil().max(1.0);
        let bounds = if high - low < 3.0 {
            [2.0, 1.0, 0.0]
                .iter()
                .flat_map(|steps| [1.0, 3.0].map(|factor| factor * 10f64.powf(high - steps)))
                .collect()
        } else {
            (0..6).rev().map(|steps| 10f64.powf(high - f64::from(steps) * stride)).collect()
        };
        Self { bounds, diverging: false }
    }

    pub fn counts() -> Self {
        Self { bounds: vec![1.0, 2.0, 5.0, 10.0, 20.0, 50.0], diverging: false }
    }

    /// From 0 to the number of bounds. An undefined value is classed like zero.
    pub fn class(&self, value: f64) -> usize {
        self.bounds.partition_point(|&bound| bound <= if value.is_nan() { 0.0 } else { value })
    }

    pub fn class_count(&self) -> usize {
        self.bounds.len() + 1
    }

    /// The class that holds zero.
    pub fn neutral(&self) -> usize {
        self.class(0.0)
    }

    /// Each stands between the class of its position and the next.
    pub fn bound_labels(&self) -> Vec<String> {
        self.bounds.iter().map(|&bound| number::round(bound)).collect()
    }

    /// The colour of a class on white paper: red to blue as in the paper, or pale yellow to purple.
    pub fn colour(&self, class: usize) -> [u8; 3] {
        const DIVERGING: [u32; 9] =
            [0xAF0000, 0xEB7846, 0xFFD2B9, 0xFFEEE2, 0xF0F0F0, 0xE4F0FF, 0xBEDCFF, 0x4696E6, 0x0000C8];
        const RISING: [u32; 7] = [0xF0F0F0, 0xFFF7BC, 0xFFD75F, 0xFFAF5F, 0xFF5F5F, 0xD7005F, 0x870087];
        rgb(if self.diverging { DIVERGING[class] } else { RISING[class] })
    }
}

/// The exponents of the powers of ten that a ramp should cover.
struct Decades {
    low: f64,
    high: f64,
}

impl Decades {
    /// From a low quantile to the largest of the sizes that are not zero.
    fn of(values: impl Iterator<Item = f64>, low_share: f64) -> Self {
        let mut sizes: Vec<f64> = values.map(f64::abs).filter(|size| size.is_normal()).collect();
        let Some(largest) = sizes.iter().copied().reduce(f64::max) else { return Self { low: 0.0, high: 0.0 } };
        let high = largest.log10().floor();
        let low = quantile(&mut sizes, low_share).log10().round().max(high - 12.0);
        Self { low, high }
    }
}
