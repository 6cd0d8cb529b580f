//! A NumPy array of cells or times as text, so that it is read by the rules of any other list.

use std::fs::File;
use std::path::Path;

use itertools::Itertools;
use npyz::{DType, Order, TimeUnits, TypeChar};

use super::npy::NumpyArray;
use crate::input::read::periods::Frequency;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

pub fn lines(path: &Path) -> Result<String> {
    let array = NumpyArray::new(File::open(path)?)?;
    let DType::Plain(plain) = array.header.dtype() else { return Err(array.other_type()) };
    let order = array.header.order();
    let (rows, columns) = match *array.header.shape() {
        [rows] => (rows as usize, 1),
        [rows, columns] => (rows as usize, columns as usize),
        ref shape => {
            return Err(Error::new(format!("the shape is {shape:?}")).remedy("a list has a row for each entry"));
        }
    };
    let fields: Vec<String> = match (plain.type_char(), plain.time_units()) {
        (TypeChar::DateTime, Some(unit)) => array.into_vec()?.into_iter().map(|count| time(count, unit)).collect(),
        (TypeChar::UnicodeStr, _) => array.into_vec()?,
        _ => array.numbers()?.iter().map(f64::to_string).collect(),
    };
    let mut text = String::new();
    for row in 0..rows.min(fields.len()) {
        text += &match order {
            Order::C => fields[row * columns..][..columns].join("\t"),
            Order::Fortran => fields[row..].iter().step_by(rows).join("\t"),
        };
        text.push('\n');
    }
    Ok(text)
}

fn time(count: i64, unit: TimeUnits) -> String {
    let start = match unit {
        _ if count == i64::MIN => None,
        TimeUnits::Year => Frequency::named("Y").and_then(|years| years.start(count)),
        TimeUnits::Month => Frequency::named("M").and_then(|months| months.start(count)),
        TimeUnits::Week => count.checked_mul(7 * Span::DAY.0).map(Time),
        TimeUnits::Minute => count.checked_mul(Span::MINUTE.0).map(Time),
        TimeUnits::Nanosecond => Some(Time(count.div_euclid(1000))),
        other => Frequency::named(other.to_str()).and_then(|frequency| frequency.start(count)),
    };
    start.map_or("NaT".into(), |time| time.to_string())
}
