//! What word processors, other languages and other habits do to RON.

use std::borrow::Cow;

use super::tokens::{is_an_odd_space, tokens};

/// The text with plain spaces for no-break and invisible ones, outside strings. Nothing moves by a byte.
pub(super) fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains(is_an_odd_space) {
        return text.into();
    }
    let (mut mended, mut from) = (String::with_capacity(text.len()), 0);
    let strings = tokens(text).filter(|token| text[token.clone()].contains('"'));
    for string in strings.chain(std::iter::once(text.len()..text.len())) {
        for letter in text[from..string.start].chars() {
            match is_an_odd_space(letter) {
                true => mended.extend(std::iter::repeat_n(' ', letter.len_utf8())),
                false => mended.push(letter),
            }
        }
        from = string.end;
        mended.push_str(&text[string]);
    }
    mended.into()
}

/// The likely cause of a syntax error between two places in the text.
pub(super) fn cause(text: &str, start: usize, end: usize) -> Option<&'static str> {
    const NEAR: usize = 200;
    // Such a string runs on to the next plain quote, which may be lines further down.
    let before = tokens(text).take_while(|token| token.end <= end).filter(|token| token.end + 1 >= start);
    if before.map(|token| &text[token]).any(|word| word.starts_with('"') && word.contains(['“', '”'])) {
        return Some("the text before this ends with a curly quote; write a plain one: \"");
    }
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[end..].find('\n').map_or(text.len(), |at| end + at);
    let line = &text[line_start..line_end];
    let is_near =
        |token: &std::ops::Range<usize>| line_start + token.end + NEAR > start && line_start + token.start < end + NEAR;
    let words: Vec<_> = tokens(line).filter(is_near).collect();
    let is_digit = |letter: char| letter.is_ascii_digit();
    let of_a_word = words.iter().find_map(|word| match &line[word.clone()] {
        "“" | "”" | "„" | "«" | "»" | "‘" | "’" => {
            Some("these are curly quotes; write plain ones: \"text\"")
        }
        "'" => Some("text stands in double quotes, not single ones"),
        "−" | "–" | "—" => Some("this is a dash; write a plain minus: -"),
        "=" => Some("a field is written `name: value`, with a colon"),
        ";" => Some("fields and items are parted by commas, not semicolons"),
        "%" => Some("a comment starts with //, and a number has no unit"),
        "#" if !line.contains("#!") => Some("a comment starts with //"),
        word if word.starts_with('"') && word.replace("\\\\", "").replace("\\\"", "").contains('\\') => {
            Some("in a path, write / or \\\\ for each \\")
        }
        _ => None,
    });
    let has_decimal_comma = words.iter().any(|word| {
        &line[word.clone()] == "," && line[..word.start].ends_with(is_digit) && line[word.end..].starts_with(is_digit)
    });
    of_a_word.or(has_decimal_comma.then_some("a number has a decimal point and no comma: write 1.5 and 1500"))
}
