//! The starts and ends of a table's windows, in the forms in which tables are saved.

use std::fs::File;

use polars::prelude::{
    ArrowDataType, ArrowField, ArrowSchema, ArrowTimeUnit, DataFrame, DataType, IntoColumn, NamedFrom, Series,
    TimeUnit, df,
};
use polars_arrow::array::PrimitiveArray;
use polars_arrow::datatypes::ExtensionType;
use polars_arrow::io::ipc::write::{FileWriter, WriteOptions};
use polars_arrow::record_batch::RecordBatch;

use super::*;
use crate::input::{from_frame, from_frame_with};
use crate::study::Span;

const WEEKS: [&str; 2] = ["2016-08-23 2016-08-30", "2016-08-24 2016-08-31"];

/// Two days, with one more column.
fn with_column(name: &str, first: &str, second: &str) -> Folder {
    Folder::with(&[("t", &format!("time,obs,A,{name}\n2016-08-23,1,0.5,{first}\n2016-08-24,0,0.25,{second}\n"))])
}

#[test]
fn a_column_of_ends_or_horizons_gives_the_windows() {
    for (name, first, second) in [
        ("end_time", "2016-08-30", "2016-08-31"),
        ("target_end_date", "20160830", "20160831"),
        ("horizon", "7d", "1 week"),
        ("horizon", "7 days 00:00:00", "7 days"),
        ("horizon_days", "7", "7.0"),
        ("Horizon (h)", "168", "168"),
    ] {
        let study = with_column(name, first, second).load("t");
        assert_eq!((names(&study), windows(&study)), (vec!["A"], WEEKS.map(String::from).into()), "{name}");
        assert_eq!([study.provenance.notes, study.provenance.warnings].concat(), [""; 0], "{name}");
    }
    let hours = with_column("horizon", "1 days 12:00:00", "36h").load("t");
    assert_eq!(hours.windows.horizon(), Some(Span::from_days(1.5)));
    let overridden = with_column("end", "2016-08-30", "2016-08-31").load("t --horizon 1d");
    assert_mentions(&overridden.provenance.warnings, "has windows of 7d");
}

#[test]
fn ends_that_cannot_be_used_bring_a_warning() {
    for (name, first, second, reason) in [
        ("horizon", "7", "7", "no unit"),
        ("end", "2016-08-30", "", "not all of its values"),
        ("end", "2016-08-23", "2016-08-24", "not all of its values"),
    ] {
        let study = with_column(name, first, second).load("t");
        assert!(study.windows.assumed);
        assert_mentions(&study.provenance.warnings, reason);
    }
    let last_days = Folder::with(&[("t", "start,end,obs,A\n2016-08-01,2016-08-07,1,1\n2016-08-08,2016-08-14,1,1\n")]);
    assert_mentions(&last_days.load("t").provenance.warnings, "a day before the next starts");
}

#[test]
fn models_with_different_horizons_are_not_compared_in_silence() {
    let folder = Folder::with(&[("t", "time,model,rate,obs,horizon\n2016-08-23,A,1,0,1\n2016-08-23,B,1,0,7\n")]);
    folder.refuses("t", &["`horizon`", "1d, 7d"]);
    assert_mentions(&folder.load("t --horizon 1d").provenance.warnings, "`B` has no forecast at all");
}

fn typed_table(name: &str, counts: [i64; 2], dtype: &DataType) -> DataFrame {
    let mut frame = df!("time" => ["2016-08-23", "2016-08-24"], "obs" => [1, 0], "A" => [0.5, 0.25]).unwrap();
    frame.with_column(Series::new(name.into(), counts).cast(dtype).unwrap().into_column()).unwrap();
    frame
}

#[test]
fn typed_ends_and_durations_give_the_windows_and_are_no_rates() {
    let week = typed_table("horizon", [604_800_000; 2], &DataType::Duration(TimeUnit::Milliseconds));
    for frame in [
        &week,
        &typed_table("end", [17_043, 17_044], &DataType::Date),
        &typed_table("horizon_d", [7; 2], &DataType::Int8),
    ] {
        assert_eq!(windows(&from_frame("t", frame, None).unwrap()), WEEKS);
    }
    let reading = Reading { forecast_columns: vec!["horizon".into()], ..Reading::default() };
    let error = from_frame_with("t", &week, &reading, &Progress::default()).map(drop).unwrap_err();
    assert!(error.to_string().contains("`horizon` holds duration"), "{error}");
}

#[test]
fn pairs_without_a_time_are_windows_in_a_row() {
    let folder = Folder::with(&[("t", ",obs,A\n0,0,0.2\n1,1,0.6\n"), ("issued", "issued,obs,A\n2016-08-23,0,0.2\n")]);
    let study = folder.load("t");
    assert_eq!((rows(&study, "A"), cases(&study)), (vec![vec![0.2], vec![0.6]], vec![(1, 0, 1.0)]));
    assert_mentions(&study.provenance.notes, "has no times");
    let dated = folder.load("t --start 2016-08-01 --horizon 7d");
    assert_eq!(windows(&dated), ["2016-08-01 2016-08-08", "2016-08-08 2016-08-15"]);
    assert_eq!(dated.provenance.warnings, [""; 0]);
    folder.refuses("issued", &["--time-column", "--forecast-columns"]);
    assert_mentions(&folder.load("issued --forecast-columns A").provenance.notes, "not used: `issued`");
}

#[test]
fn an_index_without_a_name_may_hold_the_times() {
    let study = Folder::with(&[("t", ",obs,A\n2016-08-23,0,0.2\n2016-08-24,1,0.6\n")]).load("t --horizon 7d");
    assert_eq!(windows(&study), WEEKS);
    let weeks = Folder::with(&[("t", ",obs,A\n2016-08-22/2016-08-28,0,0.2\n2016-08-29/2016-09-04,1,0.6\n")]).load("t");
    assert_eq!(windows(&weeks), ["2016-08-22 2016-08-29", "2016-08-29 2016-09-05"]);
}

/// An Arrow file of two rows, whose times are these counts.
fn arrow_table(counts: [i64; 2], dtype: ArrowDataType) -> Folder {
    let folder = Folder::with(&[]);
    let numbers = PrimitiveArray::from_vec(vec![1.0, 2.0]).boxed();
    let arrays = vec![PrimitiveArray::from_slice(counts).to(dtype).boxed(), numbers.clone(), numbers];
    let fields = ["time", "obs", "A"]
        .iter()
        .zip(&arrays)
        .map(|(&name, array)| ArrowField::new(name.into(), array.dtype().clone(), false));
    let schema = std::sync::Arc::new(fields.collect::<ArrowSchema>());
    let file = File::create(folder.path("t")).unwrap();
    let mut writer = FileWriter::try_new(file, schema.clone(), None, WriteOptions::default()).unwrap();
    writer.write(&RecordBatch::new(2, schema, arrays), None).unwrap();
    writer.finish().unwrap();
    folder
}

fn periods(frequency: &str) -> ArrowDataType {
    let metadata = Some(format!(r#"{{"freq": "{frequency}"}}"#).into());
    ArrowDataType::Extension(Box::new(ExtensionType {
        name: "pandas.period".into(),
        inner: ArrowDataType::Int64,
        metadata,
    }))
}

#[test]
fn arrow_may_have_periods_and_fixed_offsets() {
    assert_eq!(windows(&arrow_table([17_036, 17_037], periods("7D")).load("t")), WEEKS);
    arrow_table([1, 2], periods("B")).refuses("t", &["cannot be read", "periods of `B`"]);
    let india = ArrowDataType::Timestamp(ArrowTimeUnit::Second, Some("+05:30".into()));
    assert_eq!(windows(&arrow_table([17_036 * 86_400, 17_037 * 86_400], india).load("t --horizon 7d")), WEEKS);
}

#[test]
fn parquet_may_have_periods_and_int96_times_before_1677() {
    let folder = Folder::with(&[]);
    folder.put("weeks", fixture("pandas_weeks.parquet"));
    folder.put("old", fixture("int96.parquet"));
    let weeks = folder.load("weeks");
    assert_eq!((weeks.windows.starts[0].brief(), weeks.windows.assumed), ("2016-08-22".into(), false));
    assert_eq!(weeks.windows.horizon(), Some(Span::from_days(7.0)));
    assert_eq!(windows(&folder.load("old"))[0], "1616-08-11 1616-08-12");
}
