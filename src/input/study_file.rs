//! `quakescore.toml`: a [`Reading`] on disk, with paths relative to the file.

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::{self, Component, Path, PathBuf};

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use super::file_name;
use super::reading::{Input, Reading};
use super::text::{Text, decode};
use crate::support::{Error, Progress, Result, files};

const NAME: &str = "quakescore.toml";
const LARGEST_SETTINGS: u64 = 16 << 20;

/// The reading with each study file among its inputs replaced by what that records. Its own options win.
pub fn expand(reading: &Reading) -> Result<Reading> {
    let mut expanded = Reading { inputs: Vec::new(), ..reading.clone() };
    for input in &reading.inputs {
        let path = if input.path.is_dir() { input.path.join(NAME) } else { input.path.clone() };
        if path.is_file() && file_name::ends_in(&path, &["toml"]) {
            let mut recorded = read(&path).map_err(|error| error.in_file(&path))?;
            let named = |inner: Input| Input { name: input.name.clone().or(inner.name), ..inner };
            expanded.inputs.extend(recorded.inputs.drain(..).map(named));
            expanded = expanded.or(recorded);
        } else {
            expanded.inputs.push(input.clone());
        }
    }
    Ok(expanded)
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
    reading.paths_mut().for_each(|path| *path = folder.join(&path));
    Ok(reading)
}

/// The whole text of a file of settings.
pub fn settings_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    Text::open(path, &Progress::default())?.reader.take(LARGEST_SETTINGS + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_SETTINGS {
        return Err(Error::new(format!("settings cannot be longer than {} MiB", LARGEST_SETTINGS >> 20)));
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|other| decode(other.as_bytes()).into()))
}

pub fn write(mut reading: Reading, path: &Path) -> Result<()> {
    let folder = path::absolute(path)?.with_file_name("");
    let folder = folder.canonicalize().unwrap_or(folder);
    for path in reading.paths_mut() {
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

impl Serialize for Input {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.word().to_str().ok_or_else(|| ser::Error::custom("a path is not valid UTF-8"))?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Input {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(OsString::from(String::deserialize(deserializer)?).into())
    }
}

/// Times and spans are written as on the command line.
pub mod spelled {
    use std::fmt::Display;

    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use crate::study::{Span, Time};

    pub trait Spelled: Sized + Display {
        fn read(text: &str) -> Result<Self, String>;
    }

    impl Spelled for Span {
        fn read(text: &str) -> Result<Self, String> {
            text.parse()
        }
    }

    impl Spelled for Time {
        fn read(text: &str) -> Result<Self, String> {
            crate::input::reading::parse_time(text)
        }
    }

    pub fn serialize<S: Serializer>(value: &Option<impl Spelled>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(ToString::to_string).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: Spelled>(deserializer: D) -> Result<Option<T>, D::Error> {
        let text = match toml::Value::deserialize(deserializer)? {
            toml::Value::String(text) => text,
            toml::Value::Datetime(date) => date.to_string(),
            other => other.to_string(),
        };
        T::read(&text).map(Some).map_err(de::Error::custom)
    }
}
