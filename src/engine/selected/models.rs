//! The names in a selection, checked and turned into positions.

use itertools::Itertools;

use super::selection::Selection;
use crate::study::Study;
use crate::support::{Error, Result, names};

/// All models, the study's and then the derived ones, and which of them are selected.
#[derive(Debug, Clone)]
pub struct SelectedModels {
    pub names: Vec<String>,
    /// The selected models, in the user's order.
    pub chosen: Vec<usize>,
    /// A position in `chosen`.
    pub reference: usize,
    /// For each model, those that it is made from.
    pub(in crate::engine) parents: Vec<Vec<usize>>,
}

impl SelectedModels {
    pub fn new(study: &Study, selection: &Selection) -> Result<Self> {
        selection.check_for(study)?;
        let mut names: Vec<String> = study.models.iter().map(|model| model.name.clone()).collect();
        let mut parents = vec![Vec::new(); names.len()];
        for derived in &selection.derived {
            if names.contains(&derived.name) {
                return Err(Error::usage(format!("there already is a model `{}`", derived.name))
                    .remedy("give the derived model another name"));
            }
            parents.push(derived.parents.iter().map(|name| names::find(&names, name)).try_collect()?);
            names.push(derived.name.clone());
        }
        check(&names, &parents)?;
        let chosen: Vec<usize> = match selection.models.as_slice() {
            [] => (0..names.len()).collect(),
            models => {
                models.iter().map(|name| names::find(&names, name)).process_results(|ids| ids.unique().collect())?
            }
        };
        let reference = match &selection.reference {
            Some(name) => {
                let id = names::find(&names, name)?;
                chosen.iter().position(|&model| model == id).ok_or_else(|| {
                    Error::usage(format!("the reference `{name}` is not among the selected models"))
                        .remedy("add it to --models, or choose another --reference")
                })?
            }
            None => 0,
        };
        Ok(Self { names, chosen, reference, parents })
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        names::find(&self.names, name)
    }

    pub fn named(&self, id: usize) -> NamedModel {
        NamedModel { id, name: self.names[id].clone() }
    }

    /// The study's models that the chosen ones are, or are made from. One may come more than once.
    pub fn stored_in_use(&self) -> impl Iterator<Item = usize> {
        self.chosen.iter().flat_map(|&model| self.stored_behind(model))
    }

    /// A study's notes or warnings, without those on models that are not in use.
    pub fn remarks(&self, study: &Study, all: &[String]) -> Vec<String> {
        let in_use: Vec<usize> = self.stored_in_use().collect();
        study.in_brief(all, |model| in_use.contains(&model))
    }

    /// The study's models that a model is, or is made from.
    fn stored_behind(&self, model: usize) -> Vec<usize> {
        match self.parents[model].as_slice() {
            [] => vec![model],
            parents => parents.iter().flat_map(|&parent| self.stored_behind(parent)).collect(),
        }
    }

    pub(in crate::engine) fn has_forecast(&self, study: &Study, model: usize, time: usize) -> bool {
        match study.models.get(model) {
            Some(stored) => stored.forecast.covers(time),
            None => self.parents[model].iter().all(|&parent| self.has_forecast(study, parent, time)),
        }
    }

    /// Whether every chosen model has a forecast for this time.
    pub fn is_shared(&self, study: &Study, time: usize) -> bool {
        self.chosen.iter().all(|&model| self.has_forecast(study, model, time))
    }
}

/// A model among all models.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NamedModel {
    /// Its position among all models, which fixes its key, colour and marker.
    pub id: usize,
    pub name: String,
}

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
