//! The manual's worked example, command by command.

use std::fs;

use crate::program::{Folder, assert_mentions};

const PAGE: &str = include_str!("../../docs/example.md");

#[test]
fn each_command_prints_the_lines_that_the_manual_shows() {
    let folder = Folder::new();
    for name in ["clustered.csv", "smoothed.csv", "uniform.csv", "catalog.csv"] {
        folder.write(name, fs::read(format!("{}/sample_data/example/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    }
    let blocks = PAGE.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let mut printed = String::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ quakescore ") {
            Some(arguments) => printed = folder.output(arguments),
            None => assert_mentions(&printed, &[line]),
        }
    }
    assert_mentions(&folder.read("dm.tex"), &["clustered & smoothed"]);
    assert!(fs::read(folder.path().join("scores.pdf")).unwrap().starts_with(b"%PDF-"));
}
