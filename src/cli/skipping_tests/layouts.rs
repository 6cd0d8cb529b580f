//! One synthetic study of three models, written in each layout that can be skipped.

use std::fs::{self, File};
use std::path::Path;

use itertools::{Itertools, iproduct};
use polars::df;
use polars::prelude::{DataFrame, ParquetWriter};

const MODELS: [&str; 3] = ["A", "B", "C"];
const DAYS: usize = 28;
/// So many that the engine counts forecasts into bins, as it does in a large study.
const CELLS: usize = 120;
const SIMULATIONS: usize = 20;

fn date(day: usize) -> String {
    format!("2020-01-{:02}", day + 1)
}

/// In tenths of a degree.
fn west(cell: usize) -> usize {
    100 + cell / 10
}

fn south(cell: usize) -> usize {
    400 + cell % 10
}

fn centre(tenths: usize) -> f64 {
    (10 * tenths + 5) as f64 / 100.0
}

fn position(cell: usize) -> String {
    format!("{},{}", centre(west(cell)), centre(south(cell)))
}

fn rate(model: usize, day: usize, cell: usize) -> f64 {
    (1 + (day * 7919 + cell * 104_729 + model * 1009) % 4999) as f64 / 100_000.0
}

fn has_quake(day: usize, cell: usize) -> bool {
    (day * 13 + cell * 7).is_multiple_of(41)
}

fn put(folder: &Path, name: &str, content: impl AsRef<[u8]>) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

/// Row groups end in the middle of days.
fn put_parquet(folder: &Path, name: &str, mut table: DataFrame) {
    put(folder, name, "");
    ParquetWriter::new(File::create(folder.join(name)).unwrap())
        .with_row_group_size(Some(500))
        .finish(&mut table)
        .unwrap();
}

pub fn write_all(folder: &Path) {
    let quakes = iproduct!(0..DAYS, 0..CELLS).filter(|&(day, cell)| has_quake(day, cell));
    let mut events =
        quakes.map(|(day, cell)| format!("{}T06:00:00,{},5,{}\n", date(day), position(cell), 4 + cell % 2));
    put(folder, "events.csv", format!("time,lon,lat,depth,mag\n{}", events.join("")));
    put(folder, "grid.csv", format!("lon,lat\n{}\n", (0..CELLS).map(position).join("\n")));
    write_tables(folder);
    write_matrices(folder);
    for (model, day) in iproduct!(0..MODELS.len(), 0..DAYS) {
        let name = MODELS[model];
        let window = format!("{}_{}", date(day), date(day + 1));
        put(folder, &format!("gridded/{name}_{}.dat", date(day)), gridded(model, day));
        put(folder, &format!("simulated/{name}/forecasts/{name}_{window}.csv"), simulated(model, day));
    }
    let models = MODELS.map(|name| format!("{{{name}: {{path: simulated/{name}, n_sims: {SIMULATIONS}}}}}")).join(", ");
    let times = format!("exp_class: td, start_date: {}, intervals: {DAYS}, horizon: 1 day", date(0));
    put(folder, "config.yml", format!("time_config: {{{times}}}\ncatalog: events.csv\nmodels: [{models}]\n"));
    let database = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/next_day.hdf5");
    put(folder, "next_day.hdf5", fs::read(database).unwrap());
    put(folder, "california.csv", "time,lon,lat,mag\n2010-04-02,-125.3,40.1,4\n2010-05-01,-125.3,40.1,5\n");
}

fn write_tables(folder: &Path) {
    let cases = iproduct!(0..DAYS, 0..CELLS);
    let keys = df!(
        "time" => cases.clone().map(|(day, _)| date(day)).collect_vec(),
        "lon" => cases.clone().map(|(_, cell)| centre(west(cell))).collect_vec(),
        "lat" => cases.clone().map(|(_, cell)| centre(south(cell))).collect_vec(),
        "observed" => cases.clone().map(|(day, cell)| i32::from(has_quake(day, cell))).collect_vec(),
    )
    .unwrap();
    // A model without any forecast is left out, which moves the colours of the others.
    let mut wide = keys.hstack(df!("Empty" => vec![None::<f64>; keys.height()]).unwrap().columns()).unwrap();
    let mut text = String::from("time,lon,lat,observed,model,rate\n");
    for (model, name) in MODELS.into_iter().enumerate() {
        let rates = cases.clone().map(|(day, cell)| (day != 10 + model).then_some(rate(model, day, cell) as f32));
        let rates = rates.collect_vec();
        wide = wide.hstack(df!(name => &rates).unwrap().columns()).unwrap();
        let part = keys.hstack(df!("rate" => &rates).unwrap().columns()).unwrap();
        put_parquet(folder, &format!("partitioned/model={name}/part-0.parquet"), part);
        for (day, cell) in cases.clone() {
            let observed = u8::from(has_quake(day, cell));
            text += &format!("{},{},{observed},{name},{}\n", date(day), position(cell), rate(model, day, cell));
        }
    }
    put_parquet(folder, "wide.parquet", wide);
    put(folder, "long.csv", text);
}

fn write_matrices(folder: &Path) {
    put(folder, "matrices/meta_rows_dates.csv", format!("date\n{}\n", (0..DAYS).map(date).join("\n")));
    fs::copy(folder.join("grid.csv"), folder.join("matrices/meta_columns_cells.csv")).unwrap();
    for (model, name) in MODELS.into_iter().enumerate() {
        let mut rows = (0..DAYS).map(|day| (0..CELLS).map(|cell| rate(model, day, cell)).join(" ") + "\n");
        put(folder, &format!("matrices/{name}.dat"), rows.join(""));
    }
}

/// The bins of A and B follow a distribution that drifts a little from day to day, and those of C follow none.
fn gridded(model: usize, day: usize) -> String {
    let mut text = String::new();
    for cell in 0..CELLS {
        let edges = [west(cell), west(cell) + 1, south(cell), south(cell) + 1];
        let edges = edges.iter().map(|&tenths| tenths as f64 / 10.0).join(" ");
        let share = if model == 2 { 0.1 + rate(0, day, cell) } else { 0.1 + 1e-7 * day as f64 };
        let rate = rate(model, day, cell);
        text += &format!("{edges} 0 30 4 5 {rate} 1\n{edges} 0 30 5 6 {} 1\n", rate * share);
    }
    text
}

fn simulated(model: usize, day: usize) -> String {
    let mut text = String::from("lon,lat,mag,time_string,depth,catalog_id,event_id\n");
    for (catalog, cell) in iproduct!(0..SIMULATIONS, 0..CELLS) {
        if (catalog + cell * (model + 1) + day).is_multiple_of(SIMULATIONS - model) {
            text += &format!("{},{},{}T12:00:00,5,{catalog},\n", position(cell), 4 + catalog % 2, date(day));
        }
    }
    text
}
