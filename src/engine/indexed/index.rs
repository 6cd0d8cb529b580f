//! The index of one model, and the engine that keeps the indexes of recent selections.

use std::sync::{Arc, OnceLock};

use super::densities::Densities;
use super::forecasts::UnitForecasts;
use super::magnitude_sums::MagnitudeSums;
use super::memo::Memo;
use super::profiler::Profiler;
use super::quake_columns::QuakeColumns;
use super::score_sums::ScoreSums;
use super::scorer::Scorer;
use super::source::Source;
use super::term_sums::{TermSums, TermSumsKey};
use crate::engine::selected::{Aggregation, CaseFilter, Units, Weighting};
use crate::stats::Score;
use crate::study::Study;
use crate::support::{Cancel, Result};

/// All that is kept of one model on one set of units. It serves any selection of times.
pub struct Index {
    pub forecasts: Arc<UnitForecasts>,
    pub sums: ScoreSums,
    pub profiler: Profiler,
    pub magnitudes: MagnitudeSums,
    pub densities: Densities,
}

impl Index {
    pub fn scorer(&self, score: Score) -> Scorer<'_> {
        Scorer::new(&self.forecasts, score)
    }
}

#[derive(Clone, PartialEq)]
struct IndexKey {
    source: Source,
    filter: CaseFilter,
}

#[derive(Clone, PartialEq)]
pub(super) struct EnsembleKey {
    pub weighting: Weighting,
    pub members: Vec<Source>,
}

/// A study with the indexes that recent selections needed.
pub struct Engine {
    study: Arc<Study>,
    units: Memo<CaseFilter, Units>,
    of_cells: Memo<IndexKey, Index>,
    /// Kept apart, so that indexing ahead pushes out no index of cells.
    of_sums: Memo<IndexKey, Index>,
    pub(super) of_terms: Memo<TermSumsKey, TermSums>,
    quake_columns: OnceLock<QuakeColumns>,
    /// Each member's weight at each time.
    pub(super) weights: Memo<EnsembleKey, Vec<Vec<f64>>>,
}

impl Engine {
    pub fn new(study: Arc<Study>) -> Self {
        // Room for every model under the present filter of the cases, the last one, and the next threshold.
        let of_cells = Memo::new(3 * study.models.len() + 8);
        let of_sums = Memo::new(Aggregation::steps(&study.grid).len() * study.models.len() + 8);
        Self {
            study,
            units: Memo::new(8),
            of_cells,
            of_sums,
            of_terms: Memo::new(8),
            quake_columns: OnceLock::new(),
            weights: Memo::new(8),
        }
    }

    pub fn quake_columns(&self) -> &QuakeColumns {
        self.quake_columns.get_or_init(|| QuakeColumns::of(&self.study))
    }

    fn indexes(&self, filter: &CaseFilter) -> &Memo<IndexKey, Index> {
        if filter.aggregation == Aggregation::None { &self.of_cells } else { &self.of_sums }
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.study
    }

    pub(in crate::engine) fn units(&self, filter: &CaseFilter) -> Result<Arc<Units>> {
        self.units.get_or_make(filter, || Units::new(&self.study, filter))
    }

    /// The same model's index without the box, if there is a box and that index is at hand.
    pub(in crate::engine) fn index_without_box(&self, index: &Index, filter: CaseFilter) -> Option<Arc<Index>> {
        filter.bounds?;
        let source = index.forecasts.source.clone();
        self.indexes(&filter).get(&IndexKey { source, filter: CaseFilter { bounds: None, ..filter } })
    }

    pub(in crate::engine) fn index(&self, source: Source, filter: &CaseFilter, cancel: &Cancel) -> Result<Arc<Index>> {
        let key = IndexKey { source, filter: filter.clone() };
        self.indexes(filter).get_or_make(&key, || {
            let units = self.units(filter)?;
            let all_bins = key
                .source
                .with_all_bins(&self.study)
                .map(|source| self.index(source, &CaseFilter { from_magnitude: None, ..filter.clone() }, cancel));
            let forecasts =
                UnitForecasts::new(self.study.clone(), key.source.clone(), units, all_bins.transpose()?, cancel)?;
            let forecasts = Arc::new(forecasts);
            Ok(Index {
                sums: ScoreSums::new(forecasts.clone()),
                profiler: Profiler::new(forecasts.clone()),
                magnitudes: MagnitudeSums::new(forecasts.clone()),
                densities: Densities::new(forecasts.clone()),
                forecasts,
            })
        })
    }
}
