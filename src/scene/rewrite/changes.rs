//! What has become of each member of a struct, list or tuple.

use super::align::align;
use super::entries::{Entries, Entry, comments_in};
use crate::scene::defaults::Defaults;
use crate::scene::outline::Brackets;

/// `old` and `new` are values written out in full.
pub(super) enum Change<'a, 'e> {
    Kept { entry: &'e Entry<'a>, old: &'a str, new: &'a str },
    Removed(&'e Entry<'a>),
    Added { key: Option<&'a str>, new: &'a str },
}

/// In the order of the new text. `None` if the value has become one of another kind.
pub(super) fn changes<'a, 'e>(
    written: &Brackets<'a>,
    entries: &'e Entries<'a>,
    old: &'a str,
    new: &'a str,
    defaults: &Defaults<'a>,
) -> Option<Vec<Change<'a, 'e>>> {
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
    entries: &'e Entries<'a>,
    old: &Brackets<'a>,
    new: &Brackets<'a>,
    defaults: &Defaults<'a>,
) -> Vec<Change<'a, 'e>> {
    let value_of = |full: &Brackets<'a>, key| full.values().find(|member| member.0 == key).map(|member| member.1);
    let mut keys: Vec<Option<&str>> = written.members.iter().map(|member| member.key).collect();
    let mut changes = Vec::new();
    for (entry, &key) in entries.all.iter().zip(&keys) {
        let has_comments = comments_in(entry.lead).chain(entry.own_comments()).next().is_some();
        changes.push(match (value_of(old, key), value_of(new, key)) {
            (None, None) => Change::Kept { entry, old: "", new: "" },
            (Some(_), None) => Change::Removed(entry),
            (was, Some(is)) if was != Some(is) && defaults.has(new.opening, key, is) && !has_comments => {
                Change::Removed(entry)
            }
            (was, Some(is)) => Change::Kept { entry, old: was.unwrap_or_default(), new: is },
        });
    }
    // A new field follows the one before it in the schema.
    let mut next = 0;
    for (key, value) in new.values() {
        if let Some(index) = keys.iter().position(|&known| known == key) {
            next = next.max(index + 1);
        } else if value_of(old, key) != Some(value) {
            keys.insert(next, key);
            changes.insert(next, Change::Added { key, new: value });
            next += 1;
        }
    }
    changes
}

fn of_items<'a, 'e>(
    entries: &'e Entries<'a>,
    old: &Brackets<'a>,
    new: &Brackets<'a>,
    defaults: &Defaults<'a>,
) -> Vec<Change<'a, 'e>> {
    let [was, is] = [old, new].map(|full| full.values().map(|(_, value)| value).collect::<Vec<_>>());
    let origins = if new.is_list() {
        align(&was, &is, defaults)
    } else {
        (0..is.len()).map(|index| (index < was.len()).then_some(index)).collect()
    };
    let (mut changes, mut next) = (Vec::new(), 0);
    for (new, origin) in is.into_iter().zip(origins) {
        let Some(origin) = origin else {
            changes.push(Change::Added { key: None, new });
            continue;
        };
        changes.extend(entries.all[next..origin].iter().map(Change::Removed));
        changes.push(Change::Kept { entry: &entries.all[origin], old: was[origin], new });
        next = origin + 1;
    }
    changes.extend(entries.all[next..].iter().map(Change::Removed));
    changes
}
