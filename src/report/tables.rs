//! A `DataFrame` as CSV, Markdown or LaTeX. In each of them, users' text stays text.

use itertools::Itertools;
use polars::prelude::{DataFrame, KeyValueMetadata, ParquetWriter};
use rayon::prelude::*;

use super::values::{column_names, exact, rows, some_rows};
use crate::input::EXPORT_KEY;
use crate::support::{Error, Result};
use crate::views::page::number;

const ROWS_IN_A_TASK: usize = 4096;

fn numeric_columns(table: &DataFrame) -> impl Iterator<Item = bool> {
    table.columns().iter().map(|column| column.dtype().is_primitive_numeric())
}

/// Six significant digits, for tables that are read by people.
fn rounded(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 { number.to_string() } else { number::significant(number, 6) }
}

pub fn csv(table: &DataFrame) -> Result<String> {
    let parts = (0..table.height()).into_par_iter().step_by(ROWS_IN_A_TASK).map(|first| {
        let rows = some_rows(table, first..table.height().min(first + ROWS_IN_A_TASK));
        csv_lines(rows.map(|row| row.into_iter().map(|value| value.spell(exact, csv_text))))
    });
    Ok(csv_lines([column_names(table)])? + &parts.collect::<Result<String>>()?)
}

fn csv_lines(records: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[u8]>>>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    records.into_iter().try_for_each(|record| writer.write_record(record)).map_err(Error::new)?;
    String::from_utf8(writer.into_inner().map_err(Error::new)?).map_err(Error::new)
}

/// A spreadsheet would run some fields as formulas. An apostrophe makes them text.
fn csv_text(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.into() }
}

pub fn markdown(table: &DataFrame) -> String {
    let header = column_names(table).join(" | ");
    let rule = numeric_columns(table).map(|is_numeric| if is_numeric { "--:" } else { "---" }).join(" | ");
    let mut out = format!("| {header} |\n| {rule} |\n");
    for row in rows(table) {
        let fields = row.iter().map(|value| value.spell(rounded, markdown_text)).join(" | ");
        out += &format!("| {fields} |\n");
    }
    out
}

fn markdown_text(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out += &format!("\\{character}"),
            plain => out.push(plain),
        }
    }
    out
}

pub fn latex(table: &DataFrame) -> String {
    let alignment: String = numeric_columns(table).map(|is_numeric| if is_numeric { 'r' } else { 'l' }).collect();
    let header = column_names(table).into_iter().map(latex_text).join(" & ");
    let mut out = format!("\\begin{{tabular}}{{{alignment}}}\n\\hline\n{header} \\\\\n\\hline\n");
    for row in rows(table) {
        let fields = row.iter().map(|value| value.spell(latex_number, latex_text)).join(" & ");
        out += &format!("{fields} \\\\\n");
    }
    out + "\\hline\n\\end{tabular}\n"
}

fn latex_text(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '\\' => out += r"\textbackslash{}",
            '~' => out += r"\textasciitilde{}",
            '^' => out += r"\textasciicircum{}",
            '<' | '>' | '|' => out += &format!("${character}$"),
            // At the start of a row, these would be read as arguments of the line break before.
            '[' | '*' => out += &format!("{{{character}}}"),
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => out += &format!("\\{character}"),
            plain => out.push(plain),
        }
    }
    out
}

fn latex_number(number: f64) -> String {
    let digits = rounded(number).replace("inf", r"\infty");
    match digits.split_once('e') {
        Some((mantissa, exponent)) => format!(r"${mantissa} \times 10^{{{exponent}}}$"),
        None => format!("${digits}$"),
    }
}

pub fn parquet(mut table: DataFrame) -> Result<Vec<u8>> {
    let mark = KeyValueMetadata::from_static(vec![(EXPORT_KEY.into(), env!("CARGO_PKG_VERSION").into())]);
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).with_key_value_metadata(Some(mark)).finish(&mut table)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table() -> DataFrame {
        polars::df!("model" => ["=a_b,<i>|\x1b", "B"], "p_x" => [Some(1.5e-7), None], "z" => [f64::INFINITY, -2.0])
            .unwrap()
    }

    #[test]
    fn each_format_keeps_text_as_text() {
        assert_eq!(csv(&table()).unwrap(), "model,p_x,z\n\"'=a_b,<i>|?\",1.5e-7,inf\nB,,-2.0\n");
        assert_eq!(
            markdown(&table()),
            "| model | p_x | z |\n| --- | --: | --: |\n| =a\\_b,&lt;i&gt;\\|? | 1.50000e-7 | inf |\n| B |  | -2 |\n"
        );
        assert!(latex(&table()).contains(r"=a\_b,$<$i$>$$|$? & $1.50000 \times 10^{-7}$ & $\infty$ \\"));
    }
}
