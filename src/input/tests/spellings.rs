//! A table and a catalog, saved again in the ways that people and their programs do.

use std::io::Write;

use super::*;

fn variants(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |mark: &str, bytes: fn(u16) -> [u8; 2]| format!("{mark}{clean}").encode_utf16().flat_map(bytes).collect();
    let (header, body) = clean.split_once('\n').unwrap();
    let dates = |spell: fn(&str) -> String| {
        ["23", "24", "25"]
            .iter()
            .fold(clean.to_owned(), |text, day| text.replace(&format!("2016-08-{day}"), &spell(day)))
    };
    let aligned = clean.lines().map(|line| {
        line.split(',').flat_map(|field| [" ".repeat(24 - field.len()), field.into()]).collect::<String>() + "\n"
    });
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(clean.as_bytes()).unwrap();
    let texts = [
        ("byte-order mark", format!("\u{feff}{clean}")),
        ("CRLF", clean.replace('\n', "\r\n")),
        ("CR", clean.replace('\n', "\r")),
        ("decimal commas", clean.replace(',', ";").replace('.', ",")),
        ("tabs", clean.replace(',', "\t")),
        ("blanks", clean.replace(',', " ").replace("3T", "3 ").replace("4T", "4 ")),
        ("aligned", aligned.collect()),
        ("quotes", format!("\"{}\"\n", clean.trim().replace(',', "\", \"").replace('\n', "\"\n\""))),
        ("title", format!("Central Italy, 2016,,,,\n\n# exported by hand\n{clean}")),
        ("padded fields", clean.replace(',', ",    ")),
        ("header as comment", format!("# {clean}")),
        ("empty rows", format!("{header}\n\n,,,,,\n{}", body.replace('\n', "\n \n"))),
        ("trailing separators", clean.replace('\n', ",,\n")),
        ("header twice", format!("{clean}{header}\n")),
        ("upper case", format!("{}\n{body}", header.to_uppercase())),
        ("day first", dates(|day| format!("{day}/08/2016"))),
        ("month first", dates(|day| format!("8/{day}/2016"))),
        ("dots", dates(|day| format!("{day}.8.2016"))),
        ("month by name", dates(|day| format!("{day} Aug 2016"))),
    ];
    let binary = [
        ("UTF-16LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16("", u16::to_le_bytes)),
        ("gzip", gzip.finish().unwrap()),
        ("xz", liblzma::encode_all(clean.as_bytes(), 1).unwrap()),
        ("zstd", zstd::encode_all(clean.as_bytes(), 1).unwrap()),
    ];
    texts.into_iter().map(|(name, text)| (name, text.into_bytes())).chain(binary).collect()
}

#[test]
fn a_table_or_catalog_saved_again_gives_the_same_study() {
    let folder = Folder::with(&[("table", WIDE), ("events", CATALOG)]);
    let clean = folder.load("table --horizon 1d");
    for (text, line) in
        [(WIDE, "other --horizon 1d".to_owned()), (CATALOG, format!("table --catalog other {COUNTING}"))]
    {
        for (name, bytes) in variants(text) {
            folder.put("other", bytes);
            assert_same(&folder.try_load(&line).unwrap_or_else(|error| panic!("{name}: {error}")), &clean);
        }
    }
}

#[test]
fn windows_1252_names_are_decoded() {
    let folder = Folder::with(&[]);
    folder.put("t.csv", b"time;obs;Mod\xe8le\n2016-01-01;0;0,5\n");
    assert_eq!(rows(&folder.load("t.csv"), "Mod\u{e8}le"), [[0.5]]);
}

#[test]
fn day_and_month_are_told_by_any_date_in_the_file_or_not_at_all() {
    let folder = Folder::with(&[("t.csv", "time,obs,A\n01/02/2016,0,1\n02/02/2016,0,1\n")]);
    folder.refuses("t.csv", &["line 2", "`01/02/2016` is ambiguous", "--date-order"]);
    assert_eq!(folder.load("t.csv --date-order mdy").windows.starts[0].brief(), "2016-01-02");

    let padding = "x".repeat(1000);
    let day = |date: &str| (0..1200).map(|cell| format!("{date},c{cell},0,1,{padding}\n")).collect::<String>();
    folder.put("t.csv", ["time,cell,obs,A,remark\n".into(), day("01/02/2016"), day("13/02/2016")].concat());
    assert_eq!(folder.load("t.csv").windows.starts[0].brief(), "2016-02-01");
}
