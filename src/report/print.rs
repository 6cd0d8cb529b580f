//! Our SVG pictures as PDF and PNG. The font is part of the program, so a machine needs none of its own.

use std::sync::Arc;

use krilla::Document;
use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

use crate::support::{Error, Result};

const SVG_PIXELS_PER_INCH: f32 = 96.0;
const POINTS_PER_INCH: f32 = 72.0;
const PNG_PIXELS_PER_INCH: f32 = 300.0;
const INCHES_PER_METRE: f32 = 1.0 / 0.0254;
/// A tall picture of many models gets fewer pixels to the inch.
const MOST_PIXELS: f32 = 1e8;

fn parsed(svg: &str) -> Result<Tree> {
    let mut fonts = fontdb::Database::new();
    for font in [dejavu::sans::regular(), dejavu::sans::bold()] {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(font)));
    }
    fonts.set_sans_serif_family("DejaVu Sans");
    Tree::from_str(svg, &Options { fontdb: Arc::new(fonts), ..Options::default() }).map_err(Error::new)
}

/// One page of the picture's size. Its text can be selected, and the glyphs that it uses are embedded.
pub fn pdf(svg: &str) -> Result<Vec<u8>> {
    let tree = parsed(svg)?;
    let scale = POINTS_PER_INCH / SVG_PIXELS_PER_INCH;
    let size = Size::from_wh(scale * tree.size().width(), scale * tree.size().height()).ok_or_else(cannot_draw)?;
    let mut document = Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or_else(cannot_draw)?;
    document.finish().map_err(|fault| Error::new(format!("the PDF cannot be written: {fault:?}")))
}

pub fn png(svg: &str) -> Result<Vec<u8>> {
    let tree = parsed(svg)?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = (PNG_PIXELS_PER_INCH / SVG_PIXELS_PER_INCH).min((MOST_PIXELS / (width * height)).sqrt());
    let mut pixels =
        Pixmap::new((scale * width).round() as u32, (scale * height).round() as u32).ok_or_else(cannot_draw)?;
    pixels.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width(), pixels.height());
    let per_metre = (scale * SVG_PIXELS_PER_INCH * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
    // Some journals refuse a channel of transparency.
    encoder.set_color(png::ColorType::Rgb);
    let colours: Vec<[u8; 3]> =
        pixels.data().as_chunks().0.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
    let mut writer = encoder.write_header().map_err(Error::new)?;
    writer.write_image_data(colours.as_flattened()).and_then(|()| writer.finish()).map_err(Error::new)?;
    Ok(bytes)
}

fn cannot_draw() -> Error {
    Error::new("the picture cannot be drawn at this size").remedy("save it as SVG, or give another --figure-size")
}
