//! Finding quickly how far the values of a column repeat.

use bytemuck::Pod;

/// How many times in a row the first value stands.
pub fn leading_run<T: Pod>(values: &[T]) -> usize {
    1 + shared_prefix(values, &values[1..])
}

/// How many leading values the slices share, bit for bit.
pub fn shared_prefix<T: Pod>(a: &[T], b: &[T]) -> usize {
    let most = a.len().min(b.len());
    let mut length = 0;
    let mut step = 1;
    // Galloping serves both a shuffled table, which differs at once, and a regular one, where `memcmp` does the work.
    while length < most {
        let end = most.min(length + step);
        if same_bits(&a[length..end], &b[length..end]) {
            length = end;
            step = (step * 8).min(4096);
        } else {
            step = (end - length) / 8;
        }
        if step == 0 {
            return length + (length..end).take_while(|&at| same_bits(&a[at..=at], &b[at..=at])).count();
        }
    }
    length
}

fn same_bits<T: Pod>(a: &[T], b: &[T]) -> bool {
    bytemuck::cast_slice::<T, u8>(a) == bytemuck::cast_slice::<T, u8>(b)
}
