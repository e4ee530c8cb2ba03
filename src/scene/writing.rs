//! Writes a scene as a person would: without the fields that are at their defaults, and short items on one line.
//!
//! A field's default is found by leaving it out of a sample and reading that, so there is no second list of them.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

use super::problem::PathStep;
use super::syntax::Brackets;
use super::{FieldPath, Scene, Source, parse, syntax};

pub(super) const LINE_WIDTH: usize = 120;
pub(super) const INDENT: &str = "    ";

impl Scene {
    /// The text of a scene file that reads back as this scene.
    pub fn to_ron(&self) -> String {
        let full = parse::write(self);
        let mut writer = RonWriter { text: String::new(), step: INDENT };
        writer.write(&RonValue::of(&full, &Defaults::of(&full)), "");
        writer.text + "\n"
    }
}

pub(super) enum RonValue<'a> {
    /// It is never broken over lines: a word, a number, a string, or a tuple of numbers.
    Plain(&'a str),
    Bracketed {
        opening: &'a str,
        members: Vec<(Option<&'a str>, Self)>,
        closing: &'a str,
    },
}

impl<'a> RonValue<'a> {
    /// From a value that is written out in full.
    pub fn of(full: &'a str, defaults: &Defaults<'a>) -> Self {
        let brackets = Some(full).filter(|full| full.contains([':', '['])).and_then(Brackets::of);
        let Some(brackets) = brackets.filter(|brackets| !brackets.members.is_empty()) else { return Self::Plain(full) };
        let members = (brackets.values())
            .filter(|&(key, value)| !defaults.has(brackets.opening, key, value))
            .map(|(key, value)| (key, Self::of(value, defaults)));
        Self::Bracketed { opening: brackets.opening, members: members.collect(), closing: brackets.closing }
    }

    /// Several of these share a line.
    pub fn is_point(&self) -> bool {
        matches!(self, Self::Plain(text) if text.starts_with('('))
    }

    /// Its length on one line, or something over the line's width.
    pub fn width(&self) -> usize {
        let mut text = String::new();
        self.write_on_one_line(&mut text, LINE_WIDTH);
        text.len()
    }

    /// Gives up once the text is as long as the limit, and returns whether it stayed shorter.
    pub fn write_on_one_line(&self, text: &mut String, limit: usize) -> bool {
        match self {
            Self::Plain(string) if string.contains('"') => text.push_str(string),
            Self::Plain(plain) => {
                text.push_str(&plain.strip_suffix(".0").unwrap_or(plain).replace(".0,", ",").replace(".0)", ")"));
            }
            Self::Bracketed { opening, members, closing } => {
                text.push_str(opening);
                for (index, (key, value)) in members.iter().enumerate() {
                    text.extend((index > 0).then_some(", "));
                    text.extend(key.iter().flat_map(|key| [key, ": "]));
                    if !value.write_on_one_line(text, limit) {
                        return false;
                    }
                }
                text.push_str(closing);
            }
        }
        text.len() < limit
    }
}

/// Text that is being written.
pub(super) struct RonWriter<'a> {
    pub text: String,
    /// One level of indentation.
    pub step: &'a str,
}

impl RonWriter<'_> {
    pub fn last_line(&self) -> &str {
        self.text.rsplit('\n').next().unwrap_or_default()
    }

    /// What is left of the line's width.
    pub fn room(&self) -> usize {
        LINE_WIDTH - self.text.bytes().rev().take(LINE_WIDTH).take_while(|&byte| byte != b'\n').count()
    }

    /// `indent` is that of the last line.
    pub fn write(&mut self, value: &RonValue, indent: &str) {
        let (before, room) = (self.text.len(), self.room());
        let fits = value.write_on_one_line(&mut self.text, before + room);
        let (RonValue::Bracketed { opening, members, closing }, false) = (value, fits) else { return };
        self.text.truncate(before);
        self.text.push_str(opening);
        // The list of `Polygon([...])` shares its lines with the brackets around it.
        if let ([(None, only)], ")") = (members.as_slice(), *closing) {
            self.write(only, indent);
            return self.text.push_str(closing);
        }
        let inner = [indent, self.step].concat();
        for (index, (key, member)) in members.iter().enumerate() {
            if index > 0 && key.is_none() && member.is_point() && member.width() + ", ".len() <= self.room() {
                self.text.push(' ');
            } else {
                self.text.extend(["\n", &inner]);
            }
            self.text.extend(key.iter().flat_map(|key| [key, ": "]));
            self.write(member, &inner);
            self.text.push(',');
        }
        self.text.extend(["\n", indent, closing]);
    }
}

/// By the struct's opening and the field's name; `None` for a field that is required.
pub(super) struct Defaults<'a>(HashMap<(&'a str, &'a str), Option<String>>);

/// Makes a small scene that has the given text in some place.
type SampleScene<'a> = &'a dyn Fn(&str) -> String;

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

    fn learn(&mut self, value: &'a str, path: &FieldPath, sample: SampleScene) {
        let has_fields = |text: &&str| text.contains(':');
        let Some(brackets) = Some(value).filter(has_fields).and_then(Brackets::of) else { return };
        for (index, (key, member)) in brackets.values().enumerate() {
            let step = || match key {
                Some(key) => PathStep::Field(key.to_owned()),
                None => PathStep::Index(if brackets.is_list() { 0 } else { index }),
            };
            if let Some(key) = key.filter(|_| brackets.is_struct()) {
                self.0.entry((brackets.opening, key)).or_insert_with(|| {
                    remembered(brackets.opening, key, || {
                        let without = sample(&emptied(&brackets, Some((index, None))));
                        let read = parse::write(&parse::parse(&Source::new("", &without)).ok()?);
                        Some(read[syntax::locate(&read, &path.then(step()).0)].to_owned())
                    })
                });
            }
            if has_fields(&member) {
                self.learn(member, &path.then(step()), &|text| sample(&emptied(&brackets, Some((index, Some(text))))));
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
fn emptied(brackets: &Brackets, change: Option<(usize, Option<&str>)>) -> String {
    let members = brackets.values().enumerate().filter_map(|(index, (key, value))| {
        let value = match change {
            Some((changed, text)) if changed == index => text?.to_owned(),
            _ if brackets.is_list() => return None,
            _ if value.starts_with('[') => "[]".to_owned(),
            _ => Brackets::of(value).map_or_else(|| value.to_owned(), |inner| emptied(&inner, None)),
        };
        Some(key.map_or_else(|| value.clone(), |key| format!("{key}: {value}")))
    });
    [brackets.opening, &members.collect::<Vec<_>>().join(", "), brackets.closing].concat()
}
