//! Forecasts given as synthetic catalogs.

use std::collections::HashMap;
use std::sync::Arc;

use super::catalog::{self, Event};
use super::context::Context;
use super::geometry;
use super::part::{Issue, Issues, Part, Rates, Window};
use super::text::names::{self, Role};
use super::text::{Clock, Delimited, Record, number, quoted};
use crate::study::Simulations;
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Where CSEP CSV without a header has its `catalog_id`.
const ID_COLUMN: usize = 5;

pub struct Columns {
    event: catalog::Columns,
    id: usize,
}

impl Columns {
    /// An observed catalog has the same columns, but -1 or nothing for its `catalog_id`.
    pub fn find(text: &Delimited) -> Option<Self> {
        let event = catalog::Columns::find(text)?;
        let by_position = text.header().is_empty() && text.dialect.columns <= 7;
        let id = names::find(text.header(), Role::Simulation).or(by_position.then_some(ID_COLUMN))?;
        let is_id = |field: &&[u8]| !number::is_missing(field) && !field.starts_with(b"-");
        text.sample(id).first().is_none_or(is_id).then_some(Self { event, id })
    }

    /// A row with nothing but its id stands for an empty catalog.
    fn parse(&self, record: &Record, clock: &Clock) -> Result<(u32, Option<Event>)> {
        let id = record.number(self.id)?;
        if id.fract() != 0.0 || !(0.0..1e9).contains(&id) {
            let fault = format!("{} is no number of a catalog", quoted(record.field(self.id)));
            return Err(record.in_column(self.id, Error::new(fault).remedy("number the catalogs from 0")));
        }
        Ok((id as u32, (!self.event.is_blank(record)).then(|| self.event.parse(record, clock)).transpose()?))
    }
}

pub fn read(text: Delimited, columns: &Columns, window: Option<Window>, context: &Context) -> Result<Part> {
    let reading = context.reading;
    let cells = context.cells.ok_or_else(|| {
        Error::new("synthetic catalogs have no grid of their own")
            .remedy("give --cells FILE, with lon and lat of each cell's centre")
    })?;
    let locator = cells.locator.as_ref().ok_or_else(geometry::unknown_size)?;
    let windows = context.windows(window)?;
    let [Window { start, end }] = windows[..] else {
        return Err(Error::new("synthetic catalogs are for one window").remedy("give --start in place of --times"));
    };
    let end = reading.horizon.map(|horizon| start + horizon).or(end).ok_or_else(|| {
        Error::new("nothing says how long the window of these synthetic catalogs is").remedy("give --horizon")
    })?;

    let clock = text.clock(columns.event.when.clone(), reading.date_order)?;
    let (mut events, mut ids, mut lowest, mut outside) = (Vec::new(), None::<[u32; 2]>, None::<f64>, false);
    text.stream(
        |record| {
            columns
                .parse(record, &clock)
                .map(|(id, event)| (id, event.map(|event| (event, locator.find(event.lon, event.lat)))))
        },
        |(id, event)| {
            ids = Some(ids.map_or([id, id], |[first, last]| [first.min(id), last.max(id)]));
            let Some((event, cell)) = event else { return Ok(()) };
            let magnitude = event.magnitude.ok_or_else(|| Error::new("the event has no magnitude"))?;
            lowest = Some(lowest.map_or(magnitude, |lowest| lowest.min(magnitude)));
            let in_window = (start..end).contains(&event.time);
            outside |= !in_window;
            if in_window && event.reaches(reading.min_mag) && event.is_within(reading.max_depth) {
                context.store.take(size_of::<(u32, u32)>())?;
                events.extend(cell.map(|cell| (cell, id)));
            }
            Ok(())
        },
    )?;

    let [first, last] = ids.unwrap_or_default();
    let count = reading.simulations.unwrap_or(last + 1);
    if last == count && first > 0 {
        events.iter_mut().for_each(|(_, id)| *id -= 1);
    } else if last >= count {
        return Err(Error::new(format!(
            "there is a catalog_id {last}, but only {}",
            counted(count as usize, "simulation")
        ))
        .remedy("check --simulations"));
    }
    events.sort_unstable();
    let simulations = Simulations { count, events };
    let rates = Rates::F64(context.store.keep(means(&simulations, cells.grid.len()))?);
    let models = Issues::repeated(Issue { rates, simulations: Some(simulations) }, 1);
    let mut part =
        Part::new("synthetic catalogs", Arc::clone(&cells.grid), vec![Window { start, end: Some(end) }], models);
    part.origin.sampled = Some(Sampled { lowest, count_given: reading.simulations.is_some() });
    if outside {
        part.remarks.warnings.push("Simulated events outside their file's window are left out.".into());
    }
    Ok(part)
}

/// The expected count in each cell.
pub fn means(simulations: &Simulations, cells: usize) -> Vec<f64> {
    let mut means = vec![0.0; cells];
    for in_cell in simulations.events.chunk_by(|a, b| a.0 == b.0) {
        means[in_cell[0].0 as usize] = in_cell.len() as f64 / f64::from(simulations.count);
    }
    means
}

/// What one file of synthetic catalogs shows of its model.
#[derive(Debug, Clone, Copy)]
pub struct Sampled {
    lowest: Option<f64>,
    count_given: bool,
}

/// Takes the number of simulations and the lowest magnitude from all files together.
///
/// On a quiet day the last catalogs are empty and absent, and the smallest events may not occur.
pub fn pool(parts: &mut [Part], context: &Context) -> Result<()> {
    let mut counts: HashMap<String, u32> = HashMap::new();
    let lowest = parts.iter().filter_map(|part| part.origin.sampled?.lowest).min_by(f64::total_cmp);
    let stated = parts.iter().any(|part| part.scope.min_magnitude.is_some());
    let sampled = |part: &&mut Part| part.origin.sampled.is_some();
    for part in parts.iter_mut().filter(sampled) {
        let count = counts.entry(part.models[0].name.clone()).or_default();
        *count = part.issues_mut().filter_map(|issue| Some(issue.simulations.as_ref()?.count)).fold(*count, u32::max);
    }
    for part in parts.iter_mut().filter(sampled) {
        let (name, cells) = (part.models[0].name.clone(), part.grid.len());
        let count = counts[&name];
        for Issue { rates, simulations } in part.issues_mut() {
            if let Some(simulations) = simulations.as_mut().filter(|simulations| simulations.count != count) {
                simulations.count = count;
                *rates = Rates::F64(context.store.keep(means(simulations, cells))?);
            }
        }
        if part.origin.sampled.is_some_and(|sampled| !sampled.count_given) {
            let count = grouped(count as usize);
            part.remarks.notes.push(format!(
                "`{name}` is taken to have {count} simulations, from its highest catalog_id; --simulations sets that."
            ));
        }
        match (context.reading.min_mag, lowest) {
            (None, Some(lowest)) => {
                part.scope.min_magnitude = Some(lowest);
                part.remarks.notes.extend((!stated).then(|| {
                    format!("The lowest magnitude is taken to be {lowest}, the lowest simulated; --min-mag sets it.")
                }));
            }
            (Some(asked), Some(lowest)) if asked < lowest - 0.1 => {
                part.remarks.warnings.push(format!(
                    "No simulated event is below magnitude {lowest}, but observed ones count from {asked}."
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
