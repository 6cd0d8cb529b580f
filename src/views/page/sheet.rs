//! The size and the trim of a picture that goes into a paper.

use std::fmt::{self, Display};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sheet {
    pub size: Option<FigureSize>,
    /// Without the title, the small print and the table beside a chart, which a paper sets itself.
    pub is_bare: bool,
}

/// In millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FigureSize {
    pub width: f64,
    /// With none, the picture is as high as it needs to be, up to a page.
    pub height: Option<f64>,
}

impl FromStr for FigureSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| {
            let number = text.trim().trim_end_matches("mm").trim().replace(',', ".").parse().ok();
            number
                .filter(|side| (20.0..=1000.0).contains(side))
                .ok_or("write millimetres from 20 to 1000, like 180x120 or 85")
        };
        Ok(match text.split_once(['x', 'X']) {
            Some((width, height)) => Self { width: side(width)?, height: Some(side(height)?) },
            None => Self { width: side(text)?, height: None },
        })
    }
}

impl Display for FigureSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.width)?;
        self.height.map_or(Ok(()), |height| write!(f, "x{height}"))
    }
}
