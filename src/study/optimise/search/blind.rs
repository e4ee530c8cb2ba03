//! Searches that learn nothing from the scores.

use super::state::Search;
use crate::study::StudyError;
use crate::study::optimise::design::{Design, Rules};

/// So many are judged side by side.
const BATCH: usize = 20;

pub(super) fn sample(search: &mut Search) -> Result<(), StudyError> {
    while !search.is_over() {
        search.draw(BATCH)?;
    }
    Ok(())
}

pub(super) fn enumerate(search: &mut Search) -> Result<(), StudyError> {
    // One more, for the baseline may be among them.
    let designs: Vec<Design> = every_design(search.rules).take(search.budget + 1).collect();
    designs.chunks(BATCH).try_for_each(|batch| search.judge(batch).map(drop))
}

/// Each design that keeps the rules, once.
pub(in crate::study::optimise) fn every_design(rules: &Rules) -> impl Iterator<Item = Design> {
    // Adding to a design that has too much never mends it, so only the others are extended.
    let mut unvisited = vec![rules.empty()];
    let visit = move || {
        let design = unvisited.pop()?;
        let later_bits = design.maximum().map_or(0, |last| last + 1)..rules.bits();
        let extended = later_bits.rev().map(|bit| {
            let mut extended = design.clone();
            extended.insert(bit);
            extended
        });
        // The doors' bits come first, so a column cannot be followed by the door that is lacking.
        unvisited.extend(extended.filter(|design| !rules.has_too_much(design) && !rules.lacks_a_door(design)));
        Some(design)
    };
    std::iter::from_fn(visit).filter(|design| !rules.lacks_a_door(design))
}
