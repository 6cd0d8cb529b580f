//! Sorting millions of items by a small whole number.

use rayon::prelude::*;

/// With more lists than this to write to at once, the processor's cache no longer helps.
const MOST_BUCKETS: usize = 1 << 14;
const BUCKETS_OF_MANY_KEYS: usize = 1 << 8;

/// Sorts by keys below `keys`, and keeps the order of equal ones. Time and memory follow the number of items.
pub fn sort_by_small_key<T: Copy + Send + Sync>(items: &mut Vec<T>, keys: usize, key: impl Fn(&T) -> u32 + Sync) {
    if keys > 4 * items.len() || items.len() > u32::MAX as usize {
        return items.par_sort_by_key(key);
    }
    if keys <= MOST_BUCKETS {
        *items = counting_sort(items, keys, key);
        return;
    }
    let low_bits = (keys / BUCKETS_OF_MANY_KEYS).ilog2();
    let high = |item: &T| key(item) >> low_bits;
    *items = counting_sort(items, (keys >> low_bits) + 1, high);
    items.par_chunk_by_mut(|a, b| high(a) == high(b)).for_each(|bucket| {
        let sorted = counting_sort(bucket, 1 << low_bits, |item| key(item) % (1 << low_bits));
        bucket.copy_from_slice(&sorted);
    });
}

fn counting_sort<T: Copy + Send + Sync>(items: &[T], keys: usize, key: impl Fn(&T) -> u32) -> Vec<T> {
    let mut next_places = vec![0_u32; keys + 1];
    for item in items {
        next_places[key(item) as usize + 1] += 1;
    }
    for position in 1..next_places.len() {
        next_places[position] += next_places[position - 1];
    }
    // New memory is slow to get, so all threads ask for it.
    let mut sorted: Vec<T> = items.par_iter().with_min_len(1 << 18).copied().collect();
    for item in items {
        let place = &mut next_places[key(item) as usize];
        sorted[*place as usize] = *item;
        *place += 1;
    }
    sorted
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_a_stable_sort_for_few_keys_and_for_many() {
        for keys in [7, 20_011, 500_000] {
            let mut items: Vec<(u32, u32)> = (0..30_000).map(|at| (at * 7919 % keys, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_by_small_key(&mut items, keys as usize, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
