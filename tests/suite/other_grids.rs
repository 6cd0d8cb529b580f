//! Forecasts on other grids, for other periods and for several horizons.

use itertools::Itertools;

use crate::program::{Folder, assert_mentions, assert_near};

const QUAKES: &str = "time,lon,lat,depth,mag\n2020-01-05T00:00:00,179.5,10,5,5.7\n";
const WINDOW: &str = "--catalog quakes.csv --start 2020-01-01 --horizon 10d";

/// The area between two parallels, for a width of one degree, in any unit.
fn band(south: f64, north: f64) -> f64 {
    north.to_radians().sin() - south.to_radians().sin()
}

fn folder() -> Folder {
    let folder = Folder::with("quakes.csv", QUAKES);
    let boxes = "lon_min,lon_max,lat_min,lat_max,5.0,5.5\n170,180,0,60,6,2\n-180,-160,0,60,1,3\n";
    folder.write("boxes.csv", boxes);
    // The two northern quarters of the Mercator square.
    folder.write("tiles.csv", "tile,5.0,5.5\n0,90,9\n1,180,18\n");
    folder.write("targets.txt", "175 185 0 30\n170 175 30 60\n");
    folder
}

#[test]
fn rates_are_shared_out_by_area_across_180_degrees_with_their_bins() {
    let folder = folder();
    let line = format!("boxes.csv tiles.csv --regrid --cells targets.txt {WINDOW}");
    let [south, north] = [band(0.0, 30.0), band(30.0, 60.0)];
    let of_a_box = |share: f64| share / band(0.0, 60.0);
    let of_a_tile = |share: f64| share * 5.0 / 180.0 / band(0.0, 85.051_128_779_806_59);
    let expected = |[east, west]: [f64; 2], [east_tile, west_tile]: [f64; 2]| {
        [
            of_a_box(south) * (east / 2.0 + west / 4.0),
            of_a_box(north) * east / 2.0,
            of_a_tile(south) * (east_tile + west_tile),
            of_a_tile(north) * east_tile,
        ]
    };
    let all = expected([8.0, 4.0], [198.0, 99.0]);
    let map = folder.export(&format!("map {line}"));
    assert_near(&map.numbers("expected"), &all, 1e-9);
    assert_eq!(map.numbers("observed"), [1.0, 0.0, 1.0, 0.0]);
    assert_near(
        &folder.export(&format!("map {line} --from-mag 5.5")).numbers("expected"),
        &expected([2.0, 3.0], [18.0, 9.0]),
        1e-9,
    );
    let outside = format!("{:.2}% of its rate lies outside", 100.0 * (1.0 - (all[0] + all[1]) / 12.0));
    assert_mentions(&folder.messages(&format!("export map {line}"), 0), &[&outside]);
    folder.output(&format!("convert {line} -o shared.parquet"));
    assert_eq!(folder.export("map shared.parquet"), map);
}

#[test]
fn nothing_is_regridded_unasked_and_a_cell_must_be_covered() {
    let folder = folder();
    assert_mentions(&folder.messages(&format!("export map boxes.csv tiles.csv {WINDOW}"), 1), &["--regrid"]);
    assert_mentions(&folder.messages(&format!("export map boxes.csv --regrid {WINDOW}"), 2), &["--cells"]);
    folder.write("wider.txt", "175 185 0 30\n165 175 30 60\n");
    let line = format!("map boxes.csv --regrid --cells wider.txt {WINDOW}");
    assert_mentions(
        &folder.messages(&format!("export {line}"), 1),
        &["boxes.csv", "does not cover 1 of the 2", "lon 170, lat 45"],
    );
    assert_eq!(folder.export(&format!("{line} --common-cells")).texts("lat"), ["15.0"]);
}

#[test]
fn rates_are_scaled_to_each_window() {
    let folder = folder();
    folder.write("months.txt", "2020-01-01\n2020-02-01\n");
    let timeline =
        folder.export("timeline boxes.csv --catalog quakes.csv --times months.txt --rates-per 5y --from-mag 5.5");
    assert_near(&timeline.numbers("expected"), &[31.0, 29.0].map(|days| 5.0 * days / (5.0 * 365.25)), 1e-14);
}

#[test]
fn a_horizon_is_chosen_among_those_of_a_table() {
    let rows = [1, 2].into_iter().cartesian_product(["x", "y"]).cartesian_product([1, 7]).collect_vec();
    for (column, spell) in [
        ("horizon", (|_, days| format!("{days}d")) as fn(u32, u32) -> String),
        ("horizon_days", |_, days| days.to_string()),
        ("horizon", |_, days| days.to_string()),
        ("end", |day, days| format!("2020-01-0{}", day + days)),
    ] {
        let lines = rows.iter().map(|&((day, cell), days)| {
            format!("2020-01-0{day},{cell},{},{},{}\n", spell(day, days), days / 7, day * days)
        });
        let folder = Folder::with("t.csv", format!("time,cell,{column},observed,A\n{}", lines.format("")));
        assert_mentions(&folder.messages("export scores t.csv", 1), &["several horizons: 1d, 7d", "--horizon"]);
        assert_mentions(&folder.messages("export scores t.csv --horizon 3d", 1), &["1d, 7d"]);
        for (horizon, expected, observed) in [("1d", [2.0, 4.0], [0.0; 2]), ("1w", [14.0, 28.0], [2.0; 2])] {
            let timeline = folder.export(&format!("timeline t.csv --horizon {horizon}"));
            assert_eq!(
                (timeline.numbers("expected"), timeline.numbers("observed")),
                (expected.into(), observed.into())
            );
        }
    }
}

#[test]
fn a_remark_on_many_models_is_made_once_and_only_on_those_selected() {
    let folder = folder();
    let inputs = (1..=6).map(|model| format!("M{model}=boxes.csv")).join(" ");
    let line = format!("export scores {inputs} --regrid --cells targets.txt {WINDOW}");
    let notes = folder.messages(&line, 0);
    assert_eq!(notes.matches("is shared out").count(), 1);
    assert_mentions(&notes, &["`M1` is shared out", "The same holds for 5 other models."]);
    let notes = folder.messages(&format!("{line} --models M2,M4"), 0);
    assert!(notes.contains("`M2` is shared out") && notes.contains("holds for `M4`.") && !notes.contains("M1"));
}
