//! The autocorrelation of a pair's score differences, by which to judge the lag of the test.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::ModelPair;
use crate::stats::diebold_mariano::autocovariances;
use crate::stats::{Undefined, normal_critical};
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Axis, Bar, Chart, ChartShape, Ink, Page, Scale, Track, Variants, Viewpoint, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Autocorrelation",
    topic: Topic::Significance,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each bar shows how much a pair's score differences resemble those so many issue times later. Tall \
        bars beyond the test's lag mean that the test is too sure of itself, and call for a larger --lag.",
    terms: &[guide::LAG],
};

struct AutocorrelationView {
    standings: Arc<Standings>,
}

#[derive(Clone, Copy)]
struct LagRow {
    pair: ModelPair,
    lag: usize,
    correlation: f64,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(AutocorrelationView { standings: basis.standings()? }))
}

impl Content for AutocorrelationView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let mut rows = Vec::new();
        for pair in standings.pairs() {
            for (lag, correlation) in correlations(standings, pair).unwrap_or_default().into_iter().enumerate() {
                rows.push(LagRow { pair, lag, correlation });
            }
        }
        Frame::new(rows)
            .text("model", |row| standings.name(row.pair.model))
            .text("versus", |row| standings.name(row.pair.versus))
            .whole("lag", |row| row.lag)
            .number("autocorrelation", |row| row.correlation)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let pair = standings.against_reference(standings.rival(viewpoint));
        let page = Page {
            title: phrase!["Autocorrelation of score differences"],
            caption: phrase!["Tall bars beyond the test's lag call for a larger --lag. Dotted: noise level."],
            ..Page::default()
        };
        let correlations = match correlations(standings, pair) {
            Ok(correlations) => correlations,
            Err(why) => {
                let remarks = vec![phrase![format!("Undefined: {why}.")]];
                return Page { remarks, ..page }.over_times(standings.times.len());
            }
        };
        let columns = Track::new(viewpoint.column, standings.lag.saturating_add(1), correlations.len());
        let mut chart = chart(standings, pair, &correlations);
        chart.cursor = Some(columns.at as f64);
        let readout = vec![phrase![format!("Lag {}: {:.3}", columns.at, correlations[columns.at])]];
        Page { figure: chart.into(), readout, columns, ..page }
    }
}

/// From lag 0 to well beyond the test's.
fn correlations(standings: &Standings, pair: ModelPair) -> Result<Vec<f64>, Undefined> {
    let lags = standings.lag.saturating_mul(3).max(20).min(standings.times.len().saturating_sub(2));
    let differences = standings.series.differences(pair);
    if differences.are_constant() {
        return Err(Undefined::NoVariance);
    }
    let gamma = autocovariances(&differences.values, lags)?;
    Ok(gamma.iter().map(|covariance| covariance / gamma[0]).collect())
}

fn chart(standings: &Standings, pair: ModelPair, correlations: &[f64]) -> Chart {
    let noise = normal_critical(standings.level.chance()) / (standings.times.len() as f64).sqrt();
    // Without negative bars, a sliver below zero would only lift the bars off their axis.
    let lowest = if correlations.iter().any(|&correlation| correlation < 0.0) { -noise } else { 0.0 };
    let mut chart = Chart::new(
        phrase![
            "Autocorrelation of ",
            &standings.models[pair.model],
            " - ",
            &standings.models[pair.versus],
            format!("; the test uses lags up to {}", standings.lag)
        ],
        Axis::spanning("lag", Scale::Whole, [-0.5, correlations.len() as f64 - 0.5]),
        Axis::spanning("", Scale::Linear, correlations.iter().copied().chain([lowest])),
    );
    chart.horizontal_guide(noise);
    if lowest < 0.0 {
        chart.horizontal_guide(lowest);
    }
    chart.vertical_guide(standings.lag as f64 + 0.5);
    for (lag, &correlation) in correlations.iter().enumerate() {
        let ink = if lag <= standings.lag { Ink::Accent } else { Ink::Plain };
        let bar = Bar { from: lag as f64 - 0.2, to: lag as f64 + 0.2, height: correlation };
        chart.draw(ink, ChartShape::Bars(vec![bar]));
    }
    chart
}
