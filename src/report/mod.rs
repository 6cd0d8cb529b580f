//! Results as files: tables, SVG pictures, and a whole report.

mod html;
mod json;
mod svg;
mod tables;
mod values;

use std::path::Path;

use clap::ValueEnum;

use crate::study::Study;
use crate::support::files::FileBatch;
use crate::support::{Error, Progress, Result};
use crate::views::page::Viewpoint;
use crate::views::{Answer, Content, Standings, View, ViewResult};

const OTHER_FORMATS: &str = "png pdf jpg jpeg gif tif tiff eps ps html htm xml parquet pq arrow feather ipc xlsx xls ods docx \
    h5 hdf5 nc npy npz mat rds pkl gz xz zst bz2 zip";

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Json,
    Svg,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Json => "json",
            Self::Svg => "svg",
        }
    }

    /// By the file's ending. One that says nothing means CSV, and one that promises another format is refused.
    pub fn of_path(path: &Path) -> Result<Self> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if OTHER_FORMATS.split(' ').any(|other| other == ending) {
            return Err(Error::usage(format!("a view cannot be written as .{ending}"))
                .in_file(path)
                .remedy("end the name in .csv, .md, .tex, .json or .svg, or choose one of those with --format"));
        }
        Ok(Self::from_str(&ending, true).unwrap_or(Self::Csv))
    }
}

/// The first view of an answer, as the bytes of a file.
pub fn render(answer: &Answer, viewpoint: &Viewpoint, format: Format) -> Result<Vec<u8>> {
    render_content(answer.content()?, answer.standings.as_deref().ok(), viewpoint, format).map(String::into_bytes)
}

fn render_content(
    content: &dyn Content,
    standings: Option<&Standings>,
    viewpoint: &Viewpoint,
    format: Format,
) -> Result<String> {
    match format {
        Format::Csv => tables::csv(&content.table()?),
        Format::Markdown => Ok(tables::markdown(&content.table()?)),
        Format::Latex => Ok(tables::latex(&content.table()?)),
        Format::Json => json::json(&content.table()?),
        Format::Svg => svg::draw(&content.page(viewpoint), standings),
    }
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
    for ViewResult { view, content } in &answer.results {
        // One view that cannot be made, such as the null experiment of a single model, spoils no other.
        let picture = match content {
            Ok(content) => Ok(write_view(*view, content.as_ref(), standings, folder, &mut batch)?),
            Err(error) => {
                batch.remove(&folder.join(format!("{view}.csv")))?;
                batch.remove(&folder.join(format!("{view}.svg")))?;
                Err(error.clone())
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

/// Writes a view's table and its picture, and returns the picture for the page.
fn write_view(
    view: View,
    content: &dyn Content,
    standings: &Standings,
    folder: &Path,
    batch: &mut FileBatch,
) -> Result<String> {
    let viewpoint = Viewpoint::default();
    let table = render_content(content, Some(standings), &viewpoint, Format::Csv)?;
    batch.write(&folder.join(format!("{view}.csv")), table.as_bytes())?;
    let page = content.page(&viewpoint);
    batch.write(&folder.join(format!("{view}.svg")), svg::draw(&page, Some(standings))?.as_bytes())?;
    svg::draw_for_report(&page, standings, &content.caveats())
}
