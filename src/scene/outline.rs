//! Finds where a field stands in RON text that has already been parsed without error.

use std::ops::Range;

use super::path::Step;

/// One field of a struct, or one item of a list or tuple.
#[derive(Clone, Debug)]
pub(super) struct Member<'a> {
    pub key: Option<&'a str>,
    pub value: Range<usize>,
}

/// The span of the value at `path`. If it is not written out, that of the nearest value around it.
pub(super) fn locate(text: &str, path: &[Step]) -> Range<usize> {
    let mut span = root(text);
    for step in path {
        let members = members(text, span.clone());
        let member = match step {
            Step::Field(name) => members.iter().find(|member| member.key == Some(name)),
            Step::Index(index) => members.get(*index),
        };
        let Some(member) = member else { break };
        span = member.value.clone();
    }
    span
}

/// The span of the file's one value, after any `#![enable(...)]` lines.
pub(super) fn root(text: &str) -> Range<usize> {
    let mut tokens = Tokens { text, at: 0 }.peekable();
    while tokens.next_if(|token| &text[token.clone()] == "#").is_some() {
        tokens.find(|token| &text[token.clone()] == "]");
    }
    tokens.next().map_or(0, |token| token.start)..text.len()
}

/// The members of the struct, list or tuple at `span`, looking through `Some(...)`.
pub(super) fn members(text: &str, span: Range<usize>) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    let mut key = None;
    let mut value: Option<Range<usize>> = None;
    let mut depth = 0_usize;
    for token in (Tokens { text: &text[..span.end], at: span.start }) {
        match (&text[token.clone()], depth) {
            ("(" | "[" | "{", 0) => depth = 1,
            (_, 0) => {}
            (":", 1) => key = value.take().map(|name| &text[name]),
            (",", 1) => members.extend(value.take().map(|value| Member { key: key.take(), value })),
            (")" | "]" | "}", 1) => break,
            (word, _) => {
                depth += usize::from(matches!(word, "(" | "[" | "{"));
                depth -= usize::from(matches!(word, ")" | "]" | "}"));
                value = Some(value.map_or(token.start, |value| value.start)..token.end);
            }
        }
    }
    members.extend(value.map(|value| Member { key, value }));
    match members.as_slice() {
        [only] if text[span].starts_with("Some") => self::members(text, only.value.clone()),
        _ => members,
    }
}

/// The spans of strings, words and single marks. Comments and white space are skipped.
struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let rest = self.text[self.at..].trim_start();
            let start = self.text.len() - rest.len();
            let comment = comment_length(rest);
            self.at = start + comment.or_else(|| token_length(rest))?;
            if comment.is_none() {
                return Some(start..self.at);
            }
        }
    }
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
    let closing = format!("\"{}", &after_r[..after_r.len() - quoted.len()]);
    let body = quoted.strip_prefix('"')?;
    Some(rest.len() - body.len() + body.find(&closing)? + closing.len())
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
