//! Magnitudes in converted files.

use std::fs::File;

use polars::prelude::{DataType, ParquetReader, ParquetWriter, SerReader};

use super::converted::{alter, assert_identical};
use super::folders::simulated_folder;
use super::magnitudes::{BINNED, binned_cases, distribution, gridded, magnitudes, whole};
use super::*;
use crate::input::{Shard, convert};
use crate::study::MagnitudeSplit;

/// Distributions, whole bins, simulated magnitudes and outcomes by bin. The fixtures of version 2 hold this study.
const EVERYTHING: &str = "t s/etas_2016-08-23_2016-08-24.csv --cells cells --horizon 1d";

fn folder() -> Folder {
    let folder = simulated_folder();
    folder.put("t", BINNED);
    folder
}

#[test]
fn magnitudes_reopen_exactly() {
    let folder = folder();
    folder.put("g/a_2016-08-23.csv", gridded("4,5", "0.1,0.7", "0.1,0.700001"));
    folder.put("g/a_2016-08-24.csv", gridded("4,5", "0.1,0.70001", "0.1,0.70001"));
    for line in [EVERYTHING, "g t --catalog events --horizon 1d"] {
        let study = folder.load(line);
        for name in ["out.parquet", "out.arrow"] {
            folder.convert(line, name);
            for reopened in [folder.load(name), folder.load(&format!("{name} --no-mmap"))] {
                assert_identical(&reopened, &study);
                assert_eq!(reopened.provenance.notes, study.provenance.notes);
            }
        }
    }
}

#[test]
fn version_2_stays_readable() {
    let folder = folder();
    for name in ["version_2.parquet", "version_2.arrow"] {
        folder.put("old", fixture(name));
        assert_identical(&folder.load("old"), &folder.load(EVERYTHING));
    }
}

#[test]
fn a_study_without_magnitudes_is_written_as_version_1() {
    let folder = Folder::with(&[("t", WIDE)]);
    folder.convert("t", "out.arrow");
    let written = String::from_utf8_lossy(&fs::read(folder.path("out.arrow")).unwrap()).into_owned();
    assert!(written.contains(r#""version":1"#) && written.contains(r#"{"name":"A","column":"A"}"#));
}

#[test]
fn whole_bins_are_an_ordinary_column_and_stay_32_bit() {
    let folder = folder();
    let mut table = polars::df!(
        "time" => ["2016-01-01"; 4], "cell" => ["a", "a", "b", "b"], "mag" => [4.95_f32, 5.05, 4.95, 5.05],
        "obs" => [0, 1, 0, 0], "A" => [0.1_f32, 0.2, 0.4, 0.3]
    )
    .unwrap();
    ParquetWriter::new(File::create(folder.path("single")).unwrap()).finish(&mut table).unwrap();
    folder.convert("single", "out.parquet");
    let study = folder.load("out.parquet");
    assert_eq!(magnitudes(&study, 0).bins.edges(), [4.95, 5.05]);
    assert_eq!(magnitudes(&study, 0).splits, [Some(MagnitudeSplit::F32(vec![0.1, 0.2, 0.4, 0.3].into()))]);
    let table = ParquetReader::new(File::open(folder.path("out.parquet")).unwrap()).finish().unwrap();
    assert_eq!(table.get_column_names(), ["time", "cell", "observed", "A", "A_bins"]);
    assert_eq!(table["A_bins"].dtype(), &DataType::List(Box::new(DataType::Float32)));
}

#[test]
fn whole_bins_are_used_in_place() {
    let folder = folder();
    folder.put("t", BINNED.replace("4.0,B,2,0", "4.0,B,9,0"));
    folder.convert("t", "out.arrow");
    assert!(are_adjacent(&folder.load("out.arrow")) && !are_adjacent(&folder.load("out.arrow --no-mmap")));
}

fn are_adjacent(study: &Study) -> bool {
    let [Some(MagnitudeSplit::F64(first)), Some(MagnitudeSplit::F64(second))] = &magnitudes(study, 1).splits[..] else {
        panic!("both windows are kept whole");
    };
    first.as_ptr_range().end == second.as_ptr()
}

#[test]
fn shards_join_again() {
    let folder = folder();
    let days = folder.load(EVERYTHING).windows.starts;
    let shards = [
        ("1.arrow", Shard { to: Some(days[0]), ..Shard::default() }),
        ("2.parquet", Shard { from: Some(days[1]), models: vec!["A".into()], ..Shard::default() }),
        ("3.arrow", Shard { from: Some(days[1]), models: vec!["B".into()], ..Shard::default() }),
    ];
    for (name, shard) in shards {
        convert(&reading_in(folder.0.path(), EVERYTHING), &shard, &folder.path(name), &Progress::default()).unwrap();
    }
    assert_identical(&folder.load("1.arrow 2.parquet 3.arrow"), &folder.load(EVERYTHING));
    assert_eq!(binned_cases(&folder.load("3.arrow")), [(0, 0, 5.0, 1.0)]);

    folder.put(
        "other",
        BINNED
            .replace(",A,", ",C,")
            .replace(",B,", ",D,")
            .replace(",4.0,", ",x,")
            .replace(",5.0,", ",4.0,")
            .replace(",x,", ",5.0,"),
    );
    folder.refuses("3.arrow other --horizon 1d", &["2016-08-24 lie in other magnitude bins"]);
}

#[test]
fn min_mag_selects_the_bins_of_a_converted_file() {
    let folder = folder();
    let counted = format!("{EVERYTHING} --catalog events");
    for line in [EVERYTHING, &counted] {
        folder.convert(line, "out.arrow");
        assert_identical(&folder.load("out.arrow --min-mag 5"), &folder.load(&format!("{line} --min-mag 5")));
        folder.refuses("out.arrow --min-mag 4.5", &["out.arrow", "--min-mag 4 or 5"]);
        folder.refuses("out.arrow --min-mag 3", &["converted with a lowest magnitude of 4"]);
    }
    folder.put("g", gridded("4,5,6", "1,2,3", "6,5,4"));
    folder.convert("g --start 2016-08-23 --horizon 2d", "out.parquet");
    let upper = folder.load("out.parquet --catalog events --min-mag 5");
    assert_eq!(rows(&upper, "g"), [[5.0, 9.0]]);
    assert_eq!(magnitudes(&upper, 0).splits, [whole(&[2.0, 3.0, 5.0, 4.0])]);
}

#[test]
fn magnitudes_that_no_longer_fit_an_altered_table_are_dropped() {
    let folder = folder();
    folder.convert(EVERYTHING, "out.arrow");
    alter(&folder, |table| table.reverse());
    assert_identical(&folder.load("altered"), &folder.load("out.arrow"));

    alter(&folder, |table| table.slice(1, 1));
    let one_case = folder.load("altered");
    assert_eq!(magnitudes(&one_case, 1).splits, [whole(&[1.0, 2.0])]);
    assert_eq!(binned_cases(&one_case), [(0, 0, 4.0, 1.0), (0, 0, 5.0, 1.0)]);

    alter(&folder, |mut table| {
        for name in ["A", "B", "observed"] {
            table.apply(name, |column| column * 2).unwrap();
        }
        table
    });
    let doubled = folder.load("altered");
    assert_eq!(magnitudes(&doubled, 0).splits[0], distribution(&[0.75, 0.25]));
    assert_eq!((&doubled.models[1].magnitudes, &doubled.binned_outcomes), (&None, &None));
    assert_mentions(&doubled.provenance.warnings, "bins of `B`");
}
