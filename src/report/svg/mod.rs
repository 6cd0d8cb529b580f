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
use self::figure::Fit;
use self::text::{LINE, Legend, WrappedText};
use crate::support::{Error, Result};
use crate::views::Standings;
use crate::views::page::{Figure, FigureSize, Ink, InkedText, Page, Phrase, Sheet, phrase};

/// Plotters works in whole units, so the picture is drawn at twice the size at which a screen shows it.
const WIDTH: u32 = 1800;
const MARGIN: u32 = 24;
/// On a sheet of a given size, unless the picture must shrink to fit. The text then has 7.3 points.
const UNITS_PER_MILLIMETRE: f64 = 10.0;
const TEXT_POINTS: f64 = 7.3;
/// In millimetres. A picture that is given only a width stays within it.
const PAGE_HEIGHT: f64 = 230.0;
/// By so much a picture shrinks at a time, until it fits.
const SHRINKING: f64 = 1.03;

/// A picture that stands by itself, and so says what was compared and what to beware of.
pub fn draw(page: &Page, standings: Option<&Standings>, sheet: Sheet) -> Result<String> {
    finish(&PagePicture::on_sheet(page, standings, sheet), sheet.size)
}

/// The size of the text on a sheet of a given size.
pub fn text_points(page: &Page, standings: Option<&Standings>, sheet: Sheet) -> f64 {
    let units = PagePicture::on_sheet(page, standings, sheet).size().width;
    TEXT_POINTS * sheet.size.map_or(1.0, |size| size.width * UNITS_PER_MILLIMETRE / f64::from(units))
}

/// For the report's page, which has the small print once for all pictures, and each picture's `caveats` below it.
pub fn draw_for_report(page: &Page, standings: &Standings, caveats: &[String]) -> Result<String> {
    let notes = page.remarks.iter().filter(|remark| !caveats.contains(&remark.to_string())).cloned().collect();
    finish(&PagePicture::of_usual_size(&page.figure, &Words::of(page, Some(standings), notes)), None)
}

fn finish(picture: &PagePicture, size: Option<FigureSize>) -> Result<String> {
    let PixelSize { width, height } = picture.size();
    let mut svg = String::new();
    picture.draw(SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area()).map_err(Error::new)?;
    let as_drawn = format!(r#"width="{width}" height="{height}""#);
    let as_shown = match size {
        Some(size) => {
            let own_height = (10.0 * size.width * f64::from(height) / f64::from(width)).round() / 10.0;
            format!(r#"width="{}mm" height="{}mm""#, size.width, size.height.unwrap_or(own_height))
        }
        None => format!(r#"width="{}" height="{}""#, width / 2, height / 2),
    };
    Ok(svg.replacen(&as_drawn, &format!(r#"{as_shown} stroke-linejoin="round""#), 1))
}

/// What stands around a figure.
struct Words {
    heading: Vec<Phrase>,
    legend: Vec<InkedText>,
    notes: Vec<Phrase>,
}

impl Words {
    fn of(page: &Page, standings: Option<&Standings>, notes: Vec<Phrase>) -> Self {
        let models = standings.filter(|_| figure::needs_legend(&page.figure)).into_iter().flat_map(|own| &own.models);
        Self {
            heading: vec![page.title.strong(), page.caption.clone()],
            legend: models.map(InkedText::label).collect(),
            notes,
        }
    }
}

/// A page's parts from top to bottom.
struct PagePicture<'a> {
    heading: WrappedText,
    legend: Legend,
    figure: &'a Figure,
    notes: WrappedText,
    /// Without the margins.
    width: u32,
    figure_height: u32,
}

impl<'a> PagePicture<'a> {
    fn new(figure: &'a Figure, words: &Words, width: u32) -> Self {
        Self {
            heading: WrappedText::new(words.heading.clone(), width),
            legend: Legend::new(words.legend.clone(), width),
            figure,
            notes: WrappedText::new(words.notes.clone(), width),
            width,
            figure_height: figure::height(figure, width, Fit::Usual),
        }
    }

    fn of_usual_size(figure: &'a Figure, words: &Words) -> Self {
        Self::new(figure, words, figure::least_width(figure).max(WIDTH - 2 * MARGIN))
    }

    fn on_sheet(page: &'a Page, standings: Option<&Standings>, sheet: Sheet) -> Self {
        let small_print = standings.into_iter().flat_map(|own| own.cautions.iter().chain([&own.description]));
        let notes =
            page.remarks.iter().cloned().chain(small_print.map(|note| phrase![InkedText::new(note, Ink::Faint)]));
        let mut words = Words::of(page, standings, notes.collect());
        // A page without a figure is its words.
        if sheet.is_bare && !page.figure.is_empty() {
            words = Words { heading: Vec::new(), notes: Vec::new(), ..words };
        }
        let Some(size) = sheet.size else { return Self::of_usual_size(&page.figure, &words) };
        let mut width =
            (size.width * UNITS_PER_MILLIMETRE).max(f64::from(figure::least_width(&page.figure) + 2 * MARGIN));
        let tallest = PAGE_HEIGHT.max(size.width);
        loop {
            let picture = Self::new(&page.figure, &words, width as u32 - 2 * MARGIN);
            let own_height = size.width * f64::from(picture.size().height) / width;
            let Some(height) = size.height.or((own_height > tallest).then_some(tallest)) else { return picture };
            let around = picture.size().height - picture.figure_height;
            let room = ((width * height / size.width) as u32).checked_sub(around);
            if let Some(room) = room.filter(|&room| room >= figure::height(&page.figure, picture.width, Fit::Tight)) {
                return Self { figure_height: room, ..picture };
            }
            width *= SHRINKING;
        }
    }

    fn top_height(&self) -> u32 {
        self.heading.height() + self.legend.height() + LINE / 2
    }

    fn size(&self) -> PixelSize {
        let height = self.top_height() + self.figure_height + LINE / 2 + self.notes.height();
        PixelSize { width: self.width + 2 * MARGIN, height: height + 2 * MARGIN }
    }

    fn draw(&self, root: Area) -> Drawing {
        root.fill(&WHITE)?;
        let (top, rest) = root.margin(MARGIN, MARGIN, MARGIN, MARGIN).split_vertically(self.top_height());
        let (middle, bottom) = rest.split_vertically(self.figure_height + LINE / 2);
        self.heading.draw(&top)?;
        self.legend.draw(&canvas::below(&top, self.heading.height()))?;
        figure::draw(&middle.margin(0, LINE / 2, 0, 0), self.figure)?;
        self.notes.draw(&bottom)?;
        root.present()
    }
}
