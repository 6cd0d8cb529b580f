//! Loading the study that a command names, and guarding its files.

use std::path::Path;
use std::sync::Arc;

use super::console::{self, with_progress};
use crate::engine::Engine;
use crate::input::{self, Reading};
use crate::support::{Error, Progress, Result};

/// With no input, the built-in sample.
pub fn load(reading: &Reading, progress: &Progress) -> Result<Arc<Engine>> {
    let study = if reading.is_empty() {
        input::from_bytes("sample", crate::SAMPLE, reading, progress)?
    } else {
        input::load(reading, progress)?
    };
    Ok(Arc::new(Engine::new(Arc::new(study))))
}

/// Loads for a command that prints, and tells what came up.
pub fn open(reading: &Reading) -> Result<Arc<Engine>> {
    let engine = with_progress(|progress| load(reading, progress))?;
    let provenance = &engine.study().provenance;
    if reading.is_empty() {
        console::say("note", "no input was given, so this is the built-in synthetic sample");
    }
    console::remark("note", &provenance.notes);
    console::remark("warning", &provenance.warnings);
    Ok(engine)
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
