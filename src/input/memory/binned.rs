//! Arrays of times x cells x magnitude bins. They take the way of the bins in a file, and give the same study.

use super::dense;
use super::held::Numbers;
use crate::input::contents::{FileContents, FileParts, ForecastFormat, ForecastWindow};
use crate::input::geometry;
use crate::input::read::gridded::{BinBounds, BinFlag, BinSums};
use crate::input::read::{self, ReadContext};
use crate::study::{Cell, MagnitudeBins};
use crate::support::text::counted;
use crate::support::{Error, Result};

pub fn read(
    rates: &Numbers,
    magnitudes: &[f64],
    windows: &[ForecastWindow],
    context: &ReadContext,
) -> Result<Vec<FileContents>> {
    dense::check_times(rates.times.len, windows)?;
    let grid = dense::grid(rates, context)?;
    let cells = grid.cells().ok_or_else(|| Error::usage("rates by magnitude need a grid").remedy("give `cells`"))?;
    if context.cells.is_some_and(|cells| cells.locator.is_none()) {
        return Err(geometry::unknown_size());
    }
    checked_bins(rates, magnitudes)?;
    let issued = (0..windows.len()).filter(|&time| !rates.is_gap(time));
    let files = read::gathered(issued, |time| {
        let sums = summed(rates, time, cells, magnitudes, context)?;
        Ok(vec![sums.finish(ForecastFormat::BinnedArray, Some(windows[time]), &FileParts::without_parts())?])
    })?;
    if files.is_empty() { Err(Error::new("every forecast is missing")) } else { Ok(files) }
}

pub fn checked_bins(array: &Numbers, magnitudes: &[f64]) -> Result<MagnitudeBins> {
    let remedy = "give the lower edge of each bin, in rising order; the last bin is open above";
    if magnitudes.len() != array.bins.len {
        let bins = counted(array.bins.len, "magnitude bin");
        return Err(Error::new(format!("it has {bins} for {}", counted(magnitudes.len(), "edge"))).remedy(remedy));
    }
    MagnitudeBins::new(magnitudes.iter().copied().map(geometry::snap).collect())
        .ok_or_else(|| Error::new("the magnitudes do not rise").remedy(remedy))
}

fn summed<'a>(
    rates: &Numbers,
    time: usize,
    cells: &[Cell],
    magnitudes: &[f64],
    context: &'a ReadContext,
) -> Result<BinSums<'a>> {
    context.progress.cancel.check()?;
    let mut sums = BinSums::new(context);
    for (column, &cell) in cells.iter().enumerate() {
        sums.enter(cell)?;
        for (bin, &magnitude) in magnitudes.iter().enumerate() {
            sums.add(
                BinBounds { magnitude, magnitude_end: None, depths: None },
                rates.get(time, column, bin),
                BinFlag::InUse,
            )
            .map_err(|error| error.at(format_args!("index [{time}, {column}, {bin}]")))?;
        }
    }
    Ok(sums)
}
