//! Words and figures for people to read. Users' words stay text, wherever they go.

/// A spreadsheet would run a name that looks like a formula; an apostrophe marks it as text. In many countries it
/// also starts a new cell at each semicolon.
pub(crate) fn as_text(name: &str) -> String {
    let marked = |cell: &str| {
        let looks_like_a_formula = cell.trim_start().trim_start_matches('"').starts_with(['=', '+', '-', '@']);
        if looks_like_a_formula { format!("'{cell}") } else { cell.to_owned() }
    };
    name.split(';').map(marked).collect::<Vec<_>>().join(";")
}

/// Without the characters that no XML or HTML file may hold, even escaped.
pub(super) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'), " ")
}

/// Cut to so many characters, and fit to be drawn.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let text = printable(text);
    if text.chars().count() <= most { text } else { text.chars().take(most - 1).chain(['…']).collect() }
}

/// The words as a POSIX shell would need them typed.
pub(crate) fn shell_command(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let is_plain = |word: &str| {
        word.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_./:,=+".contains(letter))
            && !(word.is_empty() || word.starts_with('='))
    };
    let quoted =
        |word: &str| if is_plain(word) { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) };
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// The figure with so many decimals, or a dash.
pub(crate) fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

/// "1 exit", "2 exits".
pub(crate) fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
