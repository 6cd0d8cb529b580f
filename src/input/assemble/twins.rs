//! Files that give a model of one name for the same windows, where that need not be a fault.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use itertools::Itertools;

use crate::input::contents::{FileContents, Remark, Remarks};
use crate::input::options::Reading;
use crate::study::Time;

/// Drops a converted file that was written into a folder beside the forecasts that it holds.
pub fn pass_over_converted_copies(files: &mut Vec<FileContents>, reading: &Reading, remarks: &mut Remarks) {
    let is_found_in_folder = |file: &FileContents| reading.inputs.iter().all(|input| input.path != file.path);
    let is_candidate = |file: &FileContents| file.facts.study.is_some() && is_found_in_folder(file);
    if !files.iter().any(is_candidate) {
        return;
    }
    let originals = files.iter().filter(|file| file.facts.study.is_none());
    let originals: HashSet<(String, Time)> = originals.flat_map(forecasts_in).collect();
    let is_copy = |file: &FileContents| forecasts_in(file).all(|forecast| originals.contains(&forecast));
    for copy in files.extract_if(.., |file| is_candidate(file) && is_copy(file)) {
        let note = format!("Passed over {}, as a converted copy of the forecasts beside it.", copy.path.display());
        remarks.push(Remark::Note(note));
    }
}

fn forecasts_in(file: &FileContents) -> impl Iterator<Item = (String, Time)> {
    file.models.iter().cartesian_product(&file.windows).map(|(model, window)| (model.name.clone(), window.start))
}

/// Names models after their files, where each file has one and a name like `spatial_counts` is common to them.
pub fn name_after_files(files: &mut [FileContents], remarks: &mut Remarks) {
    let by_name = files.iter_mut().filter(|file| file.models.len() == 1 && file.facts.study.is_none());
    let by_name = by_name.into_group_map_by(|file| file.models[0].name.clone());
    for (name, mut twins) in by_name.into_iter().sorted_by(|a, b| a.0.cmp(&b.0)) {
        let mut starts_by_file_name: BTreeMap<Option<&str>, BTreeSet<Time>> = BTreeMap::new();
        for file in &twins {
            let starts = starts_by_file_name.entry(file.facts.named_model.as_deref()).or_default();
            starts.extend(file.windows.iter().map(|window| window.start));
        }
        let is_user_named = starts_by_file_name.contains_key(&None);
        if is_user_named || starts_by_file_name.len() < 2 || !starts_by_file_name.values().all_equal() {
            continue;
        }
        for file in &mut twins {
            file.models[0].name = file.facts.named_model.clone().unwrap_or_default();
        }
        remarks.push(Remark::Note(format!(
            "Several files call their forecast `{name}`, so each is named after its file."
        )));
    }
}
