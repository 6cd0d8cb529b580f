//! Files that are not read, named by their first bytes, each with what can be done about it.

use crate::support::{Error, Result};

const UNPACK: &str = "unpack it; text may be compressed with gzip, xz or zstd";
const SAVE_TABLE: &str = "save it as a table in CSV or Parquet";
const SAVE_GRID: &str = "save it as a table with the columns time, lon, lat and one for each model";
const FROM_MATLAB: &str = "save it as text with writetable, or with writematrix and open that with --cells and --times";
const FROM_NETCDF: &str = "save it as a table, in xarray with dataset.to_dataframe().to_parquet(NAME)";
const FROM_R: &str = "save it as a table with write.csv or arrow::write_parquet";
const FROM_PYTHON: &str = "save a table with to_parquet or to_csv, and an array with numpy.save";
const PLAIN_FILE: &str = "unpack it and give its path, since it cannot be read compressed or from a pipe";

struct ForeignFormat {
    offset: usize,
    magic: &'static [u8],
    /// What the file is, after "the file is".
    name: &'static str,
    remedy: &'static str,
}

const fn starting(magic: &'static [u8], name: &'static str, remedy: &'static str) -> ForeignFormat {
    ForeignFormat { offset: 0, magic, name, remedy }
}

/// No table starts like one of these.
const UNMISTAKABLE: &[ForeignFormat] = &[
    starting(b"PK\x03\x04", "a zip archive", UNPACK),
    starting(b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
    starting(b"BZh91AY", "compressed with bzip2", UNPACK),
    starting(b"%PDF-", "a PDF document", "give the forecast's data"),
    starting(b"version https://git-lfs", "a Git LFS pointer", "fetch the data with `git lfs pull`"),
    starting(b"<stata_dta>", "a Stata data set", SAVE_TABLE),
    starting(b"RDA2\nA\n", "an R data file", FROM_R),
    starting(b"RDA3\nA\n", "an R data file", FROM_R),
    starting(b"\x80\x02", "a Python pickle", FROM_PYTHON),
    starting(b"\x80\x03", "a Python pickle", FROM_PYTHON),
];

/// These count only in a file that also has a zero byte.
const BINARY: &[ForeignFormat] = &[
    ForeignFormat { offset: 257, magic: b"ustar", name: "a tar archive", remedy: "unpack it, and give the folder" },
    starting(b"BZh", "compressed with bzip2", UNPACK),
    starting(b"\x04\x22\x4d\x18", "compressed with LZ4", UNPACK),
    starting(b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    starting(b"Rar!", "a RAR archive", UNPACK),
    starting(b"MATLAB ", "a MATLAB MAT file", FROM_MATLAB),
    starting(b"CDF", "in NetCDF", FROM_NETCDF),
    starting(b"RDX", "an R data file", FROM_R),
    starting(b"X\n\0\0\0", "an R data file", FROM_R),
    starting(b"\x80\x04", "a Python pickle", FROM_PYTHON),
    starting(b"\x80\x05", "a Python pickle", FROM_PYTHON),
    starting(b"SQLite format 3", "an SQLite database or a GeoPackage", SAVE_TABLE),
    starting(b"FEA1", "in version 1 of Feather", "save it in version 2, or as Parquet"),
    starting(b"ORC", "an ORC table", SAVE_TABLE),
    starting(b"Obj\x01", "an Avro table", SAVE_TABLE),
    starting(b"GRIB", "in GRIB", SAVE_GRID),
    starting(b"II*\0", "a TIFF image", SAVE_GRID),
    starting(b"MM\0*", "a TIFF image", SAVE_GRID),
    starting(b"\0\0\x27\x0a", "a shapefile", SAVE_GRID),
    starting(b"\x0e\x03\x13\x01", "in HDF4", SAVE_GRID),
    starting(b"PAR1", "in Parquet, where text is expected", PLAIN_FILE),
    starting(b"ARROW1", "in Arrow, where text is expected", PLAIN_FILE),
    starting(b"\xff\xff\xff\xff", "an Arrow stream, where text is expected", PLAIN_FILE),
    starting(b"\x89HDF", "in HDF5, where text is expected", PLAIN_FILE),
    starting(b"\x93NUMPY", "a NumPy array, where text is expected", PLAIN_FILE),
];

/// Refuses a file that starts with these bytes, unless it is text.
pub fn refuse(start: &[u8]) -> Result<()> {
    if start.starts_with(b"PK\x03\x04") && is_workbook(start) {
        return Err(Error::new("the file is an Excel or OpenDocument workbook").remedy("save the sheet as CSV"));
    }
    if start.trim_ascii_start().starts_with(b"{") && memchr::memmem::find(start, b"\"advisoryTimeFrame\"").is_some() {
        return Err(Error::new("the file is a USGS aftershock forecast, whose probabilities and fractiles for a circle are not read")
            .remedy("write the expected counts as a table with a row for each window, and give a catalog that is cut to the circle"));
    }
    if is_ucerf3(start) {
        return Err(Error::new("the file is in the binary format of UCERF3-ETAS, which is not read").remedy(
            "load it with csep.load_catalog_forecast(PATH, type=\"ucerf3\"), and give that to quakescore.from_pycsep",
        ));
    }
    let is_binary = start.contains(&0);
    let candidates = UNMISTAKABLE.iter().chain(if is_binary { BINARY } else { &[] });
    for ForeignFormat { offset, magic, name, remedy } in candidates {
        if start.get(*offset..).is_some_and(|rest| rest.starts_with(magic)) {
            return Err(Error::new(format!("the file is {name}")).remedy(remedy));
        }
    }
    if is_binary {
        let fault = "the file is neither text in UTF-8, UTF-16 or Windows-1252 nor a binary format that fits here";
        return Err(Error::new(fault).remedy("save text as UTF-8, a table as Parquet, and an array with numpy.save"));
    }
    Ok(())
}

/// The number of catalogs in four bytes, and then the version of the first in two, with the high bytes first.
fn is_ucerf3(start: &[u8]) -> bool {
    matches!(start, [0, a, b, c, 0, 1..=3, 0, ..] if [*a, *b, *c] != [0; 3])
}

fn is_workbook(start: &[u8]) -> bool {
    let members = ["[Content_Types].xml", "xl/", "docProps/", "opendocument.spreadsheet"];
    members.iter().any(|member| memchr::memmem::find(start, member.as_bytes()).is_some())
}

/// For a NetCDF-4 file, which is HDF5 inside.
pub fn netcdf() -> Error {
    Error::new("the file is in NetCDF").remedy(FROM_NETCDF)
}
