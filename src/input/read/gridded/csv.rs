//! floatCSEP's CSV: a line for each cell or quadtree tile, and a column for each magnitude bin.

use super::bin::{BinBounds, BinFlag, DepthLayer};
use super::bin_names::{NamedBin, named_bin};
use super::bin_sums::BinSums;
use crate::input::contents::{FileContents, FileParts, ForecastFormat, ForecastWindow};
use crate::input::geometry;
use crate::input::read::context::ReadContext;
use crate::input::read::place_columns::PlaceColumns;
use crate::input::text::names::{self, Role};
use crate::input::text::{Delimited, Record, TimeColumns};
use crate::study::Cell;
use crate::support::Result;

pub struct BinColumns {
    cell: CellColumns,
    /// Top and bottom.
    depths: Option<[usize; 2]>,
    mask: Option<usize>,
    bins: Vec<MagnitudeColumn>,
}

#[derive(Clone, Copy)]
enum CellColumns {
    Edges([usize; 4]),
    Tile(usize),
}

struct MagnitudeColumn {
    column: usize,
    lower_edge: f64,
    upper_edge: Option<f64>,
}

struct CellRecord {
    cell: Cell,
    depths: Option<DepthLayer>,
    flag: BinFlag,
    /// By magnitude.
    rates: Vec<f64>,
}

impl BinColumns {
    pub fn find(text: &Delimited) -> Option<Self> {
        let header = text.header();
        let cell = match PlaceColumns::find(header).ok()? {
            PlaceColumns::Edges(columns) => CellColumns::Edges(columns),
            PlaceColumns::Tile(column) => CellColumns::Tile(column),
            PlaceColumns::Centre(_) | PlaceColumns::Corner(_) | PlaceColumns::Label(_) | PlaceColumns::Nowhere => {
                return None;
            }
        };
        let mut bins = Vec::new();
        for (column, name) in header.iter().enumerate() {
            if let Some(NamedBin { lower_edge, upper_edge }) = named_bin(name) {
                bins.push(MagnitudeColumn { column, lower_edge, upper_edge });
            }
        }
        if bins.is_empty() || TimeColumns::find(header).is_some() {
            return None;
        }
        // The order of the columns must not change a sum's last bit.
        bins.sort_by(|a, b| a.lower_edge.total_cmp(&b.lower_edge));
        let depths = names::find_each(header, [Role::Top, Role::Bottom]);
        Some(Self { cell, depths, mask: names::find(header, Role::Mask), bins })
    }

    fn file_parts(&self, header: &[String]) -> FileParts {
        let advice = "A column of rates is named after the lower edge of its bin, like 5.0.";
        let mut file_parts = FileParts::of_columns(header).with_advice(advice);
        match self.cell {
            CellColumns::Edges(edges) => file_parts.take(edges),
            CellColumns::Tile(tile) => file_parts.take([tile]),
        }
        file_parts.take(self.depths.into_iter().flatten());
        file_parts.take(self.mask);
        file_parts.take(self.bins.iter().map(|bin| bin.column));
        file_parts
    }

    fn parse(&self, record: &Record) -> Result<CellRecord> {
        let cell = match self.cell {
            CellColumns::Edges(edges) => geometry::from_edges(record.numbers(edges)?.into())?,
            CellColumns::Tile(tile) => geometry::from_quadkey(&record.text(tile))?,
        };
        let depths = match self.depths {
            Some([top, bottom]) => Some(DepthLayer { top: record.number(top)?, bottom: record.number(bottom)? }),
            None => None,
        };
        let flag = match self.mask {
            Some(mask) => BinFlag::of(record.number(mask)?)?,
            None => BinFlag::InUse,
        };
        let rate = |column| if flag != BinFlag::Masked { record.number(column) } else { Ok(f64::NAN) };
        let rates = self.bins.iter().map(|bin| rate(bin.column)).collect::<Result<_>>()?;
        Ok(CellRecord { cell, depths, flag, rates })
    }

    fn add(&self, record: CellRecord, sums: &mut BinSums) -> Result<()> {
        sums.enter(record.cell)?;
        for (bin, rate) in self.bins.iter().zip(record.rates) {
            sums.add(
                BinBounds { magnitude: bin.lower_edge, magnitude_end: bin.upper_edge, depths: record.depths },
                rate,
                record.flag,
            )?;
        }
        Ok(())
    }
}

pub fn read(
    text: Delimited,
    columns: &BinColumns,
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    let file_parts = columns.file_parts(text.header());
    let mut sums = BinSums::new(context);
    text.stream(|record| columns.parse(record), |record| columns.add(record, &mut sums))?;
    let format = match columns.cell {
        CellColumns::Edges(_) => ForecastFormat::FloatCsepCsv,
        CellColumns::Tile(_) => ForecastFormat::QuadtreeCsv,
    };
    sums.finish(format, window, &file_parts)
}
