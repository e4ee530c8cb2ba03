//! The members of a struct or list as a person wrote them, each with the space and the comments around it.

use crate::scene::outline::Brackets;
use crate::scene::tokens::{comments, tokens};

/// The parts follow one another in the text, with a comma between the last two.
pub(super) struct Entry<'a> {
    /// From the end of the entry before. It starts with a line break if this one starts a line.
    pub lead: &'a str,
    /// The key and its colon.
    pub label: &'a str,
    pub value: &'a str,
    pub before_comma: &'a str,
    /// The rest of the line, if nothing else is on it.
    pub after_comma: &'a str,
}

pub(super) struct Entries<'a> {
    pub all: Vec<Entry<'a>>,
    pub has_last_comma: bool,
    /// Up to the closing bracket.
    pub end: &'a str,
}

impl<'a> Entries<'a> {
    pub fn of(brackets: &Brackets<'a>) -> Self {
        let (text, members) = (brackets.text, &brackets.members);
        let closing = text.len() - brackets.closing.len();
        let mut lead = &text[brackets.opening.len()..members.first().map_or(closing, |first| first.start)];
        let (mut all, mut has_last_comma) = (Vec::new(), false);
        for (index, member) in members.iter().enumerate() {
            let gap = &text[member.value.end..members.get(index + 1).map_or(closing, |next| next.start)];
            let comma = tokens(gap).next();
            has_last_comma = comma.is_some();
            let (before_comma, rest) = comma.map_or(("", gap), |comma| (&gap[..comma.start], &gap[comma.end..]));
            let (after_comma, next_lead) = rest.split_at(line_break(rest).unwrap_or(0));
            let (label, value) = (&text[member.start..member.value.start], &text[member.value.clone()]);
            all.push(Entry { lead, label, value, before_comma, after_comma });
            lead = next_lead;
        }
        Self { all, has_last_comma, end: lead }
    }

    /// That of the first entry which starts a line.
    pub fn indent(&self) -> Option<&'a str> {
        self.all.iter().find_map(|entry| entry.lead.rsplit_once('\n')).map(|(_, line)| indent_of(line))
    }
}

impl<'a> Entry<'a> {
    /// All but those that lead up to it.
    pub fn own_comments(&self) -> impl Iterator<Item = &'a str> {
        [self.label, self.value, self.before_comma, self.after_comma].into_iter().flat_map(comments_in)
    }
}

pub(super) fn comments_in(text: &str) -> impl Iterator<Item = &str> {
    comments(text).map(|span| &text[span])
}

pub(super) fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The first one that is not within a comment.
fn line_break(gap: &str) -> Option<usize> {
    let mut from = 0;
    for comment in comments(gap).chain(std::iter::once(gap.len()..gap.len())) {
        if let Some(at) = gap[from..comment.start].find('\n') {
            return Some(from + at);
        }
        from = comment.end;
    }
    None
}
