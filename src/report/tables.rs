//! A `DataFrame` as CSV, Markdown, LaTeX or JSON. In each of them, users' text stays text.

use itertools::Itertools;
use polars::prelude::{AnyValue, DataFrame};

use crate::study::Time;
use crate::support::text::printable;
use crate::support::{Error, Result};
use crate::views::page::number;

enum Value {
    Undefined,
    Number(f64),
    Text(String),
    Time(Time),
    /// A whole number or a flag, which every format spells alike.
    Literal(String),
}

fn rows(table: &DataFrame) -> impl Iterator<Item = impl Iterator<Item = Value>> {
    (0..table.height()).map(move |row| {
        // Polars gives borrowed or owned values, depending on how it holds the column.
        table.columns().iter().map(move |column| match column.get(row).unwrap_or(AnyValue::Null).into_static() {
            AnyValue::Null => Value::Undefined,
            AnyValue::Float64(number) => Value::Number(number),
            AnyValue::StringOwned(text) => Value::Text(text.to_string()),
            AnyValue::DatetimeOwned(microseconds, ..) => Value::Time(Time(microseconds)),
            other => Value::Literal(other.to_string()),
        })
    })
}

fn names(table: &DataFrame) -> impl Iterator<Item = &str> {
    table.columns().iter().map(|column| column.name().as_str())
}

fn is_numeric(table: &DataFrame) -> impl Iterator<Item = bool> {
    table.columns().iter().map(|column| column.dtype().is_primitive_numeric())
}

impl Value {
    fn spell(self, number: impl Fn(f64) -> String, text: impl Fn(&str) -> String) -> String {
        match self {
            Self::Undefined => String::new(),
            Self::Number(value) => number(value),
            Self::Text(value) => text(&printable(&value)),
            Self::Time(time) => time.to_string(),
            Self::Literal(literal) => literal,
        }
    }
}

/// The shortest digits that read back as the same number.
fn exact(number: f64) -> String {
    format!("{number:?}")
}

/// Six significant digits, for tables that are read by people.
fn rounded(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 { number.to_string() } else { number::significant(number, 6) }
}

pub fn csv(table: &DataFrame) -> Result<String> {
    // A spreadsheet would run such a field as a formula. The apostrophe makes it text.
    let text =
        |text: &str| format!("{}{text}", if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" });
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(names(table)).map_err(Error::new)?;
    for row in rows(table) {
        writer.write_record(row.map(|value| value.spell(exact, text))).map_err(Error::new)?;
    }
    String::from_utf8(writer.into_inner().map_err(Error::new)?).map_err(Error::new)
}

pub fn markdown(table: &DataFrame) -> String {
    let escape = |character: char| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{character}"),
        plain => plain.to_string(),
    };
    let line = |cells: &mut dyn Iterator<Item = String>| format!("| {} |\n", cells.format(" | "));
    let header = line(&mut names(table).map(String::from));
    let rule = line(&mut is_numeric(table).map(|numeric| if numeric { "--:" } else { "---" }.into()));
    let body = rows(table)
        .map(|row| line(&mut row.map(|value| value.spell(rounded, |text| text.chars().map(escape).collect()))));
    [header, rule].into_iter().chain(body).collect()
}

pub fn latex(table: &DataFrame) -> String {
    let escape = |character: char| match character {
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${character}$"),
        // At the start of a row, these would be read as arguments of the line break before.
        '[' | '*' => format!("{{{character}}}"),
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        plain => plain.to_string(),
    };
    let text = |text: &str| text.chars().map(escape).collect::<String>();
    let number = |number: f64| match rounded(number).replace("inf", r"\infty").split_once('e') {
        Some((mantissa, exponent)) => format!(r"${mantissa} \times 10^{{{exponent}}}$"),
        None => format!("${}$", rounded(number).replace("inf", r"\infty")),
    };
    let alignment: String = is_numeric(table).map(|numeric| if numeric { 'r' } else { 'l' }).collect();
    let header = names(table).map(text).join(" & ");
    let body = rows(table).map(|row| row.map(|value| value.spell(number, text)).join(" & ") + " \\\\\n").join("");
    format!("\\begin{{tabular}}{{{alignment}}}\n\\hline\n{header} \\\\\n\\hline\n{body}\\hline\n\\end{{tabular}}\n")
}

/// An array with an object for each row. JSON has no infinity, so that is the string `"inf"`.
pub fn json(table: &DataFrame) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let spell = |value: Value| match value {
        Value::Undefined => "null".into(),
        Value::Time(time) => quoted(&time.to_string()),
        Value::Number(number) if number.is_infinite() => quoted(&exact(number)),
        other => other.spell(exact, quoted),
    };
    let objects = rows(table)
        .map(|row| names(table).zip(row).map(|(name, value)| format!("{}: {}", quoted(name), spell(value))).join(", "));
    format!("[\n{}\n]\n", objects.map(|fields| format!("  {{{fields}}}")).join(",\n"))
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
        let parsed: serde_json::Value = serde_json::from_str(&json(&table())).unwrap();
        assert_eq!(
            parsed,
            serde_json::json!([{"model": "=a_b,<i>|?", "p_x": 1.5e-7, "z": "inf"}, {"model": "B", "p_x": null, "z": -2.0}])
        );
    }
}
