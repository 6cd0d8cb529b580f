//! Named NumPy arrays, as `numpy.savez` writes them. Each that fits the cells and times is a model, or the outcomes.

use std::fs::File;
use std::path::Path;

use itertools::Itertools;
use zip::ZipArchive;
use zip::read::ZipFile;

use super::layout::ArrayAxes;
use super::npy::{FORMAT, NumpyArray};
use crate::input::contents::{FileContents, FileParts, ForecastFormat, ForecastWindow, Rates};
use crate::input::read::context::ReadContext;
use crate::input::resources::decoding;
use crate::input::text::names::{self, Role};
use crate::study::Case;
use crate::support::{Error, Result};

/// Arrays with these names, or with that of a table's key, describe an axis and are no model.
const AXES: [&str; 12] =
    ["times", "dates", "cells", "magnitudes", "mags", "origins", "midpoints", "coords", "x", "y", "area", "areas"];

struct NumpyArchive {
    zip: ZipArchive<File>,
    names: Vec<String>,
}

pub fn read(path: &Path, named: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let mut archive = NumpyArchive::open(path)?;
    let names = archive.names.clone();
    let observed = names::find(&names, Role::Observed).filter(|_| context.reading.catalog.is_none());
    let mut candidates = Vec::new();
    let mut has_rows = false;
    for index in (0..names.len()).filter(|&index| may_be_model(&names[index])) {
        let array = archive.array(index)?;
        if array.holds_numbers() {
            has_rows |= array.has_rows();
            candidates.push(index);
        }
    }
    let axes = if has_rows { ArrayAxes::with_listed_times(named, context)? } else { ArrayAxes::new(named, context)? };

    let mut file_parts =
        FileParts::new("Arrays", &names).with_advice("A model has a rate for each of --times and --cells.");
    let mut models = Vec::new();
    let mut misfit = Error::new("the archive holds no array of rates").remedy("name each array after its model");
    for index in candidates {
        let layout = axes.layout(archive.array(index)?.header.shape());
        match layout {
            Ok(_) => {
                models.push(axes.model(&names[index], archive.rows(index, &axes, context)?));
                file_parts.take([index]);
            }
            Err(error) => misfit = archive.in_array(index, error),
        }
    }
    match &mut models[..] {
        [] => return Err(misfit),
        [only] if is_anonymous(&only.name) => only.name.clear(),
        _ => {}
    }
    let mut outcomes = None;
    if let Some(index) = observed {
        let rows = archive.rows(index, &axes, context)?;
        outcomes = Some(positive_cases(&rows, axes.windows.len()).map_err(|error| archive.in_array(index, error))?);
        file_parts.take([index]);
    }
    context.progress.advance(path.metadata()?.len());
    Ok(FileContents { outcomes, ..axes.contents(ForecastFormat::NumpyArchive, models, &file_parts) })
}

impl NumpyArchive {
    fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        let zip = decoding(FORMAT, || ZipArchive::new(file))?;
        let members: Vec<String> =
            decoding(FORMAT, || zip.file_names().map_ok(String::from).try_collect::<_, _, zip::result::ZipError>())?;
        let names = members.iter().map(|member| member.trim_end_matches(".npy").to_owned()).collect_vec();
        if ["format", "shape", "data"].iter().all(|part| names.iter().any(|name| name == part)) {
            return Err(Error::new("the file is a sparse matrix of SciPy").remedy("save its toarray() with numpy.save"));
        }
        Ok(Self { zip, names })
    }

    fn array(&mut self, index: usize) -> Result<NumpyArray<ZipFile<'_, File>>> {
        let place = format!("array `{}`", self.names[index]);
        let zip = &mut self.zip;
        decoding(FORMAT, move || zip.by_index(index)).and_then(NumpyArray::new).map_err(|error| error.at(place))
    }

    fn rows(&mut self, index: usize, axes: &ArrayAxes, context: &ReadContext) -> Result<Vec<Option<Rates>>> {
        let rows = self.array(index)?.rows(axes, context);
        rows.map_err(|error| self.in_array(index, error))
    }

    fn in_array(&self, index: usize, error: Error) -> Error {
        error.at(format_args!("array `{}`", self.names[index]))
    }
}

fn may_be_model(name: &str) -> bool {
    let is_key = names::KEYS.iter().chain(&[Role::Observed, Role::Mask]).any(|&role| names::has_role(name, role));
    !is_key && !AXES.contains(&names::plain(name).as_str())
}

fn is_anonymous(name: &str) -> bool {
    matches!(name, "arr_0" | "data" | "rates") || names::has_role(name, Role::Forecast)
}

fn positive_cases(rows: &[Option<Rates>], windows: usize) -> Result<Vec<Case>> {
    let rows = rows.iter().flatten().collect_vec();
    if rows.len() != windows {
        return Err(Error::new("some windows have no outcomes").remedy("write 0 where nothing happened"));
    }
    let mut cases = Vec::new();
    for (row, time) in rows.into_iter().zip(0..) {
        for cell in (0..row.len()).filter(|&cell| row.get(cell) > 0.0) {
            cases.push(Case { time, cell: cell as u32, observed: row.get(cell) });
        }
    }
    Ok(cases)
}
