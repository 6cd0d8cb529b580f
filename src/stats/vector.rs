//! The inner loops, compiled for several instruction sets and chosen at run time.
//!
//! Sums use a fixed number of lanes and no fused multiply-add, so the vector width never changes a result.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use crate::study::Rate;

/// Compiles each function for AVX-512, AVX2 and the baseline.
macro_rules! vectorised {
    ($($function:item)*) => {$(
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw+popcnt", "x86_64+avx2+popcnt"))]
        $function
    )*};
}
pub(crate) use vectorised;

const LANES: usize = 32;

/// The positions to sum for eight groups, side by side so that their sums do not wait for each other.
pub struct Gather {
    steps: Vec<[u32; 8]>,
}

impl Gather {
    pub fn plan(groups: &[Vec<u32>]) -> Vec<Self> {
        groups.chunks(8).map(Self::of_eight).collect()
    }

    /// Short groups are filled up with positions beyond any slice.
    fn of_eight(groups: &[Vec<u32>]) -> Self {
        let longest = groups.iter().map(Vec::len).max().unwrap_or(0);
        let mut steps = vec![[u32::MAX; 8]; longest];
        for (lane, group) in groups.iter().enumerate() {
            for (step, &position) in steps.iter_mut().zip(group) {
                step[lane] = position;
            }
        }
        Self { steps }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Moments {
    pub sum: f64,
    /// The sum of the squares.
    pub squares: f64,
}

/// For a loop whose every turn already is one vector operation. It stops the compiler from also
/// vectorising across the turns, which is slower.
#[inline(always)]
pub fn keep_turns_apart() {
    std::hint::black_box(());
}

vectorised! {
    pub fn sum<T: Rate>(values: &[T]) -> f64 {
        lane_sum(values, values, |x, _| x)
    }

    pub fn moments<T: Rate>(values: &[T]) -> Moments {
        Moments { sum: lane_sum(values, values, |x, _| x), squares: lane_sum(values, values, |x, _| x * x) }
    }

    pub fn dot<T: Rate>(left: &[T], right: &[T]) -> f64 {
        lane_sum(left, right, |x, y| x * y)
    }

    pub fn map<T: Rate, F: Fn(f64) -> f64>(values: &[T], out: &mut [f64], function: F) {
        for (out, &x) in out.iter_mut().zip(values) {
            *out = function(x.into());
        }
    }

    pub fn add_scaled<T: Rate>(values: &[T], factor: f64, sums: &mut [f64]) {
        for (sum, &x) in sums.iter_mut().zip(values) {
            *sum += factor * x.into();
        }
    }

    /// Appends the sum of each group, and zeros up to a multiple of eight.
    pub fn gathered_sums<T: Rate>(values: &[T], groups: &[Gather], out: &mut Vec<f64>) {
        for Gather { steps } in groups {
            let mut sums = [0.0; 8];
            for positions in steps {
                for lane in 0..8 {
                    sums[lane] += values.get(positions[lane] as usize).copied().unwrap_or_default().into();
                }
                keep_turns_apart();
            }
            out.extend_from_slice(&sums);
        }
    }

    /// Writes `x^b / b`, for `x >= 0` and `b > 0`.
    pub fn scaled_powers<T: Rate>(values: &[T], b: f64, out: &mut [f64]) {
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

pub fn mean(values: &[f64]) -> f64 {
    sum(values) / values.len() as f64
}

pub fn difference(left: &[f64], right: &[f64]) -> Vec<f64> {
    left.iter().zip(right).map(|(a, b)| a - b).collect()
}

#[inline(always)]
fn lane_sum<T: Rate>(left: &[T], right: &[T], term: impl Fn(f64, f64) -> f64) -> f64 {
    let (left, left_rest) = left.as_chunks::<LANES>();
    let (right, right_rest) = right.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            lanes[lane] += term(left[lane].into(), right[lane].into());
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(&x, &y)| term(x.into(), y.into()));
    lanes.into_iter().chain(rest).fold(0.0, |sum, term| sum + term)
}

// The standard `powf` is a call for each value. These two have no branches, so loops over them vectorise.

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
    let log = f64::from(exponent as i32) - lift + 2.0 * LOG2_E * s * series;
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
        sum = sum * (x * x) + two_terms(x, divisors[2 * k], divisors[2 * k + 1]);
    }
    sum
}

#[inline(always)]
fn two_terms(x: f64, first_divisor: f64, second_divisor: f64) -> f64 {
    1.0 / first_divisor + x * (1.0 / second_divisor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn powers_equal_the_standard_library() {
        let values: Vec<f64> = (-600..100).map(|k| 1.27f64.powi(k)).chain([0.0, -0.0, 1e-310]).collect();
        for b in [0.01, 0.5, 1.5, 3.0] {
            let mut powers = vec![0.0; values.len()];
            scaled_powers(&values, b, &mut powers);
            for (x, found) in values.iter().zip(powers) {
                assert_close(found, x.powf(b) / b, 2e-13);
            }
        }
    }

    #[test]
    fn sums_take_in_the_remainder() {
        let values: Vec<f32> = (1..=100).map(|k| k as f32).collect();
        assert_eq!((sum(&values), dot(&values, &values)), (5050.0, 338_350.0));
    }
}
