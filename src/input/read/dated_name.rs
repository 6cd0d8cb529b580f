//! What the name of a file or a dataset says: a model, and perhaps a window.

use itertools::Itertools;

use crate::input::contents::ForecastWindow;
use crate::input::text::time::DateOrder;
use crate::input::text::{file_name, time};
use crate::study::Time;

pub struct DatedName {
    pub model: String,
    pub window: Option<ForecastWindow>,
}

impl DatedName {
    /// Reads a stem like `etas_2016-11-14_2016-11-15` or `STEP_4_1_2010`.
    pub fn of(stem: &str) -> Self {
        let stem = stem.split("-fromXML").next().unwrap_or(stem);
        let words = file_name::without_catalog_range(stem).split('_').collect_vec();
        Self::with_start_and_end(&words)
            .or_else(|| Self::with_start(&words))
            .or_else(|| Self::with_month_day_year(&words))
            .unwrap_or_else(|| Self { model: stem.into(), window: None })
    }

    fn with_start_and_end(words: &[&str]) -> Option<Self> {
        let [model @ .., start, end] = words else { return None };
        Some(Self::new(model, stamp(start)?, Some(stamp(end)?)))
    }

    fn with_start(words: &[&str]) -> Option<Self> {
        let [model @ .., start] = words else { return None };
        Some(Self::new(model, stamp(start)?, None))
    }

    fn with_month_day_year(words: &[&str]) -> Option<Self> {
        let [model @ .., month, day, year] = words else { return None };
        if [month, day, year].iter().any(|word| word.parse::<u16>().is_err()) {
            return None;
        }
        let start = time::parse(format!("{month}-{day}-{year}").as_bytes(), Some(DateOrder::Mdy)).ok()?;
        Some(Self::new(model, start, None))
    }

    fn new(model: &[&str], start: Time, end: Option<Time>) -> Self {
        Self { model: model.join("_"), window: Some(ForecastWindow { start, end }) }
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
    use std::path::Path;

    use super::*;
    use crate::input::text::file_name::stem;

    fn read(name: &str) -> String {
        let DatedName { model, window } = DatedName::of(&stem(Path::new(name)));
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
