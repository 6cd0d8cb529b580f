//! Tables that are long enough for their rows to be regrouped.

use itertools::{Itertools, iproduct};

use super::*;

const YEARS: usize = 60;
const CELLS: usize = 20;

/// Model B has no forecast in the first year. Labels fall, so that their order is not the alphabet's.
fn row(year: usize, cell: usize, model: &str) -> String {
    let observed = usize::from((year + cell).is_multiple_of(7));
    let rate = if model == "B" && year == 0 { String::new() } else { format!("{year}.{cell}{}", model.as_bytes()[0]) };
    format!("{}-01-01,c{},{observed},{model},{rate}\n", 1950 + year, CELLS - cell)
}

#[test]
fn rows_may_run_cell_by_cell() {
    let header = "time,cell,observed,model,rate\n";
    let by_time = iproduct!(["A", "B"], 0..YEARS, 0..CELLS).map(|(model, year, cell)| row(year, cell, model)).join("");
    let by_cell = iproduct!(0..CELLS, 0..YEARS, ["A", "B"]).map(|(cell, year, model)| row(year, cell, model)).join("");
    let folder = Folder::with(&[("times", &format!("{header}{by_time}")), ("cells", &format!("{header}{by_cell}"))]);
    let study = folder.load("cells");
    assert_same(&study, &folder.load("times"));
    assert_eq!(rows(&study, "B")[12][3], 12.366);

    folder.put("twice", format!("{header}{by_cell}{}", row(5, 5, "A")));
    folder.refuses("twice", &[&format!("line {}", 2 * YEARS * CELLS + 2), "second forecast for 1955-01-01"]);
}
