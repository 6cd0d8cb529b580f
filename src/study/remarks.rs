//! Saying once what the reading has remarked of many models.

use itertools::Itertools;

use super::Study;
use crate::support::text::counted;

/// Up to so many models keep a remark each if its numbers differ, and are named if they share one.
const FEW: usize = 3;

/// A remark, and the one model that it quotes, if it does.
struct Subject<'a> {
    text: &'a str,
    quoted: Option<String>,
}

impl Subject<'_> {
    fn without_name(&self) -> String {
        self.quoted.as_ref().map_or(self.text.into(), |name| self.text.replace(name, "``"))
    }

    fn without_numbers(&self) -> String {
        let is_in_a_number = |character: char| self.quoted.is_some() && character.is_ascii_digit();
        self.without_name().replace(is_in_a_number, "")
    }
}

impl Study {
    /// Notes or warnings, as converted files keep them too: as text that quotes a model's name in backticks.
    pub fn in_brief(&self, remarks: &[String], is_wanted: impl Fn(usize) -> bool) -> Vec<String> {
        let quoted = self.models.iter().map(|model| format!("`{}`", model.name)).collect_vec();
        let mut subjects = Vec::new();
        for text in remarks {
            let model = quoted.iter().positions(|name| text.contains(name)).exactly_one().ok();
            if model.is_none_or(&is_wanted) {
                subjects.push(Subject { text, quoted: model.map(|model| quoted[model].clone()) });
            }
        }
        let alike = subjects.iter().counts_by(Subject::without_numbers);
        let kind = |subject: &Subject| {
            if alike[&subject.without_numbers()] > FEW { subject.without_numbers() } else { subject.without_name() }
        };
        let by_kind = subjects.iter().into_group_map_by(|subject| kind(subject));
        subjects.iter().map(kind).unique().map(|kind| joined(&by_kind[&kind])).collect()
    }
}

fn joined(alike: &[&Subject]) -> String {
    let [first, others @ ..] = alike else { return String::new() };
    let names =
        others.iter().filter_map(|other| other.quoted.as_ref()).filter(|&name| Some(name) != first.quoted.as_ref());
    let names = names.unique().collect_vec();
    let others = if names.len() > FEW { counted(names.len(), "other model") } else { names.iter().join(", ") };
    match alike.iter().map(|subject| subject.without_name()).all_equal() {
        _ if names.is_empty() => alike.iter().map(|subject| subject.text).join(" "),
        true => format!("{} The same holds for {others}.", first.text),
        false => format!("{} The like holds for {others}; `quakescore info` has their numbers.", first.text),
    }
}
