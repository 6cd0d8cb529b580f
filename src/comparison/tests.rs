use clap::Parser;
use polars::df;

use super::*;
use crate::cli::{Arguments, CliCommand};
use crate::stats::Score;
use crate::support::settings::Settings;

/// Two cells on three days, from Monday 22 August 2016.
fn forecasts() -> DataFrame {
    df!(
        "time" => ["2016-08-22", "2016-08-22", "2016-08-23", "2016-08-23", "2016-08-24", "2016-08-24"],
        "lon" => [13.05, 13.15].repeat(3),
        "lat" => [42.05; 6],
        "flat" => [0.5; 6],
        "sharp" => [1.0, 0.0, 0.0, 0.0, 0.0, 2.0],
    )
    .unwrap()
}

fn catalog() -> DataFrame {
    df!(
        "time" => ["2016-08-22T03:00:00", "2016-08-23T04:00:00", "2016-08-24T01:36:32", "2016-08-24T02:33:28"],
        "lon" => [13.01, 13.02, 13.11, 13.12],
        "lat" => [42.01, 42.02, 42.03, 42.04],
        "mag" => [4.1, 3.2, 6.0, 5.3],
    )
    .unwrap()
}

fn counted(options: OpenOptions) -> Result<Comparison> {
    Comparison::from_frame_with(&forecasts(), &options.table("catalog", catalog())?.option("horizon", "1d")?)
}

fn refusal<T>(result: Result<T>) -> String {
    result.err().expect("it is refused").to_string()
}

#[test]
fn a_catalog_in_memory_is_counted_and_comes_back_with_the_forecasts() -> Result<()> {
    let comparison = counted(OpenOptions::new().option("min-mag", "4")?)?;
    let frame = comparison.to_frame()?;
    assert_eq!(frame["observed"].i32()?.to_vec(), [1, 0, 0, 0, 0, 2].map(Some));
    assert_eq!(frame["sharp"], forecasts()["sharp"]);
    assert_eq!(comparison.models().collect::<Vec<_>>(), ["flat", "sharp"]);

    // On Wednesday, (0.5 - 0)² + (0.5 - 2)² against a perfect forecast.
    let query = Query::new().score(Score::Quadratic).option("weekday", "wed")?;
    assert_eq!(comparison.table(View::Scores, &query)?["score"].f64()?.to_vec(), [Some(2.5), Some(0.0)]);
    Ok(())
}

#[test]
fn warnings_and_notes_are_given() -> Result<()> {
    let comparison = counted(OpenOptions::new())?;
    assert!(comparison.warnings().iter().any(|warning| warning.contains("--min-mag")));
    // `sharp` rules out the earthquake of the second day.
    let export = comparison.export(View::Dm, &Query::new())?;
    assert!(export.notes().iter().any(|note| note.contains("sharp")), "{:?}", export.notes());
    assert!(export.svg()?.contains("<svg"));
    Ok(())
}

#[test]
fn a_query_selects_what_the_command_line_does() -> Result<()> {
    let mut query = Query::new().models(["a,b", "c"]).reference("c").period("2016", "2017-02")?;
    for (name, value) in [
        ("box", "-10,10,-5,5"),
        ("leave_out", "2016-08-24,3"),
        ("leave-out", "2016-10-30,3"),
        ("lag", "2"),
        ("lag", "3"),
        ("disjoint", "true"),
        ("disjoint", "false"),
    ] {
        query = query.option(name, value)?;
    }
    let line = r"quakescore export dm --models a\,b,c --reference c --from 2016 --to 2017-02 --box -10,10,-5,5 --lag 3
        --leave-out 2016-08-24,3 --leave-out 2016-10-30,3";
    let Some(CliCommand::Export { study, .. }) = Arguments::parse_from(line.split_whitespace()).command else {
        panic!("the command is export");
    };
    assert_eq!(query.selection, study.selection);
    let words = query.arguments().into_iter().map(|word| word.into_string().unwrap());
    assert_eq!(Selection::from_arguments(&Vec::from_iter(words))?, study.selection);
    Ok(())
}

#[test]
fn a_wrong_option_is_refused_with_the_way_out() {
    assert!(refusal(Query::new().option("weekdays", "mon")).ends_with("did you mean `weekday`?"));
    assert!(refusal(Query::new().option("zzz", "1")).contains("the options are models, reference"));
    assert!(refusal(Query::new().option("horizon", "7d")).ends_with("give it when the study is opened"));
    assert!(
        refusal(Query::new().option("weekday", "x")).ends_with("the weekdays are mon, tue, wed, thu, fri, sat and sun")
    );
    assert!(refusal(Query::new().option("disjoint", "yes")).contains("true or false"));
    assert!(refusal(OpenOptions::new().table("horizon", catalog())).contains("takes no table"));
}

#[test]
fn a_fault_in_a_table_in_memory_has_its_place() -> Result<()> {
    let swapped = df!("time" => ["2016-08-22T03:00:00"], "lon" => [42.0], "lat" => [130.0], "mag" => [4.0])?;
    let fault = refusal(Comparison::from_frame_with(&forecasts(), &OpenOptions::new().table("catalog", swapped)?));
    assert!(fault.starts_with("<catalog>, row 1") && fault.contains("latitude 130"), "{fault}");
    Ok(())
}

#[test]
fn a_forecast_of_nines_brings_a_warning() {
    let table = polars::df!("time" => ["2020-01-01", "2020-01-02"], "observed" => [0, 1], "A" => [0.5, 99999.0], "B" => [0.5, 2000.0]);
    let export = Comparison::from_frame(&table.unwrap(), None).unwrap().export(View::Scores, &Query::new()).unwrap();
    assert!(export.notes().iter().any(|note| note.ends_with("scored as a count: 99999 of A.")), "{:?}", export.notes());
}
