//! How to read a view, and the glossary. The help and the report show the same words, so they name no keys.

#[derive(Debug)]
pub struct Guide {
    pub reading: &'static str,
    pub terms: &'static [Term],
}

pub const OVERVIEW: Guide = Guide {
    reading: "The scores rank the models, and lower is better. A line beside them that crosses 0 cannot be told \
        from the reference, and the stars of the matrix mark the pairs that differ significantly. The Murphy curves \
        show whether the ranking holds for every user, the reliability curve whether the best model is calibrated, \
        and the map or the timeline where or when a model wins.",
    terms: &[SCORE, REFERENCE, IG, IGPE, SET, LAG],
};

#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub name: &'static str,
    pub meaning: &'static str,
}

pub const SCORE: Term = Term {
    name: "Score",
    meaning: "A penalty for a forecast x when y earthquakes came, summed over cells and averaged over issue times. \
        The Poisson score is x - y ln x. For log-likelihoods it is minus their sum in a window.",
};

pub const REFERENCE: Term = Term {
    name: "Reference",
    meaning: "The model that differences are measured from. A model with a difference below 0 is better than it.",
};

pub const IG: Term = Term {
    name: "IG",
    meaning: "Information gain: the difference of the Poisson scores, summed over all times. It is the \
        reference's gain over the model, so below 0 the model is better.",
};

pub const IGPE: Term = Term { name: "IGPE", meaning: "Information gain per earthquake, with the same sign as IG." };

pub const SET: Term = Term {
    name: "Set",
    meaning: "The Model Confidence Set: the models that could be the best, once all comparisons are allowed for.",
};

pub const OVERLAP: Term = Term {
    name: "Overlap",
    meaning: "Daily forecasts for seven days hold each earthquake seven times. Expected and observed counts are \
        summed over the windows, and so count it that often.",
};

pub const SIGNIFICANT: Term = Term {
    name: "Significant",
    meaning: "At least ten separate windows had earthquakes, and the Diebold-Mariano test rejects: as it is, when \
        corrected for skewness, and after one more sequence of earthquakes. Synthetic catalogs get an allowance too.",
};

pub const VERDICT_P: Term = Term {
    name: "Verdict p",
    meaning: "The least two-sided level at which a difference is significant. It is the p of every sentence.",
};

pub const Z_AND_P: Term = Term {
    name: "z, p",
    meaning: "z is the mean difference in standard errors. p is the chance of so large a z between equally good models.",
};

pub const LAG: Term = Term {
    name: "Lag",
    meaning: "Over how many issue times the test allows differences to depend on each other. By default it is the \
        number of later windows that one window overlaps.",
};

pub const HOLM: Term = Term { name: "Holm", meaning: "An adjustment of p for the number of pairs that are tested." };

pub const THRESHOLD: Term = Term {
    name: "Threshold",
    meaning: "The forecast above which a user acts. The elementary score is that user's loss from false alarms and misses.",
};

pub const MCB: Term = Term {
    name: "MCB",
    meaning: "Miscalibration: how much the score would fall if the forecasts were recalibrated. Lower is better.",
};

pub const DSC: Term = Term {
    name: "DSC",
    meaning: "Discrimination: how much better the recalibrated forecasts score than a constant one. Higher is better.",
};

pub const UNC: Term = Term {
    name: "UNC",
    meaning: "Uncertainty: the score of the best constant forecast, which all models share. Score = MCB - DSC + UNC.",
};

pub const CASE: Term =
    Term { name: "Case", meaning: "One cell in one window. A quiet case is one without an earthquake." };

pub const BAND: Term = Term {
    name: "Band",
    meaning: "Where a calibrated model's curve would lie at 90% of forecasts, if earthquakes came in no sequences.",
};

pub const CSEP_TESTS: Term = Term {
    name: "Tests",
    meaning: "N tests the number of earthquakes, S their places and M their magnitudes. L tests all of these at \
        once, and CL does so given the number. PL is L for synthetic catalogs.",
};

pub const QUANTILE: Term =
    Term { name: "Quantile", meaning: "The chance that the model gives to a statistic of at most the observed one." };

pub const OPEN: Term =
    Term { name: "Open", meaning: "Neither a pass nor a failure can be trusted. The line under the cursor says why." };

pub const SEQUENCE: Term =
    Term { name: "Sequence", meaning: "An earthquake with those that follow it, by default within 30 days and 50 km." };

pub const AREA_SKILL: Term = Term {
    name: "Area skill",
    meaning: "The area above the Molchan curve. Alarms at random get 0.5, and perfect ones 1. The ROC area is the \
        like for hits against false alarms.",
};

pub const I1: Term = Term {
    name: "I1",
    meaning: "Kagan's information score: the bits per earthquake that a model gains over a uniform forecast.",
};
