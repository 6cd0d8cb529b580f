//! Batches of catalogs that were joined into one file, each with ids that start again.
//!
//! Taken as they are, the catalogs of one id would be merged, and every rate multiplied by the number of batches.

use crate::input::contents::{IdRange, Remark, SyntheticSummary};
use crate::study::{SimulatedEvent, Time};
use crate::support::text::grouped;
use crate::support::{Error, Result};

/// With more runs than this, the rows are simply not in the order of their catalogs.
const MOST_RUNS: usize = 100_000;

const TAKEN_FOR_ONE: &str = "The ids in a file of synthetic catalogs start again, and equal ids are taken for one catalog. \
                             If it holds several batches, --simulations must count the catalogs of all.";

pub struct RowPlace {
    pub id: u32,
    pub time: Option<Time>,
    pub is_counted: bool,
}

/// Successive rows whose ids never fall.
struct Run {
    ids: IdRange,
    counted_events: usize,
}

#[derive(Default)]
pub struct RowOrder {
    runs: Vec<Run>,
    /// How often the id rises from one row to the next.
    rises: usize,
    last_time: Option<Time>,
    time_goes_back: bool,
    time_goes_on: bool,
}

impl RowOrder {
    pub fn extend(&mut self, places: Vec<RowPlace>) {
        for RowPlace { id, time, is_counted } in places {
            if self.runs.len() > MOST_RUNS {
                return;
            }
            self.time_goes_back |= time.is_some() && time < self.last_time;
            self.time_goes_on |= self.last_time.is_some() && time > self.last_time;
            self.last_time = time.or(self.last_time);
            match self.runs.last_mut().filter(|run| run.ids.highest <= id) {
                Some(run) => {
                    self.rises += usize::from(run.ids.highest < id);
                    run.ids.highest = id;
                    run.counted_events += usize::from(is_counted);
                }
                None => self.runs.push(Run { ids: IdRange::only(id), counted_events: is_counted.into() }),
            }
        }
    }

    /// Rows in the order of time say nothing of batches.
    fn could_be_batches(&self) -> bool {
        let latest_start = self.runs.iter().map(|run| run.ids.lowest).max();
        let earliest_end = self.runs.iter().map(|run| run.ids.highest).min();
        (2..=MOST_RUNS).contains(&self.runs.len())
            && self.rises >= self.runs.len()
            && latest_start <= earliest_end
            && (self.time_goes_back || !self.time_goes_on)
    }

    /// Shuffled rows fall about as often as they rise.
    fn could_be_shuffled(&self) -> bool {
        2 * self.rises < 3 * self.runs.len()
    }

    /// Numbers the catalogs through all batches, if the given count says that they are so many. The `events` are in
    /// the order of their rows.
    pub fn tell_batches_apart(
        &self,
        events: &mut [SimulatedEvent],
        summary: &mut SyntheticSummary,
    ) -> Result<Option<Remark>> {
        let Some(ids) = summary.ids.filter(|_| self.could_be_batches()) else { return Ok(None) };
        let batches = self.runs.len() as u32;
        let Some(count) = summary.given_count else {
            if self.could_be_shuffled() {
                return Ok(Some(Remark::Warning(TAKEN_FOR_ONE.into())));
            }
            let each = u64::from(ids.highest) + u64::from(ids.lowest == 0);
            return Err(Error::new(format!("the ids of the catalogs start again, as if {batches} batches had been joined"))
                .remedy(format!(
                    "give --simulations {} to count the batches apart, or --simulations {each} if equal ids are one catalog",
                    each * u64::from(batches)
                )));
        };
        let each = count / batches;
        let first_id = u32::from(ids.starts_from_one(Some(each)));
        if count % batches != 0 || ids.highest - first_id >= each {
            return Ok(Some(Remark::Warning(TAKEN_FOR_ONE.into())));
        }
        let mut events = events.iter_mut();
        for (run, batch) in self.runs.iter().zip(0..) {
            for event in events.by_ref().take(run.counted_events) {
                event.catalog = event.catalog - first_id + batch * each;
            }
        }
        summary.ids = Some(IdRange { lowest: 0, highest: count - 1 });
        let each = grouped(each as usize);
        Ok(Some(Remark::Note(format!(
            "The ids in a file start again, so it is read as {batches} batches of {each} catalogs."
        ))))
    }
}
