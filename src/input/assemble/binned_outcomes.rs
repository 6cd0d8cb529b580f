//! Gathers the outcomes that tables give by magnitude bin.

use itertools::Itertools;

use super::windows;
use crate::input::contents::{FileContents, Remark, Remarks, summed_into};
use crate::study::{BinnedOutcomes, MagnitudeCase, Windows};
use crate::support::{Error, Result};

/// The outcomes of one window, and the file that gave them.
#[derive(Clone)]
struct BinnedWindow<'a> {
    cases: Vec<MagnitudeCase>,
    file: &'a FileContents,
}

/// The outcomes in the bins that the files share, if every window has them.
pub fn unify(files: &[FileContents], windows: &Windows, remarks: &mut Remarks) -> Result<Option<BinnedOutcomes>> {
    let mut all_bins = files.iter().filter_map(|file| Some(&file.binned_outcomes.as_ref()?.bins));
    let first = all_bins.next().cloned();
    let Some(bins) = first.and_then(|first| all_bins.try_fold(first, |shared, bins| shared.shared_with(bins))) else {
        return Ok(None);
    };
    let mut known: Vec<Option<BinnedWindow>> = vec![None; windows.len()];
    for file in files {
        let Some(binned) = &file.binned_outcomes else { continue };
        let positions = windows::positions(file, windows);
        let moved =
            binned.cases.iter().map(|case| MagnitudeCase { time: positions[case.time as usize] as u32, ..*case });
        let mut by_time = summed_into(&bins, moved).into_iter().into_group_map_by(|case| case.time as usize);
        for time in positions {
            let cases = by_time.remove(&time).unwrap_or_default();
            let first = known[time].get_or_insert_with(|| BinnedWindow { cases: cases.clone(), file });
            if first.cases != cases {
                return Err(Error::new(format!(
                    "the outcomes for {} lie in other magnitude bins in {} than in {}",
                    windows.starts[time].brief(),
                    first.file.name_in_messages(),
                    file.name_in_messages()
                ))
                .remedy("give --catalog to count the same events for all"));
            }
        }
    }
    if known.iter().any(Option::is_none) {
        let note = "Only some windows have outcomes by magnitude, so just their sums are used.";
        remarks.push(Remark::Note(note.into()));
        return Ok(None);
    }
    Ok(Some(BinnedOutcomes { bins, cases: known.into_iter().flatten().flat_map(|window| window.cases).collect() }))
}
