//! Each part of a forecast file is used or named, and so is each assumption.

use super::folders::SIMULATED;
use super::gridded::{ASCII, CSV, OPTIONS, XML};
use super::*;

fn gridded(text: &str) -> Study {
    Folder::with(&[("a", text), ("events", CATALOG)]).load(&format!("a {OPTIONS}"))
}

#[test]
fn a_bin_may_be_named_in_many_ways_and_any_other_column_brings_a_warning() {
    for name in ["4.1+", ">=4.1", "M4.1", "4.1-10.0"] {
        assert_eq!(rows(&gridded(&CSV.replace("4.1", name)), "a"), [[0.75, 3.0]], "{name}");
    }
    assert_mentions(&gridded(&CSV.replace("4.1", "rest")).provenance.warnings, "not used: `rest`");
    assert_mentions(&gridded(&CSV.replace("4.0", "")).provenance.warnings, "number 7, which has no name");
    assert_mentions(&gridded(&CSV.replace("depth_max", "floor")).provenance.warnings, "`depth_min`, `floor`");
    assert_eq!(gridded(CSV).provenance.warnings, [""; 0]);
}

#[test]
fn bins_that_are_taken_for_models_bring_a_warning() {
    let study = gridded("lon,lat,4.0,4.1\n13.25,42.25,1,2\n13.25,42.35,3,4\n");
    assert_mentions(&study.provenance.warnings, "`4.0` to `4.1` are taken for models");
}

#[test]
fn named_columns_of_csep_ascii_may_come_in_any_order() {
    let header = "lon_min lon_max lat_min lat_max mag_min mag_max depth_min depth_max rate flag\n";
    let moved = ASCII.replace("0 30 4.0 4.1", "4.0 4.1 0 30").replace("0 30 4.1 4.2", "4.1 4.2 0 30");
    assert_same(&gridded(&format!("{header}{moved}")), &gridded(ASCII));
    let two_models = gridded(&format!("{}{moved}", header.replace("rate flag", "A B")));
    assert_mentions(&two_models.provenance.warnings, "`A` is taken for the rate and `B` for its flag");
}

#[test]
fn xml_that_is_not_asked_for_is_named() {
    assert_eq!(gridded(XML).provenance.notes, [""; 0]);
    let more = XML
        .replace("<depthLayer", "<author>A</author><scale>2</scale><depthLayer")
        .replace("m='4.15'", "m='4.15' w='2'");
    assert_mentions(&gridded(&more).provenance.notes, "not used: `scale`, `bin w`.");
}

#[test]
fn a_mask_in_xml_is_a_number_or_a_truth_value() {
    for mask in ["0", "0.0", "false"] {
        let masked = XML.replace("lat='42.25'", &format!("lat='42.25' mask='{mask}'"));
        assert_eq!(rows(&gridded(&masked), "a"), [[3.0]], "{mask}");
    }
    Folder::with(&[("a", &XML.replace("lat='42.25'", "lat='42.25' mask='no'"))]).refuses("a", &["line 4", "`no`"]);
}

#[test]
fn other_datasets_and_attributes_of_hdf5_are_named() {
    let folder = Folder::with(&[("events", CATALOG)]);
    folder.put("h", fixture("extras.hdf5"));
    assert_mentions(
        &folder.load(&format!("h {OPTIONS}")).provenance.notes,
        "not used: `depths`, `scale_factor`, `start`.",
    );
}

#[test]
fn other_columns_of_synthetic_catalogs_and_of_lists_are_named() {
    let folder = Folder::with(&[
        ("s", "lon,lat,mag,time_string,depth,catalog_id,event_id,weight\n13.25,42.25,5,2016-08-23T01:00,5,0,a,2\n"),
        ("cells", "lon,lat,mask\n13.25,42.35,1\n13.25,42.25,0\n"),
        ("times", "start,end\n2016-08-23,2016-08-30\n"),
        ("c", CATALOG),
    ]);
    let notes = folder.load("s --cells cells --times times --catalog c --horizon 1d").provenance.notes;
    for phrase in
        ["Columns that are not used: `weight`.", "cells that are not used: `mask`.", "times that are not used: `end`."]
    {
        assert_mentions(&notes, phrase);
    }
}

#[test]
fn a_horizon_that_overrides_the_name_of_synthetic_catalogs_brings_a_warning() {
    let name = "s_2016-08-23_2016-08-25.csv";
    let folder = Folder::with(&[(name, SIMULATED), ("cells", "13.25 42.35\n13.25 42.25\n"), ("c", CATALOG)]);
    let study = folder.load(&format!("{name} --cells cells --catalog c --horizon 7d"));
    assert_mentions(&study.provenance.warnings, "has windows of 2d");
}

#[test]
fn each_assumption_is_named_until_an_option_settles_it() {
    let folder = Folder::with(&[("t.csv", WIDE)]);
    let notes = folder.load("t.csv").provenance.notes;
    for phrase in ["horizon is assumed to be 1d", "assumed to be 0.1 x 0.1 degrees", "assumed to be centres"] {
        assert_mentions(&notes, phrase);
    }
    assert_eq!(folder.load("t.csv --horizon 1d --cell-size 0.1 --corners").provenance.notes, [""; 0]);
    folder.convert("t.csv", "t.arrow");
    assert_mentions(&folder.load("t.arrow").provenance.notes, "horizon is assumed");
    assert!(!folder.load("t.arrow --horizon 7d").provenance.notes.concat().contains("horizon"));
}

#[test]
fn corners_give_the_cells_that_their_centres_give() {
    let corners = WIDE.replace("13.25", "13.2").replace("42.25", "42.2").replace("42.35", "42.3");
    let folder = Folder::with(&[
        ("centres", WIDE),
        ("corners", &corners.replace("lon,lat", "longitudes,latitudes")),
        ("named", &corners.replace("lon,lat", "lon_min,lat_min")),
        ("list", "13.2 42.2\n13.2 42.3\n"),
        ("rates", "1\n2\n"),
        ("c", CATALOG),
    ]);
    let expected = folder.load("centres");
    assert_same(&folder.load("corners --corners"), &expected);
    assert_same(&folder.load("named"), &expected);
    assert_eq!(
        folder.load(&format!("rates --cells list --corners --start 2016-08-23 --catalog c {COUNTING}")).grid,
        expected.grid
    );
    assert_mentions(&folder.load(&format!("corners --catalog c {COUNTING}")).provenance.warnings, "--corners");

    folder.convert("corners --corners", "t.arrow");
    let reopened = folder.load("t.arrow --corners");
    assert_same(&reopened, &expected);
    assert_mentions(&reopened.provenance.warnings, "--corners changes nothing");
}
