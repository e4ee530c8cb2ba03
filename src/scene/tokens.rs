//! Splits RON text into words and comments. Any text will do.

use std::ops::Range;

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
