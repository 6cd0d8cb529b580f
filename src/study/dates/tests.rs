//! Spellings of dates, and the periods that they name.

use super::*;

fn read(text: &str) -> Result<String, TimeFlaw> {
    parse(text.as_bytes(), None).map(|time| time.to_string())
}

#[test]
fn spellings_of_one_instant() {
    for text in [
        "2016-08-24T13:06:00Z",
        "2016-8-24 13:06",
        "2016/08/24 13:06:00.000 UTC",
        "20160824T130600",
        "20160824130600",
        "24.08.2016 13:06",
        "24/08/2016 13:06",
        "8/24/2016 1:06:00 PM",
        "24-Aug-2016 13:06",
        "Wed, 24 Aug 2016 13:06:00 GMT",
        "August 24th, 2016, 1:06 pm",
        "2016-08-24T22:06:00+0900",
        "2016-08-24 09:36:00-03:30",
        "2016-08-24T12:60:00+00:00",
    ] {
        let expected = if text.contains(":60") { "2016-08-24T13:00:00Z" } else { "2016-08-24T13:06:00Z" };
        assert_eq!(read(text).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn overflow_is_carried_across_midnight_and_before_1970() {
    assert_eq!(read("1919-12-31T23:60:64.29").as_deref(), Ok("1920-01-01T00:01:04.290Z"));
}

#[test]
fn nothing_is_guessed() {
    assert_eq!(read("01/02/2016"), Err(TimeFlaw::Ambiguous));
    assert_eq!(read("24/08/16"), Err(TimeFlaw::ShortYear));
    for text in ["2016-02-30", "2016-08-", "2016-08-24T13:", "2016-08-24 13:06 CEST", "2016-08-24T25:00", "17", ""] {
        assert_eq!(read(text), Err(TimeFlaw::Unreadable), "{text}");
    }
}

fn shown(text: &str) -> String {
    let period = Period::parse(text).unwrap();
    format!("{} {}", period.first, period.last)
}

#[test]
fn periods_cover_what_they_name() {
    assert_eq!(shown("2016-02"), "2016-02-01T00:00:00Z 2016-02-29T23:59:59.999999Z");
    assert_eq!(shown("2016"), "2016-01-01T00:00:00Z 2016-12-31T23:59:59.999999Z");
    assert_eq!(shown("1969/12/31"), "1969-12-31T00:00:00Z 1969-12-31T23:59:59.999999Z");
    assert_eq!(shown("2016-08-24 03:36+02:00"), "2016-08-24T01:36:00Z 2016-08-24T01:36:00Z");
    for text in ["01/02/16", "2016-13", "yesterday", ""] {
        assert!(Period::parse(text).is_err(), "{text}");
    }
}

#[test]
fn quarters_months_weeks_and_days_of_the_year() {
    for (texts, first, last) in [
        (&["2001Q4", "2001-Q4", "2001 q4", "Q4 2001", "Q4/2001"][..], "2001-10-01", "2001-12-31"),
        (&["2016M02", "Feb 2016", "February 2016", "2016 Feb", "Feb-2016", "02/2016"], "2016-02-01", "2016-02-29"),
        (&["2016-W34", "2016W34"], "2016-08-22", "2016-08-28"),
        (
            &["2016-W34-3", "2016-237", "2016年8月24日", "24.08.2016", "20160824", "8/24/2016"],
            "2016-08-24",
            "2016-08-24",
        ),
    ] {
        for text in texts {
            assert_eq!(shown(text), format!("{first}T00:00:00Z {last}T23:59:59.999999Z"), "{text}");
        }
    }
    for text in ["2001Q5", "2016-W54", "2015-366", "2016M13", "2001Q1 12:00"] {
        assert_eq!(read(text), Err(TimeFlaw::Unreadable), "{text}");
    }
}

#[test]
fn an_option_may_be_a_number_but_not_ambiguous() {
    // Half of a leap year is 183 days.
    assert_eq!(shown("2016.5"), "2016-07-02T00:00:00Z 2016-07-02T00:00:00Z");
    assert_eq!(shown("1472002592"), "2016-08-24T01:36:32Z 2016-08-24T01:36:32Z");
    assert!(Period::parse("01/02/2016").unwrap_err().contains("either way round"));
}

#[test]
fn a_time_of_day_may_be_padded_with_blanks() {
    assert_eq!(read("2021-03-02  1: 0: 5").as_deref(), Ok("2021-03-02T01:00:05Z"));
}
