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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_take_in_the_remainder() {
        let values: Vec<f32> = (1..=100).map(|k| k as f32).collect();
        assert_eq!((sum(&values), dot(&values, &values)), (5050.0, 338_350.0));
    }
}
