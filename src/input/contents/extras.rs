//! What `assemble` knows beyond the study, and hands on to `converted`.

use super::limits::MaskedBin;
use crate::study::Time;

/// What a converted file records beyond the study, so that it can be joined with others or counted again.
#[derive(Default)]
pub struct StudyExtras {
    pub lacks_outcomes: bool,
    pub cell_size_assumed: bool,
    pub masks: Vec<MaskedBin>,
    pub too_small: Vec<Time>,
    pub too_deep: Vec<Time>,
}
