//! The metadata of a study. `restore` is the way back.

use std::collections::HashSet;

use super::metadata::{
    Bulk, CellEntry, EventsEntry, KEY_COLUMNS, MaskEntry, Metadata, ModelEntry, QuakeEntry, SimulationsEntry, VERSION,
};
use crate::input::contents::{MaskedBin, StudyExtras};
use crate::study::{Cell, EventTally, Model, Quake, Simulations, Study, Time};

pub fn metadata(study: &Study, extras: &StudyExtras) -> Metadata {
    let provenance = &study.provenance;
    let windows = &study.windows;
    Metadata {
        version: VERSION,
        name: study.name.clone(),
        synthetic: provenance.synthetic,
        horizon: windows.horizon().map(|horizon| horizon.to_string()),
        horizon_assumed: windows.assumed,
        min_magnitude: provenance.min_magnitude,
        max_depth: provenance.max_depth,
        models: model_entries(&study.models),
        windows: windows.starts.iter().zip(&windows.ends).map(|(&Time(start), &Time(end))| [start, end]).collect(),
        cells: study.grid.cells().unwrap_or_default().iter().map(cell_entry).collect(),
        cell_size_assumed: extras.cell_size_assumed,
        masks: extras.masks.iter().map(mask_entry).collect(),
        events: study.quakes.as_ref().map(|quakes| EventsEntry {
            counted: quakes.iter().map(quake_entry).collect(),
            left_out: provenance.events.map(left_out),
        }),
        notes: provenance.notes.clone(),
        warnings: provenance.warnings.clone(),
        bulk: Bulk {
            simulations: study.models.iter().map(simulations_entries).collect(),
            too_small: micros(&extras.too_small),
            too_deep: micros(&extras.too_deep),
        },
    }
}

/// Gives each model a column name that no other column has.
fn model_entries(models: &[Model]) -> Vec<ModelEntry> {
    let mut taken: HashSet<String> = KEY_COLUMNS.map(String::from).into();
    let mut entries = Vec::new();
    for model in models {
        let mut column = model.name.clone();
        while !taken.insert(column.clone()) {
            column.push('_');
        }
        entries.push(ModelEntry { name: model.name.clone(), column });
    }
    entries
}

fn cell_entry(cell: &Cell) -> CellEntry {
    [cell.lon, cell.lat, cell.west, cell.east, cell.south, cell.north]
}

fn mask_entry(mask: &MaskedBin) -> MaskEntry {
    ([mask.cell.lon, mask.cell.lat], [mask.magnitudes.start, mask.magnitudes.end, mask.depths.start, mask.depths.end])
}

fn quake_entry(quake: &Quake) -> QuakeEntry {
    let Quake { time: Time(micros), lon, lat, depth, magnitude, cell } = *quake;
    (micros, lon, lat, depth, magnitude, cell)
}

fn left_out(tally: EventTally) -> [u32; 4] {
    [tally.outside_region, tally.outside_period, tally.below_magnitude, tally.too_deep].map(|count| count as u32)
}

fn simulations_entries(model: &Model) -> Option<Vec<SimulationsEntry>> {
    Some(model.simulations.as_ref()?.iter().map(simulations_entry).collect())
}

fn simulations_entry(simulations: &Simulations) -> SimulationsEntry {
    (simulations.count, simulations.events.iter().map(|event| (event.cell, event.catalog)).collect())
}

fn micros(times: &[Time]) -> Vec<i64> {
    times.iter().map(|&Time(micros)| micros).collect()
}
