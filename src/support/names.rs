//! Models by name, and lists of names on the command line.

use itertools::Itertools;

use super::{Error, Result};

/// Splits at commas. `\,` is a comma within a name, and `\\` a backslash.
pub fn split(list: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut name = String::new();
    let mut characters = list.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            ',' => names.push(std::mem::take(&mut name)),
            '\\' => name.push(characters.next_if(|next| matches!(next, ',' | '\\')).unwrap_or('\\')),
            other => name.push(other),
        }
    }
    names.push(name);
    names
}

/// The inverse of [`split`].
pub fn join(names: &[String]) -> String {
    names.iter().map(|name| name.replace('\\', r"\\").replace(',', r"\,")).join(",")
}

/// The position of a name. Spaces around it and letter case matter only where they tell models apart.
pub fn find(selected_models: &[String], name: &str) -> Result<usize> {
    if let Some(exact) = selected_models.iter().position(|known| known == name) {
        return Ok(exact);
    }
    selected_models.iter().positions(|known| folded(known) == folded(name)).exactly_one().map_err(|_| {
        Error::usage(format!("there is no model `{name}`"))
            .remedy(format!("the models are {}", selected_models.join(", ")))
    })
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_names_survive_a_list() {
        let names = ["a,b", r"c\", "d e"].map(String::from);
        assert_eq!(join(&names), r"a\,b,c\\,d e");
        assert_eq!(split(&join(&names)), names);
        assert_eq!(find(&names, " D E").unwrap(), 2);
        assert!(find(&["ab".into(), "AB".into()], "Ab").is_err());
    }
}
