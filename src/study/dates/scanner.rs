//! A cursor over the bytes of a date.

pub struct Scanner<'a> {
    pub rest: &'a [u8],
}

/// A run of digits.
#[derive(Clone, Copy)]
pub struct Digits {
    pub value: u32,
    pub count: usize,
}

impl<'a> Scanner<'a> {
    /// Takes up to `most` bytes, as long as they belong.
    pub fn run(&mut self, most: usize, belongs: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.rest.iter().take(most).take_while(|byte| belongs(byte)).count();
        let run = &self.rest[..length];
        self.rest = &self.rest[length..];
        run
    }

    pub fn skip(&mut self, any_of: &[u8]) -> &'a [u8] {
        self.run(usize::MAX, |byte| any_of.contains(byte))
    }

    /// Takes the word, in any letter case, if it comes next.
    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
        if is_next {
            self.rest = &self.rest[word.len()..];
        }
        is_next
    }

    pub fn digits(&mut self, most: usize) -> Option<Digits> {
        let digits = self.run(most, u8::is_ascii_digit);
        let value = digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
        (!digits.is_empty()).then_some(Digits { value, count: digits.len() })
    }
}
