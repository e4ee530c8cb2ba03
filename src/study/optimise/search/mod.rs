//! The ways to search. They know designs only as bits and scores, and one seed decides all that they draw.

mod blind;
mod genetic;
mod pareto;
mod swarm;

use std::collections::HashMap;

use rand::SeedableRng;
use serde::Serialize;

use super::design::{Design, Rules, Stream};
use super::score::Score;
use crate::study::StudyError;
pub(super) use blind::every_design;
pub(super) use pareto::front;

/// A search that proposes this many known designs in a row has no new ones to offer.
const MOST_REPEATS: usize = 5000;

/// A way to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Method {
    /// A steady-state genetic algorithm
    Ga,
    /// A binary particle swarm
    Pso,
    /// NSGA-II: the trade-offs between time, doors and comfort
    Nsga2,
    /// Designs drawn at random, as a yardstick
    Random,
    /// Every design, if there are no more than --evaluations
    Exhaustive,
}

impl Method {
    pub fn flag_name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Ga => "the genetic algorithm",
            Self::Pso => "the particle swarm",
            Self::Nsga2 => "NSGA-II",
            Self::Random => "random search",
            Self::Exhaustive => "exhaustive search",
        }
    }
}

/// A design and how it did on the common seeds.
#[derive(Clone, Debug)]
pub(super) struct Judged {
    /// From 1 in the order of judging. The baseline is 0.
    pub number: usize,
    pub design: Design,
    pub score: Score,
}

/// Scores designs that have not been scored before.
pub(super) type Scoring<'a> = dyn FnMut(&[Design]) -> Result<Vec<Score>, StudyError> + 'a;

/// What all methods share: the rules, the random draws, and the designs judged so far.
pub(super) struct Search<'a> {
    rules: &'a Rules,
    stream: Stream,
    scoring: &'a mut Scoring<'a>,
    budget: usize,
    evaluations: usize,
    repeats: usize,
    judged: Vec<Judged>,
    places: HashMap<Design, usize>,
}

impl<'a> Search<'a> {
    /// `budget` counts different designs: one that comes up again costs nothing.
    pub fn new(rules: &'a Rules, seed: u64, budget: usize, scoring: &'a mut Scoring<'a>) -> Self {
        let stream = Stream::seed_from_u64(seed);
        Self { rules, stream, scoring, budget, evaluations: 0, repeats: 0, judged: Vec::new(), places: HashMap::new() }
    }

    /// Enters a design that has been judged already, outside the budget.
    pub fn add_baseline(&mut self, design: Design, score: Score) {
        self.record(0, design, score);
    }

    /// Returns every design that was judged, in order. A larger budget only lengthens that list.
    pub fn run(mut self, method: Method) -> Result<Vec<Judged>, StudyError> {
        match method {
            Method::Ga => genetic::evolve(&mut self),
            Method::Pso => swarm::fly(&mut self),
            Method::Nsga2 => pareto::evolve(&mut self),
            Method::Random => blind::sample(&mut self),
            Method::Exhaustive => blind::enumerate(&mut self),
        }?;
        Ok(self.judged)
    }

    fn is_over(&self) -> bool {
        self.evaluations == self.budget || self.repeats >= MOST_REPEATS
    }

    fn is_new(&self, design: &Design) -> bool {
        !self.places.contains_key(design)
    }

    /// Judges so many random designs.
    fn draw(&mut self, count: usize) -> Result<Vec<Judged>, StudyError> {
        let designs: Vec<Design> = (0..count).map(|_| self.rules.draw(&mut self.stream)).collect();
        self.judge(&designs)
    }

    /// The designs with their scores, less the new ones that the budget does not cover.
    fn judge(&mut self, designs: &[Design]) -> Result<Vec<Judged>, StudyError> {
        let mut new: Vec<Design> = Vec::new();
        for design in designs {
            if self.is_new(design) && !new.contains(design) && self.evaluations + new.len() < self.budget {
                new.push(design.clone());
            }
        }
        self.repeats = if new.is_empty() { self.repeats + designs.len() } else { 0 };
        for (score, design) in (self.scoring)(&new)?.into_iter().zip(new) {
            self.evaluations += 1;
            self.record(self.evaluations, design, score);
        }
        Ok(designs.iter().filter_map(|design| Some(self.judged[*self.places.get(design)?].clone())).collect())
    }

    fn record(&mut self, number: usize, design: Design, score: Score) {
        self.places.insert(design.clone(), self.judged.len());
        self.judged.push(Judged { number, design, score });
    }
}

#[cfg(test)]
mod tests;
