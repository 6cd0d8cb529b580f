//! How many threads to use.

use std::{env, thread};

/// On a shared node, more threads than this would take from others and gain little: the work is bound by memory.
pub const POLITE_THREADS: usize = 16;

/// How many threads to use when the user names no number.
pub fn usual_threads() -> usize {
    default_threads(available_threads(), env::var("SLURM_CPUS_PER_TASK").ok().as_deref())
}

pub fn available_threads() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// `available` already heeds the CPU affinity and the cgroup's quota.
fn default_threads(available: usize, slurm_cpus: Option<&str>) -> usize {
    let granted = slurm_cpus.and_then(|cpus| cpus.trim().parse().ok()).filter(|&cpus| cpus > 0);
    available.min(granted.unwrap_or(POLITE_THREADS))
}

#[cfg(test)]
mod tests {
    use super::default_threads;

    #[test]
    fn threads_heed_slurm_and_are_capped_without_it() {
        let cases = [
            (128, None),
            (4, None),
            (128, Some("32")),
            (4, Some("32")),
            (128, Some("1")),
            (128, Some("0")),
            (8, Some("x")),
        ];
        assert_eq!(cases.map(|(available, slurm)| default_threads(available, slurm)), [16, 4, 32, 4, 1, 16, 8]);
    }
}
