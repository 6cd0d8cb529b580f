//! What can lie over a pane.

use super::prompt::Prompt;

pub enum Overlay {
    Help { scrolled: usize },
    Models { row: usize },
    Panes { row: usize },
    ExportCommand,
    Prompt(Prompt),
}
