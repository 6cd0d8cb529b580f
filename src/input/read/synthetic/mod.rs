//! Forecasts given as synthetic catalogs. Their events are read, checked and counted as observed ones are.

mod batches;

use std::path::Path;
use std::sync::Arc;

use self::batches::{RowOrder, RowPlace};
use super::catalog::CatalogColumns;
use super::catalog::plausible::{self, DepthReading, Origin, ValueCheck};
use super::context::ReadContext;
use super::signature::Signature;
use super::stored_table::StoredTable;
use crate::input::contents::{
    EventLimits, FileContents, FileParts, ForecastFormat, ForecastWindow, IdRange, Issue, ModelIssues, Rates,
    SyntheticSummary, means,
};
use crate::input::counting::{CountingRegion, CountingRules, Fate};
use crate::input::geometry;
use crate::input::options::{ColumnChoice, DepthUnit, Reading};
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, Delimited, FrameText, Record, Text, number, quoted};
use crate::study::{SimulatedEvent, Simulations, Windows};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// Where CSEP CSV without a header has its `catalog_id`.
const ID_COLUMN: usize = 5;

pub struct SyntheticColumns {
    event: CatalogColumns,
    id: usize,
}

impl SyntheticColumns {
    /// An observed catalog has the same columns, but -1 or nothing for its `catalog_id`.
    pub fn find(text: &Delimited, reading: &Reading) -> Option<Self> {
        let event = event_columns(reading, |choices| CatalogColumns::find(text, choices))?;
        let by_position = text.header().is_empty() && text.dialect.columns <= 7;
        let id = event.simulation.or(by_position.then_some(ID_COLUMN))?;
        let is_observed =
            text.sample(id).first().is_some_and(|field| number::is_missing(field) || field.starts_with(b"-"));
        (!is_observed).then_some(Self { event, id })
    }

    fn uses(&self, column: usize) -> bool {
        column == self.id || self.event.uses(column)
    }

    fn file_parts(&self, header: &[String]) -> FileParts {
        let mut file_parts = FileParts::of_columns(header);
        file_parts.take((0..header.len()).filter(|&column| self.uses(column)));
        // The format has this column, but an event's own number says nothing.
        file_parts.take(names::find(header, Role::EventId));
        file_parts
    }

    fn catalog_id(&self, record: &Record) -> Result<u32> {
        let id = record.number(self.id)?;
        if f64::from(id as u32) != id || id >= 1e9 {
            let fault = format!("{} is no number of a catalog", quoted(record.field(self.id)));
            return Err(record.in_column(self.id, Error::new(fault).remedy("number the catalogs from 0")));
        }
        Ok(id as u32)
    }

    /// Without a limit on depths, nothing depends on their unit.
    fn apparent_depth_unit(&self, text: &Delimited, reading: &Reading) -> Option<DepthUnit> {
        let is_open = has_depth_limit(reading) && self.event.depth_unit.is_none();
        let fields = text.known_sample(self.event.depth.filter(|_| is_open)?);
        plausible::apparent_unit(fields.into_iter().filter_map(|field| number::parse(field, text.dialect.mark)))
    }

    /// `--depth-unit` may be meant for the observed catalog alone, so what a file shows wins over it.
    fn depth_reading(&self, apparent: Option<DepthUnit>, reading: &Reading) -> DepthReading {
        let unit = self.event.depth_unit.or(apparent).or(reading.depth_unit).unwrap_or(DepthUnit::Kilometres);
        let is_checked = has_depth_limit(reading) && reading.depth_unit != Some(unit);
        if is_checked { DepthReading::Checked(unit) } else { DepthReading::AsWritten(unit) }
    }
}

/// With `--simulated-columns`, or else without, since the option may be meant for the files of another model.
fn event_columns(
    reading: &Reading,
    find: impl Fn(&[ColumnChoice]) -> Result<CatalogColumns>,
) -> Option<CatalogColumns> {
    find(&reading.simulated_columns).or_else(|_| find(&[])).ok().map(CatalogColumns::of_simulated_events)
}

fn has_depth_limit(reading: &Reading) -> bool {
    reading.min_depth.or(reading.max_depth).is_some()
}

/// A Parquet or Arrow file as text, if it has the columns of synthetic catalogs.
pub fn stored_as_text(path: &Path, signature: &Signature, reading: &Reading) -> Result<Option<Text<'static>>> {
    // The reader of tables tells what is wrong with a damaged file.
    let Ok(Some(table)) = StoredTable::open(path, signature) else { return Ok(None) };
    let header = table.header();
    let named = event_columns(reading, |choices| CatalogColumns::named(&header, header.len(), choices));
    let Some(event) = named else { return Ok(None) };
    let is_table = [Role::Forecast, Role::Observed].into_iter().any(|role| names::find(&header, role).is_some());
    let Some(id) = event.simulation.filter(|_| !is_table) else { return Ok(None) };
    let columns = SyntheticColumns { event, id };
    let batches = table.batches((0..header.len()).map(|column| columns.uses(column)).collect())?;
    Text::of_reader(path, Box::new(FrameText::new(&header, batches)?)).map(Some)
}

/// `named` is the window in the file's name. The catalogs keep the file's own ids, until all files are known.
pub fn read(
    text: Delimited,
    columns: &SyntheticColumns,
    named: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    let ReadContext { reading, magnitude_ceiling, .. } = *context;
    let cells = context.cells.ok_or_else(|| {
        Error::new("synthetic catalogs have no grid of their own")
            .remedy("give --cells with a region such as italy, or with a file of lon and lat of each cell's centre")
    })?;
    let locator = cells.locator.as_ref().ok_or_else(geometry::unknown_size)?;
    let stated = only_window(named, context)?;
    let period = &period(stated, reading)?;
    let Reading { min_mag: min_magnitude, min_depth, max_depth, .. } = *reading;
    let apparent_depth_unit = columns.apparent_depth_unit(&text, reading);
    let sorter = RowSorter {
        columns,
        clock: text.clock(columns.event.when.clone(), reading.date_order)?,
        values: ValueCheck { origin: Origin::Simulated, depths: columns.depth_reading(apparent_depth_unit, reading) },
        rules: CountingRules {
            region: CountingRegion::Cells { cells: cells.grid.cells().unwrap_or_default(), locator, masks: &[] },
            windows: period,
            limits: &EventLimits { min_magnitude, min_depth, max_depth, masks: Vec::new() },
            magnitude_ceiling,
            reading,
        },
    };
    let file_parts = columns.file_parts(text.header());

    let mut summary = SyntheticSummary { given_count: reading.simulations, apparent_depth_unit, ..Default::default() };
    let mut events = Vec::new();
    let mut order = RowOrder::default();
    text.fold(
        SortedRows::default,
        |rows, record| sorter.add(record, rows),
        |rows| {
            context.store.take(size_of_val(rows.events.as_slice()))?;
            summary.absorb(rows.summary);
            order.extend(rows.places);
            events.extend(rows.events);
            Ok(())
        },
    )?;
    if named.is_none() {
        refuse_other_period(&summary, stated)?;
    }
    let batch_remark = order.tell_batches_apart(&mut events, &mut summary)?;

    let count = reading.simulations.unwrap_or(summary.ids.map_or(1, |ids| ids.highest + 1));
    let mut simulations = Simulations { count, events };
    simulations.sort();
    let rates = Rates::F64(context.store.keep(means(&simulations, cells.grid.len()))?);
    let models = ModelIssues::repeated(Issue { rates, simulations: Some(simulations), bins: None }, 1);
    let windows = vec![ForecastWindow { start: stated.start, end: stated.end.or(Some(period.ends[0])) }];
    let mut contents =
        FileContents::new(ForecastFormat::SyntheticCatalogs, Arc::clone(&cells.grid), windows, models, &file_parts);
    contents.facts.inherit_from(cells);
    contents.facts.synthetic_catalogs = Some(summary);
    contents.remarks.extend(batch_remark);
    Ok(contents)
}

/// The one window that the catalogs are for.
fn only_window(named: Option<ForecastWindow>, context: &ReadContext) -> Result<ForecastWindow> {
    let windows = context.windows(named)?;
    match (&windows[..], context.numbered_start) {
        (&[window], _) => Ok(window),
        (_, Some(start)) => Ok(context.window_from(start)),
        (_, None) => {
            let times = counted(windows.len(), "time");
            Err(Error::new(format!("a file of synthetic catalogs is for one window, and --times lists {times}"))
                .remedy("give a file for each time, numbered like day_0.csv and day_1.csv, or give --start in place of --times"))
        }
    }
}

fn period(ForecastWindow { start, end }: ForecastWindow, reading: &Reading) -> Result<Windows> {
    let horizon = reading.horizon.or(end.map(|end| end - start)).ok_or_else(|| {
        Error::new("nothing says how long the window of these synthetic catalogs is").remedy("give --horizon")
    })?;
    Ok(Windows::of_length(vec![start], horizon))
}

/// One `--start` for the files of many windows would make a model of each, with no events.
fn refuse_other_period(summary: &SyntheticSummary, window: ForecastWindow) -> Result<()> {
    let tally = summary.tally;
    if tally.outside_period == 0 || tally.counted + tally.below_magnitude + tally.too_deep > 0 {
        return Ok(());
    }
    Err(Error::new(format!("none of the simulated events lies in the window from {}", window.start.brief()))
        .remedy("check --start and --horizon; numbered files for many windows need --times, with a line for each file"))
}

struct RowSorter<'a> {
    columns: &'a SyntheticColumns,
    clock: Clock,
    values: ValueCheck,
    rules: CountingRules<'a>,
}

#[derive(Default)]
struct SortedRows {
    /// Those that count.
    events: Vec<SimulatedEvent>,
    places: Vec<RowPlace>,
    summary: SyntheticSummary,
}

impl RowSorter<'_> {
    fn add(&self, record: &Record, rows: &mut SortedRows) -> Result<()> {
        let SortedRows { events, places, summary } = rows;
        let id = self.columns.catalog_id(record)?;
        summary.ids = Some(summary.ids.map_or(IdRange::only(id), |ids| ids.spanning(IdRange::only(id))));
        // A row with nothing but its id stands for an empty catalog.
        if self.columns.event.is_blank(record) {
            places.push(RowPlace { id, time: None, is_counted: false });
            return Ok(());
        }
        let mut entry = self.columns.event.entry(record, &self.clock)?;
        self.values.apply(&mut entry)?;
        if let Some(magnitude) = entry.meant_magnitude() {
            summary.lowest_magnitude = Some(summary.lowest_magnitude.map_or(magnitude, |lowest| lowest.min(magnitude)));
        }
        let fate = self.rules.fate(&entry)?;
        fate.add_to(&mut summary.tally);
        let is_counted = matches!(fate, Fate::Counted(_));
        places.push(RowPlace { id, time: entry.time.map(|time| time.written), is_counted });
        match fate {
            Fate::Counted(quake) => {
                summary.without_depth += usize::from(quake.depth.is_none() && has_depth_limit(self.rules.reading));
                events.push(SimulatedEvent { cell: quake.cell, catalog: id, magnitude: quake.magnitude });
            }
            Fate::NoMagnitude(_) => summary.without_magnitude += 1,
            Fate::OutsideRegion if !summary.fits_swapped => {
                summary.fits_swapped = entry.located().is_some_and(|event| self.rules.region.holds_swapped(&event));
            }
            _ => {}
        }
        Ok(())
    }
}
