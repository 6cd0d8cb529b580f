//! Building a `DataFrame` column by column from a list of row keys.

use std::ops::Range;

use polars::prelude::*;

use super::standings::Standings;
use crate::engine::ModelPair;
use crate::study::Time;

/// The key of a table with a row for each model and each time, cell or threshold.
#[derive(Debug, Clone, Copy)]
pub struct ModelRow {
    pub model: usize,
    /// The position of the time, cell or threshold.
    pub at: usize,
}

impl ModelRow {
    pub fn all(models: Range<usize>, rows_each: usize) -> impl Iterator<Item = Self> {
        models.flat_map(move |model| (0..rows_each).map(move |at| Self { model, at }))
    }
}

pub struct Frame<K> {
    rows: Vec<K>,
    columns: Vec<Column>,
}

impl Frame<usize> {
    /// A row for each model, which starts with its name.
    pub fn of_models(standings: &Standings) -> Self {
        Self::new(standings.each()).text("model", |model| standings.name(model))
    }
}

impl Frame<ModelPair> {
    /// A row for each ordered pair, which starts with the two names.
    pub fn of_pairs(standings: &Standings) -> Self {
        Self::new(standings.pairs())
            .text("model", |pair| standings.name(pair.model))
            .text("versus", |pair| standings.name(pair.versus))
    }
}

impl<K: Copy> Frame<K> {
    pub fn new(rows: impl IntoIterator<Item = K>) -> Self {
        Self { rows: rows.into_iter().collect(), columns: Vec::new() }
    }

    fn with(mut self, name: &str, column: impl IntoColumn) -> Self {
        self.columns.push(column.into_column().with_name(name.into()));
        self
    }

    fn values<V, C: FromIterator<Option<V>>>(&self, value: impl Fn(K) -> Option<V>) -> C {
        self.rows.iter().map(|&row| value(row)).collect()
    }

    /// NaN is undefined, like `None`.
    pub fn number<V: Into<Option<f64>>>(self, name: &str, value: impl Fn(K) -> V) -> Self {
        // Adding zero turns -0 into 0.
        let column: Float64Chunked = self.values(|row| value(row).into().filter(|x| !x.is_nan()).map(|x| x + 0.0));
        self.with(name, column)
    }

    pub fn whole<V: Into<Option<usize>>>(self, name: &str, value: impl Fn(K) -> V) -> Self {
        let column: UInt64Chunked = self.values(|row| Some(value(row).into()? as u64));
        self.with(name, column)
    }

    pub fn text<'a, V: Into<Option<&'a str>>>(self, name: &str, value: impl Fn(K) -> V) -> Self {
        let column: StringChunked = self.values(|row| value(row).into());
        self.with(name, column)
    }

    pub fn sentence(self, name: &str, value: impl Fn(K) -> Option<String>) -> Self {
        let column: StringChunked = self.values(value);
        self.with(name, column)
    }

    pub fn flag(self, name: &str, value: impl Fn(K) -> Option<bool>) -> Self {
        let column: BooleanChunked = self.values(value);
        self.with(name, column)
    }

    pub fn time<V: Into<Option<Time>>>(self, name: &str, value: impl Fn(K) -> V) -> Self {
        let column: Int64Chunked = self.values(|row| value(row).into().map(|Time(microseconds)| microseconds));
        self.with(name, column.into_datetime(TimeUnit::Microseconds, Some(TimeZone::UTC)).into_series())
    }

    pub fn finish(self) -> PolarsResult<DataFrame> {
        DataFrame::new(self.rows.len(), self.columns)
    }
}
