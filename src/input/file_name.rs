//! What a file's name says: a model, and perhaps a window.

use std::path::Path;

use itertools::Itertools;

use super::part::Window;
use super::text::time::{self, DateOrder};
use crate::study::Time;

/// The name without compression and extension.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let plain = [".gz", ".xz", ".zst"].iter().find_map(|packed| name.strip_suffix(packed)).unwrap_or(&name);
    let is_extension = |ending: &str| ending.starts_with(char::is_alphabetic) || ending.is_empty();
    plain
        .rsplit_once('.')
        .filter(|(stem, ending)| !stem.is_empty() && is_extension(ending))
        .map_or(plain, |(stem, _)| stem)
        .into()
}

/// Whether the extension is one of these, in any letter case.
pub fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|found| endings.iter().any(|ending| found.eq_ignore_ascii_case(ending)))
}

/// The model and the window in a stem like `etas_2016-11-14_2016-11-15` or `STEP_4_1_2010`.
pub fn model_and_window(stem: &str) -> (String, Option<Window>) {
    let stem = stem.split("-fromXML").next().unwrap_or(stem);
    let words = stem.split('_').collect_vec();
    let from = |start| Window { start, end: None };
    let both = || {
        let [model @ .., start, end] = &words[..] else { return None };
        Some((model, Window { start: stamp(start)?, end: Some(stamp(end)?) }))
    };
    let one = || words.split_last().and_then(|(start, model)| Some((model, from(stamp(start)?))));
    let in_three = || {
        let (model, date) = words.split_last_chunk::<3>()?;
        let date = date.iter().all(|word| word.parse::<u16>().is_ok()).then(|| date.join("-"))?;
        Some((model, from(time::parse(date.as_bytes(), Some(DateOrder::Mdy)).ok()?)))
    };
    match both().or_else(one).or_else(in_three) {
        Some((model, window)) => (model.join("_"), Some(window)),
        None => (stem.into(), None),
    }
}

/// A whole date with the year first. File names write the time of day as `T11-57-34-14`.
fn stamp(word: &str) -> Option<Time> {
    let (date, clock) = word.split_once('T').unwrap_or((word, ""));
    let clock = clock.replacen('-', ":", 2).replacen('-', ".", 1);
    let is_whole = date.len() >= 8 && matches!(date.get(..2), Some("18" | "19" | "20" | "21"));
    time::parse(format!("{date} {clock}").as_bytes(), None).ok().filter(|_| is_whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str) -> String {
        let (model, window) = model_and_window(&stem(Path::new(name)));
        let times = window.into_iter().flat_map(|window| [Some(window.start), window.end]).flatten();
        [model].into_iter().chain(times.map(Time::brief)).join(" ")
    }

    #[test]
    fn names_of_windows() {
        assert_eq!(read("runs/my_etas_2016-11-14_2016-11-15.csv.gz"), "my_etas 2016-11-14 2016-11-15");
        assert_eq!(read("STEP_V1.1_4_1_2010-fromXML.dat"), "STEP_V1.1 2010-04-01");
        assert_eq!(read("u3_1992-06-28T11-57-34-14.csv"), "u3 1992-06-28T11:57:34.140Z");
        assert_eq!(read("smooth_5_10.dat.xz"), "smooth_5_10");
        assert_eq!(read("model_0.5"), "model_0.5");
    }
}
