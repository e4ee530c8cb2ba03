//! The steady-state genetic algorithm: one child at a time, which replaces the worst member if it is better.

use rand::RngExt;

use super::state::{Judged, Search};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

pub(super) const MEMBERS: usize = 40;
const MUTATION_CHANCE: f64 = 0.1;
/// A child that has been judged before is mutated until it is new, up to this often.
const MOST_MUTATIONS: usize = 20;

pub(super) fn evolve(search: &mut Search) -> Result<(), StudyError> {
    let mut members = search.draw(MEMBERS)?;
    while !search.is_over() {
        members.sort_by(|a, b| a.score.compare(&b.score));
        let child = breed(search, &members);
        let (Some(child), Some(worst)) = (search.judge(&[child])?.pop(), members.last_mut()) else { break };
        if child.score.beats(&worst.score) {
            *worst = child;
        }
    }
    Ok(())
}

/// A child of two parents, each the better of two members. The members are in order, the best first.
pub(super) fn breed(search: &mut Search, members: &[Judged]) -> Design {
    let mut any_member = || search.stream.random_range(0..members.len());
    let parents = [(); 2].map(|()| &members[any_member().min(any_member())].design);
    let mut child = search.rules.empty();
    child.extend((0..search.rules.bits()).filter(|&bit| parents[usize::from(search.stream.random::<bool>())][bit]));
    search.rules.repair(&mut child, &mut search.stream);
    if search.stream.random_bool(MUTATION_CHANCE) {
        search.rules.mutate(&mut child, &mut search.stream);
    }
    for _ in 0..MOST_MUTATIONS {
        if search.is_new(&child) {
            break;
        }
        search.rules.mutate(&mut child, &mut search.stream);
    }
    child
}
