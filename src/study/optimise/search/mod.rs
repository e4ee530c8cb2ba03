//! The ways to search. They know designs only as bits and scores, and one seed decides all that they draw.

mod blind;
mod genetic;
mod pareto;
mod state;
mod swarm;

use serde::Serialize;

use crate::study::StudyError;
pub(super) use blind::every_design;
pub(super) use pareto::front;
pub(super) use state::{Evaluated, SearchState};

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
            Method::Ga => genetic::evolve(&mut self),
            Method::Pso => swarm::run_swarms(&mut self),
            Method::Nsga2 => pareto::evolve(&mut self),
            Method::Random => blind::sample(&mut self),
            Method::Exhaustive => blind::enumerate(&mut self),
        }?;
        Ok(self.evaluated)
    }
}

#[cfg(test)]
mod tests;
