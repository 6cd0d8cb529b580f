//! Files like `day_0.csv` and `day_1.csv`, which follow the lines of `--times`.

use itertools::Itertools;

use super::dated_files::{NamedInput, NumberedFile};
use crate::input::text::file_name;
use crate::study::Time;

/// Gives a time to each file of a folder whose names differ only by successive numbers, one for each of the `times`.
pub fn assign(inputs: &mut [NamedInput], times: &[Time]) {
    if times.len() < 2 {
        return;
    }
    let undated = inputs.iter_mut().filter(|named| named.window.is_none() && number_of(named).is_some());
    let by_series = undated.into_group_map_by(|named| (named.input.path.parent(), prefix_of(named).to_owned()));
    for ((_, prefix), mut series) in by_series {
        series.sort_by_key(|named| number_of(named));
        let is_successive = series.iter().filter_map(|named| number_of(named)).tuple_windows().all(|(a, b)| a + 1 == b);
        if series.len() != times.len() || !is_successive {
            continue;
        }
        let name = prefix.trim_end_matches(['_', '-', '.', ' ']);
        let is_nameless = ["", "day", "window"].contains(&name.to_lowercase().as_str());
        let model = if is_nameless { file_name::of_folder(&series[0].input.path) } else { name.into() };
        for (named, &start) in series.into_iter().zip(times) {
            named.numbered = Some(NumberedFile { model: model.clone(), start });
        }
    }
}

fn prefix_of<'a>(named: &'a NamedInput) -> &'a str {
    named.model.trim_end_matches(|last: char| last.is_ascii_digit())
}

fn number_of(named: &NamedInput) -> Option<u64> {
    named.model[prefix_of(named).len()..].parse::<u32>().ok().map(u64::from)
}
