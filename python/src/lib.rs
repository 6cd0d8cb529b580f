//! The native module of the Python package. It only carries values across; `quakescore/` holds the API.

mod arrays;
mod options;
mod study;
mod tables;
mod waiting;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;
    use quakescore::unstable;

    #[pymodule_export]
    use super::options::{Purpose, find_option, list_options, view_names};
    #[pymodule_export]
    use super::study::{Export, Study};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        // A panic of the explorer's worker ends the explorer.
        unstable::record_panics(unstable::interrupt);
        Ok(())
    }

    /// For a process that has no other thread and does nothing else. Returns the exit status.
    #[pyfunction]
    fn run_command(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| unstable::run_on(words)).unwrap_or_else(|report| {
            eprintln!("error: {report}");
            1
        })
    }

    /// One of our SVG pictures as the bytes of a file with this name.
    #[pyfunction]
    fn picture_as(py: Python, svg: String, path: PathBuf) -> PyResult<Vec<u8>> {
        super::waiting::wait_for(py, move |_| unstable::picture_as(svg, &path))
    }

    #[pyfunction]
    fn set_threads(threads: Option<usize>) {
        unstable::set_threads(threads);
    }
}
