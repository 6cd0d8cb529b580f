//! Sums of groups of a row's values, such as squares of cells.
//!
//! A square is a few runs of neighbouring cells, and the next square's runs go on where these end. So each group gets
//! a few slots in a line, whole stretches of the row are added into the line at once, and last each group's slots are
//! summed. Any other order of the cells gives the same sums, with more stretches.

use super::vector::{fetch_next_row, keep_turns_apart, vectorised};
use crate::study::Rate;

/// The values that are added at once.
const LANES: usize = 16;

pub struct GroupSums {
    groups: usize,
    slots_per_group: usize,
    /// For each [`LANES`] slots of the line, what is added into them.
    blocks: Vec<Vec<Stretch>>,
    /// The values whose stretch would reach beyond an end of the row.
    stragglers: Vec<Straggler>,
}

/// Successive values of a row, of which some count.
#[derive(Clone)]
struct Stretch {
    start: usize,
    counts: [bool; LANES],
}

struct Straggler {
    position: usize,
    slot: usize,
}

impl GroupSums {
    /// Each group lists its positions in a row, rising. `usual_run` is how many of them tend to be successive.
    pub fn plan(groups: &[Vec<u32>], usual_run: usize, row_length: usize) -> Self {
        let slots_per_group = usual_run.clamp(1, LANES);
        let blocks = vec![Vec::new(); (groups.len() * slots_per_group).div_ceil(LANES)];
        let mut plan = Self { groups: groups.len(), slots_per_group, blocks, stragglers: Vec::new() };
        for (group, positions) in groups.iter().enumerate() {
            for run in positions.chunk_by(|a, b| a + 1 == *b) {
                for (step, &position) in run.iter().enumerate() {
                    plan.send(position as usize, group * slots_per_group + step % slots_per_group, row_length);
                }
            }
        }
        plan
    }

    fn send(&mut self, position: usize, slot: usize, row_length: usize) {
        let lane = slot % LANES;
        let Some(start) = position.checked_sub(lane).filter(|start| start + LANES <= row_length) else {
            return self.stragglers.push(Straggler { position, slot });
        };
        let stretches = &mut self.blocks[slot / LANES];
        let at = stretches.partition_point(|stretch| stretch.start < start);
        if stretches.get(at).is_none_or(|stretch| stretch.start != start) {
            stretches.insert(at, Stretch { start, counts: [false; LANES] });
        }
        stretches[at].counts[lane] = true;
    }

    /// Writes the sum of each group. `line` is scratch space.
    pub fn sum<T: Rate>(&self, row: &[T], line: &mut Vec<f64>, sums: &mut Vec<f64>) {
        line.resize(self.blocks.len() * LANES, 0.0);
        sums.resize(self.groups, 0.0);
        fill_line(row, &self.blocks, line);
        for straggler in &self.stragglers {
            line[straggler.slot] += row[straggler.position].into();
        }
        sum_slots(line, self.slots_per_group, sums);
    }
}

vectorised! {
    fn fill_line<T: Rate>(row: &[T], blocks: &[Vec<Stretch>], line: &mut [f64]) {
        let (line_in_blocks, _) = line.as_chunks_mut::<LANES>();
        for (slots, stretches) in line_in_blocks.iter_mut().zip(blocks) {
            let mut sums = [0.0; LANES];
            for stretch in stretches {
                let part = &row[stretch.start..stretch.start + LANES];
                fetch_next_row(part, row.len());
                // Copies in arrays, with which the compiler makes one vector operation of the lanes.
                let values: [T; LANES] = std::array::from_fn(|lane| part[lane]);
                let counts = stretch.counts;
                for lane in 0..LANES {
                    sums[lane] += (if counts[lane] { values[lane] } else { T::default() }).into();
                }
                keep_turns_apart();
            }
            *slots = sums;
        }
    }

    fn sum_slots(line: &[f64], slots_per_group: usize, sums: &mut [f64]) {
        // Small squares have the most slots, and their loop vectorises only if the compiler knows their size.
        match slots_per_group {
            2 => sum_each(line, 2, sums),
            3 => sum_each(line, 3, sums),
            4 => sum_each(line, 4, sums),
            any => sum_each(line, any, sums),
        }
    }
}

#[inline(always)]
fn sum_each(line: &[f64], slots_per_group: usize, sums: &mut [f64]) {
    for (sum, slots) in sums.iter_mut().zip(line.chunks_exact(slots_per_group)) {
        *sum = slots.iter().sum();
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn any_grouping_gives_the_plain_sums() {
        for (length, group_count, run) in iproduct!([1, 7, 16, 250], [1, 3, 40], [1, 2, 3, 4, 7, 100]) {
            let mut row: Vec<f32> = (0..length).map(|position| (position * position % 101) as f32).collect();
            let mut groups = vec![Vec::new(); group_count];
            for position in 0..length {
                // Every eleventh value is in no group, and must not show in any sum.
                if position % 11 == 5 {
                    row[position] = f32::INFINITY;
                } else {
                    groups[(position / run + position / 37) % group_count].push(position as u32);
                }
            }
            let plain: Vec<f64> =
                groups.iter().map(|group| group.iter().map(|&at| f64::from(row[at as usize])).sum()).collect();
            let mut sums = Vec::new();
            GroupSums::plan(&groups, run, length).sum(&row, &mut Vec::new(), &mut sums);
            assert_eq!(sums, plain, "{length} values in {group_count} groups with runs of {run}");
        }
    }
}
