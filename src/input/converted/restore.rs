//! Giving a table that was read in the ordinary way what its metadata knows.
//!
//! The table is what counts. Users filter and edit converted files with tools that keep the metadata, so each
//! piece of it is looked up by the table's own times, cells and columns, and dropped where it no longer fits.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use super::metadata::{MaskEntry, Metadata, QuakeEntry, SimulationsEntry};
use crate::input::catalog::Events;
use crate::input::context::Context;
use crate::input::part::{Mask, Part, Remarks, Scope};
use crate::input::{geometry, simulated};
use crate::study::{Cell, EventTally, Grid, Quake, Simulations, Time};
use crate::support::Result;

impl Metadata {
    pub fn restore(&self, part: &mut Part, context: &Context) -> Result<()> {
        let cell = |&[lon, lat, west, east, south, north]: &[f64; 6]| Cell { lon, lat, west, east, south, north };
        let stored = if self.cells.is_empty() {
            (*part.grid).clone()
        } else {
            Grid::Cells(self.cells.iter().map(cell).collect())
        };
        let found = geometry::matching(&stored, &part.grid);
        let by_start: HashMap<i64, usize> = self.windows.iter().map(|[start, _]| *start).zip(0..).collect();
        let windows: Option<Vec<usize>> =
            part.windows.iter().map(|window| by_start.get(&window.start.0).copied()).collect();
        part.origin.synthetic = self.synthetic;
        let Some(windows) = windows.filter(|_| found.iter().flatten().unique().count() == part.grid.len()) else {
            let warning =
                "A converted file has other times or cells than it was written with, and is read as a plain table.";
            part.remarks.warnings.push(warning.into());
            return Ok(());
        };

        let (kept, cells): (Vec<_>, Vec<_>) =
            found.iter().enumerate().filter_map(|(kept, cell)| Some((kept, (*cell)?))).unzip();
        part.rearrange(Arc::new(geometry::subset(&stored, &kept)), &cells, context.store)?;
        let renumber = |cell: &mut u32| kept.binary_search(&(*cell as usize)).map(|new| *cell = new as u32).is_ok();
        for (window, &index) in part.windows.iter_mut().zip(&windows) {
            window.end = Some(Time(self.windows[index][1]));
        }
        self.restore_models(part, &windows, renumber);
        part.events = self.events().filter(|_| part.outcomes.is_some());
        part.events.iter_mut().for_each(|events| events.renumber(renumber));

        let mask =
            |&(cell, [low, high, top, bottom]): &MaskEntry| Mask { cell, magnitudes: low..high, depths: top..bottom };
        part.scope = Scope {
            min_magnitude: self.min_magnitude,
            max_depth: self.max_depth,
            masks: self.masks.iter().map(mask).collect(),
        };
        part.format = part.format.replace("wide", "converted");
        part.origin.study = Some(self.name.clone());
        part.origin.ends_assumed = self.horizon_assumed;
        part.origin.cell_size_assumed = self.cell_size_assumed;
        if let (true, Some(size), Some(cells)) = (self.cell_size_assumed, context.reading.cell_size, part.grid.cells())
        {
            part.grid = Arc::new(Grid::Cells(
                cells.iter().map(|cell| geometry::around([cell.lon, cell.lat], size, size)).collect(),
            ));
            part.origin.cell_size_assumed = false;
        }
        part.remarks.absorb(Remarks { notes: self.notes.clone(), warnings: self.warnings.clone() });
        Ok(())
    }

    fn restore_models(&self, part: &mut Part, windows: &[usize], renumber: impl Fn(&mut u32) -> bool) {
        for model in &mut part.models {
            let Some(index) = self.columns().position(|column| column == model.name) else { continue };
            model.name.clone_from(&self.models[index].name);
            let Some(Some(stored)) = self.bulk.simulations.get(index) else { continue };
            let restore = |(count, events): &SimulationsEntry| {
                let mut events = events.clone();
                events.retain_mut(|(cell, catalog)| *catalog < *count && renumber(cell));
                events.sort_unstable();
                Simulations { count: *count, events }
            };
            for (issue, &window) in model.issues.iter_mut().zip(windows) {
                let Some(issue) = issue else { continue };
                let rates = issue.rates.clone().into_f64();
                let still_fits = |simulations: &Simulations| {
                    let means = simulated::means(simulations, rates.len());
                    means.iter().zip(rates.iter()).all(|(mean, rate)| (mean - rate).abs() <= 1e-6 * rate)
                };
                issue.simulations = stored.get(window).map(restore).filter(still_fits);
            }
        }
    }

    fn events(&self) -> Option<Events> {
        let entry = self.events.as_ref()?;
        let quake = |&(time, lon, lat, depth, magnitude, cell): &QuakeEntry| Quake {
            time: Time(time),
            lon,
            lat,
            depth,
            magnitude,
            cell,
        };
        let tally = entry.left_out.map(|counts| {
            let [outside_region, outside_period, below_magnitude, too_deep] = counts.map(|count| count as usize);
            EventTally { counted: entry.counted.len(), outside_region, outside_period, below_magnitude, too_deep }
        });
        let [too_small, too_deep] =
            [&self.bulk.too_small, &self.bulk.too_deep].map(|times| times.iter().copied().map(Time).collect());
        Some(Events { quakes: entry.counted.iter().map(quake).collect(), tally, too_small, too_deep })
    }
}
