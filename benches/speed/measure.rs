//! The yardsticks, and timing a process.

use std::fmt::{self, Display};
use std::fs::File;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use quakescore::polars::prelude::{Column, DataFrame, ParquetReader, SerReader};
use tempfile::TempDir;

/// With a path in this variable, the benchmark only prints how long Polars takes to read that file. Like an
/// export, the read then has a new process, and no memory left over from the read before.
pub const READ_ONLY: &str = "QUAKESCORE_BENCH_READ";

pub const BINARY: &str = env!("CARGO_BIN_EXE_quakescore");

/// This activity gives about as many earthquakes as the paper has.
pub const PAPER: StudySize = StudySize { cells: 8993, days: 5514, models: 5, activity: 0.4 };

#[derive(Clone, Copy)]
pub struct StudySize {
    pub cells: usize,
    pub days: usize,
    pub models: usize,
    pub activity: f64,
}

impl StudySize {
    pub fn forecast_bytes(self) -> f64 {
        (4 * self.cells * self.days * self.models) as f64
    }
}

impl Display for StudySize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} cells x {} days x {} models", self.cells, self.days, self.models)
    }
}

/// A folder that holds `paper.parquet` and `binned.parquet`, which also has magnitude bins, and the two yardsticks in seconds.
pub struct Bench {
    folder: TempDir,
    pub polars_read: f64,
    pub bare_pass: f64,
}

#[derive(Clone, Copy)]
pub struct ProcessCost {
    pub seconds: f64,
    pub peak_bytes: f64,
}

impl Bench {
    pub fn new() -> Self {
        let mut bench =
            Self { folder: TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap(), polars_read: 0.0, bare_pass: 0.0 };
        bench.simulate(PAPER, "paper.parquet");
        bench.simulate_with(PAPER, " --magnitude-bins", "binned.parquet");
        let mut fresh = Command::new(std::env::current_exe().unwrap());
        fresh.env(READ_ONLY, bench.folder().join("paper.parquet"));
        bench.polars_read = median(5, || String::from_utf8(fresh.output().unwrap().stdout).unwrap().parse().unwrap());
        let table = read(&bench.folder().join("paper.parquet"));
        let columns = forecast_columns(&table);
        let chunks: Vec<&[f32]> = columns.iter().flat_map(|column| column.f32().unwrap().data_views()).collect();
        let forecasts: usize = chunks.iter().map(|chunk| chunk.len()).sum();
        assert_eq!(4.0 * forecasts as f64, PAPER.forecast_bytes());
        bench.bare_pass = median(9, || timed(|| chunks.iter().copied().map(maximum).fold(0.0, f32::max)));
        bench
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn simulate(&self, size: StudySize, name: &str) {
        self.simulate_with(size, "", name);
    }

    fn simulate_with(&self, StudySize { cells, days, models, activity }: StudySize, more: &str, name: &str) {
        let size = format!("--cells {cells} --days {days} --models {models} --activity {activity}");
        self.run(&format!("simulate {size}{more} -o {name}"));
        // Writing the file out would otherwise compete with what is measured next.
        File::open(self.folder().join(name)).unwrap().sync_all().unwrap();
    }

    #[expect(clippy::zombie_processes, reason = "`wait4` reaps it, and also tells its peak memory")]
    pub fn run(&self, arguments: &str) -> ProcessCost {
        // A child starts from its parent's peak memory, so ours is given back and reset.
        #[cfg(target_env = "gnu")]
        // SAFETY: it only releases memory that is free.
        unsafe {
            libc::malloc_trim(0)
        };
        let _ = std::fs::write("/proc/self/clear_refs", "5");
        let started = Instant::now();
        let mut command = Command::new(BINARY);
        let child = command
            .args(arguments.split(' '))
            .current_dir(self.folder())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut status = -1;
        // SAFETY: all zeros is a valid `rusage`, and the process is our child.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::wait4(child.id() as i32, &mut status, 0, &mut usage);
            usage
        };
        assert_eq!(status, 0, "quakescore {arguments}");
        ProcessCost { seconds: started.elapsed().as_secs_f64(), peak_bytes: 1024.0 * usage.ru_maxrss as f64 }
    }

    /// The run of median time.
    pub fn typical(&self, runs: usize, arguments: &str) -> ProcessCost {
        let mut runs: Vec<ProcessCost> = (0..runs).map(|_| self.run(arguments)).collect();
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[runs.len() / 2]
    }
}

pub fn read(path: &Path) -> DataFrame {
    ParquetReader::new(File::open(path).unwrap()).finish().unwrap()
}

/// In a simulated study, only the forecasts are 32-bit.
pub fn forecast_columns(table: &DataFrame) -> Vec<&Column> {
    table.columns().iter().filter(|column| column.f32().is_ok()).collect()
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn maximum(values: &[f32]) -> f32 {
    // Non-negative floats are ordered like their bits, and an integer maximum vectorises.
    f32::from_bits(values.iter().fold(0, |largest, value| largest.max(value.to_bits())))
}

/// Seconds, without those for dropping the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    let _result = black_box(work());
    started.elapsed().as_secs_f64()
}

pub fn median(runs: usize, measure: impl FnMut() -> f64) -> f64 {
    middle(std::iter::repeat_with(measure).take(runs).collect())
}

pub fn middle(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.1} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") }
}

pub fn gigabytes(bytes: f64) -> String {
    format!("{:.2} GB", bytes / 1e9)
}

pub fn row(work: &str, measured: &str, ratio: f64, unit: &str) {
    println!("| {work} | {measured} | {ratio:.2} {unit} |");
}
