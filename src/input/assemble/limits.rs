//! Settles which earthquakes the study is about.

use itertools::Itertools;

use crate::input::contents::{EventLimits, FileContents, MaskedBin, Remark, Remarks};
use crate::input::geometry::{self, CellKey};
use crate::input::options::Reading;
use crate::study::Grid;
use crate::support::{Error, Result};

pub fn unify(files: &[FileContents], grid: &Grid, reading: &Reading, remarks: &mut Remarks) -> Result<EventLimits> {
    let min_magnitude = LimitOption::MinMagnitude.settle(files, reading, remarks)?;
    let min_depth = LimitOption::MinDepth.settle(files, reading, remarks)?.filter(|&top| top > 0.0);
    let max_depth = LimitOption::MaxDepth.settle(files, reading, remarks)?;
    if reading.catalog.is_some() && min_magnitude.is_none() {
        let warning = "Events of every magnitude count, since the forecasts name no lowest one; --min-mag sets it.";
        remarks.push(Remark::Warning(warning.into()));
    }

    let keys = grid.cells().unwrap_or_default().iter().map(geometry::key).sorted().collect_vec();
    let masks = masks_within(&files[0], &keys);
    if let Some(other) = files.iter().find(|file| masks_within(file, &keys) != masks) {
        let first = files[0].name_in_messages();
        let other = other.name_in_messages();
        return Err(Error::new(format!("{first} and {other} mask different bins of the same cells"))
            .remedy("give --min-mag above those bins, or --cells FILE without those cells"));
    }
    Ok(EventLimits { min_magnitude, min_depth, max_depth, masks })
}

fn masks_within(file: &FileContents, sorted_keys: &[CellKey]) -> Vec<MaskedBin> {
    file.limits.masks.iter().filter(|mask| sorted_keys.binary_search(&mask.cell).is_ok()).cloned().collect()
}

#[derive(Clone, Copy)]
enum LimitOption {
    MinMagnitude,
    MinDepth,
    MaxDepth,
}

struct StatedLimit<'a> {
    file: &'a FileContents,
    value: f64,
}

impl LimitOption {
    fn flag(self) -> &'static str {
        match self {
            Self::MinMagnitude => "--min-mag",
            Self::MinDepth => "--min-depth",
            Self::MaxDepth => "--max-depth",
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::MinMagnitude => "lowest magnitude",
            Self::MinDepth => "least depth",
            Self::MaxDepth => "greatest depth",
        }
    }

    fn asked(self, reading: &Reading) -> Option<f64> {
        match self {
            Self::MinMagnitude => reading.min_mag,
            Self::MinDepth => reading.min_depth.map(|top| top.max(0.0)),
            Self::MaxDepth => reading.max_depth,
        }
    }

    fn stated(self, file: &FileContents) -> Option<StatedLimit<'_>> {
        let value = match self {
            Self::MinMagnitude => file.limits.min_magnitude?,
            Self::MinDepth => file.limits.min_depth?,
            Self::MaxDepth => file.limits.max_depth?,
        };
        Some(StatedLimit { file, value })
    }

    fn stricter(self, a: f64, b: f64) -> f64 {
        match self {
            Self::MinMagnitude | Self::MinDepth => a.max(b),
            Self::MaxDepth => a.min(b),
        }
    }

    /// Bins have been selected already, so only a converted file can still disagree with the option.
    fn settle(self, files: &[FileContents], reading: &Reading, remarks: &mut Remarks) -> Result<Option<f64>> {
        let stated = files.iter().filter_map(|file| self.stated(file)).collect_vec();
        let Some(asked) = self.asked(reading) else { return self.agreed(&stated) };
        let option = self.flag();
        if let Some(StatedLimit { file, value }) = stated.iter().find(|limit| limit.value != asked) {
            let name = file.name_in_messages();
            let what = self.meaning();
            return Err(Error::new(format!("{option} is {asked}, but {name} was converted with a {what} of {value}"))
                .remedy(format!("leave out {option}, or convert the original files again")));
        }
        if stated.is_empty() && reading.catalog.is_none() && files.iter().any(|file| file.outcomes.is_some()) {
            remarks.push(Remark::Warning(format!(
                "{option} changes nothing here: the outcomes are taken from the table, not from a catalog."
            )));
        }
        Ok(Some(asked))
    }

    fn agreed(self, stated: &[StatedLimit]) -> Result<Option<f64>> {
        let Some(first) = stated.first() else { return Ok(None) };
        let Some(other) = stated.iter().find(|other| other.value != first.value) else { return Ok(Some(first.value)) };
        let strictest = stated.iter().fold(first.value, |strictest, limit| self.stricter(strictest, limit.value));
        Err(Error::new(format!(
            "the {} is {} in {} and {} in {}",
            self.meaning(),
            first.value,
            first.file.name_in_messages(),
            other.value,
            other.file.name_in_messages()
        ))
        .remedy(format!("give {} {strictest} to compare them on what they share", self.flag())))
    }
}
