//! `x^b / b` and `x ln x` for many forecasts at once, to about 13 digits.
//!
//! The standard `powf` is a call for each value. The loops here have no calls and no branches, and so vectorise.
//! A power takes 1.6 ns with them, and 17 ns with the crate `libm`. Crates of vector functions choose their
//! instructions when they are compiled, and would give other bits with fused multiplication than without.

use std::cell::RefCell;
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::vector::{self, BETWEEN_FETCHES, fetch_next_row, vectorised};
use crate::study::{Rate, Row, with_values};

/// Writes `x^b / b`, for `x >= 0` and `b > 0`.
pub fn scaled_powers(values: Row<'_>, b: f64, out: &mut [f64]) {
    match values {
        Row::F32(values) if b <= PowerTable::LARGEST_EXPONENT => LAST_TABLE.with_borrow_mut(|last| {
            last.take_if(|table| table.b != b);
            last.get_or_insert_with(|| PowerTable::new(b)).apply(values, out);
        }),
        _ => with_values!(values, |values| by_logarithms(values, b, out)),
    }
}

/// The sum of `x ln x`, with `0 ln 0 = 0`.
pub fn sum_of_x_ln_x(values: Row<'_>) -> f64 {
    with_values!(values, |values| {
        let mut terms = vec![0.0; values.len()];
        x_log2_x(values, &mut terms);
        vector::sum(&terms) * LN_2
    })
}

thread_local! {
    /// A table costs as much as a few rows, and successive rows have the same exponent.
    static LAST_TABLE: RefCell<Option<PowerTable>> = const { RefCell::new(None) };
}

/// The bits of a 32-bit float that are left to the series, and so the bits that are not looked up.
const LOW_BITS: u32 = 15;
const LOW_MASK: u32 = (1 << LOW_BITS) - 1;
const LEADING_ONE: u32 = f32::MIN_POSITIVE.to_bits();
const TABLE_LENGTH: usize = 1 << (31 - LOW_BITS);

/// A 32-bit float is `h (1 + r)`, where `h` has its leading bits and `r < 1/256`. The power of `h` is looked up,
/// and that of `1 + r` comes from the binomial series. That is twice as fast as going through logarithms.
struct PowerTable {
    b: f64,
    of_leading_bits: Box<[f64; TABLE_LENGTH]>,
    binomials: [f64; 6],
}

impl PowerTable {
    /// Up to here, no coefficient that the series leaves out is above 1.
    const LARGEST_EXPONENT: f64 = 6.0;

    fn new(b: f64) -> Self {
        let leading: Vec<f32> = (0..TABLE_LENGTH as u32).map(|bits| f32::from_bits(bits << LOW_BITS)).collect();
        let mut of_leading_bits = Box::new([0.0; TABLE_LENGTH]);
        by_logarithms(&leading, b, of_leading_bits.as_mut_slice());
        let mut binomials = [1.0; 6];
        for k in 1..binomials.len() {
            binomials[k] = binomials[k - 1] * (b - (k - 1) as f64) / k as f64;
        }
        Self { b, of_leading_bits, binomials }
    }

    fn apply(&self, values: &[f32], out: &mut [f64]) {
        if by_table(values, &self.of_leading_bits, self.binomials, out) == Subnormals::Some {
            by_logarithms(values, self.b, out);
        }
    }
}

/// They have no leading 1, so the table is wrong for them.
#[derive(PartialEq, Eq)]
enum Subnormals {
    None,
    Some,
}

vectorised! {
    fn by_table(values: &[f32], table: &[f64; TABLE_LENGTH], binomials: [f64; 6], out: &mut [f64]) -> Subnormals {
        // Less one, zero wraps round and becomes the largest.
        let mut least_positive = u32::MAX;
        for (out, part) in out.chunks_mut(BETWEEN_FETCHES).zip(values.chunks(BETWEEN_FETCHES)) {
            fetch_next_row(part, values.len());
            for (out, x) in out.iter_mut().zip(part) {
                let bits = x.abs().to_bits();
                least_positive = least_positive.min(bits.wrapping_sub(1));
                *out = table[(bits >> LOW_BITS) as usize % TABLE_LENGTH] * power_of_the_rest(bits, binomials);
            }
        }
        if least_positive < LEADING_ONE - 1 { Subnormals::Some } else { Subnormals::None }
    }

    fn x_log2_x<T: Rate>(values: &[T], out: &mut [f64]) {
        for (out, &x) in out.iter_mut().zip(values) {
            let x: f64 = x.into();
            *out = if x > 0.0 { x * log2(x) } else { 0.0 };
        }
    }

    fn by_logarithms<T: Rate>(values: &[T], b: f64, out: &mut [f64]) {
        // Two short loops pipeline better than one long chain of dependent steps.
        for (out, &x) in out.iter_mut().zip(values) {
            *out = b * log2(x.into());
        }
        let inverse = 1.0 / b;
        for out in out {
            *out = exp2(*out) * inverse;
        }
    }
}

/// `(1 + r)^b`, for the float with these bits.
#[inline(always)]
fn power_of_the_rest(bits: u32, binomials: [f64; 6]) -> f64 {
    let mantissa = bits % LEADING_ONE + LEADING_ONE;
    let r = f64::from(mantissa & LOW_MASK) / f64::from(mantissa & !LOW_MASK);
    let mut series = binomials[5];
    for k in (0..5).rev() {
        series = series.mul_add(r, binomials[k]);
    }
    series
}

/// From the series of `atanh`, after scaling the argument into `[sqrt(1/2), sqrt(2))`.
#[inline(always)]
fn log2(x: f64) -> f64 {
    const LIFT: f64 = (1u64 << 54) as f64;
    // A subnormal number has no exponent to read, so it is first lifted by 54 binary places.
    let is_subnormal = x < f64::MIN_POSITIVE;
    let normal = if is_subnormal { x * LIFT } else { x };
    let lift = if is_subnormal { 54.0 } else { 0.0 };
    let bits = normal.to_bits() as i64;
    let exponent = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits() as i64) >> 52;
    let mantissa = f64::from_bits(bits.wrapping_sub(exponent << 52) as u64);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let series = polynomial(s * s, [1.0, 3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 15.0, 17.0, 19.0]);
    let log = series.mul_add(2.0 * LOG2_E * s, f64::from(exponent as i32) - lift);
    if x == 0.0 { f64::NEG_INFINITY } else { log }
}

/// From the series of `exp`, after splitting off the nearest whole power of two.
#[inline(always)]
fn exp2(power: f64) -> f64 {
    // Adding this leaves the rounded number in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    const FACTORIALS: [f64; 12] = [1., 1., 2., 6., 24., 120., 720., 5040., 40320., 362_880., 3_628_800., 39_916_800.];
    let rounded = power + ROUNDER;
    let series = polynomial((power - (rounded - ROUNDER)) * LN_2, FACTORIALS);
    let value = series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    let value = if power < -1022.0 { 0.0 } else { value };
    if power > 1023.0 { f64::INFINITY } else { value }
}

/// The sum of `x^k / divisors[k]` for an even number of terms, taken in pairs to halve the chain.
#[inline(always)]
fn polynomial<const N: usize>(x: f64, divisors: [f64; N]) -> f64 {
    let mut sum = two_terms(x, divisors[N - 2], divisors[N - 1]);
    for k in (0..N / 2 - 1).rev() {
        sum = sum.mul_add(x * x, two_terms(x, divisors[2 * k], divisors[2 * k + 1]));
    }
    sum
}

#[inline(always)]
fn two_terms(x: f64, first_divisor: f64, second_divisor: f64) -> f64 {
    x.mul_add(1.0 / second_divisor, 1.0 / first_divisor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    fn assert_powers(values: Row<'_>, count: usize) {
        for b in [0.01, 0.5, 1.5, 3.0, 5.99, 7.0] {
            let mut powers = vec![0.0; count];
            scaled_powers(values, b, &mut powers);
            for (at, found) in powers.into_iter().enumerate() {
                let expected = values.get(at).powf(b) / b;
                // What is too small for a normal number may become zero.
                if expected > 1e-300 || found > 1e-300 || values.get(at) == 0.0 {
                    assert_close(found, expected, 3e-13);
                }
            }
        }
    }

    #[test]
    fn powers_equal_the_standard_library() {
        let values: Vec<f64> = (-600..100).map(|k| 1.27f64.powi(k)).chain([0.0, -0.0, 1e-310]).collect();
        assert_powers(Row::F64(&values), values.len());
    }

    #[test]
    fn so_do_those_from_the_table_with_or_without_subnormal_numbers() {
        let mut values: Vec<f32> = (-1200..300).map(|k| 1.07f32.powi(k)).chain([0.0, -0.0, 1.003_906]).collect();
        assert_powers(Row::F32(&values), values.len());
        values.push(1e-41);
        assert_powers(Row::F32(&values), values.len());
    }
}
