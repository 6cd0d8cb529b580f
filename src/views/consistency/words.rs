//! What the consistency pane says of its tests.

use itertools::Itertools;

use crate::engine::{Consistency, JudgedTest, Judgement, ModelConsistency};
use crate::stats::csep::{CsepTest, Distribution, TestResult};
use crate::views::page::number;
use crate::views::standings::Standings;

pub fn verdict(judgement: Judgement) -> &'static str {
    match judgement {
        Judgement::Passes => "pass",
        Judgement::Fails => "fail",
        Judgement::Withheld(_) => "open",
    }
}

pub fn distribution(distribution: Distribution) -> &'static str {
    match distribution {
        Distribution::Poisson => "Poisson",
        Distribution::NegativeBinomial => "negative binomial",
        Distribution::Binary => "binary",
        Distribution::Catalogs => "own catalogs",
    }
}

pub fn statistic(test: CsepTest) -> &'static str {
    match test {
        CsepTest::N | CsepTest::Nb => "earthquakes",
        CsepTest::S | CsepTest::Cl | CsepTest::L | CsepTest::Bs | CsepTest::Bcl | CsepTest::Pl => "log likelihood",
        CsepTest::M | CsepTest::Rm | CsepTest::Mll => "statistic",
    }
}

/// One test of one model. `deciding` is the result that its verdict goes by.
pub fn explain(
    model: &ModelConsistency,
    test: CsepTest,
    judged: Option<JudgedTest>,
    deciding: Option<TestResult>,
) -> String {
    let Some(judged) = judged else { return "not made for this model; --tests asks for it.".into() };
    let result = match judged.result {
        Ok(own) => deciding.unwrap_or(own),
        Err(why) => return format!("undefined, as {why}."),
    };
    let observed = match test {
        CsepTest::N | CsepTest::Nb => {
            format!("{} earthquakes, {} expected", number::count(result.statistic), number::short(model.expected))
        }
        _ => format!("{} {}", statistic(test), number::short(result.statistic)),
    };
    let Some(quantiles) = result.quantiles else { return format!("{observed}. Simulating.") };
    let quantile = number::probability(quantiles.at_most);
    let position = format!("{observed}; quantile {quantile} ({}).", distribution(result.distribution));
    match judged.judgement {
        Some(Judgement::Withheld(doubt)) => format!("{position} No verdict, as {doubt}."),
        _ => position,
    }
}

/// Why verdicts are left open.
pub fn doubts(tests: impl Iterator<Item = JudgedTest>) -> Vec<String> {
    let doubts = tests.filter_map(|judged| match judged.judgement? {
        Judgement::Withheld(doubt) => Some(format!("The verdict of the {}-test is open where {doubt}.", judged.test)),
        Judgement::Passes | Judgement::Fails => None,
    });
    doubts.unique().collect()
}

pub fn warnings(standings: &Standings, consistency: &Consistency, has_magnitudes: bool) -> Vec<String> {
    let mut warnings = Vec::from_iter(clustering(standings, consistency));
    for (model, own) in consistency.models.iter().enumerate() {
        let name = standings.name(model);
        if own.unreached > 0.0 {
            let count = number::count(own.unreached);
            warnings.push(format!(
                "S and PL flatter {name}: they leave out {count} of the earthquakes, which no catalog reached."
            ));
        }
        if let (true, Err(why)) = (has_magnitudes, &own.bins) {
            warnings.push(format!("{name} is tested on cells alone, as {why}."));
        }
    }
    warnings
}

fn clustering(standings: &Standings, consistency: &Consistency) -> Option<String> {
    let gridded = consistency.models.iter().filter(|model| !model.has_catalogs).collect_vec();
    if gridded.is_empty() {
        return None;
    }
    let variances =
        gridded.iter().filter(|model| model.deciding_number_test.is_some()).filter_map(|model| model.variance.ok());
    let variances = variances
        .minmax()
        .into_option()
        .map(|(least, most)| [least, most].map(|variance| number::significant(variance, 3)));
    if let Some(variances) = variances {
        let cause =
            if gridded.iter().any(|model| model.is_clustered) { "Earthquakes cluster" } else { "A variance is given" };
        let variance = variances.iter().dedup().join(" to ");
        return Some(format!("{cause}, so the number is judged by the negative binomial (variance {variance})."));
    }
    let is_clustered = gridded.iter().any(|model| model.is_clustered);
    Some(if is_clustered && standings.times.len() > 1 {
        "Earthquakes cluster, and there are too few windows to estimate a variance; --variance gives one.".into()
    } else {
        "Poisson counts are assumed: a right mean can fail if earthquakes cluster.".into()
    })
}
