//! Packs the cells of pyCSEP's regions into `src/input/geometry/regions`, whose module describes the format.
//!
//!     cargo run --example pack_regions -- PYCSEP/csep/artifacts/Regions

use std::path::{Path, PathBuf};
use std::{env, fs};

use color_eyre::eyre::{OptionExt, Result, WrapErr, ensure};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

struct RegionSource {
    name: &'static str,
    /// The file that pyCSEP's function for the region reads.
    file: &'static str,
}

const SOURCES: [RegionSource; 6] = [
    RegionSource { name: "california", file: "csep-forecast-template-M5.xml" },
    RegionSource { name: "california-collection", file: "RELMCollectionArea.dat" },
    RegionSource { name: "italy", file: "forecast.italy.M5.xml" },
    RegionSource { name: "italy-collection", file: "italy.collection.nodes.dat" },
    RegionSource { name: "new-zealand", file: "nz.testing.nodes.dat" },
    RegionSource { name: "new-zealand-collection", file: "nz.collection.nodes.dat" },
];

/// In hundredths of a degree.
#[derive(Clone, Copy, Default)]
struct Centre {
    lon: i16,
    lat: i16,
}

fn main() -> Result<()> {
    let from = PathBuf::from(env::args_os().nth(1).ok_or_eyre("give the folder csep/artifacts/Regions of pyCSEP")?);
    let to = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/input/geometry/regions");
    for RegionSource { name, file } in SOURCES {
        let text = fs::read_to_string(from.join(file)).wrap_err(file)?;
        let centres = if file.ends_with(".xml") { template_centres(&text)? } else { listed_centres(&text)? };
        fs::write(to.join(format!("{name}.zst")), zstd::encode_all(&steps(&centres)[..], 19)?)?;
        println!("{name}: {} cells", centres.len());
    }
    Ok(())
}

fn listed_centres(text: &str) -> Result<Vec<Centre>> {
    let numbers: Vec<i16> = text.split_whitespace().map(hundredths).collect::<Result<_>>()?;
    let (pairs, rest) = numbers.as_chunks();
    ensure!(rest.is_empty(), "a longitude has no latitude");
    Ok(pairs.iter().map(|&[lon, lat]| Centre { lon, lat }).collect())
}

fn template_centres(text: &str) -> Result<Vec<Centre>> {
    let mut reader = Reader::from_str(text);
    let mut centres = Vec::new();
    loop {
        match reader.read_event()? {
            Event::Start(element) if element.name().as_ref() == "cell" => {
                centres.push(Centre { lon: coordinate(&element, "lon")?, lat: coordinate(&element, "lat")? });
            }
            Event::Eof => return Ok(centres),
            _ => {}
        }
    }
}

fn coordinate(cell: &BytesStart, name: &str) -> Result<i16> {
    hundredths(&cell.try_get_attribute(name)?.ok_or_eyre("a cell has no position")?.value)
}

fn hundredths(degrees: &str) -> Result<i16> {
    let scaled = degrees.parse::<f64>()? * 100.0;
    ensure!((scaled - scaled.round()).abs() < 1e-6, "{degrees} has more than two decimals");
    Ok(i16::try_from(scaled.round() as i64)?)
}

fn steps(centres: &[Centre]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut last = Centre::default();
    for &centre in centres {
        bytes.extend(centre.lon.wrapping_sub(last.lon).to_le_bytes());
        bytes.extend(centre.lat.wrapping_sub(last.lat).to_le_bytes());
        last = centre;
    }
    bytes
}
