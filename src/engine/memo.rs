//! A cache of the few most recently used results.

use std::sync::{Arc, Mutex, PoisonError};

use crate::support::Result;

/// Keys hold floats and there are few of them, so this is a list and not a hash map.
pub struct Memo<K, V> {
    capacity: usize,
    entries: Mutex<Vec<(K, Arc<V>)>>,
}

impl<K: PartialEq + Clone, V> Memo<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::default() }
    }

    /// No lock is held during `make`: it uses rayon, whose work stealing could come back here and deadlock.
    pub fn get_or_make(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let lock = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let mut entries = lock();
        if let Some(at) = entries.iter().position(|(known, _)| known == key) {
            entries[..=at].rotate_right(1);
            return Ok(entries[0].1.clone());
        }
        drop(entries);
        let value = Arc::new(make()?);
        let mut entries = lock();
        entries.insert(0, (key.clone(), value.clone()));
        entries.truncate(self.capacity);
        Ok(value)
    }
}
