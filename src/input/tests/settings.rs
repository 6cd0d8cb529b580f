//! Options as words, the study file, and floatCSEP experiments.

use super::folders::SIMULATED;
use super::gridded::ASCII;
use super::*;
use crate::input::write_study_file;

const EVERY_OPTION: &str = "A=t.csv events --horizon 36h --catalog events --min-mag -0.5 --max-depth 30 --times events \
    --start 2016-01-01T06:00 --cells events --cell-size 0.1 --common-cells --simulations 9 --time-column t --all-runs \
    --observed-column o --model-column m --forecast-columns a,b --date-order dmy --swap-lon-lat --no-mmap \
    --corners --min-depth 5 --observed-until 2016-08-24 --all-events --catalog-columns mag=Mw,time=2 --depth-unit m --exact-times";

#[test]
fn every_option_survives_as_words_and_in_a_study_file() {
    let folder = Folder::with(&[("t.csv", WIDE), ("events", CATALOG)]);
    let reading = reading_in(&folder.0.path().canonicalize().unwrap(), EVERY_OPTION);
    assert_eq!(Command::parse_from([vec!["quakescore".into()], reading.words()].concat()).inputs.reading(), reading);
    let path = folder.0.path().canonicalize().unwrap().join("quakescore.toml");
    write_study_file(&reading, &path).unwrap();
    assert_eq!(crate::input::options::study_file::expand(&Reading::of([path])).unwrap(), reading);
}

#[test]
fn a_folder_reopens_its_study_after_a_move_and_options_override_it() {
    let folder = Folder::with(&[("old/t.csv", WIDE), ("old/events", CATALOG)]);
    let line = format!("old/t.csv --catalog old/events {COUNTING}");
    let direct = folder.load(&line);
    write_study_file(&reading_in(folder.0.path(), &line), &folder.path("old/quakescore.toml")).unwrap();
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    assert_same(&folder.load("new"), &direct);
    assert_eq!(cases(&folder.load("new --min-mag 6")), [(1, 0, 1.0)]);
}

#[test]
fn a_study_file_of_the_first_release_opens_as_it_did() {
    let folder = Folder::with(&[("t.csv", WIDE), ("events", CATALOG)]);
    folder.put("quakescore.toml", fixture("version_1.toml"));
    assert_eq!(cases(&folder.load(".")), [(0, 1, 2.0), (1, 0, 1.0)]);
}

#[test]
fn an_unknown_key_is_an_error() {
    let folder = Folder::with(&[("quakescore.toml", "inputs = [\"t.csv\"]\nstart = 2016-01-01\nmin_magnitude = 4\n")]);
    folder.refuses(".", &["quakescore.toml, line 3", "`min_magnitude`", "`min-mag`"]);
}

pub const CONFIG: &str = "name: trial
time_config: {start_date: 2016-8-23T00:00:00, end_date: 2016-08-25, horizon: 1day, exp_class: td}
region_config:
  region: region.txt
  mag_min: 4.0
  depth_max: 30
catalog: events.csv
model_config: models.yml
";

pub fn experiment() -> Folder {
    Folder::with(&[
        ("config.yml", CONFIG),
        (
            "models.yml",
            "- smooth:\n    path: smooth.dat\n    forecast_unit: 0.5\n- etas:\n    path: etas\n    n_sims: 8\n",
        ),
        ("region.txt", "13.2 42.2\n13.2 42.3\n"),
        ("events.csv", CATALOG),
        ("smooth.dat", ASCII),
        ("etas/forecasts/etas_2016-08-23_2016-08-24.csv", SIMULATED),
        ("etas/forecasts/etas_2020-01-01_2020-01-02.csv", "of another experiment"),
    ])
}

#[test]
fn a_floatcsep_experiment_opens_directly() {
    let folder = experiment();
    let study = folder.load("config.yml");
    assert_eq!(
        (study.name.as_str(), windows(&study).len(), cases(&study)),
        ("trial", 2, vec![(0, 1, 2.0), (1, 0, 1.0)])
    );
    assert_eq!(rows(&study, "etas"), [vec![0.125, 0.25], vec![]]);
    // Three earthquakes in half a year of 366 days.
    assert!((rows(&study, "smooth")[1][1] - 3.0 / 183.0).abs() < 1e-10);

    folder.put("config.yml", CONFIG.replace("events.csv", "query_gcmt"));
    folder.refuses(".", &["query_gcmt", "--catalog"]);
}
