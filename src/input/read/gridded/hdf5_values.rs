//! The numbers in an HDF5 dataset, for both layouts.

use hdf5_reader::{Dataset, Datatype, H5Type};

use crate::input::contents::Precision;
use crate::input::resources::{decoding, ensure_room};
use crate::support::{Error, Result};

pub const FORMAT: &str = "HDF5";

pub fn unknown_layout(fault: &str) -> Error {
    Error::new(format!("this HDF5 is neither a floatCSEP forecast nor a next-day database: {fault}")).remedy(
        "the one has `rates`, `magnitudes` and `bboxes`; the other has datasets like ETAS_4_1_2010 with ten columns",
    )
}

pub fn precision(dataset: &Dataset) -> Precision {
    match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => Precision::Single,
        _ => Precision::Double,
    }
}

pub fn numbers(dataset: &Dataset) -> Result<Vec<f64>> {
    fn all<T: H5Type + Copy + Default>(dataset: &Dataset, to_double: fn(T) -> f64) -> Result<Vec<f64>> {
        let count = decoding(FORMAT, || dataset.num_elements())?;
        ensure_room(count.saturating_mul(16))?;
        let mut values = vec![T::default(); count as usize];
        decoding(FORMAT, || dataset.read_into(&mut values))?;
        Ok(values.into_iter().map(to_double).collect())
    }
    match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => all::<f32>(dataset, f64::from),
        Datatype::FloatingPoint { size: 8, .. } => all::<f64>(dataset, f64::from),
        Datatype::FixedPoint { size: 1, signed: false, .. } => all::<u8>(dataset, f64::from),
        Datatype::FixedPoint { size: 4, signed: true, .. } => all::<i32>(dataset, f64::from),
        Datatype::FixedPoint { size: 8, signed: true, .. } => all::<i64>(dataset, |value| value as f64),
        _ => Err(Error::new(format!("`{}` does not hold 32-bit or 64-bit numbers", dataset.name()))
            .remedy("write it with astype(float)")),
    }
}
