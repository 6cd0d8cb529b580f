//! Waiting for work without the interpreter's lock, and its failures as exceptions.

use std::time::Duration;

use pyo3::import_exception;
use pyo3::prelude::*;
use quakescore::Error;
use quakescore::unstable::{Failure, Job, Progress};

import_exception!(quakescore._errors, DataError);
import_exception!(quakescore._errors, InternalError);
import_exception!(quakescore._errors, UsageError);

/// How long Ctrl-C may go unnoticed.
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Does the work on other threads. An exception from a signal's handler cancels it.
pub fn wait_for<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Progress) -> quakescore::Result<T> + Send + 'static,
) -> PyResult<T> {
    let mut job = Job::start(work).map_err(refusal)?;
    loop {
        match py.detach(|| job.wait(BETWEEN_LOOKS)) {
            Some(result) => return result.map_err(exception),
            None => py.check_signals()?,
        }
    }
}

pub fn exception(failure: Failure) -> PyErr {
    match failure {
        Failure::Refused(error) => refusal(error),
        Failure::Panicked(message) => InternalError::new_err(format!("this is a fault in quakescore, which {message}")),
    }
}

pub fn refusal(error: Error) -> PyErr {
    if error.exit_status() == 2 {
        UsageError::new_err(error.to_string())
    } else {
        DataError::new_err(error.to_string())
    }
}
