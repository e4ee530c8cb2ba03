//! The ways to search. They know designs only as bits and scores, and one seed decides all that they draw.

mod population;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use rand::SeedableRng;
use serde::Serialize;

use super::design::{Constraints, Design, Generator};
use super::score::Score;
use crate::scene::Optimise;
use crate::study::StudyError;
pub(super) use population::front;

/// A search that proposes this many known designs in a row has no new ones to offer.
const MOST_REPEATS: usize = 5000;
/// So many are evaluated side by side.
const BATCH: usize = 20;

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

impl SearchState<'_> {
    /// Returns every design that was evaluated, in order. A larger budget only lengthens that list.
    pub fn run(mut self, method: Method) -> Result<Vec<Evaluated>, StudyError> {
        match method {
            Method::Ga => population::steady_state(&mut self),
            Method::Pso => population::run_swarms(&mut self),
            Method::Nsga2 => population::nsga2(&mut self),
            Method::Random => sample(&mut self),
            Method::Exhaustive => enumerate(&mut self),
        }?;
        Ok(self.evaluated)
    }
}

/// A design and how it did on the common seeds.
#[derive(Clone, Debug)]
pub(super) struct Evaluated {
    /// From 1 in the order of evaluation. The baseline is 0.
    pub number: usize,
    pub design: Design,
    pub score: Score,
}

/// Scores designs that have not been scored before.
pub(super) type Scoring<'a> = dyn FnMut(&[Design]) -> Result<Vec<Score>, StudyError> + 'a;

/// The settings of the methods that breed.
#[derive(Clone, Copy)]
pub(super) struct Breeding {
    pub population: usize,
    pub mutation_chance: f64,
}

impl From<&Optimise> for Breeding {
    fn from(settings: &Optimise) -> Self {
        Self { population: settings.population as usize, mutation_chance: settings.mutation }
    }
}

pub(super) struct SearchState<'a> {
    pub breeding: Breeding,
    constraints: &'a Constraints,
    stream: Generator,
    scoring: &'a mut Scoring<'a>,
    budget: usize,
    evaluations: usize,
    repeats: usize,
    evaluated: Vec<Evaluated>,
    places: HashMap<Design, usize>,
}

impl<'a> SearchState<'a> {
    /// `budget` counts different designs: one that comes up again costs nothing.
    pub fn new(constraints: &'a Constraints, seed: u64, budget: usize, scoring: &'a mut Scoring<'a>) -> Self {
        let stream = Generator::seed_from_u64(seed);
        Self {
            breeding: Breeding::from(&Optimise::default()),
            constraints,
            stream,
            scoring,
            budget,
            evaluations: 0,
            repeats: 0,
            evaluated: Vec::new(),
            places: HashMap::new(),
        }
    }

    /// Enters a design that has been evaluated already, outside the budget.
    pub fn add_baseline(&mut self, design: Design, score: Score) {
        self.record(0, design, score);
    }

    fn is_over(&self) -> bool {
        self.evaluations == self.budget || self.repeats >= MOST_REPEATS
    }

    fn is_new(&self, design: &Design) -> bool {
        !self.places.contains_key(design)
    }

    /// Evaluates so many random designs.
    fn draw(&mut self, count: usize) -> Result<Vec<Evaluated>, StudyError> {
        let designs: Vec<Design> = (0..count).map(|_| self.constraints.draw(&mut self.stream)).collect();
        self.evaluate(&designs)
    }

    /// The designs with their scores, less the new ones that the budget does not cover.
    fn evaluate(&mut self, designs: &[Design]) -> Result<Vec<Evaluated>, StudyError> {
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
        Ok(designs.iter().filter_map(|design| Some(self.evaluated[*self.places.get(design)?].clone())).collect())
    }

    fn record(&mut self, number: usize, design: Design, score: Score) {
        self.places.insert(design.clone(), self.evaluated.len());
        self.evaluated.push(Evaluated { number, design, score });
    }
}

fn sample(search: &mut SearchState) -> Result<(), StudyError> {
    while !search.is_over() {
        search.draw(BATCH)?;
    }
    Ok(())
}

fn enumerate(search: &mut SearchState) -> Result<(), StudyError> {
    // One more, for the baseline may be among them.
    let designs: Vec<Design> = every_design(search.constraints).take(search.budget + 1).collect();
    designs.chunks(BATCH).try_for_each(|batch| search.evaluate(batch).map(drop))
}

/// Each design that keeps the rules, once.
pub(super) fn every_design(constraints: &Constraints) -> impl Iterator<Item = Design> {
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
