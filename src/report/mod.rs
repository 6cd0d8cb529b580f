//! Results as files: tables, pictures, and a whole report.

mod html;
mod json;
mod print;
mod svg;
mod tables;
mod values;

use std::path::Path;

use clap::ValueEnum;
use rayon::prelude::*;

use crate::study::Study;
use crate::support::files::FileBatch;
use crate::support::{Error, Progress, Result};
use crate::views::page::{Page, Viewpoint};
use crate::views::{Answer, Content, Standings, ViewResult};

/// Endings that promise no format.
const PLAIN_ENDINGS: [&str; 5] = ["", "txt", "dat", "out", "tmp"];
/// Journals ask for no less, in points.
const SMALLEST_TEXT: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Json,
    Parquet,
    Svg,
    Pdf,
    Png,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Json => "json",
            Self::Parquet => "parquet",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Parquet | Self::Pdf | Self::Png)
    }

    fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Png)
    }

    /// By the file's ending. One that says nothing means CSV, and one that promises another format is refused.
    pub fn of_path(path: &Path) -> Result<Self> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        // What follows the point in `dm.2016` or `scores_M4.5` is no ending.
        if PLAIN_ENDINGS.contains(&ending.as_str()) || ending.starts_with(|first: char| first.is_ascii_digit()) {
            return Ok(Self::Csv);
        }
        Self::from_str(&ending, true).map_err(|_| {
            Error::usage(format!("a view cannot be written as .{ending}")).in_file(path).remedy(
                "end the name in .csv, .parquet, .md, .tex, .json, .pdf, .png or .svg, or choose one of those with --format",
            )
        })
    }
}

/// The first view of an answer, as the bytes of a file.
pub fn render(answer: &Answer, viewpoint: &Viewpoint, format: Format) -> Result<Vec<u8>> {
    let content = answer.content()?;
    match format {
        Format::Csv => tables::csv(&content.table()?).map(String::into_bytes),
        Format::Markdown => Ok(tables::markdown(&content.table()?).into()),
        Format::Latex => Ok(tables::latex(&content.table()?).into()),
        Format::Json => json::json(&content.table()?).map(String::into_bytes),
        Format::Parquet => tables::parquet(content.table()?),
        Format::Svg | Format::Pdf | Format::Png => {
            let svg =
                svg::draw(&page_for_paper(content, viewpoint), answer.standings.as_deref().ok(), viewpoint.sheet)?;
            converted(svg, format)
        }
    }
}

/// One of our SVG pictures as the bytes of a file with this name.
pub fn picture_as(svg: String, path: &Path) -> Result<Vec<u8>> {
    let format = Format::of_path(path).ok().filter(|format| format.is_picture());
    let refusal = || {
        Error::usage("a figure is saved as PDF, PNG or SVG").in_file(path).remedy("end the name in .pdf, .png or .svg")
    };
    converted(svg, format.ok_or_else(refusal)?)
}

fn converted(svg: String, format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Pdf => print::pdf(&svg),
        Format::Png => print::png(&svg),
        _ => Ok(svg.into()),
    }
}

/// On paper no key brings a curve to the front, so none recedes unless the user has chosen one.
fn page_for_paper(content: &dyn Content, viewpoint: &Viewpoint) -> Page {
    let mut page = content.page(viewpoint);
    if viewpoint.focus.is_none() {
        page.figure.draw_all_in_full();
    }
    // A journal sets tables itself, and they would keep the charts from fitting a column.
    if viewpoint.sheet.is_bare {
        page.figure = page.figure.without_tables();
    }
    page
}

pub fn legibility(answer: &Answer, viewpoint: &Viewpoint, format: Format) -> Option<String> {
    let size = viewpoint.sheet.size.filter(|_| format.is_picture())?;
    let page = page_for_paper(answer.content().ok()?, viewpoint);
    let points = svg::text_points(&page, answer.standings.as_deref().ok(), viewpoint.sheet);
    (points < SMALLEST_TEXT).then(|| {
        format!("To fit {size} mm, the text is {points:.1} pt. Try a larger --figure-size, --bare or fewer models.")
    })
}

/// Writes each view of the answer as CSV and SVG into `folder`, and last the `index.html` that holds them all.
///
/// If that fails, an earlier report in the folder stays as it was.
pub fn write(study: &Study, answer: &Answer, command: &str, folder: &Path, progress: &Progress) -> Result<()> {
    let standings = answer.standings.as_deref().map_err(Error::clone)?;
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::new(error).in_file(folder).remedy("give -o a folder that can be made"))?;

    progress.begin("Writing the report", answer.results.len() as u64);
    let mut batch = FileBatch::default();
    let mut sections = Vec::new();
    let rendered = answer.results.par_iter().map(|result| match &result.content {
        Ok(content) => RenderedView::new(content.as_ref(), standings).map(Ok),
        // One view that cannot be made, such as the null experiment of a single model, spoils no other.
        Err(error) => Ok(Err(error.clone())),
    });
    for (ViewResult { view, content }, rendered) in answer.results.iter().zip(rendered.collect::<Result<Vec<_>>>()?) {
        let picture = match rendered {
            Ok(RenderedView { csv, svg, svg_in_page }) => {
                batch.write(&folder.join(format!("{view}.csv")), csv.as_bytes())?;
                batch.write(&folder.join(format!("{view}.svg")), svg.as_bytes())?;
                Ok(svg_in_page)
            }
            Err(error) => {
                batch.remove(&folder.join(format!("{view}.csv")))?;
                batch.remove(&folder.join(format!("{view}.svg")))?;
                Err(error)
            }
        };
        let caveats = content.as_ref().map_or(Vec::new(), |content| content.caveats());
        sections.push(html::ViewSection { view: *view, picture, caveats });
        progress.advance(1);
    }
    let index = html::index(study, standings, &answer.findings(), command, &sections);
    batch.write(&folder.join("index.html"), index.as_bytes())?;
    batch.publish()
}

struct RenderedView {
    csv: String,
    svg: String,
    svg_in_page: String,
}

impl RenderedView {
    fn new(content: &dyn Content, standings: &Standings) -> Result<Self> {
        let viewpoint = Viewpoint::default();
        let page = page_for_paper(content, &viewpoint);
        Ok(Self {
            csv: tables::csv(&content.table()?)?,
            svg: svg::draw(&page, Some(standings), viewpoint.sheet)?,
            svg_in_page: svg::draw_for_report(&page, standings, &content.caveats())?,
        })
    }
}
