//! One input, written as `PATH` or `NAME=PATH`.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::support::Result;

/// A file or folder, and the name that the user gave its model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Input {
    pub name: Option<String>,
    pub path: PathBuf,
}

impl From<OsString> for Input {
    fn from(word: OsString) -> Self {
        match Self::with_name(word.as_bytes()) {
            Some(input) if !Path::new(&word).exists() => input,
            _ => Self { name: None, path: word.into() },
        }
    }
}

impl Input {
    fn with_name(word: &[u8]) -> Option<Self> {
        let equals = word.iter().position(|&byte| byte == b'=')?;
        let name = str::from_utf8(&word[..equals]).ok().filter(|name| !name.is_empty() && !name.contains('/'))?;
        Some(Self { name: Some(name.into()), path: OsStr::from_bytes(&word[equals + 1..]).into() })
    }

    pub(super) fn word(&self) -> OsString {
        let path = self.path.as_os_str();
        let misleads = matches!(path.as_bytes(), [b'-', _, ..]) || path.as_bytes().contains(&b'=');
        match &self.name {
            Some(name) => joined(name, path),
            None if misleads && !self.path.starts_with(".") => Path::new(".").join(path).into(),
            None => path.into(),
        }
    }
}

/// `NAME=VALUE`.
fn joined(name: &str, value: &OsStr) -> OsString {
    [OsStr::new(name), value].join(OsStr::new("="))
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
