//! Limits on chains of derived models.
//!
//! A derived model's row is computed from its parents' rows each time, by recursion. So a long chain would overflow the
//! stack, and a model that names its parent twice doubles the work at each link.

use crate::support::{Error, Result};

const DEEPEST_CHAIN: usize = 100;
const MOST_STEPS: usize = 10_000;

#[derive(Clone, Copy)]
struct Lineage {
    depth: usize,
    /// The rows that are read or computed for one row of this model.
    steps: usize,
}

/// `parents` lists for each model the earlier ones that it is made from.
pub fn check(names: &[String], parents: &[Vec<usize>]) -> Result<()> {
    let mut known: Vec<Lineage> = Vec::new();
    for (name, parents) in names.iter().zip(parents) {
        let depth = parents.iter().map(|&parent| known[parent].depth + 1).max().unwrap_or(0);
        let steps = 1 + parents.iter().map(|&parent| known[parent].steps).sum::<usize>();
        let fault = if depth > DEEPEST_CHAIN {
            format!("`{name}` ends a chain of more than {DEEPEST_CHAIN} derived models")
        } else if steps > MOST_STEPS {
            format!("`{name}` takes more than {MOST_STEPS} steps to derive, counting a model each time that it is used")
        } else {
            known.push(Lineage { depth, steps });
            continue;
        };
        return Err(Error::usage(fault).remedy("derive it from the study's own models in fewer steps"));
    }
    Ok(())
}
