//! Exit statuses, messages and files of the commands other than the explorer.

use std::fs;
use std::process::Stdio;

use crate::program::{Folder, VIEWS, assert_mentions, simulated};

const TABLE: &str = "time,lon,lat,observed,A,B\n2020-01-01,10.5,40.5,0,0.5,2\n2020-01-02,10.5,40.5,1.5,0.5,2\n";

#[test]
fn a_selection_that_cannot_be_says_what_to_do() {
    let folder = Folder::with("t.csv", TABLE);
    for (options, status, parts) in [
        ("--models A,C", 2, ["no model `C`", "the models are A, B"]),
        ("--models A --reference B", 2, ["not among the selected", "--models"]),
        ("--derive A=scale(B,2)", 2, ["already", "another name"]),
        ("--score patton:0", 2, ["patton:0", "above 0"]),
        ("--from 01/02/2020", 2, ["--from", "2016-08-24"]),
        ("--mode holm", 2, ["no mode", "only one"]),
        ("--from 2021", 1, ["selection is empty", "2020-01-01 to 2020-01-02"]),
        ("--box -5,-4,0,1", 1, ["no cell", "west,east,south,north"]),
        ("--score rps", 1, ["whole counts", "--score poisson"]),
        ("-o nowhere/x.csv", 1, ["cannot write nowhere/x.csv", "folder exists"]),
        ("-o ./t.csv", 2, ["also an input", "another name"]),
    ] {
        assert_mentions(&folder.messages(&format!("export scores t.csv --cell-size 1 {options}"), status), &parts);
    }
    assert_mentions(&folder.messages("--from 2020 export scores t.csv", 2), &["must follow `export`"]);
    assert_eq!((folder.names(), folder.read("t.csv")), (vec!["t.csv".into()], TABLE.into()));
}

#[test]
fn no_output_replaces_an_input_however_that_was_named() {
    let folder = Folder::with("study/t.csv", TABLE);
    folder.output("save study/t.csv --cell-size 1");
    folder.write("study/quakescore-scores.csv", "an export, which is no input");
    for line in ["export scores study --cell-size 1 -o study/t.csv", "export scores . -o study/t.csv"] {
        assert_mentions(&folder.messages(line, 2), &["also an input"]);
    }
    assert_eq!(folder.export("scores study --cell-size 1").texts("model"), ["A", "B"]);
}

#[test]
fn without_a_terminal_the_sample_prints_its_scores() {
    let output = Folder::new().run("");
    assert!(output.status.success() && !output.stdout.contains(&0x1b));
    assert_mentions(&String::from_utf8_lossy(&output.stdout), &["synthetic", "Poisson", "SHARP", "scores best"]);
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["quakescore export"]);
}

#[test]
fn a_closed_pipe_is_a_quiet_exit_and_a_full_disk_is_not() {
    let folder = simulated();
    for line in ["export timeline study.parquet", "show map study.parquet", "completions bash", "man"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &[][..]), "{line}");
    }
    if let Ok(full) = fs::File::options().write(true).open("/dev/full") {
        assert_eq!(folder.command("export scores study.parquet").stdout(full).output().unwrap().status.code(), Some(1));
    }
}

#[test]
fn the_file_name_chooses_the_format() {
    let folder = simulated();
    for (name, start) in [
        ("a.csv", "model,"),
        ("a.md", "| model"),
        ("a.tex", "\\begin{tabular}"),
        ("a.json", "[\n  {\"model\""),
        ("a.svg", "<svg"),
    ] {
        folder.output(&format!("export dm study.parquet -o {name}"));
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn a_report_holds_every_view_and_its_own_record() {
    let folder = simulated();
    folder.output("report study.parquet --from 2010-02 -o out");
    let index = folder.read("out/index.html");
    assert_mentions(&index, &["study.parquet", "--from=2010-02-01", env!("CARGO_PKG_VERSION"), "synthetic"]);
    assert!(index.matches("<svg").count() == VIEWS.len() && !index.contains("src="));
    for view in VIEWS {
        assert_eq!(
            folder.read(&format!("out/{view}.csv")),
            folder.output(&format!("export {view} study.parquet --from 2010-02"))
        );
        // The page has the same drawing, without the small print that a picture by itself needs.
        let picture = folder.read(&format!("out/{view}.svg"));
        assert!(picture.contains("synthetic"));
        assert!(
            picture.lines().filter(|line| line.starts_with("<polyline")).all(|line| index.contains(line)),
            "{view}"
        );
        assert!(index.contains(picture.lines().find(|line| !line.starts_with('<')).unwrap()), "{view}");
    }
    assert_eq!(index.matches("The T-test rejects too often").count(), 1);
    assert!(folder.read("out/ttest.svg").contains("The T-test rejects too often"));
    folder.output("report study.parquet --models STEP -o alone");
    assert_mentions(&folder.read("alone/index.html"), &["mixes two models"]);
}

#[test]
fn names_from_files_stay_text() {
    let names = "=1+1,<script>x</script>,\x1b]0;title\x07";
    let folder = Folder::with(
        "t.csv",
        format!("time,observed,{names}\n2020-01-01,0,1,2,3\n2020-01-02,1,2,1,1\n2020-01-03,1,2,1,4\n"),
    );
    assert_eq!(folder.export("scores t.csv").texts("model")[0], "'=1+1");
    folder.output("report t.csv -o out");
    assert_mentions(&folder.read("out/index.html"), &["&lt;script&gt;"]);
    let printed = VIEWS.map(|view| folder.output(&format!("show {view} t.csv"))).concat()
        + &folder.output("show summary t.csv")
        + &folder.messages("export dm t.csv --models x", 2)
        + &folder.output("info t.csv");
    let written = fs::read_dir(folder.path().join("out")).unwrap().map(|entry| entry.unwrap().path());
    for path in written {
        let text = fs::read_to_string(&path).unwrap();
        assert!(
            !text.contains(['\x1b', '\x07']) && (path.extension().unwrap() == "csv" || !text.contains("<script")),
            "{path:?}"
        );
    }
    assert!(!printed.contains(['\x1b', '\x07']));
}

#[test]
fn show_keeps_to_its_size_and_glyphs() {
    let folder = simulated();
    for view in VIEWS.into_iter().chain(["overview"]) {
        let text = folder.output(&format!("show {view} study.parquet --size 90x30 --glyphs ascii --resamples 20"));
        assert!(text.is_ascii() && text.lines().count() == 30 && text.lines().all(|line| line.len() <= 90), "{text}");
    }
}

#[test]
fn a_simulation_has_the_size_asked_for_and_follows_its_seed() {
    let folder = Folder::new();
    let scores = |seed: u32| {
        folder.output(&format!("simulate --cells 37 --days 50 --models 7 --seed {seed} -o s.arrow"));
        folder.export("scores s.arrow")
    };
    let first = scores(1);
    assert_eq!((first.rows.len(), first.texts("cells")[0], first.texts("times")[0]), (7, "37", "50"));
    assert!(scores(1) == first && scores(2) != first);
}

#[test]
fn the_examples_in_the_sample_folder_open() {
    let folder = Folder::with("tiny.csv", include_str!("../../sample_data/tiny.csv"));
    assert_eq!(folder.export("scores tiny.csv").numbers("observed"), [4.0, 4.0]);
    assert_eq!(folder.export("scores").rows.len(), 6);
}

#[test]
fn help_completions_and_the_manual_come_from_the_same_options() {
    let folder = Folder::new();
    assert_mentions(&folder.output("--help"), &["Examples:", "--leave-out"]);
    assert_mentions(&folder.output("completions zsh"), &["--leave-out", "confidence-set"]);
    assert_mentions(&folder.output("man"), &[".TH quakescore", "leave\\-out"]);
}
