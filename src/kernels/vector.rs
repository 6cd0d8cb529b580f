//! The inner loops, compiled for several instruction sets and chosen at run time.
//!
//! Sums use a fixed number of lanes, and multiply-adds are fused only where the code says so. So the processor
//! never changes a result.

use crate::study::Rate;

/// Compiles each function for AVX-512, AVX2 and the baseline.
macro_rules! vectorised {
    ($($function:item)*) => {$(
        #[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw+fma+popcnt", "x86_64+avx2+fma+popcnt"))]
        $function
    )*};
}
pub(crate) use vectorised;

const LANES: usize = 32;

#[derive(Debug, Clone, Copy, Default)]
pub struct Moments {
    pub sum: f64,
    /// The sum of the squares.
    pub squares: f64,
}

impl Moments {
    pub fn scaled(self, factor: f64) -> Self {
        Self { sum: self.sum * factor, squares: self.squares * factor * factor }
    }
}

/// For a loop whose every turn already is one vector operation. It stops the compiler from also
/// vectorising across the turns, which is slower.
#[inline(always)]
pub fn keep_turns_apart() {
    std::hint::black_box(());
}

/// Asks for the memory of the next row at the places of `part`, so that it arrives while this row is worked on.
///
/// Rows mostly follow each other in memory. Where they do not, the hint is wasted and does no harm.
#[inline(always)]
pub fn fetch_next_row<T>(part: &[T], row_length: usize) {
    const CACHE_LINE: usize = 64;
    let start = part.as_ptr().wrapping_add(row_length).cast::<i8>();
    for offset in (0..size_of_val(part)).step_by(CACHE_LINE) {
        prefetch(start.wrapping_add(offset));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: every x86-64 has the instruction, and it faults at no address.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(address) }
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch(_: *const i8) {}

/// A loop that the compiler vectorises works through so many values between calls of [`fetch_next_row`].
pub const BETWEEN_FETCHES: usize = 256;

vectorised! {
    pub fn sum<T: Rate>(values: &[T]) -> f64 {
        lane_sum(values, values, |x, _| x)
    }

    /// Of values that are not negative, which are ordered like their bits.
    pub fn least(values: &[f64]) -> f64 {
        f64::from_bits(values.iter().fold(f64::INFINITY.to_bits(), |least, value| least.min(value.abs().to_bits())))
    }

    /// Also adds each value to its place in `sums`. As one loop, this reads a row about as fast as memory gives it.
    pub fn add_with_moments<T: Rate>(values: &[T], sums: &mut [f64]) -> Moments {
        let (vectors, rest) = values.as_chunks::<LANES>();
        let (sum_vectors, rest_of_sums) = sums.as_chunks_mut::<LANES>();
        let mut lanes = [0.0; LANES];
        let mut lanes_of_squares = [0.0; LANES];
        for (vector, sums) in vectors.iter().zip(sum_vectors) {
            fetch_next_row(vector, values.len());
            for lane in 0..LANES {
                let x: f64 = vector[lane].into();
                sums[lane] += x;
                lanes[lane] += x;
                lanes_of_squares[lane] += x * x;
            }
            keep_turns_apart();
        }
        let mut moments = Moments { sum: total(lanes), squares: total(lanes_of_squares) };
        for (&x, sum) in rest.iter().zip(rest_of_sums) {
            let x: f64 = x.into();
            *sum += x;
            moments.sum += x;
            moments.squares += x * x;
        }
        moments
    }

    pub fn dot<T: Rate>(left: &[T], right: &[T]) -> f64 {
        lane_sum(left, right, |x, y| x * y)
    }

    pub fn map<T: Rate, F: Fn(f64) -> f64>(values: &[T], out: &mut [f64], function: F) {
        for (out, part) in out.chunks_mut(BETWEEN_FETCHES).zip(values.chunks(BETWEEN_FETCHES)) {
            fetch_next_row(part, values.len());
            for (out, &x) in out.iter_mut().zip(part) {
                *out = function(x.into());
            }
        }
    }

    pub fn add_scaled<T: Rate>(values: &[T], factor: f64, sums: &mut [f64]) {
        for (sum, &x) in sums.iter_mut().zip(values) {
            *sum += factor * x.into();
        }
    }
}

/// Zeros to add to. Those of `vec!` are not written, and new memory that is read before it is written makes the
/// system stop all threads, once for each page.
pub fn zeros<T: Default + Clone>(length: usize) -> Vec<T> {
    std::iter::repeat_n(std::hint::black_box(T::default()), length).collect()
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
    rest.fold(total(lanes), |sum, term| sum + term)
}

#[inline(always)]
fn total(lanes: [f64; LANES]) -> f64 {
    lanes.into_iter().fold(0.0, |sum, lane| sum + lane)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_take_in_the_remainder() {
        let values: Vec<f32> = (1..=100).map(|k| k as f32).collect();
        assert_eq!((sum(&values), dot(&values, &values)), (5050.0, 338_350.0));
        let mut sums = vec![0.5; 100];
        let moments = add_with_moments(&values, &mut sums);
        assert_eq!((moments.sum, moments.squares), (5050.0, 338_350.0));
        assert_eq!(sums, (1..=100).map(|k| f64::from(k) + 0.5).collect::<Vec<_>>());
    }
}
