//! The time of day that follows a date, with its offset from UTC.

use super::scanner::Scanner;
use crate::study::time::Span;

/// A minute or second that overflows is carried.
pub fn time_of_day(hour: u32, minute: u32, micros: i64) -> Option<Span> {
    (hour <= 24 && minute <= 60 && micros < 100 * Span::SECOND.0)
        .then(|| Span(i64::from(hour) * Span::HOUR.0 + i64::from(minute) * Span::MINUTE.0 + micros))
}

impl Scanner<'_> {
    /// The time since midnight UTC; none at all is midnight.
    pub fn clock(&mut self) -> Option<Span> {
        self.skip(b" ,_Tt");
        let local = match self.digits(2) {
            Some(hour) => self.time_from_hour(hour.value)?,
            None => Span(0),
        };
        Some(Span(local.0 - self.offset()?.0))
    }

    fn time_from_hour(&mut self, hour: u32) -> Option<Span> {
        let minute = self.sixtieths()?;
        let mut micros = i64::from(self.sixtieths()?) * Span::SECOND.0;
        if (self.eat(".") || self.eat(","))
            && let Some(fraction) = self.digits(6)
        {
            micros += i64::from(fraction.value) * 10_i64.pow(6 - fraction.count as u32);
            self.run(usize::MAX, u8::is_ascii_digit);
        }
        self.skip(b" ");
        let half_day_start = if self.eat("am") {
            0
        } else if self.eat("pm") {
            12
        } else {
            return time_of_day(hour, minute, micros);
        };
        if hour <= 12 { time_of_day(half_day_start + hour % 12, minute, micros) } else { None }
    }

    /// Minutes or seconds, after a colon or not; zero if they are left out.
    fn sixtieths(&mut self) -> Option<u32> {
        let announced = self.eat(":");
        // Fortran pads a single digit with a blank.
        let _padded = announced && self.eat(" ");
        self.digits(2).map(|digits| digits.value).or((!announced).then_some(0))
    }

    fn offset(&mut self) -> Option<Span> {
        self.skip(b" ");
        let _named = ["z", "utc", "gmt"].iter().any(|zone| self.eat(zone));
        let sign = if self.eat("+") {
            1
        } else if self.eat("-") {
            -1
        } else {
            return Some(Span(0));
        };
        let hours = self.digits(2).filter(|hours| hours.value <= 14)?;
        let Span(micros) = time_of_day(hours.value, self.sixtieths()?, 0)?;
        let _named = self.eat(" utc");
        Some(Span(sign * micros))
    }
}
