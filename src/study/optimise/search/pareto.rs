//! NSGA-II (Deb and others, 2002) over time, doors and discomfort.

use super::genetic::{MEMBERS, breed};
use super::state::{Judged, Search};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

pub(super) fn evolve(search: &mut Search) -> Result<(), StudyError> {
    // From nearly no doors to nearly all. Coin tosses would all fall in the middle of the front, and its ends come late.
    let shares = (0..MEMBERS).map(|member| (member as f64 + 0.5) / MEMBERS as f64);
    let first: Vec<Design> = shares.map(|share| search.rules.draw_filling(share, &mut search.stream)).collect();
    let mut members = search.judge(&first)?;
    while !search.is_over() {
        members = survivors(members);
        let children: Vec<Design> = (0..MEMBERS).map(|_| breed(search, &members)).collect();
        members.extend(search.judge(&children)?);
    }
    Ok(())
}

/// The designs that no other dominates.
pub(in crate::study::optimise) fn front(designs: &[Judged]) -> Vec<Judged> {
    let mut front: Vec<Judged> = Vec::new();
    for design in designs {
        if !front.iter().any(|member| member.score.dominates(&design.score)) {
            front.retain(|member| !design.score.dominates(&member.score));
            front.push(design.clone());
        }
    }
    front
}

/// The next generation, front by front, and within a front the least crowded first.
fn survivors(mut candidates: Vec<Judged>) -> Vec<Judged> {
    candidates.sort_by_key(|candidate| candidate.number);
    candidates.dedup_by_key(|candidate| candidate.number);
    let mut survivors = Vec::new();
    while survivors.len() < MEMBERS && !candidates.is_empty() {
        let front = front(&candidates);
        candidates.retain(|candidate| front.iter().all(|member| member.number != candidate.number));
        let mut spaced: Vec<(f64, Judged)> = crowding_distances(&front).into_iter().zip(front).collect();
        spaced.sort_by(|a, b| b.0.total_cmp(&a.0));
        survivors.extend(spaced.into_iter().map(|(_, member)| member));
    }
    survivors.truncate(MEMBERS);
    survivors
}

/// The gap between each member's neighbours, summed over the objectives as shares of their ranges.
fn crowding_distances(front: &[Judged]) -> Vec<f64> {
    let objectives: Vec<[f64; 3]> = front.iter().map(|member| member.score.objectives()).collect();
    let mut distances = vec![0.0; front.len()];
    for axis in [0, 1, 2] {
        let value = |member: usize| objectives[member][axis];
        let mut order: Vec<usize> = (0..front.len()).collect();
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        let (least, greatest) = (order[0], order[order.len() - 1]);
        let range = value(greatest) - value(least);
        if range > 0.0 {
            order.windows(3).for_each(|three| distances[three[1]] += (value(three[2]) - value(three[0])) / range);
            (distances[least], distances[greatest]) = (f64::INFINITY, f64::INFINITY);
        }
    }
    distances
}
