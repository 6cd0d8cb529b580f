//! Sorting millions of items by a small whole number.

use std::ops::Range;

use rayon::prelude::*;

const MOST_THREADS: usize = 4;

/// Sorts by keys below `keys`, and keeps the order of equal ones. Time and memory follow the number of items.
pub fn sort_by_small_key<T: Copy + Send + Sync>(items: &mut Vec<T>, keys: usize, key: impl Fn(&T) -> u32 + Sync) {
    if keys > 4 * items.len() || items.len() > u32::MAX as usize {
        return items.par_sort_by_key(key);
    }
    // Each thread goes through all items for those of its own keys, since it is the scattered writes that take time.
    let keys_each = keys.div_ceil(rayon::current_num_threads().min(MOST_THREADS)).max(1);
    let firsts = (0..keys).into_par_iter().step_by(keys_each);
    let mut parts: Vec<Vec<T>> = firsts.map(|first| sorted_part(items, first..first + keys_each, &key)).collect();
    items.clear();
    parts.iter_mut().for_each(|part| items.append(part));
}

fn sorted_part<T: Copy>(items: &[T], keys: Range<usize>, key: &impl Fn(&T) -> u32) -> Vec<T> {
    let own = items.iter().map(|item| (key(item) as usize, item)).filter(|(key, _)| keys.contains(key));
    let mut next_places = vec![0_u32; keys.len() + 1];
    for (key, _) in own.clone() {
        next_places[key - keys.start + 1] += 1;
    }
    for position in 1..next_places.len() {
        next_places[position] += next_places[position - 1];
    }
    let mut sorted = vec![items[0]; next_places[keys.len()] as usize];
    for (key, item) in own {
        let place = &mut next_places[key - keys.start];
        sorted[*place as usize] = *item;
        *place += 1;
    }
    sorted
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
