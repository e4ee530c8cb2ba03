//! Tells which items of a changed list are the ones that were there before.

use std::collections::HashMap;

use crate::scene::defaults::Defaults;
use crate::scene::outline::Brackets;

/// Longer stretches are first split at an item that has not changed.
const MOST_COMPARISONS: usize = 2500;
/// Two items of one kind in the same place are one that was changed, even if nothing of it is left.
const LEAST_LIKENESS: f32 = 0.01;

/// For each new item, the index of the old one that it stems from. The indices rise.
pub(super) fn align<'a>(old: &[&'a str], new: &[&'a str], defaults: &Defaults<'a>) -> Vec<Option<usize>> {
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
