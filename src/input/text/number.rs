//! Numbers as people and programs write them.

use super::fields::decode;

/// The decimal mark of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The number in a field. With the other mark than the file's, `1,234` could be a thousand and is not read.
#[inline(always)]
pub fn parse(field: &[u8], mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point
        && let Some(value) = short_decimal(field)
    {
        return Some(value);
    }
    any_spelling(field, mark)
}

/// Up to eight bytes like `-12.8008`, as catalogs have millions. The quotient of two exact numbers is rounded correctly.
#[inline(always)]
fn short_decimal(field: &[u8]) -> Option<f64> {
    const POWERS_OF_TEN: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
    let (sign, unsigned) = field.strip_prefix(b"-").map_or((1.0, field), |unsigned| (-1.0, unsigned));
    if unsigned.len() > POWERS_OF_TEN.len() || !unsigned.first()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut decimals) = (0_u32, None);
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + u32::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(unsigned.len() - 1 - at),
            _ => return None,
        }
    }
    Some(sign * f64::from(digits) / POWERS_OF_TEN[decimals.unwrap_or(0)])
}

fn any_spelling(field: &[u8], mark: DecimalMark) -> Option<f64> {
    match fast_float2::parse::<f64, _>(field) {
        Ok(_) if mark == DecimalMark::Comma && could_be_thousands(field, b'.') => None,
        Ok(0.0) if has_significant_digit(field) => {
            Some(f64::MIN_POSITIVE.copysign(if field[0] == b'-' { -1.0 } else { 1.0 }))
        }
        Ok(value) => Some(value),
        Err(_) if mark == DecimalMark::Point && could_be_thousands(field, b',') => None,
        Err(_) => respelled(field),
    }
}

/// Whether the field is one of the ways to say that there is no value.
pub fn is_missing(field: &[u8]) -> bool {
    ["", "NA", "N/A", "#N/A", "<NA>", "null", "None", "missing"]
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word.as_bytes()))
}

/// Also the ways in which NumPy, pandas and MATLAB say that a value is not known.
#[inline]
pub fn is_unknown(field: &[u8]) -> bool {
    !field.first().is_some_and(u8::is_ascii_digit)
        && (is_missing(field) || field.eq_ignore_ascii_case(b"nan") || field.eq_ignore_ascii_case(b"nat"))
}

/// Decimal commas, Fortran's exponent, the typographic minus and truth values.
fn respelled(field: &[u8]) -> Option<f64> {
    let text = decode(field).to_lowercase();
    match text.as_str() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        _ if text.ends_with(',') => None,
        _ => with_exponent_mark(text.replace(',', ".").replace('d', "e").replace('\u{2212}', "-")).parse().ok(),
    }
}

/// Fortran leaves out the E before an exponent of three digits, as in `0.3140-114`.
fn with_exponent_mark(mut text: String) -> String {
    let unsigned = text.trim_start_matches(['-', '+']).as_bytes();
    if let [b'0'..=b'9', b'.', decimals @ .., b'-' | b'+', a, b, c] | [b'.', decimals @ .., b'-' | b'+', a, b, c] =
        unsigned
        && !decimals.is_empty()
        && are_digits(decimals)
        && are_digits(&[*a, *b, *c])
    {
        text.insert(text.len() - 4, 'e');
    }
    text
}

/// A rate too small even for 64 bits must still not become zero.
fn has_significant_digit(field: &[u8]) -> bool {
    field.iter().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e')).any(|byte| matches!(byte, b'1'..=b'9'))
}

fn could_be_thousands(field: &[u8], mark: u8) -> bool {
    let [head @ .., found, a, b, c] = field else { return false };
    *found == mark
        && matches!(head, [b'1'..=b'9', ..])
        && head.len() <= 3
        && are_digits(head)
        && are_digits(&[*a, *b, *c])
}

fn are_digits(bytes: &[u8]) -> bool {
    bytes.iter().all(u8::is_ascii_digit)
}

/// The number in a field whose decimal mark is not known.
pub fn parse_with_either_mark(field: &[u8]) -> Option<f64> {
    parse(field, DecimalMark::Point).or_else(|| parse(field, DecimalMark::Comma))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings() {
        for (text, value) in [
            ("1,5", 1.5),
            ("0,125", 0.125),
            ("2.5D-03", 0.0025),
            ("0.3140-114", 0.314e-114),
            ("\u{2212}3", -3.0),
            ("TRUE", 1.0),
        ] {
            assert_eq!(parse(text.as_bytes(), DecimalMark::Point), Some(value), "{text}");
        }
        assert_eq!(parse(b"1,234", DecimalMark::Comma), Some(1.234));
        assert!(parse(b"1e-400", DecimalMark::Point).unwrap() > 0.0);
    }

    #[test]
    fn short_decimals_are_those_of_the_standard_library() {
        let spread = (0..10_000_000).step_by(997).map(|digits: u32| digits.to_string());
        let pointed =
            spread.flat_map(|text| (1..=text.len()).map(move |at| format!("-{}.{}", &text[..at], &text[at..])));
        for text in pointed.chain(["99999999", "0", "1.2.3", "-", "1e5", "1-"].map(String::from)) {
            let found = parse(text.as_bytes(), DecimalMark::Point);
            assert_eq!(found.map(f64::to_bits), text.parse().ok().map(f64::to_bits), "{text}");
        }
    }

    #[test]
    fn what_could_be_a_thousand_is_not_guessed() {
        assert_eq!(parse(b"1,234", DecimalMark::Point), None);
        assert_eq!(parse(b"1.234", DecimalMark::Comma), None);
        assert_eq!(parse(b"1,234.5", DecimalMark::Point), None);
    }
}
