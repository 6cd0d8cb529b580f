//! Parquet tables in many files, and the checksums of pages.

use polars::df;
use polars::prelude::{DataFrame, ParquetWriter};

use super::*;

const DAYS: [&str; 2] = ["2016-08-23", "2016-08-24"];

impl Folder {
    fn put_parquet(&self, name: &str, mut table: DataFrame) {
        let mut bytes = Vec::new();
        ParquetWriter::new(&mut bytes).finish(&mut table).unwrap();
        self.put(name, bytes);
    }
}

/// [`WIDE`] as a frame.
fn wide() -> DataFrame {
    df!(
        "time" => [DAYS[0], DAYS[0], DAYS[1], DAYS[1]],
        "lon" => [13.25; 4],
        "lat" => [42.25, 42.35, 42.25, 42.35],
        "observed" => [0, 2, 1, 0],
        "A" => [0.5, 0.25, 0.125, 1e-60],
        "B" => [1.5, 2.5e-7, 3.0, 0.0],
    )
    .unwrap()
}

fn one_model(name: &str) -> DataFrame {
    let mut table = wide().select(["time", "lon", "lat", "observed", name]).unwrap();
    table.rename(name, "rate".into()).unwrap();
    table
}

#[test]
fn parts_and_keys_make_one_table() {
    let folder = Folder::with(&[("wide.csv", WIDE), ("flat/_SUCCESS", ""), ("days/_temporary/0/part-0.parquet", "")]);
    // The first part ends within a day, and the last is empty.
    folder.put_parquet("flat/part-00000-c000.snappy.parquet", wide().slice(0, 1));
    folder.put_parquet("flat/part-00001-c000.snappy.parquet", wide().slice(1, 3));
    folder.put_parquet("flat/part-00002-c000.snappy.parquet", wide().clear());
    folder.put_parquet("flat/_common_metadata", wide().clear());
    for (day, first_row) in [(23, 0), (24, 2)] {
        let rows = wide().slice(first_row, 2);
        folder.put_parquet(&format!("days/time=2016-08-{day}%2000%3A00%3A00/x.parquet"), rows.drop("time").unwrap());
        folder.put_parquet(&format!("parts/run=3/year=2016/month=8/day={day}/0"), rows.drop("time").unwrap());
        folder.put_parquet(&format!("kept/time=2016-08-{day}/00000000.parquet"), rows);
    }
    for model in ["A", "B"] {
        folder.put_parquet(&format!("models/model={model}/part-0.parquet"), one_model(model));
    }
    for input in ["flat", "days", "parts", "kept", "models"] {
        assert_same(&folder.load(input), &folder.load("wide.csv"));
    }
    assert_mentions(&folder.load("parts").provenance.notes, "not used: `run`");
}

#[test]
fn tables_with_names_of_their_own_stay_apart() {
    let folder = Folder::with(&[("wide.csv", WIDE), ("apart/_SUCCESS", "")]);
    folder.put_parquet("apart/A.parquet", one_model("A"));
    folder.put_parquet("apart/B.parquet", one_model("B"));
    assert_same(&folder.load("apart"), &folder.load("wide.csv"));
}

#[test]
fn a_fault_is_placed_in_its_part() {
    let folder = Folder::with(&[("cut/model=B/part-0.parquet", "PAR1")]);
    folder.put_parquet("cut/model=A/part-0.parquet", one_model("A"));
    folder.refuses("cut", &["model=B/part-0.parquet", "cut short"]);
    folder.put_parquet("twice/part-0.parquet", wide());
    folder.put_parquet("twice/part-1.parquet", wide().slice(3, 1));
    folder.refuses("twice", &["part-1.parquet, row 1", "second forecast"]);
    folder.put_parquet("null/model=__HIVE_DEFAULT_PARTITION__/part-0.parquet", one_model("A"));
    folder.refuses("null", &["column `model`", "name is missing"]);
}

#[test]
fn a_changed_page_fails_its_checksum() {
    let whole = fixture("checksums.parquet");
    let folder = Folder::with(&[]);
    folder.put("whole.parquet", &whole);
    assert_eq!(rows(&folder.load("whole.parquet"), "A"), [[0.5, 0.25], [0.125, 0.75]]);
    // The latitudes are in a dictionary page.
    for (value, column) in [(0.125_f64, "`A`"), (42.35, "`lat`")] {
        let mut changed = whole.clone();
        changed[memchr::memmem::find(&whole, &value.to_le_bytes()).unwrap()] ^= 1;
        folder.put("changed.parquet", changed);
        folder.refuses("changed.parquet", &[column, "checksum"]);
    }
}
