//! Dates and times in the spellings that catalogs, spreadsheets and options use.
//!
//! Written out because chrono refuses minute 60 and second 64.29, which real catalogs hold.

mod calendar;
mod date;
mod numeric;
mod scanner;
mod spelled;
#[cfg(test)]
mod tests;
mod time_of_day;

pub use self::calendar::{Period, RoughTime};
pub use self::date::{DateOrder, TimeFlaw};
pub use self::numeric::{EpochUnit, from_decimal_year, to_decimal_year};
pub use self::spelled::{iso_instant, parse, parse_period};
pub use self::time_of_day::time_of_day;
