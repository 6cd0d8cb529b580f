//! The autocorrelation of a pair's score differences, by which to judge the lag of the test.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Axis, Chart, Ink, Page, Scale, Shape, Track, Viewpoint, phrase};
use super::{Content, Standings};
use crate::stats::diebold_mariano::autocovariances;
use crate::stats::{Undefined, vector};

pub struct Autocorrelation {
    standings: Arc<Standings>,
}

impl Autocorrelation {
    pub fn new(standings: Arc<Standings>) -> Self {
        Self { standings }
    }
}

/// From lag 0 to well beyond the test's.
fn correlations(standings: &Standings, j: usize, k: usize) -> Result<Vec<f64>, Undefined> {
    let lags = standings.lag.saturating_mul(3).max(20).min(standings.times.len().saturating_sub(2));
    let gamma = autocovariances(&vector::difference(&standings.daily[j], &standings.daily[k]), lags)?;
    Ok(gamma.iter().map(|covariance| covariance / gamma[0]).collect())
}

pub fn chart(standings: &Standings, j: usize, k: usize) -> Result<Chart, Undefined> {
    let correlations = correlations(standings, j, k)?;
    let noise = 1.96 / (standings.times.len() as f64).sqrt();
    let mut chart = Chart::new(
        phrase![
            "Autocorrelation of ",
            &standings.models[j],
            " - ",
            &standings.models[k],
            format!("; the test uses lags up to {}", standings.lag)
        ],
        Axis::spanning("lag", Scale::Whole, [-0.5, correlations.len() as f64 - 0.5]),
        Axis::spanning("", Scale::Linear, correlations.iter().copied().chain([-noise])),
    );
    chart.horizontal_guide(noise);
    chart.horizontal_guide(-noise);
    chart.vertical_guide(standings.lag as f64 + 0.5);
    for (lag, correlation) in correlations.into_iter().enumerate() {
        let bar = ([lag as f64 - 0.2, lag as f64 + 0.2], correlation);
        chart.draw(if lag <= standings.lag { Ink::Accent } else { Ink::Plain }, Shape::Bars(vec![bar]));
    }
    Ok(chart)
}

impl Content for Autocorrelation {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let pairs = itertools::iproduct!(standings.each(), standings.each()).filter(|(j, k)| j != k);
        let rows = pairs.flat_map(|(j, k)| {
            correlations(standings, j, k)
                .into_iter()
                .flatten()
                .enumerate()
                .map(move |(lag, correlation)| (j, k, lag, correlation))
        });
        Frame::new(rows)
            .text("model", |(j, ..)| standings.name(j))
            .text("versus", |(_, k, ..)| standings.name(k))
            .whole("lag", |(_, _, lag, _)| lag)
            .number("autocorrelation", |(.., correlation)| correlation)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let (j, k) = (standings.rival(viewpoint), standings.reference);
        let page = Page {
            title: phrase!["Autocorrelation of score differences"],
            caption: phrase!["Tall bars beyond the test's lag call for a larger --lag. Dotted: noise level."],
            ..Page::default()
        };
        match correlations(standings, j, k).and_then(|values| Ok((values, chart(standings, j, k)?))) {
            Ok((correlations, chart)) => {
                let columns = Track::new(viewpoint.column, standings.lag.saturating_add(1), correlations.len());
                let readout = vec![phrase![format!("Lag {}: {:.3}", columns.at, correlations[columns.at])]];
                Page { figure: Chart { cursor: Some(columns.at as f64), ..chart }.into(), readout, columns, ..page }
            }
            Err(why) => Page { remarks: vec![phrase![format!("Undefined: {why}.")]], ..page },
        }
    }
}
