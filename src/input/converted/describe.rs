//! The metadata of a study. `restore` is the way back.

use std::collections::HashSet;

use super::metadata::{
    Bulk, CellEntry, EventsEntry, KEY_COLUMNS, MAGNITUDES_VERSION, MaskEntry, Metadata, ModelEntry, PLAIN_VERSION,
    PROBABILITIES_VERSION, QuakeEntry, SimulationsEntry,
};
use super::stored_magnitudes::{bins_entry, outcomes_entry, splits_entry};
use crate::input::contents::{MaskedBin, StudyExtras};
use crate::study::{Cell, EventTally, Model, Quake, Quantity, Simulations, Study, Time};

pub fn metadata(study: &Study, extras: &StudyExtras) -> Metadata {
    let provenance = &study.provenance;
    let windows = &study.windows;
    let has_bins = study.models.iter().any(|model| model.magnitudes.is_some());
    let tally = provenance.events.unwrap_or_default();
    let probabilities = study.quantity == Quantity::Probabilities;
    Metadata {
        probabilities,
        version: if probabilities {
            PROBABILITIES_VERSION
        } else if has_bins || study.binned_outcomes.is_some() {
            MAGNITUDES_VERSION
        } else {
            PLAIN_VERSION
        },
        name: study.name.clone(),
        synthetic: provenance.synthetic,
        horizon: windows.horizon().map(|horizon| horizon.to_string()),
        horizon_assumed: windows.assumed,
        min_magnitude: provenance.min_magnitude,
        min_depth: provenance.min_depth,
        max_depth: provenance.max_depth,
        models: model_entries(&study.models),
        windows: windows.starts.iter().zip(&windows.ends).map(|(&Time(start), &Time(end))| [start, end]).collect(),
        cells: study.grid.cells().unwrap_or_default().iter().map(cell_entry).collect(),
        cell_size_assumed: extras.cell_size_assumed,
        masks: extras.masks.iter().map(mask_entry).collect(),
        events: study.quakes.as_ref().map(|quakes| EventsEntry {
            counted: quakes.iter().map(quake_entry).collect(),
            left_out: provenance.events.map(left_out),
            not_earthquakes: tally.not_earthquakes,
            incomplete: tally.incomplete,
            too_large: tally.too_large,
            repeated: tally.repeated,
        }),
        notes: provenance.notes.clone(),
        warnings: provenance.warnings.clone(),
        bulk: Bulk {
            simulations: study.models.iter().map(simulations_entries).collect(),
            too_small: micros(&extras.too_small),
            too_deep: micros(&extras.too_deep),
            magnitudes: if has_bins { study.models.iter().map(splits_entry).collect() } else { Vec::new() },
            binned_outcomes: study.binned_outcomes.as_ref().map(outcomes_entry),
        },
    }
}

/// Gives each model a column name that no other column has.
fn model_entries(models: &[Model]) -> Vec<ModelEntry> {
    let mut taken: HashSet<String> = KEY_COLUMNS.map(String::from).into();
    let mut entries = Vec::new();
    for model in models {
        let column = free_name(model.name.clone(), &mut taken);
        entries.push(ModelEntry { name: model.name.clone(), column, magnitudes: None });
    }
    for (entry, model) in entries.iter_mut().zip(models) {
        entry.magnitudes = bins_entry(model, || free_name(format!("{}_bins", model.name), &mut taken));
    }
    entries
}

fn free_name(mut name: String, taken: &mut HashSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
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
