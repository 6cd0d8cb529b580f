//! An option or a file is used, or it is named.

use super::folders::{SIMULATED, matrix_folder};
use super::gridded::ASCII;
use super::*;

#[test]
fn each_option_with_nothing_to_act_on_is_named() {
    let folder = Folder::with(&[
        ("t.csv", WIDE),
        ("times", "2001-01-01\n"),
        ("a_2016-08-23_2016-08-24.dat", ASCII),
        ("c", CATALOG),
    ]);
    for option in [
        "--all-events",
        "--catalog-columns mag=M",
        "--depth-unit m",
        "--exact-times",
        "--start 2016-08-24",
        "--times times",
        "--simulations 5",
        "--swap-lon-lat",
        "--all-runs",
        "--min-depth 5",
    ] {
        let flag = option.split(' ').next().unwrap();
        assert_mentions(
            &folder.load(&format!("t.csv {option}")).provenance.warnings,
            &format!("{flag} changes nothing"),
        );
    }
    let options = "--catalog c --start 2016-01-01 --end 2016-02-01 --time-column t --cell-size 0.5";
    let warnings = folder.load(&format!("a_2016-08-23_2016-08-24.dat {options}")).provenance.warnings;
    for flag in ["--start", "--end", "--time-column", "--cell-size"] {
        assert_mentions(&warnings, &format!("{flag} changes nothing"));
    }
}

#[test]
fn options_that_act_bring_no_warning() {
    let folder = Folder::with(&[("t.csv", WIDE), ("a.dat", ASCII), ("c", CATALOG)]);
    for line in [
        "a.dat --catalog c --start 2016-08-23 --end 2016-08-25 --all-events",
        "t.csv --time-column time --cell-size 0.1",
    ] {
        assert_eq!(folder.load(line).provenance.warnings, [""; 0], "{line}");
    }
}

#[test]
fn start_wins_over_a_name_that_gives_only_a_start() {
    let folder =
        Folder::with(&[("s_2016-08-01.csv", SIMULATED), ("cells", "13.25 42.35\n13.25 42.25\n"), ("c", CATALOG)]);
    let study =
        folder.load("s_2016-08-01.csv --cells cells --catalog c --start 23.08.2016 --end 2016-08-25 --min-mag 4,0");
    assert_eq!((names(&study), windows(&study)), (vec!["s"], vec!["2016-08-23 2016-08-25".to_owned()]));
}

#[test]
fn strays_in_a_folder_are_passed_over_with_a_note() {
    for name in [
        "job.o12345",
        "notes.txt",
        "Makefile",
        "run.sbatch",
        "MD5SUMS",
        "Thumbs.db",
        "etas.f90",
        "slurm-1.out",
        "stderr",
    ] {
        let folder = Folder::with(&[("f/a_2016-08-23_2016-08-24.txt", ASCII), ("f/catalog.csv", CATALOG)]);
        folder.put(&format!("f/{name}"), "job started on node 12\n");
        let study = folder.load("f");
        assert_eq!(names(&study), ["a"]);
        assert_mentions(&study.provenance.notes, name);
        folder.put("f/b_2016-08-23_2016-08-24.dat", "out of memory\n");
        folder.refuses("f", &["b_2016-08-23_2016-08-24.dat"]);
    }
}

#[test]
fn a_catalog_or_a_study_file_that_loses_to_another_is_named() {
    let folder = matrix_folder();
    folder.put("other.csv", CATALOG);
    assert_mentions(&folder.load("m --catalog other.csv").provenance.notes, "catalog.csv is not read");

    folder.put("t.csv", WIDE);
    folder.put("one.toml", "inputs = ['one=t.csv']\nhorizon = '1d'\n");
    folder.put("two.toml", "inputs = ['two=t.csv']\nhorizon = '7d'\n");
    assert_mentions(&folder.load("one.toml two.toml").provenance.warnings, "--horizon=7d");
    assert_eq!(folder.load("one.toml two.toml --horizon 1,5d").provenance.warnings, [""; 0]);
}

#[test]
fn an_assumed_code_page_is_named() {
    let folder = Folder::with(&[("utf8.csv", "time,observed,Zürich\n2016-08-23,1,0.5\n")]);
    folder.put("legacy.csv", b"time,observed,Z\xfcrich\n2016-08-23,1,0.5\n");
    assert_mentions(&folder.load("legacy.csv").provenance.notes, "Windows-1252");
    assert_eq!(folder.load("utf8.csv --horizon 1d").provenance.notes, [""; 0]);
}

#[test]
fn a_matrix_may_have_a_hyphen_after_its_prefix() {
    let folder = matrix_folder();
    fs::rename(folder.path("m/tiny.dat"), folder.path("m/forecast-ensemble_B_FP32.dat")).unwrap();
    assert_eq!(names(&folder.load("m"))[0], "ensemble_B");
}
