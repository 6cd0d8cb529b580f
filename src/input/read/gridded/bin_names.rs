//! The names of columns that each hold one magnitude bin.

use crate::input::text::number::{self, DecimalMark};

/// The edges that a column's name gives.
pub struct NamedBin {
    pub lower_edge: f64,
    pub upper_edge: Option<f64>,
}

/// Reads a name like `5.0`, `5.0+`, `>=5.0`, `M5.0`, `5.0-5.1`, `[5.0, 5.1)` or R's `X5.0`.
pub fn named_bin(name: &str) -> Option<NamedBin> {
    if let Some(lower_edge) = finite(name) {
        return Some(NamedBin { lower_edge, upper_edge: None });
    }
    let name = name.to_lowercase();
    let bare = ["magnitude", "mag", "mw", "ml", "m", "x"].iter().find_map(|prefix| name.strip_prefix(prefix));
    let range = bare.unwrap_or(&name).trim_start_matches([' ', '_', '>', '≥', '=', '[', '(']);
    let range = range.trim_end_matches([' ', '+', ']', ')']);
    // Without a decimal mark, `M1` is more likely a model.
    if bare.is_some() && !range.contains(['.', ',']) {
        return None;
    }
    let upper_edge = name.contains(['+', '>', '≥']).then_some(f64::INFINITY);
    finite(range).map(|lower_edge| NamedBin { lower_edge, upper_edge }).or_else(|| both_edges(range))
}

pub fn lower_edge(name: &str) -> Option<f64> {
    named_bin(name).map(|bin| bin.lower_edge)
}

fn both_edges(range: &str) -> Option<NamedBin> {
    let (low, high) = [", ", "_", "–", " to ", "-", ","].iter().find_map(|between| range.rsplit_once(between))?;
    let lower_edge = finite(low)?;
    let upper_edge = number::parse(high.trim().as_bytes(), DecimalMark::Point).filter(|&high| high > lower_edge)?;
    Some(NamedBin { lower_edge, upper_edge: Some(upper_edge) })
}

fn finite(text: &str) -> Option<f64> {
    number::parse(text.trim().as_bytes(), DecimalMark::Point).filter(|number| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::lower_edge;

    #[test]
    fn names_of_bins_and_of_other_columns() {
        for name in
            ["5.5", "5,5", "5.5+", ">=5.5", "≥ 5.5", "M5.5", "mag_5.5", "X5.5", "5.5-10", "[5.5, 5.6)", "5.5-inf"]
        {
            assert_eq!(lower_edge(name), Some(5.5), "{name}");
        }
        for name in ["M1", "mask", "", "<5.5", "5.5.1", "5.5-5.4", "model_5.5", "nan"] {
            assert_eq!(lower_edge(name), None, "{name}");
        }
    }
}
