//! The thread that reads the inputs again: when it is asked to, and with `--follow` when they have changed.
//!
//! It polls, since the file systems of clusters send no word of changes.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::wakeup::Wakeup;
use crate::comparison::{Comparison, OpenOptions, Source};
use crate::input::{InputStamps, Reading};
use crate::support::{Error, Progress, Result};
use crate::tui::state::Follow;

/// Files count as settled when two polls in a row find them the same.
const LEAST_PAUSE: Duration = Duration::from_secs(1);

/// A pause is this many times as long as the poll before it, which spares a slow file system.
const PAUSE_PER_POLL: u32 = 20;

/// The inputs, with their stamps from before they were last read.
pub struct WatchedInputs {
    reading: Reading,
    pub follow: Follow,
    stamps: Option<InputStamps>,
}

pub struct Rereader {
    requests: Sender<()>,
}

impl Rereader {
    pub fn start(inputs: WatchedInputs, results: Sender<Wakeup>) -> Self {
        let (requests, queue) = mpsc::channel();
        thread::spawn(move || inputs.serve(&queue, &results));
        Self { requests }
    }

    pub fn ask(&self) {
        let _ = self.requests.send(());
    }
}

impl WatchedInputs {
    /// Call it before the first reading, so that no change during that is missed.
    pub fn new(reading: Reading, follow: Follow) -> Self {
        let stamps = (follow == Follow::On).then(|| InputStamps::take(&reading));
        Self { reading, follow, stamps }
    }

    fn serve(mut self, queue: &Receiver<()>, results: &Sender<Wakeup>) {
        while self.wait(queue).is_some() {
            // One reading answers all the keys that were pressed before it.
            queue.try_iter().for_each(drop);
            let _ = results.send(Wakeup::Rereading);
            let _ = results.send(Wakeup::Reread(self.read()));
        }
    }

    /// Sleeps until there is a reason to read. `None` when the explorer has ended.
    fn wait(&self, queue: &Receiver<()>) -> Option<()> {
        if self.follow == Follow::Off {
            return queue.recv().ok();
        }
        let mut previous = None;
        let mut pause = LEAST_PAUSE;
        loop {
            match queue.recv_timeout(pause) {
                Err(RecvTimeoutError::Timeout) => {}
                asked => return asked.ok(),
            }
            let started = Instant::now();
            let present = Some(InputStamps::take(&self.reading));
            if present != self.stamps && present == previous {
                return Some(());
            }
            previous = present;
            pause = LEAST_PAUSE.max(PAUSE_PER_POLL * started.elapsed());
        }
    }

    fn read(&mut self) -> Result<Arc<Comparison>> {
        if self.reading.is_empty() {
            return Err(Error::usage("the built-in sample has no files"));
        }
        if self.reading.reads_standard_input() {
            return Err(Error::usage("standard input can be read only once"));
        }
        self.stamps = Some(InputStamps::take(&self.reading));
        // In the pool that computes, a key would have to wait for the reading.
        let threads = rayon::current_num_threads().div_ceil(2);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
        let options = OpenOptions(self.reading.clone());
        let comparison = pool.install(|| Comparison::read(Source::Inputs, options, &Progress::default()))?;
        // A table that was cut at the end of a row reads without a fault.
        if self.stamps != Some(InputStamps::take(&self.reading)) {
            return Err(Error::new("the inputs changed while they were read"));
        }
        Ok(Arc::new(comparison))
    }
}
