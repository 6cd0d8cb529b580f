//! A cache of the few most recently used results.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::support::Result;

/// Keys hold floats and there are few of them, so this is a list and not a hash map.
pub struct Memo<K, V> {
    capacity: usize,
    entries: Mutex<Vec<Remembered<K, V>>>,
}

struct Remembered<K, V> {
    key: K,
    value: Arc<V>,
}

impl<K: PartialEq + Clone, V> Memo<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, entries: Mutex::default() }
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Remembered<K, V>>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        let mut entries = self.entries();
        let at = entries.iter().position(|entry| entry.key == *key)?;
        entries[..=at].rotate_right(1);
        Some(entries[0].value.clone())
    }

    pub fn insert(&self, key: K, value: V) -> Arc<V> {
        let value = Arc::new(value);
        let mut entries = self.entries();
        entries.retain(|entry| entry.key != key);
        entries.insert(0, Remembered { key, value: value.clone() });
        entries.truncate(self.capacity);
        value
    }

    pub fn get_or_insert(&self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        self.get(key).unwrap_or_else(|| self.insert(key.clone(), make()))
    }

    /// No lock is held during `make`: it uses rayon, whose work stealing could come back here and deadlock.
    pub fn get_or_make(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        match self.get(key) {
            Some(value) => Ok(value),
            None => Ok(self.insert(key.clone(), make()?)),
        }
    }
}
