//! Writes a scene as a person would: without the fields that are at their defaults, and short items on one line.

use super::defaults::Defaults;
use super::outline::Brackets;
use super::{Scene, parse};

pub(super) const LINE_WIDTH: usize = 120;
pub(super) const INDENT: &str = "    ";

impl Scene {
    /// The text of a scene file that reads back as this scene.
    pub fn to_ron(&self) -> String {
        let full = parse::write(self);
        let mut page = Page { text: String::new(), step: INDENT };
        page.write(&Value::of(&full, &Defaults::of(&full)), "");
        page.text + "\n"
    }
}

pub(super) enum Value<'a> {
    /// It is never broken over lines: a word, a number, a string, or a tuple of numbers.
    Plain(&'a str),
    Bracketed {
        opening: &'a str,
        members: Vec<(Option<&'a str>, Self)>,
        closing: &'a str,
    },
}

impl<'a> Value<'a> {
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
pub(super) struct Page<'a> {
    pub text: String,
    /// One level of indentation.
    pub step: &'a str,
}

impl Page<'_> {
    pub fn last_line(&self) -> &str {
        self.text.rsplit('\n').next().unwrap_or_default()
    }

    /// What is left of the line's width.
    pub fn room(&self) -> usize {
        LINE_WIDTH - self.text.bytes().rev().take(LINE_WIDTH).take_while(|&byte| byte != b'\n').count()
    }

    /// `indent` is that of the last line.
    pub fn write(&mut self, value: &Value, indent: &str) {
        let (before, room) = (self.text.len(), self.room());
        let fits = value.write_on_one_line(&mut self.text, before + room);
        let (Value::Bracketed { opening, members, closing }, false) = (value, fits) else { return };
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
