//! CSEP ASCII: `lon0 lon1 lat0 lat1 z0 z1 mag0 mag1 rate flag`, a line for each bin.

use itertools::izip;

use super::bins::{Bins, Kind, flag};
use crate::input::context::Context;
use crate::input::geometry;
use crate::input::part::{Part, Window};
use crate::input::text::names::{self, Role};
use crate::input::text::{Delimited, When, number};
use crate::support::Result;

pub fn fits(text: &Delimited) -> bool {
    let rises = |column: usize| {
        let value = |field| number::parse(field, text.dialect.mark);
        izip!(text.sample(column), text.sample(column + 1))
            .any(|(low, high)| value(low).zip(value(high)).is_some_and(|(low, high)| low < high))
    };
    let is_table = When::find(text.header()).is_some() || names::find(text.header(), Role::Observed).is_some();
    let is_table = is_table || names::all(text.header(), Role::Lon).len() == 1;
    matches!(text.dialect.columns, 9 | 10) && !is_table && [0, 2, 6].into_iter().all(rises)
}

pub fn read(text: Delimited, window: Option<Window>, context: &Context) -> Result<Part> {
    let has_flag = text.dialect.columns == 10;
    let swap = context.reading.swap_lon_lat || names::find(text.header(), Role::South) == Some(0);
    let mut lines = Lines::new(context, swap);
    text.stream(
        |record| Ok((record.numbers([0, 1, 2, 3, 4, 5, 6, 7, 8])?, if has_flag { record.number(9)? } else { 1.0 })),
        |(numbers, flag)| lines.add(numbers, flag),
    )?;
    lines.bins.finish("CSEP ASCII", window)
}

/// Takes lines of the CSEP columns, from text or from the next-day database.
pub struct Lines<'a> {
    pub bins: Bins<'a>,
    swap: bool,
    /// The edges on the line before, which are nearly always the same.
    last: Option<[f64; 4]>,
}

impl<'a> Lines<'a> {
    pub fn new(context: &'a Context, swap: bool) -> Self {
        Self { bins: Bins::new(context), swap, last: None }
    }

    pub fn add(&mut self, [a, b, c, d, top, bottom, magnitude, _, rate]: [f64; 9], in_use: f64) -> Result<()> {
        let edges = if self.swap { [c, d, a, b] } else { [a, b, c, d] };
        if self.last.replace(edges) != Some(edges) {
            self.bins.enter(geometry::from_edges(edges)?)?;
        }
        self.bins.add(Kind { magnitude, depths: Some([top, bottom]) }, rate, flag(in_use)?)
    }
}
