//! Finds where a field stands in RON text that has parsed without error. Any text can be split into tokens.

use std::ops::Range;

use super::problem::PathStep;

/// One field of a struct, or one item of a list or tuple.
#[derive(Clone, Debug)]
pub(super) struct RonMember<'a> {
    pub key: Option<&'a str>,
    /// Of the key, or else of the value.
    pub start: usize,
    pub value: Range<usize>,
}

/// A struct, list, tuple or map, taken apart.
pub(super) struct Brackets<'a> {
    /// The whole value. The members' spans are in this.
    pub text: &'a str,
    /// Up to and including the bracket, as in `Room(`.
    pub opening: &'a str,
    pub members: Vec<RonMember<'a>>,
    pub closing: &'a str,
}

impl<'a> Brackets<'a> {
    /// `text` is one value with nothing around it.
    pub fn of(text: &'a str) -> Option<Self> {
        let bracket = tokens(text).take(2).find(|token| matches!(&text[token.clone()], "(" | "[" | "{"))?;
        let (opening, rest) = text.split_at(bracket.end);
        let closing = &rest[rest.strip_suffix([')', ']', '}'])?.len()..];
        Some(Self { text, opening, members: own_members(text, 0..text.len()), closing })
    }

    pub fn is_list(&self) -> bool {
        self.closing == "]"
    }

    pub fn is_struct(&self) -> bool {
        self.closing == ")" && self.members.iter().any(|member| member.key.is_some())
    }

    /// Each member's key and text.
    pub fn values(&self) -> impl Iterator<Item = (Option<&'a str>, &'a str)> {
        self.members.iter().map(|member| (member.key, &self.text[member.value.clone()]))
    }
}

/// The span of the value at `path`. If it is not written out, that of the nearest value around it.
pub(super) fn locate(text: &str, path: &[PathStep]) -> Range<usize> {
    let mut span = root(text);
    for step in path {
        let members = members(text, span.clone());
        let member = match step {
            PathStep::Field(name) => members.iter().find(|member| member.key == Some(name)),
            PathStep::Index(index) => members.get(*index),
        };
        let Some(member) = member else { break };
        span = member.value.clone();
    }
    span
}

/// The span of the file's one value, after any `#![enable(...)]` lines.
pub(super) fn root(text: &str) -> Range<usize> {
    let mut tokens = tokens(text).peekable();
    while tokens.next_if(|token| &text[token.clone()] == "#").is_some() {
        tokens.find(|token| &text[token.clone()] == "]");
    }
    tokens.next().map_or(0, |token| token.start)..text.len()
}

/// The members of the struct, list or tuple at `span`, looking through `Some(...)`.
pub(super) fn members(text: &str, span: Range<usize>) -> Vec<RonMember<'_>> {
    let members = own_members(text, span.clone());
    match members.as_slice() {
        [only] if text[span].starts_with("Some") => own_members(text, only.value.clone()),
        _ => members,
    }
}

fn own_members(text: &str, span: Range<usize>) -> Vec<RonMember<'_>> {
    let member = |key: Option<Range<usize>>, value: Range<usize>| RonMember {
        start: key.as_ref().map_or(value.start, |key| key.start),
        key: key.map(|key| &text[key]),
        value,
    };
    let mut members = Vec::new();
    let mut key = None;
    let mut value: Option<Range<usize>> = None;
    let mut depth = 0_usize;
    for token in tokens(&text[span.clone()]).map(|token| span.start + token.start..span.start + token.end) {
        match (&text[token.clone()], depth) {
            ("(" | "[" | "{", 0) => depth = 1,
            (_, 0) => {}
            (":", 1) => key = value.take(),
            (",", 1) => members.extend(value.take().map(|value| member(key.take(), value))),
            (")" | "]" | "}", 1) => break,
            (word, _) => {
                depth += usize::from(matches!(word, "(" | "[" | "{"));
                depth -= usize::from(matches!(word, ")" | "]" | "}"));
                value = Some(value.map_or(token.start, |value| value.start)..token.end);
            }
        }
    }
    members.extend(value.map(|value| member(key, value)));
    members
}

/// The spans of strings, words and single marks.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    pieces(text).filter(|piece| !is_comment(&text[piece.clone()]))
}

/// The spans of comments.
pub(super) fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    pieces(text).filter(|piece| is_comment(&text[piece.clone()]))
}

fn is_comment(piece: &str) -> bool {
    piece.len() > 1 && piece.starts_with('/')
}

/// All but white space.
fn pieces(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches(|letter: char| letter.is_whitespace() || is_an_odd_space(letter));
        let start = text.len() - rest.len();
        at = start + comment_length(rest).or_else(|| token_length(rest))?;
        Some(start..at)
    })
}

fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    if !rest.starts_with("/*") {
        return None;
    }
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        match rest.as_bytes().get(at..at + 2) {
            Some(b"/*") => (depth, at) = (depth + 1, at + 2),
            Some(b"*/") => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn token_length(rest: &str) -> Option<usize> {
    let first = rest.chars().next()?;
    let in_word = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | '.' | '-' | '+');
    let length = if first == '"' {
        string_length(rest)
    } else if let Some(length) = raw_string_length(rest) {
        length
    } else if in_word(first) {
        rest.find(|letter| !in_word(letter)).unwrap_or(rest.len())
    } else {
        first.len_utf8()
    };
    Some(length)
}

fn string_length(rest: &str) -> usize {
    let mut escaped = false;
    for (at, letter) in rest.char_indices().skip(1) {
        if letter == '"' && !escaped {
            return at + 1;
        }
        escaped = letter == '\\' && !escaped;
    }
    rest.len()
}

fn raw_string_length(rest: &str) -> Option<usize> {
    let after_r = rest.strip_prefix('r')?;
    let quoted = after_r.trim_start_matches('#');
    let body = quoted.strip_prefix('"')?;
    let closing = format!("\"{}", &after_r[..after_r.len() - quoted.len()]);
    Some(body.find(&closing).map_or(rest.len(), |end| rest.len() - body.len() + end + closing.len()))
}

pub(super) fn is_an_odd_space(letter: char) -> bool {
    !letter.is_ascii() && (letter.is_whitespace() || matches!(letter, '\u{200B}' | '\u{2060}' | '\u{FEFF}'))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::FieldPath;

    const TEXT: &str = r##"#![enable(implicit_some)]
        // a: (decoy)
        Scene(name: "a, \"b: (", /* x: [ /* ) */ */ note: r#"")"#,
              list: [(a: 1), Item(a: Some([4, -5.0e3]),),])"##;

    fn value_at(path: &FieldPath) -> &'static str {
        &TEXT[locate(TEXT, &path.0)]
    }

    #[test]
    fn strings_and_comments_hide_their_brackets() {
        assert_eq!(value_at(&FieldPath::of("note")), r##"r#"")"#"##);
        assert_eq!(value_at(&FieldPath::of("list").index(1).field("a").index(1)), "-5.0e3");
    }

    #[test]
    fn a_field_that_is_left_out_points_at_its_struct() {
        assert_eq!(value_at(&FieldPath::of("list").index(0).field("b")), "(a: 1)");
    }
}
