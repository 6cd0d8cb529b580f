//! Counting forecasts into bins exactly, with only rough ends for each bin.
//!
//! A slot is a narrow range of numbers with the same leading bits, and counting by slot needs no search. Only the
//! few forecasts whose slot holds an edge are looked up. A bin's ends are those of its outermost slots, which lie
//! outside its forecasts by less than one part in 4,000.

use super::edges::Edges;
use super::tally::Bin;
use crate::kernels::vector::{vectorised, zeros};
use crate::study::Rate;

/// Non-negative floats are ordered like their bits. Without these bits, there are 4,096 slots between powers of two.
const DROPPED_BITS: u32 = 40;

/// They reach from about 1e-15 to 16,000.
const SLOTS: usize = 1 << 18;
const BITS_OF_FIRST_SLOT: u64 = (1.0 / (1u64 << 50) as f64).to_bits() >> DROPPED_BITS;

/// Zero has a slot to itself. The next one takes all that is too small for another, and the last all that is too large.
const SLOT_OF_ZERO: usize = 0;
const OPEN_SLOTS: [usize; 2] = [1, SLOTS - 1];

/// A slot with this count takes no more forecasts: it is full, or it holds an edge.
const CLOSED: u32 = u32::MAX;

pub struct RoughTally<'a> {
    edges: &'a Edges,
    counts: Vec<u32>,
    /// Of the forecasts that were looked up.
    bins: Vec<Bin>,
    /// Scratch space for the slots of a row.
    slots: Vec<u32>,
}

impl<'a> RoughTally<'a> {
    pub fn new(edges: &'a Edges) -> Self {
        let mut counts = zeros(SLOTS);
        for slot in split_slots(edges) {
            counts[slot] = CLOSED;
        }
        Self { edges, counts, bins: vec![Bin::EMPTY; edges.bins()], slots: Vec::new() }
    }

    pub fn add<T: Rate>(&mut self, row: &[T]) {
        self.slots.resize(row.len(), 0);
        find_slots(row, &mut self.slots);
        // With a known length and the remainder, the loop needs no bounds check.
        let counts = &mut self.counts[..SLOTS];
        for (&slot, &x) in self.slots.iter().zip(row) {
            let count = &mut counts[slot as usize % SLOTS];
            if *count == CLOSED {
                let x = x.into();
                self.bins[self.edges.bin(x)].absorb(Bin { cases: 1, least: x, greatest: x });
            } else {
                *count += 1;
            }
        }
    }

    /// Every bin.
    pub fn finish(mut self) -> Vec<Bin> {
        for slot in split_slots(self.edges) {
            self.counts[slot] = 0;
        }
        for (slot, &count) in self.counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let counted = counted_slot(slot, count);
            self.bins[self.edges.bin(counted.least)].absorb(counted);
        }
        self.bins
    }
}

/// Those whose forecasts may belong to different bins.
fn split_slots(edges: &Edges) -> impl Iterator<Item = usize> {
    edges.values().iter().map(|&edge| slot_of(edge)).chain(OPEN_SLOTS)
}

#[inline(always)]
fn slot_of(x: f64) -> usize {
    let [first, last] = OPEN_SLOTS;
    let slot = (x.to_bits() >> DROPPED_BITS).saturating_sub(BITS_OF_FIRST_SLOT) as usize;
    if x == 0.0 { SLOT_OF_ZERO } else { slot.clamp(first, last) }
}

fn counted_slot(slot: usize, count: u32) -> Bin {
    let cases = count.into();
    if slot == SLOT_OF_ZERO {
        return Bin { cases, least: 0.0, greatest: 0.0 };
    }
    Bin { cases, least: start_of(slot), greatest: start_of(slot + 1).next_down() }
}

fn start_of(slot: usize) -> f64 {
    f64::from_bits((BITS_OF_FIRST_SLOT + slot as u64) << DROPPED_BITS)
}

vectorised! {
    fn find_slots<T: Rate>(row: &[T], slots: &mut [u32]) {
        for (slot, &x) in slots.iter_mut().zip(row) {
            *slot = slot_of(x.into()) as u32;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact_and_the_ends_are_close() {
        let edges = [0f64.next_up(), 1e-30, 0.001, 0.001_000_01, 0.5, 3.0, 1e9];
        let near_edges = edges.into_iter().flat_map(|edge| [edge.next_down(), edge, edge.next_up()]);
        let spread = (-4000..1200).map(|step| 1.021f64.powi(step));
        let row: Vec<f64> = near_edges.chain(spread).chain([0.0, -0.0, 0.25, 0.25]).collect();
        let table = Edges::new(edges.into());
        let mut tally = RoughTally::new(&table);
        tally.add(&row);
        for (number, bin) in tally.finish().into_iter().enumerate() {
            let is_inside = |x: &f64| edges.iter().filter(|&edge| edge <= x).count() == number;
            let inside: Vec<f64> = row.iter().copied().filter(is_inside).collect();
            let least = inside.iter().copied().fold(f64::INFINITY, f64::min);
            let greatest = inside.iter().copied().fold(0.0, f64::max);
            assert_eq!(bin.cases, inside.len() as u64);
            assert!(is_inside(&bin.least) && is_inside(&bin.greatest), "{bin:?}");
            assert!((least * (1.0 - 1.0 / 4000.0)..=least).contains(&bin.least), "{bin:?}");
            assert!((greatest..=greatest * (1.0 + 1.0 / 4000.0)).contains(&bin.greatest), "{bin:?}");
        }
    }

    #[test]
    fn a_full_slot_loses_no_forecast() {
        let table = Edges::new(vec![1.0]);
        let mut tally = RoughTally::new(&table);
        tally.counts[slot_of(0.25)] = u32::MAX - 1;
        tally.add(&[0.25f32; 3]);
        assert_eq!(tally.finish()[0].cases, u64::from(u32::MAX) + 2);
    }
}
