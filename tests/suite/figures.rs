//! Figures for a journal, and tables in Parquet.

use std::fs::{self, File};
use std::io::BufReader;

use quakescore::polars::prelude::{ParquetReader, SerReader};

use crate::program::{Folder, VIEWS, assert_mentions, assert_near, simulated};

#[test]
fn a_png_has_the_size_that_was_asked_for_and_ink_on_it() {
    let folder = simulated();
    folder.output("export murphy study.parquet --figure-size 85x60 -o figure.png");
    let file = BufReader::new(File::open(folder.path().join("figure.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    // 300 pixels to the inch.
    assert_eq!((reader.info().size(), reader.info().pixel_dims.unwrap().xppu), ((1004, 709), 11_811));
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let title = &pixels[..3 * 1004 * 60];
    assert!(title.iter().filter(|&&value| value < 100).count() > 1000);
}

#[test]
fn a_pdf_has_that_size_and_its_font() {
    let folder = simulated();
    folder.output("export ttest study.parquet --mode gains --figure-size 127x63.5 --bare -o figure.pdf");
    let pdf = String::from_utf8_lossy(&fs::read(folder.path().join("figure.pdf")).unwrap()).into_owned();
    let sides = pdf.split_once("/MediaBox").unwrap().1.split_once(']').unwrap().0.split(' ');
    assert_near(&Vec::from_iter(sides.rev().take(2).map(|side| side.parse().unwrap())), &[180.0, 360.0], 0.01);
    assert_mentions(&pdf, &["%PDF-", "/FontFile2", "DejaVuSans"]);
}

#[test]
fn every_view_fits_any_size_or_says_that_its_text_is_small() {
    let folder = simulated();
    for view in VIEWS {
        let svg =
            folder.output(&format!("export {view} study.parquet --resamples 10 --format svg --figure-size 85x40"));
        assert_mentions(&svg, &[r#"width="85mm" height="40mm""#]);
    }
    assert_mentions(&folder.messages("export scores study.parquet --figure-size 40x20 -o f.svg", 0), &["the text is"]);
    assert_mentions(&folder.messages("export scores study.parquet --figure-size 3x2 -o f.svg", 2), &["millimetres"]);
}

#[test]
fn a_bare_figure_has_its_key_and_no_curve_recedes_without_a_focus() {
    let folder = simulated();
    let bare = folder.output("export murphy study.parquet --format svg --bare");
    assert!(!bare.contains("Murphy curves") && !bare.contains("issue times") && bare.contains("1 SHARP"));
    let pale = r#"opacity="0.4""#;
    assert!(
        !bare.contains(pale) && folder.output("export murphy study.parquet --format svg --focus STEP").contains(pale)
    );
}

#[test]
fn the_interval_of_the_t_test_is_students() {
    let table = "time,cell,observed,A,B\n2020-01-01,x,1,1,2\n2020-01-01,y,1,1,1\n2020-01-01,z,1,2,1\n";
    let tests = Folder::with("t.csv", table).export("ttest t.csv").only("model", "A");
    // The ratios are ln 2, 0 and -ln 2, and 4.302653 is the tabulated quantile for two degrees of freedom.
    let margin = 4.302_653 * 2_f64.ln() / 3_f64.sqrt();
    assert_near(&[tests.numbers("igpe_lower")[0], tests.numbers("igpe_upper")[0]], &[-margin, margin], 1e-6);
}

#[test]
fn a_table_in_parquet_is_that_of_the_csv_and_spoils_no_folder() {
    let folder = simulated();
    let scores = folder.export("scores .");
    folder.output("export scores study.parquet -o scores.parquet");
    let table = ParquetReader::new(File::open(folder.path().join("scores.parquet")).unwrap()).finish().unwrap();
    assert_eq!(Vec::from_iter(table["score"].f64().unwrap().into_no_null_iter()), scores.numbers("score"));
    assert_eq!(folder.export("scores ."), scores);
    for name in ["f.jpg", "f.tsv", "f.webp"] {
        assert_mentions(&folder.messages(&format!("export scores study.parquet -o {name}"), 2), &["cannot be written"]);
    }
}
