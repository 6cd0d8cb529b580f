//! The index of one model, and the engine that keeps the indexes of recent selections.

use std::sync::Arc;

use super::forecasts::UnitForecasts;
use super::memo::Memo;
use super::profiler::Profiler;
use super::score_sums::ScoreSums;
use super::scorer::Scorer;
use super::source::Source;
use crate::engine::cancel::Cancel;
use crate::engine::selected::{PlaceFilter, Units};
use crate::stats::Score;
use crate::study::Study;
use crate::support::Result;

/// All that is kept of one model on one set of units. It serves any selection of times.
pub struct Index {
    pub forecasts: Arc<UnitForecasts>,
    pub sums: ScoreSums,
    pub profiler: Profiler,
}

impl Index {
    pub fn scorer(&self, score: Score) -> Scorer<'_> {
        Scorer::new(&self.forecasts, score)
    }
}

#[derive(Clone, PartialEq)]
struct IndexKey {
    source: Source,
    places: PlaceFilter,
}

/// A study with the indexes that recent selections needed.
pub struct Engine {
    study: Arc<Study>,
    units: Memo<PlaceFilter, Units>,
    indexes: Memo<IndexKey, Index>,
}

impl Engine {
    pub fn new(study: Arc<Study>) -> Self {
        // Room for every model under two filters of the places, so that going back to the last one is free.
        let indexes = Memo::new(2 * study.models.len() + 8);
        Self { study, units: Memo::new(4), indexes }
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    pub(in crate::engine) fn units(&self, places: &PlaceFilter) -> Result<Arc<Units>> {
        self.units.get_or_make(places, || Units::new(&self.study, places))
    }

    pub(in crate::engine) fn index(&self, source: Source, places: &PlaceFilter, cancel: &Cancel) -> Result<Arc<Index>> {
        let key = IndexKey { source, places: places.clone() };
        self.indexes.get_or_make(&key, || {
            let units = self.units(places)?;
            let forecasts = Arc::new(UnitForecasts::new(self.study.clone(), key.source.clone(), units, cancel)?);
            Ok(Index { sums: ScoreSums::new(forecasts.clone()), profiler: Profiler::new(forecasts.clone()), forecasts })
        })
    }
}
