//! Which types of event are earthquakes, in the words of QuakeML and ComCat and the codes of ISC, SCEDC and HORUS.

use crate::input::contents::EventKind;
use crate::input::text::number;

/// A type that holds one of these is no earthquake.
const OTHER_WORDS: &str = "blast explosion quarry nuclear collapse slide avalanche rockfall crash sonic boom thunder \
    meteor acoustic noise atmospheric hydroacoustic eruption tremor lahar flow icequake frostquake calving shot \
    demolition roadcut levee rocket artillery notexisting notlocatable deleted duplicate fake otherevent calibration";

/// A type that holds one of these, and none of the above, is an earthquake or is not said to be anything else.
const EARTHQUAKE_WORDS: &str = "earthquake induced triggered rockburst reservoir fluid tectonic shock notreported \
    unknown undefined outsideofnetworkinterest";

const OTHER_CODES: &str = "x other qb ex nt sn bc ls rs ot th kh sh km sm kx sx kn";
const EARTHQUAKE_CODES: &str = "eq le re ts uk ke se fe de ki si kr sr";

impl EventKind {
    /// `status` is that of the review, which can withdraw an event of any type.
    pub fn of(event_type: &str, status: &str) -> Self {
        let status = status.trim();
        if status.eq_ignore_ascii_case("deleted") || status.eq_ignore_ascii_case("rejected") {
            return Self::Other(status.to_lowercase().into());
        }
        let event_type = event_type.trim();
        if event_type.eq_ignore_ascii_case("earthquake") || number::is_unknown(event_type.as_bytes()) {
            return Self::Earthquake;
        }
        let name = event_type.to_lowercase();
        let letters: String = name.chars().filter(|letter| letter.is_alphanumeric()).collect();
        if holds_word(&letters, OTHER_WORDS) || is_code(&letters, OTHER_CODES) {
            Self::Other(name.into())
        } else if holds_word(&letters, EARTHQUAKE_WORDS)
            || is_code(&letters, EARTHQUAKE_CODES)
            || says_nothing(&letters)
        {
            Self::Earthquake
        } else {
            Self::Unfamiliar(name.into())
        }
    }
}

fn holds_word(letters: &str, words: &str) -> bool {
    words.split(' ').any(|word| letters.contains(word))
}

fn is_code(letters: &str, codes: &str) -> bool {
    codes.split(' ').any(|code| code == letters)
}

/// A dash, or the type of a magnitude, which a column called `type` may hold as well.
fn says_nothing(letters: &str) -> bool {
    letters.is_empty() || (letters.starts_with('m') && letters.len() <= 4)
}
