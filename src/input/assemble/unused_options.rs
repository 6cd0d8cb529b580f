//! A warning for each reading option that had nothing to act on.

use crate::input::contents::{FileContents, ForecastFormat, Positions, Remark, Remarks};
use crate::input::options::Reading;
use crate::input::read::ReadContext;
use crate::study::{Grid, Time};

/// Some options, and why they are idle.
struct IdleOptions<'a> {
    is_idle: bool,
    /// Each flag, and whether it was given.
    flags: &'a [(&'static str, bool)],
    reason: &'static str,
}

pub fn warn(files: &[FileContents], grid: &Grid, context: &ReadContext, remarks: &mut Remarks) {
    // No field is left to `..`, so a new option does not compile until it has its place here.
    let Reading {
        // These act on every study, or are refused or remarked on where they are applied.
        inputs: _,
        tables: _,
        horizon: _,
        min_mag: _,
        min_depth: _,
        max_depth: _,
        observed_until: _,
        cells: _,
        regrid: _,
        rates_per: _,
        probabilities: _,
        // These allow something that the inputs need not call for.
        common_cells: _,
        date_order: _,
        no_mmap: _,
        catalog,
        all_events,
        catalog_columns,
        magnitude_type,
        depth_unit,
        exact_times,
        start,
        end,
        times,
        cell_size,
        corners,
        likelihood_columns,
        simulations,
        simulated_columns,
        time_column,
        observed_column,
        model_column,
        forecast_columns,
        swap_lon_lat,
        all_runs,
    } = context.reading;
    let has_synthetic_catalogs = files.iter().any(|file| file.facts.synthetic_catalogs.is_some());
    let groups = [
        IdleOptions {
            is_idle: true,
            flags: &[("--likelihood-columns", !likelihood_columns.is_empty())],
            reason: "no file has all of those columns and a column of times",
        },
        IdleOptions {
            is_idle: catalog.is_none(),
            flags: &[
                ("--all-events", *all_events),
                ("--catalog-columns", !catalog_columns.is_empty()),
                ("--magnitude-type", !magnitude_type.is_empty()),
            ],
            reason: "no catalog is read",
        },
        IdleOptions {
            is_idle: catalog.is_none() && !has_synthetic_catalogs,
            flags: &[("--depth-unit", depth_unit.is_some()), ("--exact-times", *exact_times)],
            reason: "no catalog is read",
        },
        IdleOptions {
            is_idle: !files.iter().any(|file| file.facts.times_made_up || has_only_starts(file, start.as_slice())),
            flags: &[("--start", start.is_some())],
            reason: "the times in the forecasts' files or in their names win over it, and --from selects among them",
        },
        IdleOptions {
            is_idle: !files.iter().flat_map(|file| &file.windows).any(|window| window.end == *end),
            flags: &[("--end", end.is_some())],
            reason: "the forecasts have windows of their own, and --to selects among them",
        },
        IdleOptions {
            is_idle: !files.iter().any(|file| has_only_starts(file, context.times.unwrap_or_default())),
            flags: &[("--times", times.is_some())],
            reason: "the forecasts have times of their own",
        },
        IdleOptions {
            is_idle: !cell_size.is_some_and(|size| has_cells_of(grid, size)),
            flags: &[("--cell-size", cell_size.is_some())],
            reason: "no cells are given by their centres alone",
        },
        IdleOptions {
            is_idle: files.iter().all(|file| file.facts.positions == Positions::Edges)
                && context.cells.is_none_or(|cells| cells.positions == Positions::Edges),
            flags: &[("--corners", *corners)],
            reason: "no cells are given by one point alone",
        },
        IdleOptions {
            is_idle: !has_synthetic_catalogs,
            flags: &[("--simulations", simulations.is_some()), ("--simulated-columns", !simulated_columns.is_empty())],
            reason: "no file of synthetic catalogs is read",
        },
        IdleOptions {
            is_idle: files.iter().all(|file| !file.format.is_table() || file.facts.study.is_some()),
            flags: &[
                ("--time-column", time_column.is_some()),
                ("--observed-column", observed_column.is_some()),
                ("--model-column", model_column.is_some()),
                ("--forecast-columns", !forecast_columns.is_empty()),
            ],
            reason: "it is for plain tables of forecasts, and --catalog-columns for catalogs",
        },
        IdleOptions {
            is_idle: context.cells.is_none() && files.iter().all(|file| file.format.is_table()),
            flags: &[("--swap-lon-lat", *swap_lon_lat)],
            reason: "columns with names are read by their names",
        },
        IdleOptions {
            is_idle: !files.iter().any(|file| file.format == ForecastFormat::Matrices),
            flags: &[("--all-runs", *all_runs)],
            reason: "no matrices are read",
        },
    ];
    for IdleOptions { flags, reason, .. } in groups.iter().filter(|group| group.is_idle) {
        for (flag, _) in flags.iter().filter(|(_, is_given)| *is_given) {
            remarks.push(Remark::Warning(format!("{flag} changes nothing here: {reason}.")));
        }
    }
}

fn has_only_starts(file: &FileContents, starts: &[Time]) -> bool {
    file.windows.iter().all(|window| starts.contains(&window.start))
}

fn has_cells_of(grid: &Grid, size: f64) -> bool {
    grid.cells().unwrap_or_default().iter().any(|cell| (cell.east - cell.west - size).abs() < 1e-7)
}
