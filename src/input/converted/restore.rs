//! Giving a table that was read in the ordinary way what its metadata knows.
//!
//! The table is what counts. Users filter and edit converted files with tools that keep the metadata, so each
//! piece of it is looked up by the table's own times, cells and columns, and dropped where it no longer fits.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use super::metadata::{CellEntry, MaskEntry, Metadata, QuakeEntry, SimulationsEntry};
use crate::input::contents::{
    CountedEvents, EventLimits, FileContents, ForecastFormat, ForecastWindow, MaskedBin, ModelIssues, Remark,
    TableLayout, means, new_numbers, renumber_simulations,
};
use crate::input::geometry::{self, CellKey};
use crate::input::options::Reading;
use crate::input::resources::Store;
use crate::study::{Cell, EventTally, Grid, Quake, SimulatedEvent, Simulations, Time};
use crate::support::Result;

impl Metadata {
    pub fn restore(&self, contents: &mut FileContents, reading: &Reading, store: &Store) -> Result<()> {
        let stored = if self.cells.is_empty() {
            (*contents.grid).clone()
        } else {
            Grid::Cells(self.cells.iter().map(cell).collect())
        };
        let found = geometry::matching(&stored, &contents.grid);
        let knows_all_cells = found.iter().flatten().unique().count() == contents.grid.len();
        contents.facts.synthetic = self.synthetic;
        contents.facts.has_probabilities = self.probabilities;
        let Some(windows) = self.window_indices(&contents.windows).filter(|_| knows_all_cells) else {
            let warning =
                "A converted file has other times or cells than it was written with, and is read as a plain table.";
            contents.remarks.push(Remark::Warning(warning.into()));
            for issue in contents.issues_mut() {
                issue.bins = None;
            }
            return Ok(());
        };

        let moved = restore_grid(contents, &stored, &found, store)?;
        for (window, &index) in contents.windows.iter_mut().zip(&windows) {
            let [_, end] = self.windows[index];
            window.end = Some(Time(end));
        }
        for model in &mut contents.models {
            self.restore_model(model, &windows, &moved);
        }
        contents.binned_outcomes =
            contents.outcomes.as_ref().and_then(|outcomes| self.binned_outcomes(outcomes, &windows, &moved));
        contents.events = self.events().filter(|_| contents.outcomes.is_some());
        if let Some(events) = &mut contents.events {
            events.renumber(&moved);
        }
        contents.limits = EventLimits {
            min_magnitude: self.min_magnitude,
            min_depth: self.min_depth,
            max_depth: self.max_depth,
            masks: self.masks.iter().map(masked_bin).collect(),
        };
        if let ForecastFormat::Table { layout: layout @ TableLayout::Wide, .. } = &mut contents.format {
            *layout = TableLayout::Converted;
        }
        contents.facts.study = Some(self.name.clone());
        contents.facts.ends_assumed = self.horizon_assumed;
        contents.facts.cell_size_assumed = self.cell_size_assumed;
        if self.cell_size_assumed
            && let Some(size) = reading.cell_size
            && let Some(cells) = contents.grid.cells()
        {
            let squares = cells.iter().map(|cell| geometry::around(cell.centre(), size)).collect();
            contents.grid = Arc::new(Grid::Cells(squares));
            contents.facts.cell_size_assumed = false;
        }
        contents.remarks.extend(self.notes.iter().cloned().map(Remark::of_stored_note));
        contents.remarks.extend(self.warnings.iter().cloned().map(Remark::of_stored_warning));
        Ok(())
    }

    /// Where each of the table's windows lies among the stored ones, if all are there.
    fn window_indices(&self, windows: &[ForecastWindow]) -> Option<Vec<usize>> {
        let by_start: HashMap<Time, usize> = self.windows.iter().map(|&[start, _]| Time(start)).zip(0..).collect();
        windows.iter().map(|window| by_start.get(&window.start).copied()).collect()
    }

    fn restore_model(&self, model: &mut ModelIssues, windows: &[usize], moved: &[Option<u32>]) {
        let Some(index) = self.columns().position(|column| column == model.name) else { return };
        model.name.clone_from(&self.models[index].name);
        self.restore_distributions(index, model, windows);
        let Some(Some(stored)) = self.bulk.simulations.get(index) else { return };
        for (issue, &window) in model.issues.iter_mut().zip(windows) {
            let Some(issue) = issue else { continue };
            let rates = issue.rates.clone().into_f64();
            let magnitudes = self.simulated_magnitudes(index, window);
            let restored = stored.get(window).map(|entry| simulations(entry, magnitudes, moved));
            issue.simulations = restored.filter(|simulations| have_means(simulations, &rates));
        }
    }

    fn events(&self) -> Option<CountedEvents> {
        let entry = self.events.as_ref()?;
        let tally = entry.left_out.map(|counts| {
            let [outside_region, outside_period, below_magnitude, too_deep] = counts.map(|count| count as usize);
            EventTally {
                counted: entry.counted.len(),
                outside_region,
                outside_period,
                below_magnitude,
                too_deep,
                not_earthquakes: entry.not_earthquakes,
                incomplete: entry.incomplete,
                too_large: entry.too_large,
                repeated: entry.repeated,
                between_windows: 0,
            }
        });
        Some(CountedEvents {
            quakes: entry.counted.iter().map(quake).collect(),
            tally,
            too_small: self.bulk.too_small.iter().copied().map(Time).collect(),
            too_deep: self.bulk.too_deep.iter().copied().map(Time).collect(),
        })
    }
}

/// Moves the table onto those stored cells that were `found` in it, and gives each stored cell's new number.
fn restore_grid(
    contents: &mut FileContents,
    stored: &Grid,
    found: &[Option<usize>],
    store: &Store,
) -> Result<Vec<Option<u32>>> {
    let kept = found.iter().positions(Option::is_some).collect_vec();
    let table_cells = found.iter().flatten().copied().collect_vec();
    contents.rearrange(Arc::new(geometry::subset(stored, &kept)), &table_cells, store)?;
    Ok(new_numbers(&kept, stored.len()))
}

fn cell(&[lon, lat, west, east, south, north]: &CellEntry) -> Cell {
    Cell { lon, lat, west, east, south, north }
}

fn masked_bin(&([lon, lat], [low, high, top, bottom]): &MaskEntry) -> MaskedBin {
    MaskedBin { cell: CellKey { lon, lat }, magnitudes: low..high, depths: top..bottom }
}

fn quake(&(micros, lon, lat, depth, magnitude, cell): &QuakeEntry) -> Quake {
    Quake { time: Time(micros), lon, lat, depth, magnitude, cell }
}

fn simulations((count, events): &SimulationsEntry, magnitudes: &[f64], moved: &[Option<u32>]) -> Simulations {
    let mut simulations = Simulations { count: *count, events: Vec::with_capacity(events.len()) };
    for (index, &(cell, catalog)) in events.iter().enumerate() {
        if catalog < *count {
            let magnitude = magnitudes.get(index).copied().unwrap_or(f64::NAN);
            simulations.events.push(SimulatedEvent { cell, catalog, magnitude });
        }
    }
    renumber_simulations(&mut simulations, moved);
    simulations
}

fn have_means(simulations: &Simulations, rates: &[f64]) -> bool {
    means(simulations, rates.len()).iter().zip(rates).all(|(mean, rate)| (mean - rate).abs() <= 1e-6 * rate)
}
