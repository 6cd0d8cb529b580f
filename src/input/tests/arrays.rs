//! Bare numbers in the order of a list of cells, and the formats that are named and not read.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::gridded::OPTIONS;
use super::*;
use crate::study::Forecast;

const LISTS: &str = "--cells cells --times times --horizon 1d";
/// The list has the northern cell first, and the study the southern.
const SORTED: [[f64; 2]; 3] = [[2.0, 1.0], [4.0, 3.0], [6.0, 5.0]];

fn folder() -> Folder {
    Folder::with(&[
        ("cells", "13.25 42.35\n13.25 42.25\n"),
        ("times", "2016-08-22\n2016-08-23\n2016-08-24\n"),
        ("events", CATALOG),
    ])
}

/// A file as NumPy's description of the format has it.
pub fn npy<T: bytemuck::Pod>(dtype: &str, is_fortran: bool, shape: &str, values: &[T]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), bytemuck::cast_slice(values)]
        .concat()
}

fn three_days() -> Vec<u8> {
    npy("<f8", false, "(3, 2)", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0])
}

fn zipped(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(*name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn an_array_may_have_any_order_and_type() {
    let folder = folder();
    for array in [
        three_days(),
        npy("<f8", true, "(3, 2)", &[1.0, 3.0, 5.0, 2.0, 4.0, 6.0]),
        npy("<i4", false, "(2, 3)", &[1, 3, 5, 2, 4, 6]),
        npy(">u2", true, "(2, 3)", &[1, 2, 3, 4, 5, 6].map(u16::to_be)),
        zipped(&[("arr_0.npy", three_days())]),
    ] {
        folder.put("a", array);
        assert_eq!(rows(&folder.load(&format!("a {LISTS} --catalog events")), "a"), SORTED);
    }
}

#[test]
fn single_precision_is_kept_and_a_row_of_nan_is_no_forecast() {
    let folder = folder();
    folder.put("a", npy("<f4", false, "(3, 2)", &[1.0, 2.0, f32::NAN, f32::NAN, 5.0, 6.0]));
    let study = folder.load(&format!("a {LISTS} --catalog events"));
    assert_eq!(
        study.models[0].forecast,
        Forecast::F32(vec![Some(vec![2.0, 1.0].into()), None, Some(vec![6.0, 5.0].into())])
    );
}

#[test]
fn an_archive_holds_models_and_outcomes_and_the_rest_is_named() {
    let folder = folder();
    let pair = npy("<f8", false, "(2,)", &[7.0, 8.0]);
    let observed = npy("|u1", false, "(3, 2)", &[0_u8, 0, 2, 0, 0, 0]);
    folder.put(
        "z",
        zipped(&[("A.npy", three_days()), ("lon.npy", pair.clone()), ("B.npy", pair), ("observed.npy", observed)]),
    );
    let study = folder.load(&format!("z {LISTS}"));
    assert_eq!((rows(&study, "A"), rows(&study, "B")), (SORTED.map(Vec::from).into(), vec![vec![8.0, 7.0]; 3]));
    assert_eq!((study.models.len(), cases(&study)), (2, vec![(1, 1, 2.0)]));
    assert_mentions(&study.provenance.warnings, "not used: `lon`.");
}

#[test]
fn the_lists_may_be_arrays_too() {
    let folder = folder();
    folder.put("a", three_days());
    let expected = folder.load(&format!("a {LISTS} --catalog events"));
    folder.put("cells", npy("<f8", true, "(2, 2)", &[13.25, 13.25, 42.35, 42.25]));
    folder.put("times", npy("<M8[D]", false, "(3,)", &[17_035_i64, 17_036, 17_037]));
    assert_same(&folder.load(&format!("a {LISTS} --catalog events")), &expected);
}

#[test]
fn an_array_that_does_not_fit_is_refused() {
    let folder = folder();
    let mut changed = zipped(&[("A.npy", three_days())]);
    let six = changed.windows(8).position(|bytes| bytes == 6_f64.to_le_bytes()).unwrap();
    changed[six] = 1;
    for (array, phrase) in [
        (npy("<f8", false, "(2, 5)", &[1.0; 10]), "[2, 5], for 3 issue times and 2 cells"),
        (npy("<f8", false, "(2,)", &[1.0, -1.0]), "cell 2"),
        (npy("|O", false, "(2,)", &[0_u8]), "pickled"),
        (three_days()[..100].to_vec(), "cut short"),
        (three_days().repeat(2), "more data follows"),
        (changed, "damaged"),
    ] {
        folder.put("a", array);
        folder.refuses(&format!("a {LISTS} --catalog events"), &[phrase]);
    }
    folder.put("a", three_days());
    folder.refuses("a --times times", &["--cells"]);
    folder.refuses("a --cells cells", &["--times"]);
}

#[test]
fn rates_may_stand_one_on_each_line_or_all_on_one() {
    let folder = folder();
    let line = format!("a --cells cells {OPTIONS}");
    for text in ["1.5\n2e0\n", "# my rates\n1.5\n2\n", "rate\n1.5\n2\n", "1.5 2\n"] {
        folder.put("a", text);
        assert_eq!(rows(&folder.load(&line), "a"), [[2.0, 1.5]], "{text}");
    }
    folder.put("a", "1\n2\n3\n");
    folder.refuses(&line, &["3 rates, but 2 cells"]);
}

#[test]
fn quadtree_ascii_gives_what_quadtree_csv_gives() {
    let folder = folder();
    folder.put("ascii/a", "0 -180 0 0 85.0511 0 70 4 5 0.25\n1 0 180 0 85.0511 0 70 4 5 0.5\n");
    folder.put("csv/a", "tile,depth_min,depth_max,4\n0,0,70,0.25\n1,0,70,0.5\n");
    let study = folder.load(&format!("ascii {OPTIONS}"));
    assert_eq!((rows(&study, "a"), cases(&study)), (vec![vec![0.25, 0.5]], vec![(0, 1, 5.0)]));
    assert_eq!(study.outcomes, folder.load(&format!("csv {OPTIONS}")).outcomes);
}

#[test]
fn hdf5_may_follow_a_user_block() {
    let folder = folder();
    folder.put("h", [vec![b' '; 1024], fixture("floatcsep.hdf5")].concat());
    assert_eq!(rows(&folder.load(&format!("h {OPTIONS}")), "h"), [[3.0, 0.75]]);
}

#[test]
fn a_format_that_is_not_read_is_named_and_not_called_damaged() {
    let folder = folder();
    let mat_header = format!("{:<511}\0", "MATLAB 7.3 MAT-file").into_bytes();
    for (bytes, name) in [
        ([&[0; 257][..], b"ustar\0"].concat(), "tar archive"),
        ([mat_header, fixture("floatcsep.hdf5")].concat(), "MAT file"),
        (b"CDF\x01\0\0\0\0".to_vec(), "NetCDF"),
        (zstd::encode_all(&b"RDX3\nX\n\0\0\0\x03"[..], 1).unwrap(), "R data"),
        (b"\x80\x04\x95\x10\0\0\0".to_vec(), "pickle"),
        (zipped(&[("[Content_Types].xml", Vec::new())]), "workbook"),
        (zipped(&[("a.csv", Vec::new())]), "zip archive"),
        (b"version https://git-lfs.github.com/spec/v1\n".to_vec(), "Git LFS"),
        (zstd::encode_all(&fixture("int96.parquet")[..], 1).unwrap(), "Parquet"),
        (fixture("lzf.hdf5"), "filter LZF"),
        (fixture("maxshape.hdf5"), "maxshape"),
    ] {
        folder.put("f", bytes);
        let message = folder.try_load(&format!("f {OPTIONS}")).map(drop).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("help:") && !message.contains("damaged"), "{message}");
    }
}
