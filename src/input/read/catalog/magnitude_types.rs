//! Choosing among the several magnitudes that a catalog gives for one event.

use itertools::Itertools;

use crate::input::contents::{CatalogEntry, Remark, TypedMagnitude};
use crate::input::text::names::{self, Role};
use crate::input::text::{Record, quoted};
use crate::support::text::counted;

/// A moment magnitude that is this much larger shows that the other one has saturated.
const SATURATION: f64 = 0.5;

/// A column of magnitudes whose type is known.
pub struct MagnitudeColumn {
    column: usize,
    magnitude_type: TypeSource,
}

enum TypeSource {
    /// The column is called after the type, like `Mw`.
    Name(Box<str>),
    Column(usize),
}

impl MagnitudeColumn {
    /// Columns with a name like `mag` belong to the columns of types, in their order.
    pub fn all(header: &[String]) -> Vec<Self> {
        let mut type_columns = names::all(header, Role::MagnitudeType).into_iter().sorted();
        let mut found = Vec::new();
        for column in names::all(header, Role::Magnitude).into_iter().sorted() {
            let magnitude_type = match names::plain(&header[column]).as_str() {
                "mag" | "magnitude" | "m" => type_columns.next().map(TypeSource::Column),
                _ => Some(TypeSource::Name(header[column].as_str().into())),
            };
            found.extend(magnitude_type.map(|magnitude_type| Self { column, magnitude_type }));
        }
        found
    }

    pub fn uses(&self, column: usize) -> bool {
        column == self.column || matches!(self.magnitude_type, TypeSource::Column(types) if types == column)
    }

    pub fn read(&self, record: &Record) -> Option<TypedMagnitude> {
        let value = record.number(self.column).ok()?;
        let magnitude_type = match &self.magnitude_type {
            TypeSource::Name(name) => name.clone(),
            TypeSource::Column(column) => record.text(*column).into(),
        };
        Some(TypedMagnitude { magnitude_type, value })
    }
}

/// Gives each event its magnitude of the first `wanted` type that it has. The others keep theirs.
pub fn choose(entries: &mut [CatalogEntry], wanted: &[String]) -> Option<Remark> {
    if wanted.is_empty() {
        return saturation_warning(entries);
    }
    let mut without = 0;
    for entry in &mut *entries {
        match wanted.iter().find_map(|wanted| of_type(entry, wanted)) {
            Some(magnitude) => entry.magnitude = Some(magnitude),
            None => without += 1,
        }
    }
    let types = wanted.iter().map(|wanted| quoted(wanted.as_bytes())).join(" or ");
    if without == entries.len() {
        let warning = format!("--magnitude-type changes nothing here: no event has a magnitude of the type {types}.");
        return Some(Remark::Warning(warning));
    }
    let events = counted(without, "event");
    (without > 0)
        .then(|| Remark::Note(format!("For {events} without a magnitude of the type {types}, the usual one is taken.")))
}

/// `mb` and `mB` are two types, so the very spelling wins. Failing that, `Mw` also finds `MW` and `Mww`.
fn of_type(entry: &CatalogEntry, wanted: &str) -> Option<f64> {
    let candidates = entry.typed_magnitudes.iter().filter(|magnitude| {
        magnitude.magnitude_type.get(..wanted.len()).is_some_and(|start| start.eq_ignore_ascii_case(wanted))
    });
    let closest = candidates.min_by_key(|found| (found.magnitude_type.len(), *found.magnitude_type != *wanted));
    closest.map(|magnitude| magnitude.value)
}

fn saturation_warning(entries: &[CatalogEntry]) -> Option<Remark> {
    let pairs = entries.iter().filter_map(|entry| entry.magnitude.zip(of_type(entry, "Mw")));
    let saturated = pairs.filter(|(taken, moment)| (SATURATION..4.0).contains(&(moment - taken))).collect_vec();
    let (taken, moment) = saturated.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Remark::Warning(format!(
        "The catalog has {} with an Mw far above the magnitude that is taken, such as {moment} for {taken}; \
         --magnitude-type Mw takes the Mw.",
        counted(saturated.len(), "event")
    )))
}
