//! Published figures, from the real data beside the checkout.

use crate::program::{Folder, assert_mentions, assert_near, shared};

#[test]
#[ignore = "needs the real data"]
fn niamey_gives_the_published_decomposition() {
    // Dimitriadis, Gneiting and Jordan (2021), for EMOS.
    let table = Folder::new()
        .export(&format!("decomposition {} --score quadratic", shared("other/precip_Niamey_2016.csv")))
        .only("model", "EMOS");
    for (column, published, rounding) in
        [("score", 0.232, 5e-4), ("mcb", 0.0183, 5e-5), ("dsc", 0.0305, 5e-5), ("unc", 0.244, 5e-4)]
    {
        assert_near(&table.numbers(column), &[published], rounding);
    }
}

#[test]
#[ignore = "needs the real data"]
fn california_says_which_times_it_leaves_out() {
    let screen = Folder::new().output(&format!("show scores {}", shared("california/daily_totals.csv")));
    assert_mentions(&screen, &["issue times left out", "scores best"]);
}
