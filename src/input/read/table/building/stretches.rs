//! Finding quickly how far the rows of a batch keep their time, model and magnitude.

use bytemuck::Pod;
use polars_buffer::Buffer;

/// What tells the rows of a batch apart. A list is empty if the table has no such column.
pub struct RowKeys {
    pub times: Buffer<i64>,
    pub places: Vec<Buffer<f64>>,
    pub models: Vec<u32>,
    pub magnitudes: Vec<u32>,
}

/// The row at which each key changes next. Remembering them keeps short runs from searching a long stretch again.
#[derive(Default)]
pub struct StretchEnds {
    time: usize,
    model: usize,
    magnitude: usize,
}

impl StretchEnds {
    /// The first later row with another time, model or magnitude. `row` must not pass an earlier answer.
    pub fn after(&mut self, row: usize, keys: &RowKeys) -> usize {
        let of_time = next_change(&keys.times, row, &mut self.time);
        let of_model = next_change(&keys.models, row, &mut self.model);
        of_time.min(of_model).min(next_change(&keys.magnitudes, row, &mut self.magnitude))
    }
}

fn next_change<T: Pod>(column: &[T], row: usize, known: &mut usize) -> usize {
    if row == *known {
        *known =
            if column.is_empty() { usize::MAX } else { row + 1 + shared_prefix(&column[row..], &column[row + 1..]) };
    }
    *known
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
