//! A page as an SVG picture, drawn with plotters.

mod chart;
mod map;
mod sheet;
mod text;

use plotters::coord::Shift;
use plotters::prelude::*;

use self::text::{LINE, Legend, Lines};
use crate::support::{Error, Result};
use crate::views::Standings;
use crate::views::page::{Figure, Ink, InkedText, Page, Scale, phrase};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawing<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// Plotters works in whole units, so the picture is drawn at twice the size at which it is shown.
const WIDTH: u32 = 1800;
const MARGIN: u32 = 24;

pub fn draw(page: &Page, standings: Option<&Standings>) -> Result<String> {
    let width = WIDTH.max(least_width(&page.figure) + 2 * MARGIN);
    let inner = width - 2 * MARGIN;
    let above = Lines::new([page.title.strong(), page.caption.clone()], inner);
    let drawn = standings.filter(|_| has_curves(&page.figure)).into_iter().flat_map(|standings| &standings.models);
    let legend = Legend::new(drawn.map(InkedText::label), inner);
    let notes = standings.into_iter().flat_map(|standings| standings.cautions.iter().chain([&standings.description]));
    let below = Lines::new(
        page.remarks.iter().cloned().chain(notes.map(|note| phrase![InkedText::new(note, Ink::Faint)])),
        inner,
    );
    let body = height(&page.figure, inner);
    let total = above.height() + legend.height() + body + below.height() + LINE + 2 * MARGIN;

    let mut svg = String::new();
    let paint = |root: Area| -> Drawing {
        root.fill(&WHITE)?;
        let (top, rest) =
            root.margin(MARGIN, MARGIN, MARGIN, MARGIN).split_vertically(above.height() + legend.height() + LINE / 2);
        let (middle, bottom) = rest.split_vertically(body + LINE / 2);
        above.draw(&top)?;
        legend.draw(&top.margin(above.height(), 0, 0, 0))?;
        figure(&middle.margin(0, LINE / 2, 0, 0), &page.figure)?;
        below.draw(&bottom)?;
        root.present()
    };
    paint(SVGBackend::with_string(&mut svg, (width, total)).into_drawing_area()).map_err(Error::new)?;
    let size = |scale: u32| format!(r#"width="{}" height="{}""#, width / scale, total / scale);
    Ok(svg.replacen(&size(1), &format!(r#"{} stroke-linejoin="round""#, size(2)), 1))
}

fn colour(ink: Ink) -> RGBColor {
    let [red, green, blue] = if ink == Ink::Faint { [0x70; 3] } else { ink.colour().unwrap_or([0x20; 3]) };
    RGBColor(red, green, blue)
}

fn has_curves(figure: &Figure) -> bool {
    match figure {
        Figure::Chart(chart) => chart::curves(chart) > 1,
        Figure::Stack(figures) | Figure::Tiles(figures, _) => figures.iter().any(has_curves),
        Figure::TextTable(_) | Figure::Map(_) => false,
    }
}

fn least_width(figure: &Figure) -> u32 {
    match figure {
        Figure::TextTable(table) => sheet::size(table).0,
        Figure::Chart(_) | Figure::Map(_) => WIDTH * 2 / 5,
        Figure::Stack(figures) | Figure::Tiles(figures, _) => figures.iter().map(least_width).max().unwrap_or(0),
    }
}

/// The rows and columns of some tiles.
fn grid(tiles: &[Figure], width: u32) -> (usize, usize) {
    let widest = tiles.iter().map(least_width).max().unwrap_or(0);
    let columns = ((width / (widest + LINE)) as usize).clamp(1, tiles.len().max(1));
    (tiles.len().div_ceil(columns), columns)
}

fn height(figure: &Figure, width: u32) -> u32 {
    match figure {
        Figure::TextTable(table) => sheet::size(table).1,
        Figure::Chart(chart) => match &chart.y.scale {
            Scale::Names(names) => (names.len() as u32 + 4) * LINE,
            Scale::Whole => 480,
            _ if chart.x.scale == Scale::Time && !chart.title.0.is_empty() => 440,
            _ if chart.x.scale == Scale::Whole => 440,
            _ => width.min(860),
        },
        Figure::Map(cells) => map::height(cells, width),
        Figure::Stack(figures) => figures.iter().map(|inner| height(inner, width) + LINE / 2).sum(),
        Figure::Tiles(tiles, _) => {
            let (rows, columns) = grid(tiles, width);
            rows as u32 * (tiles.iter().map(|tile| height(tile, width / columns as u32)).max().unwrap_or(0) + LINE)
        }
    }
}

fn figure(area: &Area, shown: &Figure) -> Drawing {
    let width = area.dim_in_pixel().0;
    match shown {
        Figure::TextTable(table) => sheet::draw(area, table),
        Figure::Chart(plot) => chart::draw(area, plot),
        Figure::Map(cells) => map::draw(area, cells),
        Figure::Stack(figures) => {
            let mut rest = area.clone();
            for inner in figures {
                let (top, below) = rest.split_vertically(height(inner, width));
                figure(&top, inner)?;
                rest = below.margin(LINE / 2, 0, 0, 0);
            }
            Ok(())
        }
        Figure::Tiles(tiles, _) => area
            .split_evenly(grid(tiles, width))
            .iter()
            .zip(tiles)
            .try_for_each(|(area, tile)| figure(&area.margin(0, LINE, 0, 0), tile)),
    }
}
