//! What has become of each member of a struct, list or tuple that a person wrote.

use std::collections::HashMap;

use crate::scene::syntax::{Brackets, comments, tokens};
use crate::scene::writing::Defaults;

/// The parts follow one another in the text, with a comma between the last two.
pub(super) struct WrittenMember<'a> {
    /// From the end of the entry before. It starts with a line break if this one starts a line.
    pub lead: &'a str,
    /// The key and its colon.
    pub label: &'a str,
    pub value: &'a str,
    pub before_comma: &'a str,
    /// The rest of the line, if nothing else is on it.
    pub after_comma: &'a str,
}

pub(super) struct WrittenMembers<'a> {
    pub all: Vec<WrittenMember<'a>>,
    pub has_last_comma: bool,
    /// Up to the closing bracket.
    pub end: &'a str,
}

impl<'a> WrittenMembers<'a> {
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
            all.push(WrittenMember { lead, label, value, before_comma, after_comma });
            lead = next_lead;
        }
        Self { all, has_last_comma, end: lead }
    }

    /// That of the first entry which starts a line.
    pub fn indent(&self) -> Option<&'a str> {
        self.all.iter().find_map(|entry| entry.lead.rsplit_once('\n')).map(|(_, line)| indent_of(line))
    }
}

impl<'a> WrittenMember<'a> {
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

/// `old` and `new` are values written out in full.
pub(super) enum MemberChange<'a, 'e> {
    Kept { entry: &'e WrittenMember<'a>, old: &'a str, new: &'a str },
    Removed(&'e WrittenMember<'a>),
    Added { key: Option<&'a str>, new: &'a str },
}

/// In the order of the new text. `None` if the value has become one of another kind.
pub(super) fn changes<'a, 'e>(
    written: &Brackets<'a>,
    entries: &'e WrittenMembers<'a>,
    old: &'a str,
    new: &'a str,
    defaults: &Defaults<'a>,
) -> Option<Vec<MemberChange<'a, 'e>>> {
    let (old, new) = (Brackets::of(old)?, Brackets::of(new)?);
    if old.opening != new.opening || written.closing != new.closing {
        None
    } else if new.members.iter().chain(&old.members).any(|member| member.key.is_some()) {
        Some(of_fields(written, entries, &old, &new, defaults))
    } else {
        (entries.all.len() == old.members.len()).then(|| of_items(entries, &old, &new, defaults))
    }
}

fn of_fields<'a, 'e>(
    written: &Brackets<'a>,
    entries: &'e WrittenMembers<'a>,
    old: &Brackets<'a>,
    new: &Brackets<'a>,
    defaults: &Defaults<'a>,
) -> Vec<MemberChange<'a, 'e>> {
    let value_of = |full: &Brackets<'a>, key| full.values().find(|member| member.0 == key).map(|member| member.1);
    let mut keys: Vec<Option<&str>> = written.members.iter().map(|member| member.key).collect();
    let mut changes = Vec::new();
    for (entry, &key) in entries.all.iter().zip(&keys) {
        let has_comments = comments_in(entry.lead).chain(entry.own_comments()).next().is_some();
        changes.push(match (value_of(old, key), value_of(new, key)) {
            (None, None) => MemberChange::Kept { entry, old: "", new: "" },
            (Some(_), None) => MemberChange::Removed(entry),
            (was, Some(is)) if was != Some(is) && defaults.has(new.opening, key, is) && !has_comments => {
                MemberChange::Removed(entry)
            }
            (was, Some(is)) => MemberChange::Kept { entry, old: was.unwrap_or_default(), new: is },
        });
    }
    // A new field follows the one before it in the schema.
    let mut next = 0;
    for (key, value) in new.values() {
        if let Some(index) = keys.iter().position(|&known| known == key) {
            next = next.max(index + 1);
        } else if value_of(old, key) != Some(value) {
            keys.insert(next, key);
            changes.insert(next, MemberChange::Added { key, new: value });
            next += 1;
        }
    }
    changes
}

fn of_items<'a, 'e>(
    entries: &'e WrittenMembers<'a>,
    old: &Brackets<'a>,
    new: &Brackets<'a>,
    defaults: &Defaults<'a>,
) -> Vec<MemberChange<'a, 'e>> {
    let [was, is] = [old, new].map(|full| full.values().map(|(_, value)| value).collect::<Vec<_>>());
    let origins = if new.is_list() {
        align(&was, &is, defaults)
    } else {
        (0..is.len()).map(|index| (index < was.len()).then_some(index)).collect()
    };
    let (mut changes, mut next) = (Vec::new(), 0);
    for (new, origin) in is.into_iter().zip(origins) {
        let Some(origin) = origin else {
            changes.push(MemberChange::Added { key: None, new });
            continue;
        };
        changes.extend(entries.all[next..origin].iter().map(MemberChange::Removed));
        changes.push(MemberChange::Kept { entry: &entries.all[origin], old: was[origin], new });
        next = origin + 1;
    }
    changes.extend(entries.all[next..].iter().map(MemberChange::Removed));
    changes
}

/// Longer stretches are first split at an item that has not changed.
const MOST_COMPARISONS: usize = 2500;
/// Two items of one kind in the same place are one that was changed, even if nothing of it is left.
const LEAST_LIKENESS: f32 = 0.01;

/// For each new item, the index of the old one that it stems from. The indices rise.
fn align<'a>(old: &[&'a str], new: &[&'a str], defaults: &Defaults<'a>) -> Vec<Option<usize>> {
    let mut origins = vec![None; new.len()];
    let mut stretches = vec![(0..old.len(), 0..new.len())];
    while let Some((mut was, mut is)) = stretches.pop() {
        while !was.is_empty() && !is.is_empty() && old[was.start] == new[is.start] {
            origins[is.start] = Some(was.start);
            (was.start, is.start) = (was.start + 1, is.start + 1);
        }
        while !was.is_empty() && !is.is_empty() && old[was.end - 1] == new[is.end - 1] {
            (was.end, is.end) = (was.end - 1, is.end - 1);
            origins[is.end] = Some(was.end);
        }
        let (old, new) = (&old[was.clone()], &new[is.clone()]);
        let pairs = if old.len() * new.len() <= MOST_COMPARISONS {
            best_pairs(old, new, defaults)
        } else if let Some((from, to)) = unchanged_near_the_middle(old, new) {
            stretches.push((was.start..was.start + from, is.start..is.start + to));
            stretches.push((was.start + from + 1..was.end, is.start + to + 1..is.end));
            vec![(from, to)]
        } else {
            (0..old.len()).zip(0..new.len()).collect()
        };
        pairs.into_iter().for_each(|(from, to)| origins[is.start + to] = Some(was.start + from));
    }
    origins
}

fn unchanged_near_the_middle(old: &[&str], new: &[&str]) -> Option<(usize, usize)> {
    let places: HashMap<&str, usize> = new.iter().copied().zip(0..).collect();
    let unchanged = old.iter().enumerate().filter_map(|(from, item)| Some((from, *places.get(item)?)));
    unchanged.min_by_key(|&(from, to)| from.abs_diff(old.len() / 2) + to.abs_diff(new.len() / 2))
}

/// The pairs, in order, whose likenesses have the greatest sum.
fn best_pairs<'a>(old: &[&'a str], new: &[&'a str], defaults: &Defaults<'a>) -> Vec<(usize, usize)> {
    // `best[from][to]` is the sum for the items from these on.
    let mut best = vec![vec![0.0_f32; new.len() + 1]; old.len() + 1];
    for from in (0..old.len()).rev() {
        for to in (0..new.len()).rev() {
            // One item that is kept as it is outweighs any number that are alike.
            let worth = if old[from] == new[to] { old.len() as f32 } else { likeness(old[from], new[to], defaults) };
            best[from][to] = (best[from + 1][to + 1] + worth).max(best[from + 1][to]).max(best[from][to + 1]);
        }
    }
    let (mut pairs, mut from, mut to) = (Vec::new(), 0, 0);
    while from < old.len() && to < new.len() {
        if best[from][to] == best[from][to + 1] {
            to += 1;
        } else if best[from][to] == best[from + 1][to] {
            from += 1;
        } else {
            pairs.push((from, to));
            (from, to) = (from + 1, to + 1);
        }
    }
    pairs
}

/// From 0 for two things that are not the same one, to 1.
fn likeness<'a>(old: &'a str, new: &'a str, defaults: &Defaults<'a>) -> f32 {
    if old == new {
        return 1.0;
    }
    let (Some(old), Some(new)) = (Brackets::of(old), Brackets::of(new)) else { return LEAST_LIKENESS };
    let (mut sum, mut count, mut is_renamed) = (0.0, 0.0_f32, false);
    for ((key, was), (_, is)) in old.values().zip(new.values()) {
        if was != is || !defaults.has(new.opening, key, is) {
            sum += likeness(was, is, defaults);
            count += 1.0;
            is_renamed |= key == Some("name") && was != is && was != "\"\"";
        }
    }
    let share = sum / count.max(1.0);
    if is_renamed && share < 0.4 { 0.0 } else { share.max(LEAST_LIKENESS) }
}
