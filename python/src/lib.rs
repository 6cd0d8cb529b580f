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

    use pyo3::prelude::*;
    use quakescore::embedding;

    #[pymodule_export]
    use super::options::{find_option, list_options};
    #[pymodule_export]
    use super::study::{Export, Study};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| embedding::run_command(words))
    }

    #[pyfunction]
    fn view_names() -> Vec<String> {
        embedding::view_names()
    }

    #[pyfunction]
    fn set_threads(threads: Option<usize>) {
        embedding::set_threads(threads);
    }
}
