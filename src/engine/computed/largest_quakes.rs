//! The earthquakes that a map marks.

use super::evaluation::Evaluation;
use crate::study::Quake;

impl Evaluation<'_> {
    /// The largest selected earthquake of each of the study's cells that had one. `None` without a catalog.
    pub fn largest_quakes(&self) -> Option<Vec<Quake>> {
        let mut by_cell: Vec<Option<Quake>> = vec![None; self.study().grid.len()];
        for quake in self.study().quakes.as_ref()? {
            let largest = &mut by_cell[quake.cell as usize];
            if largest.is_none_or(|largest| quake.magnitude > largest.magnitude) && self.is_selected(quake) {
                *largest = Some(*quake);
            }
        }
        Some(by_cell.into_iter().flatten().collect())
    }

    fn is_selected(&self, quake: &Quake) -> bool {
        let mut holding = self.study().windows.holding(quake.time);
        holding
            .any(|time| self.times.selected.binary_search(&time).is_ok() && self.units.unit(time, quake.cell).is_some())
    }
}
