//! `-` in place of a file's name.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::reading::Reading;
use crate::input::text::STANDARD_INPUT;
use crate::support::{Error, Result};

const DASH: &str = "-";

impl Reading {
    /// Whether standard input takes the place of a file. It can be read only once.
    pub(crate) fn reads_standard_input(&self) -> bool {
        self.paths().into_iter().any(is_standard_input)
    }

    /// Gives standard input its path, under which a file that was redirected to it opens in any format.
    pub(in crate::input) fn with_dash_resolved(mut self) -> Self {
        for path in self.paths_mut(Path::new("")).filter(|path| path.as_os_str() == DASH) {
            *path = STANDARD_INPUT.into();
        }
        self
    }

    pub(super) fn check_standard_input(&self) -> Result<()> {
        match self.paths().into_iter().filter(|path| is_standard_input(path)).count() {
            2.. => Err(Error::usage("standard input can take the place of only one file").remedy("give `-` once")),
            1 if io::stdin().is_terminal() => {
                Err(Error::usage("`-` stands for standard input, but nothing is piped in").remedy("name a file"))
            }
            _ => Ok(()),
        }
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == DASH || path.as_os_str() == STANDARD_INPUT
}
