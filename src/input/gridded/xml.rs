//! CSEP XML, which gives the centres of cells and of magnitude bins.

use quick_xml::events::BytesStart;

use super::bins::{Bins, Kind};
use crate::input::context::Context;
use crate::input::geometry;
use crate::input::part::{Part, Window};
use crate::input::text::Text;
use crate::input::text::xml::{self, Step, numeric_attribute};
use crate::study::Time;
use crate::support::{Error, Result};

/// What the elements read so far have said.
#[derive(Default)]
struct State {
    start: Option<Time>,
    end: Option<Time>,
    cell_size: Option<[f64; 2]>,
    bin_width: Option<f64>,
    last_bin_closed: bool,
    depths: Option<[f64; 2]>,
    cell_in_use: bool,
    /// The lower edge of the bin that is open, and whether it is in use.
    bin: (f64, bool),
}

pub fn read(text: Text, window: Option<Window>, context: &Context) -> Result<Part> {
    let (mut state, mut bins) = (State::default(), Bins::new(context));
    xml::walk(text, |path, step| state.visit(path, step, &mut bins))?;
    if state.cell_size.is_none() {
        return Err(Error::new("this XML is no CSEP forecast: it has no defaultCellDimension"));
    }
    let stated = state.start.map(|start| Window { start, end: state.end });
    let mut part = bins.finish("CSEP XML", stated.or(window))?;
    if state.last_bin_closed {
        part.remarks.warnings.push("A forecast's last magnitude bin is closed, but larger events count too.".into());
    }
    Ok(part)
}

impl State {
    fn visit(&mut self, path: &[&str], step: Step, bins: &mut Bins) -> Result<()> {
        let lacking = |name: &str| Error::new(format!("{name} must come before the cells"));
        let pair = |element, [a, b]: [&str; 2]| {
            Ok::<_, Error>([numeric_attribute(element, a)?, numeric_attribute(element, b)?])
        };
        let in_use = |element: &BytesStart| xml::attribute(element, "mask").is_none_or(|mask| mask != "0");
        match (path, step) {
            ([.., "forecastStartDate"], Step::Close(text)) => self.start = Some(xml::time(text)?),
            ([.., "forecastEndDate"], Step::Close(text)) => self.end = Some(xml::time(text)?),
            ([.., "defaultMagBinDimension"], Step::Close(text)) => self.bin_width = Some(xml::number(text)?),
            ([.., "lastMagBinOpen"], Step::Close(text)) => self.last_bin_closed = matches!(text, "0" | "false"),
            ([.., "defaultCellDimension"], Step::Open(element)) => {
                self.cell_size = Some(pair(element, ["lonRange", "latRange"])?)
            }
            ([.., "depthLayer"], Step::Open(element)) => self.depths = Some(pair(element, ["min", "max"])?),
            ([.., "cell"], Step::Open(element)) => {
                let [lon, lat] = pair(element, ["lon", "lat"])?;
                let [width, height] =
                    self.cell_size.ok_or_else(|| lacking("defaultCellDimension"))?.map(|size| size / 2.0);
                self.cell_in_use = in_use(element);
                bins.enter(geometry::from_edges([lon - width, lon + width, lat - height, lat + height])?)?;
            }
            ([.., "cell", "bin"], Step::Open(element)) => {
                let width = self.bin_width.ok_or_else(|| lacking("defaultMagBinDimension"))?;
                self.bin = (numeric_attribute(element, "m")? - width / 2.0, self.cell_in_use && in_use(element));
            }
            ([.., "cell", "bin"], Step::Close(rate)) => {
                let (magnitude, in_use) = self.bin;
                bins.add(Kind { magnitude, depths: self.depths }, xml::number(rate)?, in_use)?;
            }
            ([.., "cell", other], _) => {
                return Err(Error::new(format!("a cell holds <{other}>, and only <bin> can be read")));
            }
            _ => {}
        }
        Ok(())
    }
}
