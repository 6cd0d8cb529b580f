//! The testing and collection regions of CSEP, by name. The cells are pyCSEP's; see `NOTICE` in this folder.
//!
//! A region's file holds the step from each centre to the next, as two 16-bit numbers in hundredths of a degree,
//! longitude first and low byte first. The steps start from 0° east and 0° north, and are compressed with zstd.

use std::path::Path;

use itertools::Itertools;

use super::cells::{around, centre};
use crate::study::Cell;
use crate::support::Result;

/// The side of every cell, in degrees.
const SIDE: f64 = 0.1;

pub struct NamedRegion {
    name: &'static str,
    /// That of pyCSEP's function for it, by which floatCSEP knows it.
    csep_name: &'static str,
    packed: &'static [u8],
}

static REGIONS: [NamedRegion; 6] = [
    NamedRegion { name: "california", csep_name: "california_relm_region", packed: include_bytes!("california.zst") },
    NamedRegion { name: "italy", csep_name: "italy_csep_region", packed: include_bytes!("italy.zst") },
    NamedRegion { name: "new-zealand", csep_name: "nz_csep_region", packed: include_bytes!("new-zealand.zst") },
    NamedRegion {
        name: "california-collection",
        csep_name: "california_relm_collection_region",
        packed: include_bytes!("california-collection.zst"),
    },
    NamedRegion {
        name: "italy-collection",
        csep_name: "italy_csep_collection_region",
        packed: include_bytes!("italy-collection.zst"),
    },
    NamedRegion {
        name: "new-zealand-collection",
        csep_name: "nz_csep_collection_region",
        packed: include_bytes!("new-zealand-collection.zst"),
    },
];

impl NamedRegion {
    /// The region that a value of `--cells` names, unless the working folder has a file of that name.
    pub fn find(cells: &Path) -> Option<&'static Self> {
        Self::find_from(Path::new(""), cells)
    }

    /// The same for a value that was written in another folder.
    pub fn find_from(folder: &Path, cells: &Path) -> Option<&'static Self> {
        let name = cells.to_str()?.to_lowercase();
        let region = REGIONS.iter().find(|region| region.name == name.replace('_', "-") || region.csep_name == name);
        region.filter(|_| !folder.join(cells).is_file())
    }

    pub fn all_names() -> String {
        REGIONS.iter().map(|region| region.name).join(", ")
    }

    /// In pyCSEP's order.
    pub fn cells(&self) -> Result<Vec<Cell>> {
        let bytes = zstd::decode_all(self.packed)?;
        let (steps, _) = bytes.as_chunks();
        let mut lon = 0_i16;
        let mut lat = 0_i16;
        let mut cells = Vec::with_capacity(steps.len());
        for &[east_low, east_high, north_low, north_high] in steps {
            lon = lon.wrapping_add(i16::from_le_bytes([east_low, east_high]));
            lat = lat.wrapping_add(i16::from_le_bytes([north_low, north_high]));
            cells.push(around(centre(f64::from(lon) / 100.0, f64::from(lat) / 100.0)?, SIDE));
        }
        Ok(cells)
    }
}
