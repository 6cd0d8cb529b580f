//! The report's one page, which needs no other file.

use html_escape::encode_text;
use itertools::Itertools;

use crate::study::Study;
use crate::support::Result;
use crate::support::text::printable;
use crate::views::page::Phrase;
use crate::views::{Guide, Standings, Topic, View};

const STYLE: &str = include_str!("style.css");

pub struct ViewSection {
    pub view: View,
    /// The SVG, or why there is none.
    pub picture: Result<String>,
    pub caveats: Vec<String>,
}

fn escaped(text: impl ToString) -> String {
    encode_text(&printable(&text.to_string())).into_owned()
}

fn caution(text: impl ToString) -> String {
    format!("<p class=\"caution\">{}</p>\n", escaped(text))
}

pub fn index(
    study: &Study,
    standings: &Standings,
    findings: &Result<Vec<Phrase>>,
    command: &str,
    sections: &[ViewSection],
) -> String {
    let title = escaped(format!("Forecast comparison: {}", study.title()));
    let findings = findings_paragraph(findings, standings);
    let has_derived = standings.models.iter().any(|model| model.id >= study.models.len());
    let is_shown = |id: usize| has_derived || standings.models.iter().any(|model| model.id == id);
    let cautions =
        study.in_brief(&study.provenance.warnings, is_shown).iter().chain(&standings.cautions).map(caution).join("");
    let inputs =
        study.provenance.sources.iter().map(|input| escaped(format!("{}: {}", input.path, input.format))).join("<br>");
    let models = escaped(standings.models.iter().map(|model| &model.name).join(", "));
    let selection = escaped(&standings.description);
    let command = escaped(command);
    let version = env!("CARGO_PKG_VERSION");
    // The findings stand for the overview.
    let topics = Topic::ALL.into_iter().filter(|&topic| topic != Topic::Overview);
    let links = topics.clone().map(links).join("");
    let chapters = topics.map(|topic| chapter(topic, sections)).join("");
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{findings}{cautions}<nav><dl>
{links}</dl></nav>
{chapters}<h2>How this report was made</h2>
<dl>
<dt>Inputs</dt><dd>{inputs}</dd>
<dt>Models</dt><dd>{models}</dd>
<dt>Selection</dt><dd>{selection}</dd>
<dt>Command</dt><dd><code>{command}</code></dd>
<dt>Version</dt><dd>quakescore {version}</dd>
</dl>
</body>
</html>
"#
    )
}

/// The verdict is in bold, and stands alone if the rest could not be made.
fn findings_paragraph(findings: &Result<Vec<Phrase>>, standings: &Standings) -> String {
    let verdict = standings.verdict();
    let mut sentences = Vec::new();
    for finding in findings.as_deref().unwrap_or(std::slice::from_ref(&verdict)) {
        let text = escaped(finding);
        sentences.push(if *finding == verdict { format!("<strong>{text}</strong>") } else { text });
    }
    let failure = findings.as_ref().err().map(|error| caution(error.in_one_line())).unwrap_or_default();
    format!("<p class=\"findings\">{}</p>\n{failure}", sentences.join("\n"))
}

fn links(topic: Topic) -> String {
    let links = topic.views().map(|view| format!("<a href=\"#{view}\">{}</a>", view.title())).join(" · ");
    format!("<dt>{}</dt><dd>{links}</dd>\n", topic.question())
}

fn chapter(topic: Topic, sections: &[ViewSection]) -> String {
    let sections = sections.iter().filter(|section| section.view.topic() == topic).map(section).join("");
    format!("<h2>{}</h2>\n{sections}", topic.question())
}

fn how_to_read(guide: &Guide) -> String {
    let mut text = format!("<p>{}</p>\n", escaped(guide.reading));
    if !guide.terms.is_empty() {
        let names = escaped(guide.terms.iter().map(|term| term.name).join(" · "));
        let terms =
            guide.terms.iter().map(|term| format!("<dt>{}</dt><dd>{}</dd>", escaped(term.name), escaped(term.meaning)));
        text += &format!("<details><summary>Terms: {names}</summary><dl>{}</dl></details>\n", terms.format(""));
    }
    text
}

fn section(ViewSection { view, picture, caveats }: &ViewSection) -> String {
    let body = match picture {
        Ok(svg) => {
            let caveats = caveats.iter().map(caution).join("");
            format!(
                "<figure>{svg}</figure>{caveats}<p>Files: <a href=\"{view}.csv\">{view}.csv</a>, <a href=\"{view}.svg\">{view}.svg</a></p>"
            )
        }
        Err(error) => format!("<p class=\"caution\">{}</p>", error.to_string().lines().map(escaped).join("<br>")),
    };
    let guide = how_to_read(view.guide());
    format!("<h3 id=\"{view}\">{} <small>{}</small></h3>\n{guide}{body}\n", view.title(), view.purpose())
}
