//! The earthquakes that a map marks.

use super::earthquakes::is_selected;
use super::evaluation::Evaluation;
use crate::study::Quake;

impl Evaluation<'_> {
    /// The largest selected earthquake of each of the study's cells that had one. `None` without a catalog.
    pub fn largest_quakes(&self) -> Option<Vec<Quake>> {
        let mut by_cell: Vec<Option<Quake>> = vec![None; self.study().grid.len()];
        for quake in self.study().quakes.as_ref()? {
            let largest = &mut by_cell[quake.cell as usize];
            if largest.is_none_or(|largest| quake.magnitude > largest.magnitude)
                && is_selected(quake, self.study(), &self.units, &self.times)
            {
                *largest = Some(*quake);
            }
        }
        Some(by_cell.into_iter().flatten().collect())
    }
}
