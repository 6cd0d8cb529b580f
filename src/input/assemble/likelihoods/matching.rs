//! Finding the earthquakes of one file among those of the others.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use crate::input::contents::{ListedQuake, ScoredQuake};
use crate::study::{Span, Time, wrap_longitude};
use crate::support::{Error, Result};

/// With more earthquakes at one time than this, the times cannot be those of a point process.
const MOST_TIED: usize = 1000;
const MILLISECOND: Span = Span(1000);

/// The earthquakes of the files so far.
#[derive(Default)]
pub struct KnownQuakes {
    /// In the order in which they came up.
    pub quakes: Vec<ListedQuake>,
    /// Their positions in that list, by time.
    by_time: Vec<u32>,
    has_whole_seconds: bool,
    /// How many had the time of a known one, and another place or magnitude.
    pub disagreements: usize,
}

impl KnownQuakes {
    /// Gives each row's position among the `quakes`, which gain those that they lacked.
    pub fn add(&mut self, rows: &[ScoredQuake]) -> Result<Vec<u32>> {
        // Programs round times in their own ways.
        self.has_whole_seconds |= rows.iter().all(|row| row.quake.time.0 % Span::SECOND.0 == 0);
        let tolerance = if self.has_whole_seconds { Span(Span::SECOND.0 - 1) } else { MILLISECOND };
        let known = std::mem::take(&mut self.by_time);
        let mut found = vec![u32::MAX; rows.len()];
        let (mut old, mut new) = (0..0, 0..0);
        while new.end < rows.len() {
            let time_of_old = |at: usize| known.get(at).map(|&id| self.quakes[id as usize].time);
            let time_of_new = |at: usize| rows.get(at).map(|row| row.quake.time);
            next_tie(&mut old, &mut new, time_of_old, time_of_new, tolerance);
            pair_up(&self.quakes, &known[old.clone()], &rows[new.clone()], &mut found[new.clone()])?;
            for (id, row) in found[new.clone()].iter_mut().zip(&rows[new.clone()]) {
                self.absorb(id, row.quake);
            }
        }
        self.by_time = known;
        if self.by_time.len() < self.quakes.len() {
            self.by_time.extend(self.by_time.len() as u32..self.quakes.len() as u32);
            self.by_time.sort_by_key(|&id| self.quakes[id as usize].time);
        }
        Ok(found)
    }

    /// A known earthquake learns what its file did not say, and a new one gets its `id`.
    fn absorb(&mut self, id: &mut u32, quake: ListedQuake) {
        let Some(known) = self.quakes.get_mut(*id as usize) else {
            *id = self.quakes.len() as u32;
            return self.quakes.push(quake);
        };
        self.disagreements += usize::from(mismatch(known, &quake) > 0.25);
        if known.lon.is_nan() {
            (known.lon, known.lat) = (quake.lon, quake.lat);
        }
        if known.magnitude.is_nan() {
            known.magnitude = quake.magnitude;
        }
    }
}

/// Moves both ranges on to the next earthquakes that follow each other within the `tolerance`.
fn next_tie(
    old: &mut Range<usize>,
    new: &mut Range<usize>,
    time_of_old: impl Fn(usize) -> Option<Time>,
    time_of_new: impl Fn(usize) -> Option<Time>,
    tolerance: Span,
) {
    (old.start, new.start) = (old.end, new.end);
    let mut reach = Time(i64::MAX);
    loop {
        let (range, time) = match (time_of_old(old.end), time_of_new(new.end)) {
            (Some(time), other) if other.is_none_or(|other| time <= other) => (&mut *old, time),
            (_, Some(time)) => (&mut *new, time),
            _ => return,
        };
        if time > reach {
            return;
        }
        range.end += 1;
        reach = time + tolerance;
    }
}

/// The most alike go together, and where nothing tells them apart, those in the same order.
fn pair_up(quakes: &[ListedQuake], known: &[u32], rows: &[ScoredQuake], found: &mut [u32]) -> Result<()> {
    match (known, rows) {
        ([], _) | (_, []) => {}
        (&[id], [_]) => found[0] = id,
        _ if known.len().max(rows.len()) > MOST_TIED => {
            return Err(Error::new(format!("over {MOST_TIED} earthquakes have the time {}", rows[0].quake.time))
                .remedy("write the times to the second or finer, so that they can be matched"));
        }
        _ => {
            let unlikeness = |&(old, new): &(usize, usize)| {
                let (known, row) = (&quakes[known[old] as usize], &rows[new].quake);
                ((1e3 * mismatch(known, row)).round() as u64, (known.time - row.time).0.abs(), old.abs_diff(new))
            };
            let mut is_taken = vec![false; known.len()];
            for (old, new) in iproduct!(0..known.len(), 0..rows.len()).sorted_by_cached_key(unlikeness) {
                if !is_taken[old] && found[new] == u32::MAX {
                    is_taken[old] = true;
                    found[new] = known[old];
                }
            }
        }
    }
    Ok(())
}

/// In degrees and units of magnitude, as far as both are known.
fn mismatch(a: &ListedQuake, b: &ListedQuake) -> f64 {
    let across = if a.lon.is_nan() || b.lon.is_nan() { 0.0 } else { wrap_longitude(a.lon - b.lon) };
    [across, a.lat - b.lat, a.magnitude - b.magnitude].into_iter().filter(|gap| !gap.is_nan()).map(f64::abs).sum()
}
