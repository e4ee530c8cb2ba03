//! The steady-state genetic algorithm: one child at a time, which replaces the worst member if it is better.

use rand::RngExt;

use super::state::{Evaluated, SearchState};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

pub(super) const POPULATION: usize = 40;
const MUTATION_CHANCE: f64 = 0.1;
/// A child that has been evaluated before is mutated until it is new, up to this often.
const MOST_MUTATIONS: usize = 20;

pub(super) fn evolve(search: &mut SearchState) -> Result<(), StudyError> {
    let mut members = search.draw(POPULATION)?;
    while !search.is_over() {
        members.sort_by(|a, b| a.score.compare(&b.score));
        let child = breed(search, &members);
        let (Some(child), Some(worst)) = (search.evaluate(&[child])?.pop(), members.last_mut()) else { break };
        if child.score.beats(&worst.score) {
            *worst = child;
        }
    }
    Ok(())
}

/// A child of two parents, each the better of two members. The members are in order, the best first.
pub(super) fn breed(search: &mut SearchState, members: &[Evaluated]) -> Design {
    let mut any_member = || search.stream.random_range(0..members.len());
    let parents = [(); 2].map(|()| &members[any_member().min(any_member())].design);
    let mut child = search.constraints.empty();
    child.extend(
        (0..search.constraints.bits()).filter(|&bit| parents[usize::from(search.stream.random::<bool>())][bit]),
    );
    search.constraints.repair(&mut child, &mut search.stream);
    if search.stream.random_bool(MUTATION_CHANCE) {
        search.constraints.mutate(&mut child, &mut search.stream);
    }
    for _ in 0..MOST_MUTATIONS {
        if search.is_new(&child) {
            break;
        }
        search.constraints.mutate(&mut child, &mut search.stream);
    }
    child
}
