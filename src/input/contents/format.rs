//! The formats that are read. Each prints as `info` names it.

use strum::Display;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
pub enum ForecastFormat {
    #[strum(to_string = "{container} table, {layout}")]
    Table { container: TableContainer, layout: TableLayout },
    #[strum(to_string = "text matrices")]
    Matrices,
    #[strum(to_string = "CSEP ASCII")]
    CsepAscii,
    #[strum(to_string = "quadtree ASCII")]
    QuadtreeAscii,
    #[strum(to_string = "CSEP XML")]
    CsepXml,
    #[strum(to_string = "floatCSEP CSV")]
    FloatCsepCsv,
    #[strum(to_string = "quadtree CSV")]
    QuadtreeCsv,
    #[strum(to_string = "floatCSEP HDF5")]
    FloatCsepHdf5,
    #[strum(to_string = "next-day HDF5 database")]
    NextDayDatabase,
    #[strum(to_string = "synthetic catalogs")]
    SyntheticCatalogs,
    #[strum(to_string = "log-likelihoods for each earthquake")]
    Likelihoods,
    #[strum(to_string = "NumPy array")]
    NumpyArray,
    #[strum(to_string = "NumPy archive")]
    NumpyArchive,
    #[strum(to_string = "list of rates")]
    RateList,
    #[strum(to_string = "array")]
    Array,
    #[strum(to_string = "array with magnitude bins")]
    BinnedArray,
}

impl ForecastFormat {
    /// Whether it holds one forecast, and no window, model's name or outcome that would win over the file's name.
    pub fn is_told_by_its_name(self) -> bool {
        use ForecastFormat::*;
        matches!(self, CsepAscii | QuadtreeAscii | FloatCsepCsv | QuadtreeCsv | FloatCsepHdf5 | SyntheticCatalogs)
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::Table { .. })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
pub enum TableContainer {
    #[strum(to_string = "CSV")]
    Csv,
    Parquet,
    #[strum(to_string = "partitioned Parquet")]
    PartitionedParquet,
    Arrow,
    Polars,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum TableLayout {
    Wide,
    Long,
    Converted,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
pub enum CatalogFormat {
    #[strum(to_string = "CSEP CSV catalog")]
    CsepCsv,
    #[strum(to_string = "pyCSEP JSON catalog")]
    PyCsepJson,
    #[strum(to_string = "GeoJSON catalog")]
    GeoJson,
    #[strum(to_string = "QuakeML catalog")]
    QuakeMl,
    #[strum(to_string = "FDSN text catalog")]
    FdsnText,
    #[strum(to_string = "ComCat catalog")]
    ComCat,
    #[strum(to_string = "GeoNet catalog")]
    GeoNet,
    #[strum(to_string = "HORUS catalog")]
    Horus,
    #[strum(to_string = "RCMT catalog")]
    Rcmt,
    #[strum(to_string = "hmtk catalog")]
    Hmtk,
    #[strum(to_string = "ISC catalog")]
    Isc,
    #[strum(to_string = "SCEDC catalog")]
    Scedc,
    #[strum(to_string = "JMA catalog")]
    Jma,
    #[strum(to_string = "NDK catalog")]
    Ndk,
    #[strum(to_string = "ZMAP catalog")]
    Zmap,
    #[strum(to_string = "OEF-Italy catalog")]
    OefItaly,
    #[strum(to_string = "delimited catalog")]
    Delimited,
    #[strum(to_string = "Parquet catalog")]
    Parquet,
    #[strum(to_string = "Arrow catalog")]
    Arrow,
    #[strum(to_string = "catalog in memory")]
    InMemory,
}
