//! Forecasts as alarms: Molchan's diagram with the area skill score (Zechar and Jordan 2008), the ROC curve,
//! and Kagan's (2009) information score `I1`.
//!
//! A case is under alarm if its forecast per area is at least a threshold. Tied cases come under alarm
//! together, so both curves are straight across them.

use super::Undefined;

/// The cases whose forecast per area is at least `threshold`, and below that of the tier before.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tier {
    pub threshold: f64,
    pub area: f64,
    pub cases: f64,
    /// The cases with an earthquake.
    pub active_cases: f64,
    pub earthquakes: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AlarmPoint {
    pub threshold: f64,
    /// Of area and time.
    pub alarm_share: f64,
    /// The share of earthquakes outside the alarms.
    pub miss_rate: f64,
    /// The share of the cases with an earthquake that are under alarm.
    pub hit_rate: f64,
    /// The share of the other cases that are; NaN if there are none.
    pub false_alarm_rate: f64,
}

#[derive(Debug, Clone)]
pub struct AlarmCurve {
    /// From no alarm to an alarm everywhere.
    pub points: Vec<AlarmPoint>,
    /// The area above Molchan's curve: a half for chance, and 1 at best.
    pub area_skill: f64,
    /// The area under the ROC curve.
    pub auc: f64,
}

impl AlarmCurve {
    /// `tiers` hold all cases, by falling threshold.
    pub fn new(tiers: &[Tier]) -> Result<Self, Undefined> {
        let all = tiers.iter().fold(Tier::default(), |sum, &tier| sum.plus(tier));
        if all.earthquakes == 0.0 {
            return Err(Undefined::NoEvents);
        }
        let mut alarmed = Tier { threshold: f64::INFINITY, ..Tier::default() };
        let mut curve = Self { points: vec![alarmed.as_share_of(all)], area_skill: 0.0, auc: 0.0 };
        for &tier in tiers.iter().filter(|tier| tier.cases > 0.0) {
            let before = alarmed.as_share_of(all);
            alarmed = alarmed.plus(tier);
            let after = alarmed.as_share_of(all);
            curve.area_skill +=
                (after.alarm_share - before.alarm_share) * (1.0 - before.miss_rate.midpoint(after.miss_rate));
            curve.auc += (after.false_alarm_rate - before.false_alarm_rate) * before.hit_rate.midpoint(after.hit_rate);
            curve.points.push(after);
        }
        Ok(curve)
    }
}

impl Tier {
    fn plus(self, next: Self) -> Self {
        Self {
            threshold: next.threshold,
            area: self.area + next.area,
            cases: self.cases + next.cases,
            active_cases: self.active_cases + next.active_cases,
            earthquakes: self.earthquakes + next.earthquakes,
        }
    }

    fn as_share_of(self, all: Self) -> AlarmPoint {
        AlarmPoint {
            threshold: self.threshold,
            alarm_share: self.area / all.area,
            miss_rate: 1.0 - self.earthquakes / all.earthquakes,
            hit_rate: self.active_cases / all.active_cases,
            false_alarm_rate: (self.cases - self.active_cases) / (all.cases - all.active_cases),
        }
    }
}

/// A case with earthquakes.
#[derive(Debug, Clone, Copy)]
pub struct Hit {
    /// The forecast per area.
    pub density: f64,
    pub earthquakes: f64,
}

/// `I1`: the mean of `log2(density / mean density)` over the earthquakes, in bits.
pub fn information_score(hits: &[Hit], mean_density: f64) -> f64 {
    let bits: f64 = hits.iter().map(|hit| hit.earthquakes * (hit.density / mean_density).log2()).sum();
    bits / hits.iter().map(|hit| hit.earthquakes).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn by_hand() {
        let tiers = [
            Tier { threshold: 4.0, area: 2.0, cases: 2.0, active_cases: 1.0, earthquakes: 3.0 },
            Tier { threshold: 2.0, area: 4.0, cases: 3.0, active_cases: 0.0, earthquakes: 0.0 },
            Tier { threshold: 1.0, area: 2.0, cases: 1.0, active_cases: 1.0, earthquakes: 1.0 },
        ];
        let curve = AlarmCurve::new(&tiers).unwrap();
        assert_eq!(curve.points.iter().map(|point| point.miss_rate).collect::<Vec<_>>(), [1.0, 0.25, 0.25, 0.0]);
        // Three earthquakes come under alarm at a mean share of 1/8, and one at 7/8.
        assert_eq!(curve.area_skill, 1.0 - (3.0 / 8.0 + 7.0 / 8.0) / 4.0);
        // Of the eight pairs of an active and a quiet case, three are in the right order and one is tied.
        assert_eq!(curve.auc, 3.5 / 8.0);
        let hits = [Hit { density: 4.0, earthquakes: 3.0 }, Hit { density: 1.0, earthquakes: 1.0 }];
        assert_eq!(information_score(&hits, 2.0), 0.5);
    }
}
