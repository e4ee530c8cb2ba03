//! Writes a scene as a person would: without the fields that are at their defaults, and short items on one line.
//!
//! A field's default is found by leaving it out and reading the scene again, so there is no second list of them.

use std::collections::HashMap;
use std::ops::Range;

use super::outline::{self, Member};
use super::path::Step;
use super::{FieldPath, Scene, Source, parse};

const LINE_WIDTH: usize = 120;
const INDENT: usize = 4;

impl Scene {
    /// The text of a scene file that reads back as this scene.
    pub fn to_ron(&self) -> String {
        let full = parse::write(self);
        let mut writer = Writer { full: &full, defaults: HashMap::new() };
        let mut text = String::new();
        writer.value(outline::root(&full), &FieldPath::default()).write(&mut text, 0);
        text + "\n"
    }
}

enum Value<'a> {
    Plain(&'a str),
    Bracketed { opening: &'a str, members: Vec<(Option<&'a str>, Self)>, closing: &'a str },
}

struct Writer<'a> {
    /// With every field written out.
    full: &'a str,
    /// By the struct's opening and the field's name; `None` for a field that is required.
    defaults: HashMap<(&'a str, &'a str), Option<String>>,
}

impl<'a> Writer<'a> {
    fn value(&mut self, span: Range<usize>, path: &FieldPath) -> Value<'a> {
        let (text, all) = (&self.full[span.clone()], outline::members(self.full, span));
        let Some(bracket) = text.find(['(', '[', '{']).filter(|_| !all.is_empty()) else { return Value::Plain(text) };
        let (opening, closing) = (&text[..=bracket], &text[text.len() - 1..]);
        let mut members = Vec::new();
        for (index, member) in all.iter().enumerate() {
            let path = path.then(member.key.map_or(Step::Index(index), |key| Step::Field(key.to_owned())));
            if closing != ")" || !self.is_default(opening, member, &path) {
                members.push((member.key, self.value(member.value.clone(), &path)));
            }
        }
        Value::Bracketed { opening, members, closing }
    }

    fn is_default(&mut self, opening: &'a str, member: &Member<'a>, path: &FieldPath) -> bool {
        let (full, Some(key)) = (self.full, member.key) else { return false };
        let default = self.defaults.entry((opening, key)).or_insert_with(|| {
            let before = &full[..full[..member.value.start].rfind(key)?];
            let after = full[member.value.end..].trim_start_matches(',');
            let without = parse::write(&parse::parse(&Source::new("", &[before, after].concat())).ok()?);
            Some(without[outline::locate(&without, &path.0)].to_owned())
        });
        // The same value is indented differently at another depth.
        let written = &full[member.value.clone()];
        default.as_ref().is_some_and(|default| default.lines().map(str::trim).eq(written.lines().map(str::trim)))
    }
}

impl Value<'_> {
    fn write(&self, text: &mut String, indent: usize) {
        let line_start = text.rfind('\n').map_or(0, |at| at + 1);
        let before = text.len();
        let fits = self.write_on_one_line(text, line_start + LINE_WIDTH);
        let (Self::Bracketed { opening, members, closing }, false) = (self, fits) else { return };
        text.truncate(before);
        text.push_str(opening);
        for (key, value) in members {
            text.extend(["\n", &" ".repeat(indent + INDENT)]);
            text.extend(key.iter().flat_map(|key| [key, ": "]));
            value.write(text, indent + INDENT);
            text.push(',');
        }
        text.extend(["\n", &" ".repeat(indent), closing]);
    }

    /// Gives up once the text is as long as the limit, and returns whether it stayed shorter.
    fn write_on_one_line(&self, text: &mut String, limit: usize) -> bool {
        match self {
            Self::Plain(plain) => {
                let whole_number = plain.strip_suffix(".0").filter(|digits| digits.parse::<i32>().is_ok());
                text.push_str(whole_number.unwrap_or(plain));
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
