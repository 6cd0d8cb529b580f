//! The files that are to be read, and what is known of each before it is opened.

use std::path::PathBuf;
use std::sync::Arc;

use crate::input::contents::{ForecastWindow, ListedPoints, Remarks};
use crate::input::options::Reading;
use crate::study::LonLat;

pub struct Plan {
    /// The study's name, unless a converted file brings its own.
    pub name: String,
    /// The user's options, with what study files, experiments and folders add.
    pub reading: Reading,
    pub points: ListedPoints,
    /// The cells that an experiment lists itself, if `--cells` names none.
    pub corners: Option<ListedCorners>,
    /// An experiment leaves out events of this magnitude and above.
    pub magnitude_ceiling: Option<f64>,
    pub inputs: Vec<PlannedInput>,
    pub remarks: Remarks,
}

/// The south-west corners of square cells.
pub struct ListedCorners {
    pub corners: Vec<LonLat>,
    pub size: f64,
}

pub struct PlannedInput {
    pub path: PathBuf,
    /// The model's name, if the user gave one.
    pub name: Option<String>,
    pub layout: InputLayout,
}

#[derive(Clone)]
pub enum InputLayout {
    File,
    /// A matrix folder, with its matrices.
    Matrices(Vec<PathBuf>),
    /// A folder that holds a Parquet table, with its parts.
    Parts(Vec<PathBuf>),
    Experiment(ExperimentTerms),
}

/// How a floatCSEP experiment uses one file.
#[derive(Clone)]
pub struct ExperimentTerms {
    /// All windows for a time-independent forecast, else the one of this file.
    pub windows: Arc<[ForecastWindow]>,
    /// For a time-independent forecast, the years that its rates are for.
    pub unit_years: Option<f64>,
    pub simulations: Option<u32>,
    /// That of the settings, even if an option raises it.
    pub lowest_magnitude: Option<f64>,
}

impl Plan {
    pub fn bare(name: &str, reading: Reading) -> Self {
        Self {
            name: name.into(),
            reading: reading.with_dash_resolved(),
            points: ListedPoints::Centres,
            corners: None,
            magnitude_ceiling: None,
            inputs: Vec::new(),
            remarks: Remarks::new(),
        }
    }
}

impl PlannedInput {
    pub fn files(&self) -> &[PathBuf] {
        match &self.layout {
            InputLayout::Matrices(files) | InputLayout::Parts(files) => files,
            InputLayout::File | InputLayout::Experiment(_) => std::slice::from_ref(&self.path),
        }
    }
}
