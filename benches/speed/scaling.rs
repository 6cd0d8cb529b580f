//! How time and memory grow with the cases and with the events, by `export decomposition`.

use crate::measure::{Bench, PAPER, ProcessCost, StudySize, gigabytes, row, seconds};

const FILE: &str = "scaled.parquet";

pub fn cases(bench: &Bench) {
    let base = bench.typical(5, "export decomposition paper.parquet");
    let more_cells = StudySize { cells: 10 * PAPER.cells, ..PAPER };
    let more_models = StudySize { cells: 10 * PAPER.cells / 6, models: 30, ..PAPER };
    for size in [more_cells, more_models] {
        let run = export(bench, size);
        time_row(&format!("Ten times the cases: {size}"), run, base);
        row("Its peak memory", &gigabytes(run.peak_bytes), run.peak_bytes / size.forecast_bytes(), "x the forecasts");
    }
}

pub fn events(bench: &Bench) {
    let base = bench.typical(5, "export decomposition paper.parquet");
    let shaken = export(bench, StudySize { activity: 100.0 * PAPER.activity, ..PAPER });
    time_row("100 times the events", shaken, base);
    index_memory_row(bench, shaken);

    // Most cases have an earthquake here, so the forecasts are sorted.
    let dense = StudySize { cells: 200, days: 2000, models: 5, activity: 3000.0 };
    let short = export(bench, dense);
    let long = export(bench, StudySize { days: 10 * dense.days, ..dense });
    time_row("Dense outcomes: 4 million cases against 0.4", long, short);
    index_memory_row(bench, long);
}

fn export(bench: &Bench, size: StudySize) -> ProcessCost {
    bench.simulate(size, FILE);
    bench.typical(3, &format!("export decomposition {FILE}"))
}

fn time_row(work: &str, run: ProcessCost, base: ProcessCost) {
    row(work, &seconds(run.seconds), run.seconds / base.seconds, "x the time");
}

/// Sets a run against one that loads the last simulated study and indexes next to nothing.
fn index_memory_row(bench: &Bench, run: ProcessCost) {
    let data = bench.run(&format!("export scores {FILE} --aggregate all")).peak_bytes;
    let beyond = (run.peak_bytes - data).max(0.0);
    row("Its memory beyond that of the data", &gigabytes(beyond), beyond / data, "x the data");
}
