//! Pixels as a PNG file.
//!
//! By hand, since the `png` crate turns on features beneath Polars, which tests would then build a second time.

use std::io::{self, Write};

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use crate::picture::Canvas;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const EIGHT_BIT_RGB: [u8; 5] = [8, 2, 0, 0, 0];
const UNFILTERED: u8 = 0;

pub fn encode(canvas: &Canvas) -> io::Result<Vec<u8>> {
    let height = canvas.pixels.len() / canvas.width;
    let mut header = Vec::new();
    header.extend((canvas.width as u32).to_be_bytes());
    header.extend((height as u32).to_be_bytes());
    header.extend(EIGHT_BIT_RGB);

    let mut rows = ZlibEncoder::new(Vec::new(), Compression::best());
    for row in canvas.pixels.chunks(canvas.width) {
        rows.write_all(&[UNFILTERED])?;
        rows.write_all(row.as_flattened())?;
    }

    let mut file = SIGNATURE.to_vec();
    append_chunk(&mut file, b"IHDR", &header);
    append_chunk(&mut file, b"IDAT", &rows.finish()?);
    append_chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

fn append_chunk(file: &mut Vec<u8>, name: &[u8], data: &[u8]) {
    let mut check = Crc::new();
    check.update(name);
    check.update(data);
    file.extend((data.len() as u32).to_be_bytes());
    file.extend(name);
    file.extend(data);
    file.extend(check.sum().to_be_bytes());
}
