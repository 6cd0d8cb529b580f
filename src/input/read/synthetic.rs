//! Forecasts given as synthetic catalogs.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::catalog::CatalogColumns;
use super::context::ReadContext;
use crate::input::contents::{
    CatalogEvent, FileContents, FileParts, ForecastFormat, ForecastWindow, Issue, ModelIssues, Rates, Remark,
    SyntheticSummary, means,
};
use crate::input::geometry::{self, Locator};
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, Delimited, Record, number, quoted};
use crate::study::{SimulatedEvent, Simulations, Time};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Where CSEP CSV without a header has its `catalog_id`.
const ID_COLUMN: usize = 5;

pub struct SyntheticColumns {
    event: CatalogColumns,
    id: usize,
}

struct SyntheticRecord {
    catalog_id: u32,
    /// A row with nothing but its id stands for an empty catalog.
    event: Option<CatalogEvent>,
    cell: Option<u32>,
}

impl SyntheticColumns {
    /// An observed catalog has the same columns, but -1 or nothing for its `catalog_id`.
    pub fn find(text: &Delimited) -> Option<Self> {
        let event = CatalogColumns::find(text)?;
        let by_position = text.header().is_empty() && text.dialect.columns <= 7;
        let id = names::find(text.header(), Role::Simulation).or(by_position.then_some(ID_COLUMN))?;
        let is_observed =
            text.sample(id).first().is_some_and(|field| number::is_missing(field) || field.starts_with(b"-"));
        if is_observed { None } else { Some(Self { event, id }) }
    }

    fn file_parts(&self, header: &[String]) -> FileParts {
        let mut file_parts = FileParts::of_columns(header);
        file_parts.take(self.event.of_simulated_event());
        file_parts.take([self.id]);
        // The format has this column, but an event's own number says nothing.
        file_parts.take(header.iter().position(|name| names::plain(name) == "eventid"));
        file_parts
    }

    fn parse(&self, record: &Record, clock: &Clock, locator: &Locator) -> Result<SyntheticRecord> {
        let id = record.number(self.id)?;
        if id.fract() != 0.0 || !(0.0..1e9).contains(&id) {
            let fault = format!("{} is no number of a catalog", quoted(record.field(self.id)));
            return Err(record.in_column(self.id, Error::new(fault).remedy("number the catalogs from 0")));
        }
        let event = if self.event.is_blank(record) { None } else { Some(self.event.parse(record, clock)?) };
        let cell = event.and_then(|event| locator.find(event.lon, event.lat));
        Ok(SyntheticRecord { catalog_id: id as u32, event, cell })
    }
}

pub fn read(
    text: Delimited,
    columns: &SyntheticColumns,
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    let reading = context.reading;
    let cells = context.cells.ok_or_else(|| {
        Error::new("synthetic catalogs have no grid of their own")
            .remedy("give --cells with a region such as italy, or with a file of lon and lat of each cell's centre")
    })?;
    let locator = cells.locator.as_ref().ok_or_else(geometry::unknown_size)?;
    let stated = only_window(window, context)?;
    let period = period(stated, context)?;
    let file_parts = columns.file_parts(text.header());
    let clock = text.clock(columns.event.when.clone(), reading.date_order)?;
    let mut found = SyntheticEvents::default();
    text.stream(|record| columns.parse(record, &clock, locator), |record| found.add(record, &period, context))?;

    let simulations = numbered_from_zero(found.counted, found.ids.unwrap_or(0..=0), reading.simulations)?;
    let rates = Rates::F64(context.store.keep(means(&simulations, cells.grid.len()))?);
    let models = ModelIssues::repeated(Issue { rates, simulations: Some(simulations), bins: None }, 1);
    let windows = vec![ForecastWindow { start: period.start, end: stated.end.or(Some(period.end)) }];
    let mut contents =
        FileContents::new(ForecastFormat::SyntheticCatalogs, Arc::clone(&cells.grid), windows, models, &file_parts);
    contents.facts.inherit_from(cells);
    contents.facts.synthetic_catalogs =
        Some(SyntheticSummary { lowest_magnitude: found.lowest_magnitude, count_given: reading.simulations.is_some() });
    if found.any_outside_window {
        contents.remarks.push(Remark::Warning("Simulated events outside their file's window are left out.".into()));
    }
    Ok(contents)
}

/// The one window that the catalogs are for.
fn only_window(named: Option<ForecastWindow>, context: &ReadContext) -> Result<ForecastWindow> {
    let [window] = context.windows(named)?[..] else {
        return Err(Error::new("synthetic catalogs are for one window").remedy("give --start in place of --times"));
    };
    Ok(window)
}

fn period(ForecastWindow { start, end }: ForecastWindow, context: &ReadContext) -> Result<Range<Time>> {
    let end = context.reading.horizon.map(|horizon| start + horizon).or(end).ok_or_else(|| {
        Error::new("nothing says how long the window of these synthetic catalogs is").remedy("give --horizon")
    })?;
    Ok(start..end)
}

/// What the records read so far hold.
#[derive(Default)]
struct SyntheticEvents {
    /// The events that count, with the file's own ids. The number of catalogs is settled at the end.
    counted: Simulations,
    ids: Option<RangeInclusive<u32>>,
    lowest_magnitude: Option<f64>,
    any_outside_window: bool,
}

impl SyntheticEvents {
    fn add(&mut self, record: SyntheticRecord, period: &Range<Time>, context: &ReadContext) -> Result<()> {
        let id = record.catalog_id;
        self.ids = Some(match &self.ids {
            Some(ids) => id.min(*ids.start())..=id.max(*ids.end()),
            None => id..=id,
        });
        let Some(event) = record.event else { return Ok(()) };
        let magnitude = event.magnitude.ok_or_else(|| Error::new("the event has no magnitude"))?;
        self.lowest_magnitude = Some(self.lowest_magnitude.map_or(magnitude, |lowest| lowest.min(magnitude)));
        if !period.contains(&event.time) {
            self.any_outside_window = true;
        } else if event.reaches(context.reading.min_mag)
            && event.is_within(context.reading.max_depth)
            && event.is_below(context.reading.min_depth)
        {
            context.store.take(size_of::<SimulatedEvent>())?;
            if let Some(cell) = record.cell {
                self.counted.events.push(SimulatedEvent { cell, catalog: id, magnitude });
            }
        }
        Ok(())
    }
}

/// Settles the number of catalogs. Ids that end at the `given` number are taken to start from 1.
fn numbered_from_zero(
    mut simulations: Simulations,
    ids: RangeInclusive<u32>,
    given: Option<u32>,
) -> Result<Simulations> {
    let last = *ids.end();
    simulations.count = given.unwrap_or(last + 1);
    if last == simulations.count && *ids.start() > 0 {
        for event in &mut simulations.events {
            event.catalog -= 1;
        }
    } else if last >= simulations.count {
        let count = counted(simulations.count as usize, "simulation");
        return Err(Error::new(format!("there is a catalog_id {last}, but only {count}")).remedy("check --simulations"));
    }
    simulations.sort();
    Ok(simulations)
}
