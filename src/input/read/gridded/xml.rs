//! CSEP XML, which gives the centres of cells and of magnitude bins.

use quick_xml::events::BytesStart;

use super::bin::{BinBounds, BinFlag, DepthLayer};
use super::bin_sums::BinSums;
use super::xml_parts::XmlParts;
use crate::input::contents::{FileContents, ForecastFormat, ForecastWindow, Remark};
use crate::input::geometry::{self, CellEdges, CellSize};
use crate::input::read::context::ReadContext;
use crate::input::text::Text;
use crate::input::text::xml::{self, XmlTag};
use crate::study::{Cell, Time};
use crate::support::{Error, Result};

/// What the elements read so far have said.
#[derive(Default)]
struct XmlForecast {
    parts: XmlParts,
    start: Option<Time>,
    end: Option<Time>,
    cell_size: Option<CellSize>,
    bin_width: Option<f64>,
    last_bin_closed: bool,
    /// The `mag_min` of the experiment that the file belongs to.
    experiment_magnitude: Option<f64>,
    /// Settled at the first bin.
    labels: Option<BinLabels>,
    depths: Option<DepthLayer>,
    cell_flag: BinFlag,
    /// The lower edge of the bin whose element is open.
    bin_magnitude: f64,
    bin_flag: BinFlag,
}

/// What the `m` of a bin stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BinLabels {
    Centres,
    LowerEdges,
}

impl BinLabels {
    /// floatCSEP takes `m` for the lower edge, so its experiments have a `mag_min` that is one of them.
    fn of(first_label: f64, width: f64, experiment_magnitude: Option<f64>) -> Self {
        let steps = experiment_magnitude.map(|least| (least - first_label) / width);
        if steps.is_some_and(|steps| (steps - steps.round()).abs() < 1e-3) { Self::LowerEdges } else { Self::Centres }
    }
}

pub fn read(text: Text, window: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let mut forecast = XmlForecast { experiment_magnitude: context.experiment_magnitude, ..XmlForecast::default() };
    let mut bins = BinSums::new(context);
    xml::walk(text, |path, tag| forecast.visit(path, tag, &mut bins))?;
    if forecast.cell_size.is_none() {
        return Err(Error::new("this XML is no CSEP forecast: it has no defaultCellDimension"));
    }
    let stated = forecast.start.map(|start| ForecastWindow { start, end: forecast.end });
    let mut contents = bins.finish(ForecastFormat::CsepXml, stated.or(window), &forecast.parts.file_parts())?;
    if forecast.start.is_none() && forecast.end.is_some() {
        contents.remarks.push(Remark::Warning("A forecastEndDate without a forecastStartDate is not used.".into()));
    }
    if stated.zip(window).is_some_and(|(stated, named)| stated.start != named.start) {
        contents
            .remarks
            .push(Remark::Note("The dates in a CSEP XML file win over the other dates in its name.".into()));
    }
    if forecast.labels == Some(BinLabels::LowerEdges) {
        let note = "As in floatCSEP, the `m` of a bin in CSEP XML is taken for its lower edge, and not for its centre.";
        contents.remarks.push(Remark::Note(note.into()));
    }
    if forecast.last_bin_closed {
        contents
            .remarks
            .push(Remark::Warning("A forecast's last magnitude bin is closed, but larger events count too.".into()));
    }
    Ok(contents)
}

impl XmlForecast {
    fn visit(&mut self, path: &[&str], tag: XmlTag, bins: &mut BinSums) -> Result<()> {
        if let XmlTag::Open(element) = tag {
            self.parts.meet(element);
        }
        match (path, tag) {
            ([.., "forecastStartDate"], XmlTag::Close(text)) => self.start = Some(xml::time(text)?),
            ([.., "forecastEndDate"], XmlTag::Close(text)) => self.end = Some(xml::time(text)?),
            ([.., "defaultMagBinDimension"], XmlTag::Close(text)) => self.bin_width = Some(xml::number(text)?),
            ([.., "lastMagBinOpen"], XmlTag::Close(text)) => self.last_bin_closed = xml::number(text)? == 0.0,
            ([.., "defaultCellDimension"], XmlTag::Open(element)) => {
                let width = self.parts.take_number(element, "lonRange")?;
                let height = self.parts.take_number(element, "latRange")?;
                self.cell_size = Some(CellSize { width, height });
            }
            ([.., "depthLayer"], XmlTag::Open(element)) => {
                let top = self.parts.take_number(element, "min")?;
                let bottom = self.parts.take_number(element, "max")?;
                self.depths = Some(DepthLayer { top, bottom });
            }
            ([.., "cell"], XmlTag::Open(element)) => {
                self.cell_flag = self.flag_of(element)?;
                bins.enter(self.cell(element)?)?;
            }
            ([.., "cell", "bin"], XmlTag::Open(element)) => {
                let width = self.bin_width.ok_or_else(|| lacking("defaultMagBinDimension"))?;
                let label = self.parts.take_number(element, "m")?;
                self.bin_magnitude =
                    match self.labels.get_or_insert(BinLabels::of(label, width, self.experiment_magnitude)) {
                        BinLabels::Centres => label - width / 2.0,
                        BinLabels::LowerEdges => label,
                    };
                self.bin_flag = match self.flag_of(element)? {
                    BinFlag::InUse => self.cell_flag,
                    _ if self.cell_flag == BinFlag::Masked => BinFlag::Masked,
                    own => own,
                };
            }
            ([.., "cell", "bin"], XmlTag::Close(rate)) => {
                let magnitude_end = self.bin_width.map(|width| self.bin_magnitude + width);
                let bounds = BinBounds { magnitude: self.bin_magnitude, magnitude_end, depths: self.depths };
                let rate = if self.bin_flag != BinFlag::Masked { xml::number(rate)? } else { f64::NAN };
                bins.add(bounds, rate, self.bin_flag)?;
            }
            ([.., "cell", other], _) => {
                return Err(Error::new(format!("a cell holds <{other}>, and only <bin> can be read")));
            }
            _ => return Ok(()),
        }
        if let Some(name) = path.last() {
            self.parts.take_element(name);
        }
        Ok(())
    }

    fn flag_of(&mut self, element: &BytesStart) -> Result<BinFlag> {
        self.parts.take_text(element, "mask").map_or(Ok(BinFlag::InUse), |mask| BinFlag::of(xml::number(&mask)?))
    }

    fn cell(&mut self, element: &BytesStart) -> Result<Cell> {
        let lon = self.parts.take_number(element, "lon")?;
        let lat = self.parts.take_number(element, "lat")?;
        let CellSize { width, height } = self.cell_size.ok_or_else(|| lacking("defaultCellDimension"))?;
        geometry::from_edges(CellEdges {
            west: lon - width / 2.0,
            east: lon + width / 2.0,
            south: lat - height / 2.0,
            north: lat + height / 2.0,
        })
    }
}

fn lacking(name: &str) -> Error {
    Error::new(format!("{name} must come before the cells"))
}
