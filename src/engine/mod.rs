//! A [`Selection`] in, results out. Owns the indexes and the parallel work.
//!
//! Every statistic splits into a part over the zero outcomes, which depends on the forecasts alone and is
//! summed ahead in an [`index`], and a small correction over the cases that had an earthquake.

mod blocks;
mod calibration;
mod cancel;
mod derivation;
mod edges;
mod empirical;
mod evaluation;
mod filters;
mod index;
mod influence;
mod memo;
mod null_experiment;
mod pairs;
mod profile;
mod ranking;
mod resolve;
mod roster;
mod rows;
mod scope;
mod selection;
mod source;
mod tally;
#[cfg(test)]
mod tests;
mod times;

use std::sync::Arc;

pub use calibration::{Decomposition, MurphyCurves};
pub use cancel::Cancel;
pub use derivation::Derivation;
pub use evaluation::Evaluation;
pub use filters::{Aggregation, Bounds, Sequence, parse_period};
pub use influence::{Influence, Occurrence};
pub use null_experiment::Replicate;
pub use pairs::Pairs;
pub use profile::Profile;
pub use ranking::Lead;
pub use roster::{Contender, Roster};
pub use selection::{Mix, Selection};

use self::index::Index;
use self::memo::Memo;
use self::scope::{Region, Scope};
use self::source::Source;
use crate::study::Study;
use crate::support::Result;

/// A study with the indexes that recent selections needed.
pub struct Engine {
    study: Arc<Study>,
    scopes: Memo<Region, Scope>,
    indexes: Memo<(Source, Region), Index>,
}

impl Engine {
    pub fn new(study: Arc<Study>) -> Self {
        // Room for every model under two regions, so that going back to the last one is free.
        let indexes = Memo::new(2 * study.models.len() + 8);
        Self { study, scopes: Memo::new(4), indexes }
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    /// Resolves a selection against the study. Results are computed when they are asked of it.
    pub fn evaluate<'a>(&'a self, selection: &'a Selection, cancel: &'a Cancel) -> Result<Evaluation<'a>> {
        Evaluation::new(self, selection, cancel)
    }

    /// Indexes the whole period and every model, so that later windows and toggles find their sums ready.
    pub fn prepare(&self, selection: &Selection, cancel: &Cancel) -> Result<()> {
        let whole = selection.over_all_times();
        let resolver = resolve::Resolver::new(self, &whole, cancel)?;
        let (region, times, roster) = (whole.region(), &resolver.times, &resolver.roster);
        let others = (0..roster.names.len()).filter(|model| !roster.chosen.contains(model));
        for model in roster.chosen.iter().copied().chain(others).filter(|&model| !resolver.is_refitted(model)) {
            let index = self.index(resolver.source(model)?, &region, cancel)?;
            index.daily(crate::stats::Score::Poisson, cancel)?;
            index.daily(whole.score, cancel)?;
            index.cell_sums(whole.score, times, cancel)?;
            index.prepare_profile(times, &whole.thetas, cancel)?;
        }
        Ok(())
    }

    fn scope(&self, region: &Region) -> Result<Arc<Scope>> {
        self.scopes.get_or_make(region, || Scope::new(&self.study, region))
    }

    fn index(&self, source: Source, region: &Region, cancel: &Cancel) -> Result<Arc<Index>> {
        let key = (source, region.clone());
        self.indexes.get_or_make(&key, || Index::new(self.study.clone(), key.0.clone(), self.scope(region)?, cancel))
    }
}
