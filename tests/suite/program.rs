//! Running the program in a folder of its own, and reading what it prints.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_quakescore");

/// The real data beside the checkout, for the ignored tests.
pub fn shared(path: &str) -> String {
    format!("{}/../shared/data/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub struct Folder {
    temporary: TempDir,
}

impl Folder {
    pub fn new() -> Self {
        Self { temporary: TempDir::new().unwrap() }
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self) -> &Path {
        self.temporary.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            fs::read_dir(self.path()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `line` is split into words as a shell would.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.path())
            .env_clear()
            .env("LANG", "C.UTF-8")
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The standard error of a run that must end with this status.
    #[track_caller]
    pub fn messages(&self, line: &str, status: i32) -> String {
        let output = self.run(line);
        let messages = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {messages}");
        messages
    }

    /// Runs `quakescore export` with these arguments.
    #[track_caller]
    pub fn export(&self, line: &str) -> Table {
        let text = self.output(&format!("export {line}"));
        Table { rows: csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect() }
    }
}

#[derive(Debug, PartialEq)]
pub struct Table {
    pub rows: Vec<HashMap<String, String>>,
}

impl Table {
    pub fn texts(&self, column: &str) -> Vec<&str> {
        self.rows.iter().map(|row| row[column].as_str()).collect()
    }

    /// An empty field is NaN.
    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.texts(column).iter().map(|text| if text.is_empty() { f64::NAN } else { text.parse().unwrap() }).collect()
    }

    pub fn only(&self, column: &str, value: &str) -> Self {
        Self { rows: self.rows.iter().filter(|row| row[column] == value).cloned().collect() }
    }
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= tolerance || (a.is_nan() && b.is_nan());
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "found {found:?}, expected {expected:?}"
    );
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

/// A folder with a small synthetic study, `study.parquet`.
pub fn simulated() -> Folder {
    let folder = Folder::new();
    folder.output("simulate --cells 40 --days 200 --activity 3 -o study.parquet");
    folder
}

/// The names of all views.
pub const VIEWS: [&str; 22] = [
    "scores",
    "dm",
    "murphy",
    "reliability",
    "map",
    "timeline",
    "events",
    "ranking",
    "decomposition",
    "confidence-set",
    "ttest",
    "autocorrelation",
    "nullcheck",
    "consistency",
    "wtest",
    "info",
    "parts",
    "windows",
    "magnitudes",
    "alarms",
    "weights",
    "bias",
];
