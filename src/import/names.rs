//! Names for things that must each have their own.

use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct UniqueNames {
    taken: HashSet<String>,
    last_numbers: HashMap<String, usize>,
}

impl UniqueNames {
    /// The wanted name on one line, numbered if it is taken. With none, the kind and a number: "Exit 1".
    pub fn fresh(&mut self, wanted: &str, kind: &str) -> String {
        let wanted = one_line(wanted);
        if !wanted.is_empty() && self.taken.insert(wanted.clone()) {
            return wanted;
        }
        let (stem, first) = if wanted.is_empty() { (kind, 0) } else { (wanted.as_str(), 1) };
        let number = self.last_numbers.entry(stem.to_owned()).or_insert(first);
        loop {
            *number += 1;
            let name = format!("{stem} {number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A file's words as they can be shown in a message or stand as a name.
pub(super) fn one_line(text: &str) -> String {
    const LONGEST: usize = 80;
    text.replace(char::is_control, " ").trim().chars().take(LONGEST).collect()
}

/// With commas between, and only the first of very many.
pub(super) fn listed(mut items: impl Iterator<Item = String>) -> String {
    const MOST_LISTED: usize = 60;
    let shown = items.by_ref().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
