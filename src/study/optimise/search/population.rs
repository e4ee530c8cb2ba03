//! The methods that keep a population: the steady-state genetic algorithm, NSGA-II and the binary particle swarm.

use rand::RngExt;

use super::{Evaluated, SearchState};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

/// A child that has been evaluated before is mutated until it is new, up to this often.
const MOST_MUTATIONS: usize = 20;
const PARTICLES: usize = 30;
/// phi1 and phi2: the pull of a particle's own best design, and of the swarm's.
const COGNITIVE_WEIGHT: f64 = 2.8;
const SOCIAL_WEIGHT: f64 = 1.3;
const CONSTRICTION: f64 = 0.7298;
/// A swarm that has landed on known designs this often has closed in on its best, which need not be the very best.
const MOST_REVISITS: usize = 2 * PARTICLES;

/// One child at a time, which replaces the worst member if it is better.
pub(super) fn steady_state(search: &mut SearchState) -> Result<(), StudyError> {
    let mut members = search.draw(search.breeding.population)?;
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
fn breed(search: &mut SearchState, members: &[Evaluated]) -> Design {
    let mut any_member = || search.stream.random_range(0..members.len());
    let parents = [(); 2].map(|()| &members[any_member().min(any_member())].design);
    let mut child = search.constraints.empty();
    child.extend(
        (0..search.constraints.bits()).filter(|&bit| parents[usize::from(search.stream.random::<bool>())][bit]),
    );
    search.constraints.repair(&mut child, &mut search.stream);
    if search.stream.random_bool(search.breeding.mutation_chance) {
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

/// NSGA-II (Deb and others, 2002) over time, doors and discomfort.
pub(super) fn nsga2(search: &mut SearchState) -> Result<(), StudyError> {
    // From nearly no doors to nearly all. Coin tosses would all fall in the middle of the front, and its ends come late.
    let size = search.breeding.population;
    let shares = (0..size).map(|member| (member as f64 + 0.5) / size as f64);
    let first: Vec<Design> = shares.map(|share| search.constraints.draw_filling(share, &mut search.stream)).collect();
    let mut members = search.evaluate(&first)?;
    while !search.is_over() {
        members = survivors(members, size);
        let children: Vec<Design> = (0..size).map(|_| breed(search, &members)).collect();
        members.extend(search.evaluate(&children)?);
    }
    Ok(())
}

/// The designs that no other dominates.
pub(in crate::study::optimise) fn front(designs: &[Evaluated]) -> Vec<Evaluated> {
    let mut front: Vec<Evaluated> = Vec::new();
    for design in designs {
        if !front.iter().any(|member| member.score.dominates(&design.score)) {
            front.retain(|member| !design.score.dominates(&member.score));
            front.push(design.clone());
        }
    }
    front
}

/// The next generation, front by front, and within a front the least crowded first.
fn survivors(mut candidates: Vec<Evaluated>, size: usize) -> Vec<Evaluated> {
    candidates.sort_by_key(|candidate| candidate.number);
    candidates.dedup_by_key(|candidate| candidate.number);
    let mut survivors = Vec::new();
    while survivors.len() < size && !candidates.is_empty() {
        let front = front(&candidates);
        candidates.retain(|candidate| front.iter().all(|member| member.number != candidate.number));
        let mut spaced: Vec<(f64, Evaluated)> = crowding_distances(&front).into_iter().zip(front).collect();
        spaced.sort_by(|a, b| b.0.total_cmp(&a.0));
        survivors.extend(spaced.into_iter().map(|(_, member)| member));
    }
    survivors.truncate(size);
    survivors
}

/// The gap between each member's neighbours, summed over the objectives as shares of their ranges.
fn crowding_distances(front: &[Evaluated]) -> Vec<f64> {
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

struct Particle {
    position: Design,
    /// By bit: the log of the odds that it is set.
    velocity: Vec<f64>,
    best: Evaluated,
}

/// With Clerc's constriction and one global best that is updated at once.
pub(super) fn run_swarms(search: &mut SearchState) -> Result<(), StudyError> {
    while !search.is_over() {
        run_swarm(search)?;
    }
    Ok(())
}

fn run_swarm(search: &mut SearchState) -> Result<(), StudyError> {
    let first = search.draw(PARTICLES)?;
    let Some(mut global_best) = first.iter().min_by(|a, b| a.score.compare(&b.score)).cloned() else { return Ok(()) };
    let at_rest =
        |best: Evaluated| Particle { position: best.design.clone(), velocity: vec![0.0; best.design.len()], best };
    let mut particles: Vec<Particle> = first.into_iter().map(at_rest).collect();
    let mut revisits = 0;
    for turn in (0..particles.len()).cycle() {
        if search.is_over() || revisits == MOST_REVISITS {
            break;
        }
        let particle = &mut particles[turn];
        particle.step(&global_best.design, search);
        revisits += usize::from(!search.is_new(&particle.position));
        let Some(visited) = search.evaluate(std::slice::from_ref(&particle.position))?.pop() else { break };
        if visited.score.beats(&global_best.score) {
            global_best = visited.clone();
        }
        if visited.score.beats(&particle.best.score) {
            particle.best = visited;
        }
    }
    Ok(())
}

impl Particle {
    fn step(&mut self, global_best: &Design, SearchState { constraints, stream, .. }: &mut SearchState) {
        // At this speed about one bit in a design flips.
        let settled = libm::log(constraints.bits() as f64);
        for (bit, velocity) in self.velocity.iter_mut().enumerate() {
            let (here, own_best, swarm_best) = (self.position[bit], self.best.design[bit], global_best[bit]);
            // Nothing pulls at a bit on which all three agree. The constriction alone would wear its velocity down to
            // 0, which is a coin toss, and the swarm would forget what it is surest of.
            *velocity = if here == own_best && here == swarm_best {
                if here { settled } else { -settled }
            } else {
                let mut towards = |goal: bool| stream.random::<f64>() * (f64::from(goal) - f64::from(here));
                CONSTRICTION * (*velocity + COGNITIVE_WEIGHT * towards(own_best) + SOCIAL_WEIGHT * towards(swarm_best))
            };
            self.position.set(bit, stream.random_bool(1.0 / (1.0 + libm::exp(-*velocity))));
        }
        constraints.repair(&mut self.position, stream);
    }
}
