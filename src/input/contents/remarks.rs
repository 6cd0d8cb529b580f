//! What the user is told about the reading.

#[derive(Debug, Clone, Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Remarks {
    pub fn note(note: String) -> Self {
        Self { notes: vec![note], warnings: Vec::new() }
    }

    pub fn warning(warning: String) -> Self {
        Self { notes: Vec::new(), warnings: vec![warning] }
    }

    /// Adds the other's remarks, except those that are here already.
    pub fn absorb(&mut self, other: Self) {
        add_new(&mut self.notes, other.notes);
        add_new(&mut self.warnings, other.warnings);
    }
}

fn add_new(all: &mut Vec<String>, more: Vec<String>) {
    for remark in more {
        if !all.contains(&remark) {
            all.push(remark);
        }
    }
}
