//! A read that skips what a selection does not need, compared with a full read.

mod layouts;

use std::fs;
use std::sync::Arc;

use clap::Parser;
use ratatui::layout::Size;
use tempfile::TempDir;

use super::arguments::Arguments;
use crate::comparison::{Comparison, OpenOptions, Query, Source};
use crate::input::{self, Shard};
use crate::report::{self, Format};
use crate::support::{Progress, Result};
use crate::tui::{self, ExplorerOptions, Interaction, Launch, Pane};
use crate::views::View;
use crate::views::page::Viewpoint;

const PART: &str = "--from 2020-01-09 --to 2020-01-17 --models c,B";
const COUNTING: &str = "--catalog @events.csv --horizon 1d --min-mag 4";

struct Inputs(TempDir);

impl Inputs {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        layouts::write_all(folder.path());
        Self(folder)
    }

    /// `@` stands for the folder.
    fn arguments(&self, line: &str) -> Arguments {
        let folder = format!("{}/", self.0.path().display());
        let line = format!("quakescore {line} --resamples 20");
        Arguments::parse_from(line.split(' ').map(|word| word.replace('@', &folder)))
    }

    fn skipping(&self, line: &str) -> Result<Arc<Comparison>> {
        self.read(line, Source::InputsFor(View::Scores, &self.query(line)))
    }

    fn query(&self, line: &str) -> Query {
        Query { selection: self.arguments(line).study.selection, ..Query::default() }
    }

    fn read(&self, line: &str, source: Source<'_>) -> Result<Arc<Comparison>> {
        let options = OpenOptions(self.arguments(line).study.inputs.reading());
        Comparison::read(source, options, &Progress::default()).map(Arc::new)
    }

    fn convert(&self, line: &str, shard: &Shard, name: &str) {
        let reading = self.arguments(line).study.inputs.reading();
        input::convert(&reading, shard, &self.0.path().join(name), &Progress::default()).unwrap();
    }

    /// Every view is the same, and the skipping read holds so many `forecasts`.
    #[track_caller]
    fn assert_same_results(&self, line: &str, forecasts: usize) {
        let full = self.read(line, Source::Inputs).unwrap();
        let skipping = self.skipping(line).unwrap();
        assert_eq!(forecasts_in(&skipping), forecasts, "{line}");
        assert_eq!(full.study().provenance.warnings, skipping.study().provenance.warnings);
        let outputs = self.outputs(line, &full);
        assert_eq!(outputs[0].is_ok(), forecasts > 0, "{line}: {:?}", outputs[0]);
        for (due, found) in outputs.into_iter().zip(self.outputs(line, &skipping)) {
            assert_eq!(due, found, "{line}");
        }
    }

    fn outputs(&self, line: &str, comparison: &Arc<Comparison>) -> Vec<Result<String>> {
        let query = self.query(line);
        let mut outputs = Vec::new();
        for &view in View::all().iter().filter(|&&view| view != View::Info) {
            let answer = comparison.answer(&[view], &query.selection);
            for format in [Format::Csv, Format::Svg] {
                let bytes = report::render(&answer, &Viewpoint::default(), format);
                outputs.push(bytes.map(|bytes| String::from_utf8(bytes).unwrap()));
            }
            outputs.push(answer.notes().map(|notes| notes.join("\n")));
        }
        let interaction = Interaction { pane: Some(Pane::Overview), mouse: false };
        let launch = Launch::new(Arc::clone(comparison), ExplorerOptions { query, interaction, ..Default::default() });
        outputs.push(launch.and_then(|launch| tui::print(launch, Size::new(200, 50))));
        outputs
    }
}

fn forecasts_in(comparison: &Comparison) -> usize {
    let study = comparison.study();
    let cases = itertools::iproduct!(&study.models, 0..study.windows.len());
    cases.filter(|(model, time)| model.forecast.row(*time).is_some()).count()
}

#[test]
fn tables() {
    let inputs = Inputs::new();
    // Two models on nine days, of which each lacks one in the Parquet files.
    inputs.assert_same_results(&format!("@wide.parquet {PART}"), 16);
    inputs.assert_same_results(&format!("@partitioned {PART}"), 16);
    inputs.assert_same_results(&format!("@long.csv {PART}"), 18);
}

#[test]
fn converted_files() {
    let inputs = Inputs::new();
    for name in ["study.parquet", "study.arrow"] {
        inputs.convert(&format!("@gridded {COUNTING}"), &Shard::default(), name);
        inputs.assert_same_results(&format!("@{name} {PART} --from-mag 5"), 18);
    }
}

#[test]
fn dated_files_and_matrices() {
    let inputs = Inputs::new();
    // Each model's first file is read too, and the first row of a matrix is kept.
    inputs.assert_same_results(&format!("@gridded {COUNTING} {PART}"), 21);
    inputs.assert_same_results(&format!("@matrices {COUNTING} {PART}"), 20);
}

#[test]
fn synthetic_catalogs_and_experiments() {
    let inputs = Inputs::new();
    inputs.assert_same_results(&format!("@simulated --cells @grid.csv --simulations 20 {COUNTING} {PART}"), 21);
    inputs.assert_same_results(&format!("@config.yml --cells @grid.csv --min-mag 4 {PART}"), 21);
}

#[test]
fn the_next_day_database() {
    let line = "X=@next_day.hdf5 Y=@next_day.hdf5 Z=@next_day.hdf5 --catalog @california.csv";
    Inputs::new().assert_same_results(&format!("{line} --from 2010-05-01 --models Z,Y"), 5);
}

#[test]
fn derived_and_renamed_models() {
    let inputs = Inputs::new();
    let period = "@long.csv --from 2020-01-09 --to 2020-01-17";
    inputs.assert_same_results(&format!("{period} --derive R=recalibrated(A) --models R,C --reference C"), 18);
    inputs.assert_same_results(&format!("{period} --derive S=sma(A,B) --derive L=lrwa(A,B) --models S,L"), 34);
    inputs.assert_same_results(&format!("old={period} --models old_B"), 9);
}

#[test]
fn a_selection_of_nothing_has_the_same_error() {
    let inputs = Inputs::new();
    inputs.assert_same_results("@wide.parquet --models Z", 0);
    inputs.assert_same_results("@wide.parquet --models Empty", 0);
    inputs.assert_same_results("@wide.parquet --from 2021", 0);
}

#[test]
fn what_depends_on_all_files_reads_them_all() {
    let inputs = Inputs::new();
    for line in [
        format!("@gridded {COUNTING} --common-cells"),
        format!("@simulated --cells @grid.csv {COUNTING}"),
        "@simulated --cells @grid.csv --catalog @events.csv --simulations 20".into(),
    ] {
        assert_eq!(forecasts_in(&inputs.skipping(&format!("{line} {PART}")).unwrap()), 84, "{line}");
    }
    let line = format!("@wide.parquet {PART}");
    let for_info = inputs.read(&line, Source::InputsFor(View::Info, &inputs.query(&line))).unwrap();
    assert_eq!(forecasts_in(&for_info), forecasts_in(&inputs.read(&line, Source::Inputs).unwrap()));
}

#[test]
fn a_shard_skips_too_and_is_that_of_a_full_read() {
    let inputs = Inputs::new();
    let selection = inputs.arguments(PART).study.selection;
    let shard = Shard { models: selection.models, from: selection.from, to: selection.to };
    let line = format!("@gridded {COUNTING}");
    // With this option nothing is skipped.
    inputs.convert(&format!("{line} --common-cells"), &shard, "full.arrow");
    fs::write(inputs.0.path().join("gridded/B_2020-01-20.dat"), "never opened").unwrap();
    inputs.convert(&line, &shard, "skipping.arrow");
    let full = inputs.skipping("@full.arrow").unwrap();
    let skipping = inputs.skipping("@skipping.arrow").unwrap();
    assert_eq!(inputs.outputs("@full.arrow", &full), inputs.outputs("@full.arrow", &skipping));
}
