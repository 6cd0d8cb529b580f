//! Column types that other tools write and Polars does not take as they are.

use polars::prelude::{ArrayRef, ArrowDataType, ArrowField, ArrowTimeUnit, PolarsResult, Series, polars_err};
use polars_arrow::array::{Array, DictionaryArray, MutableBinaryViewArray, PrimitiveArray, Utf8ViewArray};
use polars_arrow::datatypes::IntegerType;
use polars_compute::cast::{CastOptionsImpl, cast};
use polars_parquet::parquet::schema::types::PhysicalType;

use crate::input::read::periods::{Frequency, frequency_name};
use crate::study::Time;

const MICROSECONDS: ArrowDataType = ArrowDataType::Timestamp(ArrowTimeUnit::Microsecond, None);

/// The field as which a Parquet column is to be decoded. In nanoseconds, INT96 times would reach back only to 1677.
pub fn field_to_decode(field: &ArrowField, stored: Option<PhysicalType>) -> ArrowField {
    match field.dtype() {
        ArrowDataType::Timestamp(..) if stored == Some(PhysicalType::Int96) => with_type(field, MICROSECONDS),
        ArrowDataType::Dictionary(_, values, _) if is_text(values) => with_type(field, ArrowDataType::Utf8View),
        ArrowDataType::Extension(extension) => with_type(field, extension.inner.clone()),
        _ => field.clone(),
    }
}

/// A column, with its periods as their starts, its times without their zone, and its categories as text.
///
/// Polars would hash each row of a categorical column, in a crate that is not optimised.
pub fn series(field: &ArrowField, arrays: Vec<ArrayRef>) -> PolarsResult<Series> {
    let arrays: Vec<ArrayRef> = arrays.into_iter().map(|array| plain(field, array)).collect::<PolarsResult<_>>()?;
    let dtype = arrays.first().map_or(field.dtype(), |array| array.dtype()).clone();
    Series::try_from((&with_type(field, dtype), arrays))
}

fn plain(field: &ArrowField, array: ArrayRef) -> PolarsResult<ArrayRef> {
    if matches!(array.dtype(), ArrowDataType::Dictionary(_, values, _) if is_text(values)) {
        return categories_as_text(&*array);
    }
    let Some(counts) = array.as_any().downcast_ref::<PrimitiveArray<i64>>() else { return Ok(array) };
    if let Some(name) = frequency_name(field.dtype()) {
        let frequency = Frequency::named(&name)
            .ok_or_else(|| polars_err!(ComputeError: "unsupported periods of `{}` in column `{}`", name, field.name))?;
        let starts = counts.iter().map(|count| frequency.start(*count?).map(|Time(micros)| micros));
        return Ok(starts.collect::<PrimitiveArray<i64>>().to(MICROSECONDS).boxed());
    }
    Ok(match counts.dtype() {
        // Times are stored in UTC whatever their zone, and Polars refuses a zone like `+05:30`.
        ArrowDataType::Timestamp(unit, Some(_)) => counts.clone().to(ArrowDataType::Timestamp(*unit, None)).boxed(),
        _ => array,
    })
}

fn categories_as_text(array: &dyn Array) -> PolarsResult<ArrayRef> {
    let usual = ArrowDataType::Dictionary(IntegerType::UInt32, Box::new(ArrowDataType::Utf8View), false);
    let categories = cast(array, &usual, CastOptionsImpl::default())?;
    let categories: &DictionaryArray<u32> =
        categories.as_any().downcast_ref().ok_or_else(|| polars_err!(ComputeError: "unsupported categories"))?;
    let names: &Utf8ViewArray = categories
        .values()
        .as_any()
        .downcast_ref()
        .ok_or_else(|| polars_err!(ComputeError: "unsupported categories"))?;
    let rows = categories.keys_iter().map(|key| names.get(key?));
    Ok(MutableBinaryViewArray::<str>::from_iter(rows).freeze().boxed())
}

fn is_text(dtype: &ArrowDataType) -> bool {
    matches!(dtype, ArrowDataType::Utf8 | ArrowDataType::LargeUtf8 | ArrowDataType::Utf8View)
}

fn with_type(field: &ArrowField, dtype: ArrowDataType) -> ArrowField {
    // Polars marks its own categorical types in the metadata.
    let metadata = field.metadata.clone().filter(|_| dtype != ArrowDataType::Utf8View);
    ArrowField { dtype, metadata, ..field.clone() }
}
