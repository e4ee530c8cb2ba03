//! What the runs of a design come to, and which of two designs is better.

use std::cmp::Ordering;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::scene::Fitness;

/// One run of one design.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct DesignRun {
    /// When it ended, whether or not everyone was out.
    pub time_s: f64,
    /// With those at a refuge, so that no design gains by sending people there.
    pub left_inside: u32,
    #[serde(default)]
    pub at_refuge: u32,
    /// The changes of velocity that a person went through, added up; the mean over the people.
    pub discomfort_m_s: f64,
}

impl DesignRun {
    pub fn is_finished(&self) -> bool {
        self.left_inside == self.at_refuge
    }
}

/// Turns a design's doors and time into its fitness.
#[derive(Clone, Copy, Debug)]
pub(super) struct FitnessFunction {
    pub fitness: Fitness,
    pub door_cost_s: f64,
    pub slots: usize,
    pub baseline_s: f64,
}

impl FitnessFunction {
    pub fn score(&self, doors: usize, runs: &[DesignRun]) -> Score {
        let time_s = mean(runs, |run| run.time_s);
        Score {
            doors,
            unfinished: runs.iter().filter(|run| !run.is_finished()).count(),
            left_inside: mean(runs, |run| run.left_inside.into()),
            time_s,
            discomfort_m_s: mean(runs, |run| run.discomfort_m_s),
            fitness: match self.fitness {
                Fitness::Balanced => 0.5 * doors as f64 / self.slots.max(1) as f64 + 0.5 * time_s / self.baseline_s,
                Fitness::Time => time_s,
                Fitness::TimeAndDoors => time_s + self.door_cost_s * doors as f64,
            },
        }
    }
}

pub(super) fn mean(runs: &[DesignRun], figure: fn(&DesignRun) -> f64) -> f64 {
    runs.iter().map(figure).sum::<f64>() / runs.len() as f64
}

/// Without the noise in the last digits of a mean. It keeps more of them than a run's figures do, as close designs
/// differ only there.
pub(super) fn rounded(figure: f64) -> f64 {
    (figure * 1e6).round() / 1e6
}

/// A design's means over its runs.
///
/// A run that leaves people inside may end early. So whoever leaves fewer inside is better whatever the times, and
/// the time and the fitness of such a design serve only to break ties.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Score {
    pub doors: usize,
    pub unfinished: usize,
    pub left_inside: f64,
    pub discomfort_m_s: f64,
    pub(super) time_s: f64,
    pub(super) fitness: f64,
}

impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Score", 6)?;
        fields.serialize_field("fitness", &self.fitness().map(rounded))?;
        fields.serialize_field("doors", &self.doors)?;
        fields.serialize_field("time_s", &self.time_s().map(rounded))?;
        fields.serialize_field("discomfort_m_s", &rounded(self.discomfort_m_s))?;
        fields.serialize_field("unfinished", &self.unfinished)?;
        fields.serialize_field("left_inside", &rounded(self.left_inside))?;
        fields.end()
    }
}

impl Score {
    /// `None` unless everyone got out or to a refuge in every run.
    pub fn time_s(&self) -> Option<f64> {
        (self.unfinished == 0).then_some(self.time_s)
    }

    /// `None` unless everyone got out or to a refuge in every run.
    pub fn fitness(&self) -> Option<f64> {
        (self.unfinished == 0).then_some(self.fitness)
    }

    /// The better comes first.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        (self.left_inside.total_cmp(&other.left_inside))
            .then(self.fitness.total_cmp(&other.fitness))
            .then(self.doors.cmp(&other.doors))
    }

    pub(super) fn beats(&self, other: &Self) -> bool {
        self.compare(other).is_lt()
    }

    pub(super) fn objectives(&self) -> [f64; 3] {
        [rounded(self.time_s), self.doors as f64, rounded(self.discomfort_m_s)]
    }

    /// Whether it is no worse in time, doors or comfort, and better in one of them.
    pub(super) fn dominates(&self, other: &Self) -> bool {
        if self.left_inside != other.left_inside {
            return self.left_inside < other.left_inside;
        }
        let (own, others) = (self.objectives(), other.objectives());
        own != others && own.iter().zip(others).all(|(&own, other)| own <= other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn score(fitness: Fitness, doors: usize, runs: &[(f64, u32)]) -> Score {
        let run = |&(time_s, left_inside)| DesignRun { time_s, left_inside, at_refuge: 0, discomfort_m_s: 1.0 };
        let function = FitnessFunction { fitness, door_cost_s: 1.0, slots: 26, baseline_s: 40.0 };
        function.score(doors, &runs.iter().map(run).collect::<Vec<_>>())
    }

    #[test]
    fn the_three_fitnesses_follow_their_definitions() {
        let fitness = |fitness| score(fitness, 13, &[(8.0, 0), (12.0, 0)]).fitness();
        assert_eq!(fitness(Fitness::Balanced), Some(0.25 + 0.125));
        assert_eq!(fitness(Fitness::Time), Some(10.0));
        assert_eq!(fitness(Fitness::TimeAndDoors), Some(23.0));
    }

    #[test]
    fn a_design_that_traps_someone_never_passes_for_a_fast_one() {
        let (slow, trap) = (score(Fitness::Time, 5, &[(90.0, 0); 2]), score(Fitness::Time, 1, &[(2.0, 0), (0.0, 1)]));
        assert!(slow.beats(&trap) && slow.dominates(&trap) && !trap.dominates(&slow));
        assert_eq!((trap.time_s(), trap.fitness(), trap.unfinished), (None, None, 1));
    }
}
