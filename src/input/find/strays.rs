//! What lies beside forecasts without being one: logs, scripts, documents and the like.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::input::text::{Text, file_name, names, number, time};
use crate::support::Progress;
use crate::support::text::grouped;

const OTHER_ENDINGS: &str = "md rst tex pdf png jpg jpeg gif svg eps ps html py pyc ipynb r m jl sh bash f f90 f95 c h \
    cpp o so exe sbatch slurm pbs log out err toml yml yaml cfg ini bak tmp md5 sha256";
const OTHER_NAMES: &str = "makefile dockerfile md5sums sha256sums thumbs.db core _success _metadata _common_metadata";
/// A file with one of these is read whatever it holds, so that a damaged forecast is an error.
const DATA_ENDINGS: &str = "csv tsv dat xml json parquet arrow feather ipc h5 hdf5 npy npz gz xz zst";
/// How the CSV files of `export` and `report` begin. No table of forecasts begins like one of these.
const EXPORT_OPENINGS: [&str; 17] = [
    "from,to,model,versus,",
    "item,finding",
    "item,value",
    "lon,lat,model,expected,observed,score_diff",
    "model,forecast,recalibrated,",
    "model,magnitude,expected,observed",
    "model,part,",
    "model,score,",
    "model,test,statistic,",
    "model,theta,score,",
    "model,threshold,alarm_share,",
    "model,versus,",
    "replicate,test,p,",
    "time,lon,lat,magnitude,model,forecast,score_diff,",
    "time,model,expected,observed,score,score_diff,",
    "time,model,member,weight",
    "time,model,test,statistic,",
];
/// An export in Parquet has this key in its footer.
pub const EXPORT_KEY: &str = "quakescore.export";
const MOST_LISTED: usize = 5;

/// Hidden files and the like, which nobody would expect to be read.
pub fn is_unseen(path: &Path) -> bool {
    let name = lower_case_name(path);
    // The explorer saves its exports into the working folder, which is often the study's.
    [".", "__", "quakescore-", "readme", "license", "licence"].iter().any(|start| name.starts_with(start))
}

/// Whether a file is no forecast: by its name, as a pipe or socket, as our own export, or for holding only prose.
pub fn is_stray(path: &Path) -> bool {
    let name = lower_case_name(path);
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    if is_among(&name, OTHER_NAMES) || is_among(ending, OTHER_ENDINGS) || is_job_output(ending) || name.ends_with('~') {
        return true;
    }
    if !path.is_file() {
        return is_special(path);
    }
    is_export(path) || !is_among(ending, DATA_ENDINGS) && is_prose(path)
}

/// A pipe, a socket or a device. Opening one may wait for ever.
pub fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An export in JSON is a list, which no format of forecasts is.
fn is_export(path: &Path) -> bool {
    let mut start = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(64).read_to_end(&mut start)).is_ok();
    if start.starts_with(b"PAR1") {
        return end_of(path).is_ok_and(|end| memchr::memmem::find(&end, EXPORT_KEY.as_bytes()).is_some());
    }
    let openings = EXPORT_OPENINGS.into_iter().chain(["[\n  {\"", "[]", "[\n]"]);
    is_read && openings.into_iter().any(|opening| start.starts_with(opening.as_bytes()))
}

/// Enough for the keys that follow the row groups in the footer of an export.
fn end_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(1 << 14)))?;
    let mut end = Vec::new();
    file.read_to_end(&mut end).map(|_| end)
}

fn lower_case_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').contains(word)
}

/// PBS and Grid Engine write `job.o12345` and `job.e12345`.
fn is_job_output(ending: &str) -> bool {
    ending.strip_prefix(['o', 'e']).is_some_and(|id| id.len() > 1 && id.parse::<u64>().is_ok())
}

/// Text without a line of values. It may be empty, unless its name is that of a window.
fn is_prose(path: &Path) -> bool {
    let unseen = Progress::default();
    let Ok(text) = Text::open(path, &unseen) else { return false };
    match text.initial() {
        None => !file_name::stem(path).ends_with(|last: char| last.is_ascii_digit()),
        Some(b'<' | b'{' | b'#' | b'%') => false,
        Some(_) => !text.start.split(|byte| b"\r\n".contains(byte)).any(is_row),
    }
}

/// A line that is mostly numbers and dates, or the header of a table.
fn is_row(line: &[u8]) -> bool {
    let words = line.split(|byte| b" \t,;|\"".contains(byte)).filter(|word| !word.is_empty()).collect_vec();
    let telling = words.iter().filter(|word| is_value(word) || names::is_known(&String::from_utf8_lossy(word)));
    2 * telling.count() > words.len()
}

fn is_value(word: &[u8]) -> bool {
    number::parse_with_either_mark(word).is_some() || time::parse(word, None).is_ok()
}

/// The first few names, for a remark.
pub fn listed(paths: &[PathBuf]) -> String {
    let names = paths.iter().take(MOST_LISTED).map(|path| path.file_name().unwrap_or_default().display()).join(", ");
    match paths.len().saturating_sub(MOST_LISTED) {
        0 => names,
        more => format!("{names} and {} more", grouped(more)),
    }
}
