//! Searches that learn nothing from the scores.

use super::state::SearchState;
use crate::study::StudyError;
use crate::study::optimise::design::{Constraints, Design};

/// So many are evaluated side by side.
const BATCH: usize = 20;

pub(super) fn sample(search: &mut SearchState) -> Result<(), StudyError> {
    while !search.is_over() {
        search.draw(BATCH)?;
    }
    Ok(())
}

pub(super) fn enumerate(search: &mut SearchState) -> Result<(), StudyError> {
    // One more, for the baseline may be among them.
    let designs: Vec<Design> = every_design(search.constraints).take(search.budget + 1).collect();
    designs.chunks(BATCH).try_for_each(|batch| search.evaluate(batch).map(drop))
}

/// Each design that keeps the rules, once.
pub(in crate::study::optimise) fn every_design(constraints: &Constraints) -> impl Iterator<Item = Design> {
    // Adding to a design that has too much never mends it, so only the others are extended.
    let mut unvisited = vec![constraints.empty()];
    let visit = move || {
        let design = unvisited.pop()?;
        let later_bits = design.maximum().map_or(0, |last| last + 1)..constraints.bits();
        let extended = later_bits.rev().map(|bit| {
            let mut extended = design.clone();
            extended.insert(bit);
            extended
        });
        // The doors' bits come first, so a column cannot be followed by the door that is lacking.
        unvisited
            .extend(extended.filter(|design| !constraints.has_too_much(design) && !constraints.lacks_a_door(design)));
        Some(design)
    };
    std::iter::from_fn(visit).filter(|design| !constraints.lacks_a_door(design))
}
