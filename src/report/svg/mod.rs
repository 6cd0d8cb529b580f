//! A page as an SVG picture, drawn with plotters.

mod axes;
mod canvas;
mod chart;
mod figure;
mod map;
mod table;
mod text;

use plotters::prelude::*;

use self::canvas::{Area, Drawing, PixelSize};
use self::text::{LINE, Legend, WrappedText};
use crate::support::{Error, Result};
use crate::views::Standings;
use crate::views::page::{Figure, Ink, InkedText, Page, Phrase, phrase};

/// Plotters works in whole units, so the picture is drawn at twice the size at which it is shown.
const WIDTH: u32 = 1800;
const MARGIN: u32 = 24;

/// A picture that stands by itself, and so says what was compared and what to beware of.
pub fn draw(page: &Page, standings: Option<&Standings>) -> Result<String> {
    let small_print =
        standings.into_iter().flat_map(|standings| standings.cautions.iter().chain([&standings.description]));
    let notes = page.remarks.iter().cloned().chain(small_print.map(|note| phrase![InkedText::new(note, Ink::Faint)]));
    finish(&PagePicture::new(page, standings, notes.collect()))
}

/// For the report's page, which has the small print once for all pictures, and each picture's `caveats` below it.
pub fn draw_for_report(page: &Page, standings: &Standings, caveats: &[String]) -> Result<String> {
    let notes = page.remarks.iter().filter(|remark| !caveats.contains(&remark.to_string()));
    finish(&PagePicture::new(page, Some(standings), notes.cloned().collect()))
}

fn finish(picture: &PagePicture) -> Result<String> {
    let PixelSize { width, height } = picture.size();
    let mut svg = String::new();
    picture.draw(SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area()).map_err(Error::new)?;
    let as_drawn = format!(r#"width="{width}" height="{height}""#);
    let as_shown = format!(r#"width="{}" height="{}" stroke-linejoin="round""#, width / 2, height / 2);
    Ok(svg.replacen(&as_drawn, &as_shown, 1))
}

/// A page's parts from top to bottom.
struct PagePicture<'a> {
    heading: WrappedText,
    legend: Legend,
    figure: &'a Figure,
    notes: WrappedText,
    /// Without the margins.
    width: u32,
}

impl<'a> PagePicture<'a> {
    fn new(page: &'a Page, standings: Option<&Standings>, notes: Vec<Phrase>) -> Self {
        let width = figure::least_width(&page.figure).max(WIDTH - 2 * MARGIN);
        let mut labels = Vec::new();
        if let Some(standings) = standings
            && figure::needs_legend(&page.figure)
        {
            labels.extend(standings.models.iter().map(InkedText::label));
        }
        Self {
            heading: WrappedText::new([page.title.strong(), page.caption.clone()], width),
            legend: Legend::new(labels, width),
            figure: &page.figure,
            notes: WrappedText::new(notes, width),
            width,
        }
    }

    fn top_height(&self) -> u32 {
        self.heading.height() + self.legend.height() + LINE / 2
    }

    fn middle_height(&self) -> u32 {
        figure::height(self.figure, self.width) + LINE / 2
    }

    fn size(&self) -> PixelSize {
        let height = self.top_height() + self.middle_height() + self.notes.height();
        PixelSize { width: self.width + 2 * MARGIN, height: height + 2 * MARGIN }
    }

    fn draw(&self, root: Area) -> Drawing {
        root.fill(&WHITE)?;
        let (top, rest) = root.margin(MARGIN, MARGIN, MARGIN, MARGIN).split_vertically(self.top_height());
        let (middle, bottom) = rest.split_vertically(self.middle_height());
        self.heading.draw(&top)?;
        self.legend.draw(&canvas::below(&top, self.heading.height()))?;
        figure::draw(&middle.margin(0, LINE / 2, 0, 0), self.figure)?;
        self.notes.draw(&bottom)?;
        root.present()
    }
}
