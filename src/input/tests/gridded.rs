//! Forecasts with magnitude bins.

use super::*;

pub const ASCII: &str = "13.2 13.3 42.3 42.4 0 30 4.0 4.1 2 1
13.2 13.3 42.3 42.4 0 30 4.1 4.2 1 1
13.2 13.3 42.2 42.3 0 30 4.0 4.1 0.5 1
13.2 13.3 42.2 42.3 0 30 4.1 4.2 0.25 1
";
pub const CSV: &str = "lon_min, lon_max, lat_min, lat_max, depth_min, depth_max, 4.0, 4.1, mask
13.2, 13.3, 42.2, 42.3, 0, 30, 0.5, 0.25, 1
13.2, 13.3, 42.3, 42.4, 0, 30, 2, 1, 1
13.3, 13.4, 42.2, 42.3, 0, 30, 9, 9, 0
";
pub const XML: &str = "<CSEPForecast><forecastData><forecastStartDate>2016-08-23T00:00:00Z</forecastStartDate>
<forecastEndDate>2016-08-25T00:00:00Z</forecastEndDate><defaultMagBinDimension>0.1</defaultMagBinDimension>
<defaultCellDimension latRange='0.1' lonRange='0.1'/><depthLayer max='30.0' min='0.0'>
<cell lat='42.25' lon='13.25'><bin m='4.05'>0.5</bin><bin m='4.15'>0.25</bin></cell>
<cell lat='42.35' lon='13.25'><bin m='4.05'>2</bin><bin m='4.15'>1</bin></cell>
</depthLayer></forecastData></CSEPForecast>";
pub const OPTIONS: &str = "--catalog events --start 2016-08-23 --horizon 2d";

fn pair(a: &str, b: &str) -> Folder {
    Folder::with(&[("a.dat", a), ("b.dat", b), ("events", CATALOG), ("cells", "13.25 42.35\n")])
}

#[test]
fn three_formats_with_cells_in_different_orders_are_matched_by_position() {
    let folder = pair(&format!("# a comment\n{ASCII}"), CSV);
    folder.put("c.xml", XML);
    let study = folder.load(&format!("a.dat b.dat C=c.xml {OPTIONS}"));
    ["a", "b", "C"].iter().for_each(|model| assert_eq!(rows(&study, model), [[0.75, 3.0]]));
    assert_eq!((study.provenance.min_magnitude, study.provenance.max_depth), (Some(4.0), Some(30.0)));
    assert_eq!(cases(&study), [(0, 0, 1.0), (0, 1, 2.0)]);
    assert_eq!(windows(&folder.load("c.xml --catalog events")), ["2016-08-23 2016-08-25"]);
    folder.refuses("a.dat --catalog events", &["--start"]);
    folder.refuses("a.dat --catalog events --start 2016-08-23", &["--horizon"]);
}

#[test]
fn min_mag_must_be_an_edge() {
    let folder = pair(ASCII, "");
    let study = folder.load(&format!("a.dat {OPTIONS} --min-mag 4.1"));
    assert_eq!((rows(&study, "a"), cases(&study)), (vec![vec![0.25, 1.0]], vec![(0, 0, 1.0), (0, 1, 1.0)]));
    folder.refuses(&format!("a.dat {OPTIONS} --min-mag 4.05"), &["--min-mag 4 or 4.1"]);
    folder.refuses(&format!("a.dat {OPTIONS} --min-mag 3"), &["below the lowest", "--min-mag 4"]);
    folder.refuses(&format!("a.dat {OPTIONS} --min-mag 5"), &["open last bin", "--min-mag 4.1"]);
}

#[test]
fn a_single_bin_is_open_ended() {
    let study = pair("13.2 13.3 42.2 42.3 0 30 4.0 4.1 0.5 1\n", "").load(&format!("a.dat {OPTIONS}"));
    assert_eq!(study.quakes.unwrap()[0].magnitude, 6.1);
}

#[test]
fn a_masked_bin_holds_neither_rate_nor_events() {
    let study = pair(&ASCII.replace("4.1 2 1", "4.1 2 0"), "").load(&format!("a.dat {OPTIONS}"));
    assert_eq!((rows(&study, "a"), cases(&study)), (vec![vec![0.75, 1.0]], vec![(0, 0, 1.0), (0, 1, 1.0)]));
}

#[test]
fn different_grids_or_ranges_are_refused_with_the_option_that_settles_it() {
    let only = |phrase: &str| {
        ASCII.lines().filter(|line| line.contains(phrase)).flat_map(|line| [line, "\n"]).collect::<String>()
    };
    let line = format!("a.dat b.dat {OPTIONS}");
    let grids = pair(ASCII, &only("42.4"));
    grids.refuses(&line, &["b.dat lacks 1 of the 2 cells", "lat 42.25", "--common-cells"]);
    assert_eq!(rows(&grids.load(&format!("{line} --common-cells")), "a"), [[3.0]]);
    assert_eq!(rows(&grids.load(&format!("{line} --cells cells")), "a"), [[3.0]]);
    let ranges = pair(ASCII, &only("4.1 4.2"));
    ranges.refuses(&line, &["is 4 in", "4.1 in", "--min-mag 4.1"]);
    assert_eq!(rows(&ranges.load(&format!("{line} --min-mag 4.1")), "a"), [[0.25, 1.0]]);
    pair(ASCII, &ASCII.replace("13.2 13.3", "13.15 13.35")).refuses(&line, &["0.2 x 0.1"]);
}

#[test]
fn swapped_columns_have_a_switch() {
    let swapped = ASCII.replace("13.2 13.3 ", "").replace(" 0 30", " 13.2 13.3 0 30");
    let folder = pair(ASCII, &swapped);
    assert_same(&folder.load(&format!("a=b.dat {OPTIONS} --swap-lon-lat")), &folder.load(&format!("a.dat {OPTIONS}")));
}

#[test]
fn a_missing_or_repeated_bin_is_refused() {
    let cut = ASCII.rsplit_once("13.2 13.3").unwrap().0;
    let folder = pair(cut, &ASCII.repeat(2));
    folder.refuses(&format!("a.dat {OPTIONS}"), &["1 of the 2 bins", "cut short"]);
    folder.refuses(&format!("b.dat {OPTIONS}"), &["line 5", "second bin"]);
}

#[test]
fn quadtree_tiles_differ_in_size() {
    let study =
        pair("tile,depth_min,depth_max,4.0\n0,0,70,1\n120,0,70,2\n2,0,70,3\n", "").load(&format!("a.dat {OPTIONS}"));
    // Tile 120 is x = 4, y = 2 at zoom 3; its latitudes are those of every Web-Mercator map.
    let tile = study.grid.cells().unwrap()[2];
    assert_eq!(
        [tile.west, tile.east, (tile.south * 1e4).round(), (tile.north * 1e4).round()],
        [0.0, 45.0, 409_799.0, 665_133.0]
    );
    assert_eq!((rows(&study, "a"), cases(&study)), (vec![vec![3.0, 1.0, 2.0]], vec![(0, 2, 5.0)]));
    pair("tile,4.0\n1,1\n12,1\n", "").refuses(&format!("a.dat {OPTIONS}"), &["overlap", "leading zeros"]);
}

#[test]
fn floatcsep_hdf5() {
    let folder = pair("", "");
    folder.put("h.hdf5", fixture("floatcsep.hdf5"));
    let study = folder.load(&format!("h.hdf5 {OPTIONS}"));
    assert_eq!((rows(&study, "h"), study.provenance.min_magnitude), (vec![vec![3.0, 0.75]], Some(5.0)));
    assert_eq!(study.grid.cells().unwrap()[1].north, 42.3);
}

#[test]
fn the_next_day_database_has_its_32_bit_edges_snapped() {
    let folder =
        Folder::with(&[("events", "time,lon,lat,mag\n2010-04-02,-125.3,40.1,3.95\n2010-04-03,-125.3,40.1,5\n")]);
    folder.put("db.hdf5", fixture("next_day.hdf5"));
    let study = folder.load("db.hdf5 --catalog events");
    assert_eq!(windows(&study), ["2010-04-01 2010-04-02", "2010-04-02 2010-04-03", "2010-05-01 2010-05-02"]);
    assert_eq!(rows(&study, "TOY"), [[0.1875, 0.375, 0.5625], [0.375, 0.75, 1.125], [0.75, 1.5, 2.25]]);
    assert_eq!((study.grid.cells().unwrap()[0].west, cases(&study)), (-125.4, vec![(1, 1, 1.0)]));
}

#[test]
fn each_group_of_an_hdf5_file_is_a_model() {
    let folder = Folder::with(&[("events.csv", CATALOG)]);
    folder.put("two.h5", fixture("groups.hdf5"));
    let study = folder.load("two.h5 --catalog events.csv --start 2016-08-23 --horizon 1d");
    assert_eq!([rows(&study, "slow"), rows(&study, "fast")], [[[0.375]], [[3.0]]]);
}
