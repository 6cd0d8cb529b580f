//! `quakescore.toml`: a [`Reading`] on disk, with paths relative to the file.

use std::io::Write;
use std::path::{self, Component, Path, PathBuf};

use itertools::Itertools;

use super::named_path::Input;
use super::reading::Reading;
use crate::input::text::{file_name, settings_text};
use crate::support::settings::Settings;
use crate::support::{Error, Result, files};

const NAME: &str = "quakescore.toml";

/// The reading with each study file among its inputs replaced by what that records. Its own options win.
pub fn expand(reading: &Reading) -> Result<Reading> {
    let mut expanded = Reading { inputs: Vec::new(), ..reading.clone() };
    for input in &reading.inputs {
        if let Some(path) = path_of(input) {
            let mut recorded = read(&path).map_err(|error| error.in_file(&path))?;
            for inner in recorded.inputs.drain(..) {
                expanded.inputs.push(Input { name: input.name.clone().or(inner.name), ..inner });
            }
            expanded = expanded.or(recorded);
        } else {
            expanded.inputs.push(input.clone());
        }
    }
    Ok(expanded)
}

/// A warning for each study file that sets an option otherwise than an earlier one does.
pub fn conflicts(reading: &Reading) -> Result<Vec<String>> {
    let given = Reading { inputs: Vec::new(), ..reading.clone() };
    let settled = Reading { inputs: Vec::new(), ..expand(reading)? }.arguments();
    let mut warnings = Vec::new();
    for path in reading.inputs.iter().filter_map(path_of) {
        let wanted = given.clone().or(read(&path)?).arguments();
        let lost = wanted.iter().filter(|word| !settled.contains(word)).map(|word| word.display()).join(" ");
        if !lost.is_empty() {
            warnings.push(format!("An earlier study file wins over {lost} in {}.", path.display()));
        }
    }
    Ok(warnings)
}

fn path_of(input: &Input) -> Option<PathBuf> {
    let path = if input.path.is_dir() { input.path.join(NAME) } else { input.path.clone() };
    (path.is_file() && file_name::ends_in(&path, &["toml"])).then_some(path)
}

fn read(path: &Path) -> Result<Reading> {
    let text = settings_text(path)?;
    let mut reading: Reading = toml::from_str(&text).map_err(|fault| {
        let before = text.get(..fault.span().map_or(0, |span| span.start)).unwrap_or_default();
        Error::new(fault.message()).at(format_args!("line {}", before.matches('\n').count() + 1))
    })?;
    if reading.is_empty() {
        return Err(Error::new("the study names no inputs").remedy("add a line like inputs = [\"forecasts.parquet\"]"));
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    for path in reading.paths_mut(folder) {
        *path = folder.join(&path);
    }
    Ok(reading)
}

pub fn write(mut reading: Reading, path: &Path) -> Result<()> {
    if reading.reads_standard_input() {
        return Err(Error::usage("a study file cannot record standard input").remedy("save the data in a file"));
    }
    let folder = path::absolute(path)?.with_file_name("");
    let folder = folder.canonicalize().unwrap_or(folder);
    for path in reading.paths_mut(Path::new("")) {
        // The file's own name stays, even if it is a link, because models are named after it.
        let full = match (path::absolute(&path)?.parent(), path.file_name()) {
            (Some(parent), Some(name)) if path.exists() => parent.canonicalize().map(|parent| parent.join(name)),
            _ => path.canonicalize(),
        };
        *path = relative(&full.map_err(|error| Error::from(error).in_file(path))?, &folder);
    }
    let text = toml::to_string_pretty(&reading).map_err(|error| Error::new(error).in_file(path))?;
    files::replace(path, |out| Ok(out.write_all(text.as_bytes())?))
}

/// `path` as seen from `folder`, unless they share only the root and so will not move together.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(path.components().skip(shared)).collect();
    if shared <= 1 {
        path.to_owned()
    } else if relative.as_os_str().is_empty() {
        ".".into()
    } else {
        relative
    }
}
