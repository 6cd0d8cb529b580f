//! The part of a study that one `convert` job writes.

use itertools::Itertools;

use crate::input::contents::{CountedEvents, StudyExtras};
use crate::input::options::Wanted;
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
    pub(in crate::input) fn wanted(&self) -> Wanted {
        Wanted::new(&self.models, self.from, self.to)
    }

    pub(in crate::input) fn cut(&self, study: &mut Study, extras: &mut StudyExtras) -> Result<()> {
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
        for Model { forecast, simulations, magnitudes, .. } in &mut study.models {
            match forecast {
                Forecast::F32(rows) => *rows = rows[kept.clone()].to_vec(),
                Forecast::F64(rows) => *rows = rows[kept.clone()].to_vec(),
                Forecast::Likelihoods(_) => return Err(Error::usage("log-likelihoods cannot be cut into shards")),
            }
            *simulations = simulations.take().map(|windows| windows[kept.clone()].to_vec());
            if let Some(magnitudes) = magnitudes {
                magnitudes.splits = magnitudes.splits[kept.clone()].to_vec();
            }
        }
        if let Some(binned) = &mut study.binned_outcomes {
            binned.cases.retain(|case| kept.contains(&(case.time as usize)));
            for case in &mut binned.cases {
                case.time -= kept.start as u32;
            }
        }
        let cases = study.outcomes.cases()[study.outcomes.during(kept.clone())].iter();
        study.outcomes =
            Outcomes::new(cases.map(|case| Case { time: case.time - kept.start as u32, ..*case }).collect());

        if let Some(mut events) = CountedEvents::take_from(study, extras) {
            events.confine(&study.windows);
            events.put_into(study, extras);
        }
        Ok(())
    }
}
