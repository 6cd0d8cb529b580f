//! How time and memory grow with the cases and with the events, by `export decomposition`.

use crate::measure::{Bench, PAPER, Run, Shape, gigabytes, row, seconds};

const FILE: &str = "scaled.parquet";

fn export(bench: &Bench, shape: Shape) -> Run {
    bench.simulate(shape, FILE);
    bench.typical(3, &format!("export decomposition {FILE}"))
}

pub fn cases(bench: &Bench) {
    let base = bench.typical(5, "export decomposition paper.parquet");
    for shape in
        [Shape { cells: 10 * PAPER.cells, ..PAPER }, Shape { cells: 10 * PAPER.cells / 6, models: 30, ..PAPER }]
    {
        let run = export(bench, shape);
        row(
            &format!("Ten times the cases: {shape}"),
            &seconds(run.seconds),
            run.seconds / base.seconds,
            "x the time",
            12.0,
        );
        row(
            "Its peak memory",
            &gigabytes(run.peak_bytes),
            run.peak_bytes / shape.forecast_bytes(),
            "x the forecasts",
            1.3,
        );
    }
}

pub fn events(bench: &Bench) {
    let n_log_n = |size: f64, factor: f64| factor * (size * factor).ln() / size.ln();
    let index = |run: Run| {
        let data = bench.run(&format!("export scores {FILE} --models SHARP --aggregate all")).peak_bytes;
        row(
            "Its memory beyond that of the data",
            &gigabytes((run.peak_bytes - data).max(0.0)),
            (run.peak_bytes / data - 1.0).max(0.0),
            "x the data",
            1.0,
        );
    };
    let base = bench.typical(5, "export decomposition paper.parquet");
    let shaken = export(bench, Shape { activity: 100.0 * PAPER.activity, ..PAPER });
    row(
        "100 times the events",
        &seconds(shaken.seconds),
        shaken.seconds / base.seconds,
        "x the time",
        n_log_n(2e3, 100.0),
    );
    index(shaken);

    // Most cases have an earthquake here, so the forecasts are sorted.
    let dense = Shape { cells: 200, days: 2000, models: 5, activity: 3000.0 };
    let (short, long) = (export(bench, dense), export(bench, Shape { days: 10 * dense.days, ..dense }));
    let target = n_log_n((dense.cells * dense.days) as f64, 10.0);
    row(
        "Dense outcomes: 4 million cases against 0.4",
        &seconds(long.seconds),
        long.seconds / short.seconds,
        "x the time",
        target,
    );
    index(long);
}
