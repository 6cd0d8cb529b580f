//! How to read each view. The help and the report show the same words, so they name no keys.

use super::term::{self, Term};

#[derive(Debug)]
pub struct Guide {
    pub reading: &'static str,
    pub terms: &'static [Term],
}

pub const OVERVIEW: Guide = Guide {
    reading: "The scores rank the models, and lower is better. A line beside them that crosses 0 cannot be told \
        from the reference, and the stars of the matrix mark the pairs that differ significantly. The Murphy curves \
        show whether the ranking holds for every user, the reliability curves whether the forecasts are calibrated, \
        and the map or the timeline where or when a model wins.",
    terms: &[term::SCORE, term::REFERENCE, term::IG, term::IGPE, term::SET, term::LAG],
};

pub const SUMMARY: Guide = Guide {
    reading: "Each sentence gives the verdict of another view: the scores, the Diebold-Mariano test, the confidence \
        set, the parts, the tests of bias and the CSEP tests. The best model is set against the runner-up.",
    terms: &[term::SCORE, term::SIGNIFICANT, term::VERDICT_P, term::CSEP_TESTS, term::OVERLAP],
};

pub const SCORES: Guide = Guide {
    reading: "Scores are penalties, so the best model has the lowest, and a star marks the best of each column. \
        Diff is the score minus the reference's, and a model whose interval crosses 0 cannot be told from the \
        reference. Number scores only the totals of the region.",
    terms: &[term::SCORE, term::REFERENCE, term::IG, term::IGPE, term::SET, term::OVERLAP],
};

pub const MURPHY: Guide = Guide {
    reading: "Each curve is a model's loss at every threshold, and the bar on top names the best model there. A \
        model that is lowest everywhere is best under every consistent score. Where curves cross, the choice of \
        score decides.",
    terms: &[term::THRESHOLD, term::MCB, term::DSC],
};

pub const ALARMS: Guide = Guide {
    reading: "Alarms go to the highest forecasts per area. Molchan's diagram shows how many earthquakes are still \
        missed as more is put under alarm, so a lower curve is better. Only the order of a model's forecasts \
        shapes its curve, and not their size.",
    terms: &[term::AREA_SKILL, term::I1],
};

pub const DM: Guide = Guide {
    reading: "The Diebold-Mariano test asks whether two models' scores differ by more than chance. Models run from \
        best to worst, with their scores on the diagonal. Each pair has the paper's z above the diagonal and its \
        one-sided p below. Stars and sentences go by the verdict's p, which is stricter.",
    terms: &[term::Z_AND_P, term::SIGNIFICANT, term::VERDICT_P, term::LAG, term::HOLM],
};

pub const CONFIDENCE_SET: Guide = Guide {
    reading: "The worst model is dropped again and again, until those that remain cannot be told apart. A model \
        is out if its p is small and another model is significantly better. The lines are the intervals of the \
        differences from the reference.",
    terms: &[term::SET, term::SIGNIFICANT, term::REFERENCE],
};

pub const TTEST: Guide = Guide {
    reading: "CSEP's T-test asks whether the information gain per earthquake differs from 0. It takes earthquakes \
        for independent, so its p is often far too small. The Diebold-Mariano test stands beside it, and over \
        several windows a star needs both.",
    terms: &[term::IG, term::IGPE, term::SIGNIFICANT],
};

pub const AUTOCORRELATION: Guide = Guide {
    reading: "Each bar shows how much a pair's score differences resemble those so many issue times later. Tall \
        bars beyond the test's lag mean that the test is too sure of itself, and call for a larger --lag.",
    terms: &[term::LAG],
};

pub const NULLCHECK: Guide = Guide {
    reading: "Two models are mixed at random into two forecasts that are equally good, many times over. The bars \
        count the p values of each test. A valid test has flat bars, and one with tall bars at the ends finds \
        differences that are not there.",
    terms: &[term::Z_AND_P, term::LAG],
};

pub const WTEST: Guide = Guide {
    reading: "CSEP's W-test asks whether the median gain at the earthquakes differs from 0, on the windows that do \
        not overlap. Each pair has its z above the diagonal and its two-sided p below. Over several windows a star \
        needs the Diebold-Mariano test too.",
    terms: &[term::SIGNIFICANT, term::OVERLAP],
};

pub const RELIABILITY: Guide = Guide {
    reading: "The curve is the mean outcome that followed each forecast. On the diagonal a model is calibrated, \
        below it the model forecasts too much, and above it too little. The bars on top show where its forecasts \
        lie, and each title splits its score into three terms.",
    terms: &[term::BAND, term::MCB, term::DSC, term::UNC, term::CASE],
};

pub const CONSISTENCY: Guide = Guide {
    reading: "Each test asks whether one model could have made the observed earthquakes, and fails it if p is below \
        0.05. In the charts, the line is the 95% range that the model allows, and its marker is what was observed. \
        Only the number can fail on both sides. A model that passes need not be better than one that fails.",
    terms: &[term::CSEP_TESTS, term::QUANTILE, term::OPEN],
};

pub const BIAS: Guide = Guide {
    reading: "In each window, what came is set against what that window's forecast expected: the number of \
        earthquakes, how likely their cells were, and their magnitudes. A right model's errors cancel over time, \
        however earthquakes cluster. The test of place misses a map that is only too smooth; the Parts pane finds that.",
    terms: &[term::OPEN, term::OVERLAP],
};

pub const WINDOWS: Guide = Guide {
    reading: "Each window is tested by itself. Each dot is a window's quantile, and the strips mark the windows that \
        fail each test. With Poisson counts a right model's quantiles spread evenly, and their curve stays in the \
        band. Where earthquakes cluster it leaves the band and more windows fail, so this pane gives no verdict.",
    terms: &[term::QUANTILE, term::CSEP_TESTS],
};

pub const MAGNITUDES: Guide = Guide {
    reading: "The lines are the expected numbers of earthquakes by magnitude, and the dots the observed ones. A line \
        that runs parallel to the dots has the right b-value and the wrong total. The largest magnitudes rest on \
        very few earthquakes.",
    terms: &[term::OVERLAP],
};

pub const MAP: Guide = Guide {
    reading: "Each cell shows one model's mean score minus the reference's. It is red where the model is better, and \
        blue where the reference is. Cells near zero are faint, and those that decide are solid. Marks show the \
        earthquakes, with the large ones apart.",
    terms: &[term::SCORE, term::REFERENCE, term::OVERLAP],
};

pub const TIMELINE: Guide = Guide {
    reading: "The cumulative gain rises while a model loses to the reference, and falls while it wins. It jumps at \
        the sequences that decide, and drifts in quiet times. The counts show what each model expected in each \
        window, and what came.",
    terms: &[term::IG, term::IGPE, term::REFERENCE],
};

pub const RANKING: Guide = Guide {
    reading: "The curves are the scores in a rolling window, minus the reference's, and the bar on top names the \
        leader. Stars mark where it is significantly better than the runner-up, with allowance for the many windows.",
    terms: &[term::REFERENCE, term::SIGNIFICANT],
};

pub const WEIGHTS: Guide = Guide {
    reading: "Each line is the share that an ensemble gives to one of its members. The derived models lrwa and sma \
        learn these shares, and only from windows that had closed when the forecast was issued.",
    terms: &[],
};

pub const EVENTS: Guide = Guide {
    reading: "Each row has two models' forecasts for an earthquake, and its part of their score difference. With the \
        quiet cases the shares add up to 100%, and a negative share pulls the other way. If leaving out one \
        sequence changes the ranking, the ranking is fragile.",
    terms: &[term::CASE, term::SEQUENCE, term::REFERENCE],
};

pub const DECOMPOSITION: Guide = Guide {
    reading: "A model can win by being well calibrated, which is further left, or by telling risky cases from quiet \
        ones, which is further up. Dotted lines join equal scores, and solid lines join models that do not differ \
        significantly.",
    terms: &[term::MCB, term::DSC, term::UNC],
};

pub const PARTS: Guide = Guide {
    reading: "The Poisson score is the sum of a score for how many earthquakes came, one for where they came, and \
        one for how large they were. The table has each part minus the reference's, so below 0 is better. The \
        reference's own parts are in brackets.",
    terms: &[term::REFERENCE, term::SIGNIFICANT],
};

pub const INFO: Guide = Guide {
    reading: "This is what was read, before any filter. Check the horizon and the least magnitude first, since every \
        result depends on them. An event that is left out is counted under its first reason.",
    terms: &[term::CASE, term::OVERLAP],
};
