//! What became of each model's simulated events, and the likely cause where many were left out.

use polars::prelude::PlIndexMap;

use crate::input::contents::{FileContents, Remark, Remarks, SyntheticSummary};
use crate::study::ModelTally;
use crate::support::text::{counted, grouped};

/// The files are on the study's grid by now.
pub fn tallies(files: &[FileContents], remarks: &mut Remarks) -> Vec<ModelTally> {
    let mut by_model: PlIndexMap<&str, SyntheticSummary> = PlIndexMap::default();
    for file in files {
        let Some(mut summary) = file.facts.synthetic_catalogs else { continue };
        let model = &file.models[0];
        let kept =
            model.issues.iter().flatten().flat_map(|issue| &issue.simulations).map(|kept| kept.events.len()).sum();
        summary.tally.outside_region += summary.tally.counted - kept;
        summary.tally.counted = kept;
        by_model.entry(&model.name).or_default().absorb(summary);
    }
    let mut tallies = Vec::new();
    for (model, summary) in by_model {
        remark_on_losses(model, &summary, remarks);
        tallies.push(ModelTally { model: model.into(), events: summary.tally });
    }
    tallies
}

/// Simulations often reach far below the threshold and somewhat beyond the region, so those losses are usual.
fn remark_on_losses(model: &str, summary: &SyntheticSummary, remarks: &mut Remarks) {
    let tally = summary.tally;
    let all = counted(tally.total(), "simulated event");
    let mut warn = |lost: usize, why: &str| {
        remarks.push(Remark::Warning(format!("Left out {} of the {all} of `{model}` {why}.", grouped(lost))));
    };
    if 2 * tally.outside_region > tally.total() {
        let cause = if summary.fits_swapped {
            "some would lie in it with longitude and latitude swapped, which --simulated-columns can mend"
        } else {
            "--cells may be a smaller region than was simulated, or another"
        };
        warn(tally.outside_region, &format!("as outside the region: {cause}"));
    }
    if tally.outside_period > 0 {
        warn(tally.outside_period, "as outside their file's window: check its start, its horizon and the time zone");
    }
    if tally.too_deep > tally.counted {
        warn(tally.too_deep, "as outside the depths that count: check their unit, and --min-depth and --max-depth");
    }
    if tally.counted == 0 && tally.below_magnitude > summary.without_magnitude {
        warn(tally.below_magnitude, "as too small, and none counts: check --min-mag");
    }
    if tally.incomplete + summary.without_magnitude > 0 {
        warn(tally.incomplete + summary.without_magnitude, "for lack of a time, a position or a magnitude");
    }
    if summary.without_depth > 0 {
        remarks.push(Remark::Note(format!("Simulated events of `{model}` that have no depth are counted.")));
    }
}
