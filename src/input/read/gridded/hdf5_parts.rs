//! What an HDF5 file holds beside the forecasts, and what in it cannot be read.

use hdf5_reader::{Dataset, Hdf5File};

use crate::input::contents::FileParts;
use crate::input::resources::decoding;
use crate::input::text::foreign;
use crate::support::{Error, Result};

/// The datasets of a floatCSEP forecast. `dh` repeats the size of the boxes.
const FLOATCSEP: [&str; 6] = ["rates", "magnitudes", "bboxes", "quadkeys", "poly_mask", "dh"];
/// From this version on, chunks may be indexed by their place in the largest shape.
const FIRST_WITH_FIXED_ARRAYS: u8 = 3;

/// The names of the file's own attributes. Refuses the formats that are built on HDF5.
pub fn attributes(file: &Hdf5File) -> Result<Vec<String>> {
    let root = decoding("HDF5", || file.root_group())?;
    let names: Vec<String> = root.attributes().unwrap_or_default().into_iter().map(|found| found.name).collect();
    if names.iter().any(|name| name == "_NCProperties") {
        return Err(foreign::netcdf());
    }
    if names.iter().any(|name| name == "PYTABLES_FORMAT_VERSION") {
        return Err(
            Error::new("the file is an HDF5 store of pandas or PyTables").remedy("save the table with to_parquet")
        );
    }
    Ok(names)
}

/// The file's `attributes`, these datasets and their attributes. The first dataset of each known name is taken.
pub fn floatcsep_parts(attributes: &[String], datasets: &[Dataset]) -> FileParts {
    let mut file_parts = file_parts(attributes, datasets);
    file_parts.take(FLOATCSEP.iter().filter_map(|&name| datasets.iter().position(|dataset| dataset.name() == name)));
    file_parts
}

pub fn day_parts(attributes: &[String], day: &Dataset) -> FileParts {
    let mut file_parts = file_parts(attributes, std::slice::from_ref(day));
    // The database lists the names of its ten columns in an attribute.
    let column_names = day.attributes().iter().position(|attribute| attribute.name == "columns");
    file_parts.take([0].into_iter().chain(column_names.map(|position| position + 1)));
    file_parts
}

fn file_parts(attributes: &[String], datasets: &[Dataset]) -> FileParts {
    let names = datasets.iter().map(|dataset| dataset.name().to_owned());
    let own_attributes = datasets.iter().flat_map(Dataset::attributes).map(|found| found.name);
    FileParts::new("HDF5 datasets and attributes", names.chain(own_attributes).chain(attributes.iter().cloned()))
}

/// The library would put the chunks of such a dataset in the wrong places, sometimes without an error.
pub fn refuse_spare_columns(file: &Hdf5File, dataset: &Dataset) -> Result<()> {
    let (Some(largest), Some(chunk)) = (dataset.max_dims(), dataset.chunks()) else { return Ok(()) };
    if file.superblock().version < FIRST_WITH_FIXED_ARRAYS || largest.contains(&u64::MAX) {
        return Ok(());
    }
    for ((length, most), step) in dataset.shape().iter().zip(largest).zip(chunk).skip(1) {
        let step = u64::from(step.max(1));
        if length.div_ceil(step) != most.div_ceil(step) {
            let name = dataset.name();
            return Err(Error::new(format!(
                "`{name}` has a fixed maxshape with room for more columns, which is not supported"
            ))
            .remedy("write it without maxshape, or rewrite the file with `h5repack -l CONTI`"));
        }
    }
    Ok(())
}
