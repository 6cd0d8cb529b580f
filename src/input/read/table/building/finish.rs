//! Turns the rows that a builder has sorted into a file's contents.

use std::mem;
use std::sync::Arc;

use itertools::Itertools;

use super::builder::TableBuilder;
use super::model_rows::Slot;
use super::outcome_rows::OutcomeTable;
use super::pending::FillFault;
use crate::input::contents::tiling::{self, Axis};
use crate::input::contents::{
    BinTable, FileContents, ForecastFormat, ForecastWindow, Issue, ModelIssues, Positions, Rates, Remark,
    TableContainer, TableLayout, bins_from, check_edge, checked_count, new_numbers, outcome_cases, renumber,
};
use crate::input::geometry::{self, SizedGrid, snap};
use crate::study::{BinnedOutcomes, Grid, MagnitudeBins, Time};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// The magnitudes of one model of a table with bins.
struct ModelBins {
    model: usize,
    /// The numbers of all its magnitudes, in rising order.
    magnitudes: Vec<usize>,
    /// Those from `--min-mag` on.
    wanted: MagnitudeBins,
}

impl TableBuilder<'_> {
    pub fn finish(mut self, container: TableContainer) -> Result<FileContents> {
        if self.windows.starts.is_empty() {
            return Err(Error::new("the table has no rows"));
        }
        let has_spare_column = self.roles.file_parts(self.roles.magnitude).left().next().is_some();
        self.row_order
            .check(&self.windows.starts, self.models.len() == 1 && self.roles.model.is_none() && has_spare_column)?;
        let reading = self.context.reading;
        let roles = self.roles;
        let layout = if roles.model.is_some() { TableLayout::Long } else { TableLayout::Wide };
        let format = ForecastFormat::Table { container, layout };
        // A converted file has centres, and its metadata has their edges.
        let positions = if roles.is_converted { Positions::Edges } else { roles.place.positions() };
        let points = positions.points(reading.corners && !roles.is_converted);
        let SizedGrid { grid, cell_size_assumed } = self.places.grid(points, reading.cell_size)?;
        let is_binned = self.forecasts.iter().any(|rows| rows.is_binned());
        let file_parts = roles.file_parts(roles.magnitude.filter(|_| is_binned));
        let mut contents =
            FileContents::new(format, Arc::new(grid), self.windows(), self.models_without_issues(), &file_parts);
        contents.facts.cell_size_assumed = cell_size_assumed;
        contents.facts.positions = positions;
        contents.facts.times_made_up = roles.rows_are_cases;
        contents.facts.skipped = mem::take(&mut self.row_filter.skipped);
        contents.facts.columns.clone_from(&roles.header);
        contents.remarks.extend(roles.remarks());
        contents.remarks.extend(self.made_up_times_note().map(Remark::Note));
        if self.places.by_order > 1 {
            let places = counted(self.places.by_order, "place");
            let note = format!(
                "A table has no column of places, so the rows of each time are taken for {places} in one order."
            );
            contents.remarks.push(Remark::Note(note));
        }
        if is_binned {
            self.finish_binned(&mut contents)?;
        } else {
            self.finish_plain(&mut contents)?;
        }
        if let Some(ends) = roles.ends {
            let name = &roles.header[ends.column];
            self.windows.choose_horizon(name, &mut contents, reading)?;
            contents.remarks.extend(self.windows.apply(name, &mut contents.windows, reading));
        }
        Ok(contents)
    }

    /// The windows as the times alone give them.
    fn windows(&self) -> Vec<ForecastWindow> {
        self.windows
            .starts
            .iter()
            .map(|&start| ForecastWindow { start: Time(start), end: self.end_of(Time(start)) })
            .collect()
    }

    fn end_of(&self, start: Time) -> Option<Time> {
        match self.roles.periods {
            Some(frequency) => frequency.end(start),
            None if self.windows.len() == 1 => self.context.window_from(start).end,
            None => self.roles.rows_are_cases.then(|| start + self.made_up_step()),
        }
    }

    fn made_up_times_note(&self) -> Option<String> {
        (self.roles.rows_are_cases && self.windows.len() > 1).then(|| {
            format!(
                "A table has no times, so its rows are assumed to be windows of {} in a row, from {}.",
                self.made_up_step(),
                Time(self.windows.starts[0]).brief()
            )
        })
    }

    fn models_without_issues(&self) -> Vec<ModelIssues> {
        let names = self.models.iter().map(|name| if self.roles.is_anonymous() { "" } else { name });
        names.map(|name| ModelIssues { name: name.into(), issues: vec![None; self.windows.len()] }).collect()
    }

    fn finish_plain(&mut self, contents: &mut FileContents) -> Result<()> {
        for (model, ModelIssues { issues, .. }) in contents.models.iter_mut().enumerate() {
            let magnitude = self.forecasts[model].magnitudes().next().unwrap_or(0);
            for (time, issue) in issues.iter_mut().enumerate() {
                *issue = self.take(model, Slot { magnitude, time })?.map(Issue::from);
            }
        }
        for pending in mem::take(&mut self.bin_lists) {
            let model = &mut contents.models[pending.role.forecast];
            if pending.any_dropped {
                let name = &model.name;
                contents.remarks.push(Remark::Warning(format!(
                    "The magnitude bins of `{name}` in a converted file do not add up to its forecasts, and are not used."
                )));
            }
            pending.finish(&mut model.issues);
        }
        self.add_outcomes(contents, None)
    }

    fn finish_binned(&mut self, contents: &mut FileContents) -> Result<()> {
        let models = self.model_bins()?;
        for bins in &models {
            contents.remarks.extend(self.check_tiling(bins)?);
        }
        let order = by_position(&contents.grid);
        // Time by time, which is the order that the bins wait in.
        for time in 0..self.windows.len() {
            for bins in &models {
                contents.models[bins.model].issues[time] = self.binned_issue(bins, time, &order)?;
            }
        }
        let least = models[0].wanted.edges()[0];
        contents.limits.min_magnitude = self.context.reading.min_mag.or(Some(least));
        self.add_outcomes(contents, Some(self.outcome_bins(&models)?))?;

        let moved = new_numbers(&order, order.len());
        contents.grid = Arc::new(geometry::subset(&contents.grid, &order));
        if let Some(binned) = &mut contents.binned_outcomes {
            binned.cases.retain_mut(|case| renumber(&mut case.cell, &moved));
            contents.outcomes = Some(outcome_cases(&binned.cases));
        }
        Ok(())
    }

    fn check_tiling(&self, bins: &ModelBins) -> Result<Option<Remark>> {
        let model = if self.roles.model.is_some() { bins.model } else { 0 };
        let wanted = bins.magnitudes.iter().skip(bins.magnitudes.len() - bins.wanted.len());
        let ranges = wanted.filter_map(|&number| self.magnitudes.range(model, number));
        tiling::check(Axis::Magnitude, ranges).map_err(|error| error.at(format_args!("`{}`", self.models[bins.model])))
    }

    /// The bins of each model that has a forecast. All start at one magnitude.
    fn model_bins(&self) -> Result<Vec<ModelBins>> {
        let mut all: Vec<ModelBins> = Vec::new();
        for (model, rows) in self.forecasts.iter().enumerate() {
            let magnitudes = self.magnitudes.rising(rows.magnitudes());
            let mut edges = magnitudes.iter().map(|&number| self.magnitudes.edge(number)).collect_vec();
            if edges.is_empty() {
                continue;
            }
            if let Some(asked) = self.context.reading.min_mag.map(snap) {
                check_edge(asked, &edges).map_err(|error| error.at(format_args!("`{}`", self.models[model])))?;
                edges.retain(|&edge| edge >= asked);
            }
            all.push(ModelBins { model, magnitudes, wanted: bins_from(edges)? });
        }
        let by_start = all.iter().sorted_by(|a, b| a.wanted.edges()[0].total_cmp(&b.wanted.edges()[0])).collect_vec();
        if let [low, .., high] = by_start[..]
            && low.wanted.shared_with(&high.wanted).is_none()
        {
            let highest = high.wanted.edges()[0];
            return Err(Error::new(format!(
                "the lowest magnitude is {} for `{}` and {highest} for `{}`",
                low.wanted.edges()[0],
                self.models[low.model],
                self.models[high.model]
            ))
            .remedy(format!("give --min-mag {highest} to compare them on what they share")));
        }
        Ok(all)
    }

    /// A model's forecast for the cells in this `order`, which must have all of its bins or none.
    fn binned_issue(&mut self, bins: &ModelBins, time: usize, order: &[usize]) -> Result<Option<Issue>> {
        let slots = bins.magnitudes.iter().map(|&magnitude| Slot { magnitude, time }).collect_vec();
        let found: Vec<Option<Rates>> = slots.iter().map(|&slot| self.take(bins.model, slot)).try_collect()?;
        if found.iter().all(Option::is_none) {
            return Ok(None);
        }
        if let Some(lacking) = found.iter().position(Option::is_none) {
            return Err(self.explain(FillFault::Gap(0), bins.model, slots[lacking]));
        }
        let columns = found.into_iter().flatten().skip(slots.len() - bins.wanted.len()).collect_vec();
        let sums = order.iter().map(|&cell| checked_count(columns.iter().map(|rates| rates.get(cell)).sum()));
        let totals: Vec<f64> = sums.try_collect()?;
        let precision = columns[0].precision();
        let table =
            BinTable { totals: &totals, rate: |cell: usize, bin: usize| columns[bin].get(order[cell]), precision };
        let store = self.context.store;
        let bins = Some(table.keep(bins.wanted.clone(), store)?);
        Ok(Some(Issue { rates: Rates::F64(store.keep(totals)?), simulations: None, bins }))
    }

    fn take(&mut self, model: usize, slot: Slot) -> Result<Option<Rates>> {
        self.forecasts[model].take(slot, self.places.len()).map_err(|fault| self.explain(fault, model, slot))
    }

    /// A long table repeats the outcomes for each model, so they are compared in the bins that all share.
    fn outcome_bins(&self, models: &[ModelBins]) -> Result<MagnitudeBins> {
        let first = &models[0].wanted;
        if self.roles.model.is_some() {
            let all = models.iter().map(|bins| &bins.wanted);
            return Ok(all.fold(first.clone(), |shared, bins| shared.shared_with(bins).unwrap_or(shared)));
        }
        let edges =
            self.magnitudes.rising(0..self.magnitudes.len()).into_iter().map(|number| self.magnitudes.edge(number));
        bins_from(edges.filter(|&edge| first.holding(edge).is_some()).collect())
    }

    fn add_outcomes(&mut self, contents: &mut FileContents, bins: Option<MagnitudeBins>) -> Result<()> {
        if self.roles.observed.is_none() {
            return Ok(());
        }
        let table = OutcomeTable {
            times: &self.windows.starts,
            grid: &contents.grid,
            models: &contents.models,
            is_long: self.roles.model.is_some(),
            bins: bins.as_ref(),
        };
        let cases = table.outcomes(mem::take(&mut self.outcome_rows))?;
        contents.outcomes = Some(outcome_cases(&cases));
        contents.binned_outcomes = bins.map(|bins| BinnedOutcomes { bins, cases });
        Ok(())
    }
}

/// The cells in the study's order, so that the order of the rows does not change the last bit of a distribution.
fn by_position(grid: &Grid) -> Vec<usize> {
    match grid.cells() {
        Some(cells) => (0..cells.len()).sorted_by_cached_key(|&cell| geometry::key(&cells[cell])).collect(),
        None => (0..grid.len()).collect(),
    }
}
