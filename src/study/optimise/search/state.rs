//! What all methods share: the rules, the random draws, and the designs evaluated so far.

use std::collections::HashMap;

use rand::SeedableRng;

use crate::study::StudyError;
use crate::study::optimise::design::{Constraints, Design, Generator};
use crate::study::optimise::score::Score;

/// A search that proposes this many known designs in a row has no new ones to offer.
const MOST_REPEATS: usize = 5000;

/// A design and how it did on the common seeds.
#[derive(Clone, Debug)]
pub(in crate::study::optimise) struct Evaluated {
    /// From 1 in the order of evaluation. The baseline is 0.
    pub number: usize,
    pub design: Design,
    pub score: Score,
}

/// Scores designs that have not been scored before.
pub(in crate::study::optimise) type Scoring<'a> = dyn FnMut(&[Design]) -> Result<Vec<Score>, StudyError> + 'a;

pub(in crate::study::optimise) struct SearchState<'a> {
    pub(super) constraints: &'a Constraints,
    pub(super) stream: Generator,
    scoring: &'a mut Scoring<'a>,
    pub(super) budget: usize,
    evaluations: usize,
    repeats: usize,
    pub(super) evaluated: Vec<Evaluated>,
    places: HashMap<Design, usize>,
}

impl<'a> SearchState<'a> {
    /// `budget` counts different designs: one that comes up again costs nothing.
    pub fn new(constraints: &'a Constraints, seed: u64, budget: usize, scoring: &'a mut Scoring<'a>) -> Self {
        let stream = Generator::seed_from_u64(seed);
        Self {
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

    pub(super) fn is_over(&self) -> bool {
        self.evaluations == self.budget || self.repeats >= MOST_REPEATS
    }

    pub(super) fn is_new(&self, design: &Design) -> bool {
        !self.places.contains_key(design)
    }

    /// Evaluates so many random designs.
    pub(super) fn draw(&mut self, count: usize) -> Result<Vec<Evaluated>, StudyError> {
        let designs: Vec<Design> = (0..count).map(|_| self.constraints.draw(&mut self.stream)).collect();
        self.evaluate(&designs)
    }

    /// The designs with their scores, less the new ones that the budget does not cover.
    pub(super) fn evaluate(&mut self, designs: &[Design]) -> Result<Vec<Evaluated>, StudyError> {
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
