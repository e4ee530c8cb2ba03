//! Which fields of a scene can be left out.
//!
//! A field's default is found by leaving it out of a sample and reading that, so there is no second list of them.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use super::outline::{self, Brackets};
use super::path::Step;
use super::{FieldPath, Source, parse};

/// By the struct's opening and the field's name; `None` for a field that is required.
pub(super) struct Defaults<'a>(HashMap<(&'a str, &'a str), Option<String>>);

/// Makes a small scene that has the given text in some place.
type Sample<'a> = &'a dyn Fn(&str) -> String;

impl<'a> Defaults<'a> {
    /// For the kinds of struct in a scene that is written out in full.
    pub fn of(full: &'a str) -> Self {
        let mut defaults = Self(HashMap::new());
        defaults.learn(full, &FieldPath::default(), &str::to_owned);
        defaults
    }

    pub fn has(&self, opening: &'a str, key: Option<&'a str>, value: &str) -> bool {
        key.and_then(|key| self.0.get(&(opening, key))?.as_deref()) == Some(value)
    }

    fn learn(&mut self, value: &'a str, path: &FieldPath, sample: Sample) {
        let has_fields = |text: &&str| text.contains(':');
        let Some(brackets) = Some(value).filter(has_fields).and_then(Brackets::of) else { return };
        for (index, (key, member)) in brackets.values().enumerate() {
            let step = || match key {
                Some(key) => Step::Field(key.to_owned()),
                None => Step::Index(if brackets.is_list() { 0 } else { index }),
            };
            if let Some(key) = key.filter(|_| brackets.is_struct()) {
                self.0.entry((brackets.opening, key)).or_insert_with(|| {
                    remembered(brackets.opening, key, || {
                        let without = sample(&hollow(&brackets, Some((index, None))));
                        let read = parse::write(&parse::parse(&Source::new("", &without)).ok()?);
                        Some(read[outline::locate(&read, &path.then(step()).0)].to_owned())
                    })
                });
            }
            if has_fields(&member) {
                self.learn(member, &path.then(step()), &|text| sample(&hollow(&brackets, Some((index, Some(text))))));
            }
        }
    }
}

/// Finding them all takes far longer than writing a small scene.
fn remembered(opening: &str, key: &str, find: impl FnOnce() -> Option<String>) -> Option<String> {
    static FOUND: Mutex<BTreeMap<String, Option<String>>> = Mutex::new(BTreeMap::new());
    FOUND.lock().unwrap_or_else(PoisonError::into_inner).entry([opening, key].concat()).or_insert_with(find).clone()
}

/// The value with its lists emptied. The member at the index is given the text, or left out.
fn hollow(brackets: &Brackets, change: Option<(usize, Option<&str>)>) -> String {
    let members = brackets.values().enumerate().filter_map(|(index, (key, value))| {
        let value = match change {
            Some((changed, text)) if changed == index => text?.to_owned(),
            _ if brackets.is_list() => return None,
            _ if value.starts_with('[') => "[]".to_owned(),
            _ => Brackets::of(value).map_or_else(|| value.to_owned(), |inner| hollow(&inner, None)),
        };
        Some(key.map_or_else(|| value.clone(), |key| format!("{key}: {value}")))
    });
    [brackets.opening, &members.collect::<Vec<_>>().join(", "), brackets.closing].concat()
}
