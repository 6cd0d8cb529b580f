//! The report's one page, which needs no other file.

use html_escape::encode_text;
use itertools::Itertools;

use crate::study::Study;
use crate::support::Result;
use crate::support::text::printable;
use crate::views::{Standings, View};

const STYLE: &str = "body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 920px; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 2em; padding-top: .5em; border-top: 1px solid #ddd } h2 small, nav { font-weight: normal; color: #666 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2em 1em } dt { color: #666 } dd { margin: 0; overflow-wrap: anywhere }
svg { max-width: 100%; height: auto } .verdict { font-size: 1.2em; font-weight: bold } .caution { color: #b02040 }";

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

pub fn index(study: &Study, standings: &Standings, command: &str, sections: &[ViewSection]) -> String {
    let title = escaped(format!("Forecast comparison: {}", study.title()));
    let verdict = escaped(&standings.verdict);
    let cautions = study.provenance.warnings.iter().chain(&standings.cautions).map(caution).join("");
    let inputs =
        study.provenance.sources.iter().map(|input| escaped(format!("{}: {}", input.path, input.format))).join("<br>");
    let models = escaped(standings.models.iter().map(|model| &model.name).join(", "));
    let selection = escaped(&standings.description);
    let command = escaped(command);
    let version = env!("CARGO_PKG_VERSION");
    let links = sections
        .iter()
        .map(|section| format!("<a href=\"#{}\">{}</a>", section.view, section.view.title()))
        .join(" · ");
    let sections = sections.iter().map(section).join("");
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
<p class="verdict">{verdict}</p>
{cautions}<dl>
<dt>Inputs</dt><dd>{inputs}</dd>
<dt>Models</dt><dd>{models}</dd>
<dt>Selection</dt><dd>{selection}</dd>
<dt>Command</dt><dd><code>{command}</code></dd>
<dt>Version</dt><dd>quakescore {version}</dd>
</dl>
<nav>{links}</nav>
{sections}</body>
</html>
"#
    )
}

fn section(ViewSection { view, picture, caveats }: &ViewSection) -> String {
    let body = match picture {
        Ok(svg) => {
            let caveats = caveats.iter().map(caution).join("");
            format!(
                "{svg}{caveats}<p>Files: <a href=\"{view}.csv\">{view}.csv</a>, <a href=\"{view}.svg\">{view}.svg</a></p>"
            )
        }
        Err(error) => format!("<p class=\"caution\">{}</p>", error.to_string().lines().map(escaped).join("<br>")),
    };
    format!("<h2 id=\"{view}\">{} <small>{}</small></h2>\n{body}\n", view.title(), view.purpose())
}
