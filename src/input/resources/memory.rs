//! How much memory is free, so that a read is refused before the system would end the process.

use std::fs;
use std::path::Path;

use rustix::process::{Resource, getrlimit};

use crate::support::{Error, Result};

/// Free memory is looked up each time this many bytes have been taken, and this many must remain.
pub const MEMORY_STEP: u64 = 32 << 20;

pub fn ensure_room(bytes: u64) -> Result<()> {
    // Small requests are the rule, and not worth the system calls.
    if bytes < MEMORY_STEP {
        return Ok(());
    }
    let Some(free) = free_memory().filter(|&free| free < bytes) else { return Ok(()) };
    let needed = bytes as f64 / 1e9;
    let free = free as f64 / 1e9;
    Err(Error::new(format!("this needs at least {needed:.2} GB more memory, and {free:.2} GB are free"))
        .remedy("ask for more memory, or `convert` the input to an .arrow file, which is mapped rather than loaded"))
}

/// What the machine has free, or the job's control group or `ulimit` if that leaves less. Unknown outside Linux.
fn free_memory() -> Option<u64> {
    let machine = figure(Path::new("/proc/meminfo"), "MemAvailable:")? * 1024;
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let in_group = groups.lines().filter_map(group_limit).min().map(|limit| limit.saturating_sub(used("RssAnon:")));
    let limits = [in_group, left_of(Resource::Data, "VmData:"), left_of(Resource::As, "VmSize:")];
    Some(limits.into_iter().flatten().fold(machine, u64::min))
}

/// The tightest limit on the control group in a line of `/proc/self/cgroup`, or on a group above it.
fn group_limit(line: &str) -> Option<u64> {
    let mut fields = line.splitn(3, ':').skip(1);
    let controller = fields.next()?;
    let group = fields.next()?;
    match controller {
        "" => tightest_limit("/sys/fs/cgroup", group, "memory.max"),
        "memory" => tightest_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
        _ => None,
    }
}

fn tightest_limit(root: &str, group: &str, file: &str) -> Option<u64> {
    let levels = Path::new(group.trim_start_matches('/')).ancestors();
    levels.filter_map(|level| figure(&Path::new(root).join(level).join(file), "")).min()
}

fn left_of(resource: Resource, label: &str) -> Option<u64> {
    Some(getrlimit(resource).current?.saturating_sub(used(label)))
}

fn used(label: &str) -> u64 {
    figure(Path::new("/proc/self/status"), label).unwrap_or(0) * 1024
}

fn figure(path: &Path, label: &str) -> Option<u64> {
    fs::read_to_string(path)
        .ok()?
        .lines()
        .find_map(|line| line.strip_prefix(label)?.split_whitespace().next()?.parse().ok())
}
