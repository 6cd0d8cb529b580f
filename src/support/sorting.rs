//! Sorting millions of items by a small whole number.

use rayon::prelude::*;

/// Sorts by keys below `keys`, and keeps the order of equal ones. Time and memory follow the number of items.
pub fn sort_by_small_key<T: Copy + Send>(items: &mut Vec<T>, keys: usize, key: impl Fn(&T) -> u32 + Sync) {
    if keys > 4 * items.len() || items.len() > u32::MAX as usize {
        return items.par_sort_by_key(key);
    }
    let mut next_places = vec![0_u32; keys + 1];
    for item in items.iter() {
        next_places[key(item) as usize + 1] += 1;
    }
    for position in 1..keys {
        next_places[position] += next_places[position - 1];
    }
    let mut sorted = items.clone();
    for item in items.iter() {
        let place = &mut next_places[key(item) as usize];
        sorted[*place as usize] = *item;
        *place += 1;
    }
    *items = sorted;
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_a_stable_sort_for_few_keys_and_for_many() {
        for keys in [7, 5000] {
            let mut items: Vec<(u32, u32)> = (0..300).map(|at| (at * 7919 % keys, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_by_small_key(&mut items, keys as usize, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
