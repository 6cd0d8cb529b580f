//! Regions that are given by name.

use super::folders::SIMULATED;
use super::*;
use crate::input::geometry::NamedRegion;
use crate::input::{load, write_study_file};

const FORECAST: &str = "etas_2016-08-23_2016-08-24.csv";

fn folder() -> Folder {
    Folder::with(&[(FORECAST, SIMULATED), ("events", CATALOG)])
}

fn with_cells(folder: &Folder, cells: &str) -> Reading {
    Reading { cells: Some(cells.into()), ..reading_in(folder.0.path(), &format!("{FORECAST} --catalog events")) }
}

/// The checksums are of the centres that the functions of pyCSEP 0.8.0 return, printed in the same way.
#[test]
fn the_cells_are_those_of_pycsep_in_its_order() {
    for (name, csep_name, count, checksum) in [
        ("california", "california_relm_region", 7682, 0x208c_f959),
        ("italy", "italy_csep_region", 8993, 0x9135_d5c2),
        ("new-zealand", "nz_csep_region", 6343, 0x2b2b_ef2b),
        ("california-collection", "california_relm_collection_region", 9751, 0x45db_fd21),
        ("italy-collection", "italy_csep_collection_region", 11207, 0x57c7_9118),
        ("new-zealand-collection", "nz_csep_collection_region", 9029, 0x85ba_93ff),
    ] {
        for name in [name, csep_name, &name.to_uppercase()] {
            let cells = NamedRegion::find(Path::new(name)).unwrap().cells().unwrap();
            let lines: Vec<String> = cells.iter().map(|cell| format!("{:.2} {:.2}\n", cell.lon, cell.lat)).collect();
            assert_eq!((cells.len(), crc32fast::hash(lines.concat().as_bytes())), (count, checksum), "{name}");
        }
    }
}

#[test]
fn a_name_serves_as_a_list_of_cells() {
    let folder = folder();
    let study = load(&with_cells(&folder, "italy"), &crate::input::Wanted::default(), &Progress::default()).unwrap();
    assert_eq!((study.grid.len(), rows(&study, "etas")[0].iter().sum::<f64>()), (8993, 0.75));
    let cell = study.grid.cells().unwrap()[study.quakes.unwrap()[0].cell as usize];
    assert_eq!([cell.west, cell.east, cell.south, cell.north], [13.2, 13.3, 42.3, 42.4]);
    let refusal = load(&with_cells(&folder, "itally"), &crate::input::Wanted::default(), &Progress::default())
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("itally") && refusal.contains("california, italy, new-zealand"), "{refusal}");
}

#[test]
fn a_study_file_keeps_the_name_and_a_file_of_that_name_wins() {
    let folder = folder();
    write_study_file(&with_cells(&folder, "italy"), &folder.path("study.toml")).unwrap();
    assert!(fs::read_to_string(folder.path("study.toml")).unwrap().contains("cells = \"italy\""));
    fs::create_dir(folder.path("italy")).unwrap();
    assert_eq!(folder.load("study.toml").grid.len(), 8993);
    fs::remove_dir(folder.path("italy")).unwrap();
    folder.put("italy", "13.25 42.35\n13.25 42.25\n");
    assert_eq!(folder.load("study.toml").grid.len(), 2);
}

#[test]
fn an_experiment_can_name_its_region() {
    let config = "time_config: {start_date: 2016-08-23, end_date: 2016-08-24, horizon: 1days, exp_class: td}
region_config: {region: italy_csep_collection_region, mag_min: 4.0}\ncatalog: events\nmodels:\n  - etas: {path: etas}\n";
    let folder = Folder::with(&[("config.yml", config), (&format!("etas/{FORECAST}"), SIMULATED), ("events", CATALOG)]);
    assert_eq!(folder.load("config.yml").grid.len(), 11_207);
}
