//! The binary particle swarm, with Clerc's constriction and one global best that is updated at once.

use rand::RngExt;

use super::{Evaluated, SearchState};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

const PARTICLES: usize = 30;
/// phi1 and phi2: the pull of a particle's own best design, and of the swarm's.
const COGNITIVE_WEIGHT: f64 = 2.8;
const SOCIAL_WEIGHT: f64 = 1.3;
const CONSTRICTION: f64 = 0.7298;
/// A swarm that has landed on known designs this often has closed in on its best, which need not be the very best.
const MOST_REVISITS: usize = 2 * PARTICLES;

struct Particle {
    position: Design,
    /// By bit: the log of the odds that it is set.
    velocity: Vec<f64>,
    best: Evaluated,
}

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
