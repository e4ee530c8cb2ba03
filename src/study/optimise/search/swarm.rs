//! The binary particle swarm, with Clerc's constriction and one global best that is updated at once.

use rand::RngExt;

use super::{Judged, Search};
use crate::study::StudyError;
use crate::study::optimise::design::Design;

const PARTICLES: usize = 30;
/// phi1 and phi2: the pull of a particle's own best design, and of the swarm's.
const OWN_PULL: f64 = 2.8;
const SWARM_PULL: f64 = 1.3;
const CONSTRICTION: f64 = 0.7298;

struct Particle {
    position: Design,
    /// By bit: the log of the odds that it is set.
    velocity: Vec<f64>,
    best: Judged,
}

pub(super) fn fly(search: &mut Search) -> Result<(), StudyError> {
    let first = search.draw(PARTICLES)?;
    let Some(mut leader) = first.iter().min_by(|a, b| a.score.compare(&b.score)).cloned() else { return Ok(()) };
    let at_rest =
        |best: Judged| Particle { position: best.design.clone(), velocity: vec![0.0; best.design.len()], best };
    let mut particles: Vec<Particle> = first.into_iter().map(at_rest).collect();
    for turn in (0..particles.len()).cycle() {
        if search.is_over() {
            break;
        }
        let particle = &mut particles[turn];
        particle.step(&leader.design, search);
        let Some(visited) = search.judge(std::slice::from_ref(&particle.position))?.pop() else { break };
        if visited.score.beats(&leader.score) {
            leader = visited.clone();
        }
        if visited.score.beats(&particle.best.score) {
            particle.best = visited;
        }
    }
    Ok(())
}

impl Particle {
    fn step(&mut self, leader: &Design, Search { rules, stream, .. }: &mut Search) {
        for (bit, velocity) in self.velocity.iter_mut().enumerate() {
            let (own_best, here) = (&self.best.design, f64::from(self.position[bit]));
            let mut towards = |goal: &Design| stream.random::<f64>() * (f64::from(goal[bit]) - here);
            *velocity = CONSTRICTION * (*velocity + OWN_PULL * towards(own_best) + SWARM_PULL * towards(leader));
            let sparsity = if own_best[bit] || leader[bit] { 1.0 } else { rules.sparsity(bit) };
            self.position.set(bit, stream.random_bool(sparsity / (1.0 + libm::exp(-*velocity))));
        }
        rules.repair(&mut self.position, stream);
    }
}
