//! The part of a study that one `convert` job writes.

use itertools::Itertools;

use super::assemble::Extras;
use super::catalog::Events;
use crate::study::{Case, Forecast, Model, Outcomes, Study, Time};
use crate::support::{Error, Result, names};

/// Some models, or all if none is named, at the issue times from `from` to `to`.
#[derive(Debug, Default)]
pub struct Shard {
    pub models: Vec<String>,
    pub from: Option<Time>,
    pub to: Option<Time>,
}

impl Shard {
    pub(super) fn cut(&self, study: &mut Study, extras: &mut Extras) -> Result<()> {
        if !self.models.is_empty() {
            let known = study.models.iter().map(|model| model.name.clone()).collect_vec();
            let chosen: Vec<usize> = self.models.iter().map(|name| names::find(&known, name)).try_collect()?;
            study.models = chosen.into_iter().unique().map(|model| study.models[model].clone()).collect();
        }
        let kept = study.windows.issued(self.from, self.to);
        if kept.is_empty() {
            return Err(Error::new("no issue time lies between --from and --to").remedy(study.windows.describe()));
        }
        if kept.len() == study.windows.len() {
            return Ok(());
        }
        for times in [&mut study.windows.starts, &mut study.windows.ends] {
            *times = times[kept.clone()].to_vec();
        }
        for Model { forecast, simulations, .. } in &mut study.models {
            match forecast {
                Forecast::F32(rows) => *rows = rows[kept.clone()].to_vec(),
                Forecast::F64(rows) => *rows = rows[kept.clone()].to_vec(),
            }
            *simulations = simulations.take().map(|windows| windows[kept.clone()].to_vec());
        }
        let cases = study.outcomes.cases()[study.outcomes.during(kept.clone())].iter();
        study.outcomes =
            Outcomes::new(cases.map(|case| Case { time: case.time - kept.start as u32, ..*case }).collect());

        if let Some(quakes) = study.quakes.take() {
            let (too_small, too_deep) = (std::mem::take(&mut extras.too_small), std::mem::take(&mut extras.too_deep));
            let mut events = Events { quakes, tally: study.provenance.events, too_small, too_deep };
            events.confine(&study.windows);
            (study.quakes, study.provenance.events) = (Some(events.quakes), events.tally);
            (extras.too_small, extras.too_deep) = (events.too_small, events.too_deep);
        }
        Ok(())
    }
}
