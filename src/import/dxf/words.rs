//! The escapes and the formatting in a DXF file's text.

/// With `\U+00E9` turned into `é`.
pub(super) fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\U+");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => plain.extend([letter].into_iter().chain(piece[4..].chars())),
            None => plain.push_str(piece),
        }
    }
    plain
}

/// The words of an MTEXT, with a line for each paragraph.
pub(super) fn unformatted(text: &str) -> String {
    let (text, mut plain) = (unescaped(text), String::new());
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            (_, Some('P')) => plain.push('\n'),
            (_, Some('~')) => plain.push(' '),
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'p' | 'Q' | 'T' | 'W')) => {
                letters.find(|&letter| letter == ';');
            }
            ('{' | '}' | '\\', _) => {}
            _ => plain.push(letter),
        }
    }
    plain
}
