//! Each model's forecasts as alarms.

use super::evaluation::Evaluation;
use crate::stats::Undefined;
use crate::stats::alarms::{self, AlarmCurve};
use crate::support::Result;

pub struct Alarms {
    pub curve: AlarmCurve,
    /// Kagan's `I1`, in bits for each earthquake.
    pub information: f64,
}

impl Evaluation<'_> {
    pub fn alarms(&self) -> Result<Vec<Result<Alarms, Undefined>>> {
        self.each_model(|_, index| {
            let hits = index.densities.hits(&self.times.selected);
            if hits.is_empty() {
                return Ok(Err(Undefined::NoEvents));
            }
            let tiers = index.densities.tiers(&self.times, &hits, self.cancel)?;
            let area: f64 = tiers.iter().map(|tier| tier.area).sum();
            let information =
                alarms::information_score(&hits, index.forecasts.total_expected(&self.times.selected) / area);
            Ok(AlarmCurve::new(&tiers).map(|curve| Alarms { curve, information }))
        })
    }
}
