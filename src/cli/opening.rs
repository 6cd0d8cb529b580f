//! Loading the study that a command names, and guarding its files.

use std::path::Path;
use std::sync::Arc;

use super::console::{self, with_progress};
use crate::engine::{Engine, Selection};
use crate::input::{self, Reading, Wanted};
use crate::support::{Error, Progress, Result};
use crate::views::View;

/// With no input, the built-in sample.
pub fn load(reading: &Reading, progress: &Progress) -> Result<Arc<Engine>> {
    load_only(reading, &Wanted::default(), progress)
}

pub fn load_only(reading: &Reading, wanted: &Wanted, progress: &Progress) -> Result<Arc<Engine>> {
    let study = if reading.is_empty() {
        input::from_bytes("sample", crate::SAMPLE, reading, progress)?
    } else {
        input::load_only(reading, wanted, progress)?
    };
    Ok(Arc::new(Engine::new(Arc::new(study))))
}

/// Loads for a command that prints, and tells what came up.
pub fn open(reading: &Reading, wanted: &Wanted) -> Result<Arc<Engine>> {
    let engine = with_progress(|progress| load_only(reading, wanted, progress))?;
    let provenance = &engine.study().provenance;
    if reading.is_empty() {
        console::say("note", "no input was given, so this is the built-in synthetic sample");
    }
    console::remark("note", &provenance.notes);
    console::remark("warning", &provenance.warnings);
    Ok(engine)
}

/// The forecasts that one view of a selection depends on.
pub fn wanted_for(view: View, selection: &Selection) -> Wanted {
    if view == View::Info {
        return Wanted::default();
    }
    Wanted::new(&selection.models_needed(), selection.first_time_needed(), selection.to)
}

pub fn require_input(reading: &Reading) -> Result<()> {
    if reading.is_empty() {
        return Err(Error::usage("no INPUT was given").remedy("name the forecasts' files or folder"));
    }
    Ok(())
}

pub fn protect_inputs(reading: &Reading, output: &Path) -> Result<()> {
    if input::would_read(reading, output) {
        let error = Error::usage("this is also an input, and would be lost");
        return Err(error.in_file(output).remedy("give -o another name"));
    }
    Ok(())
}
