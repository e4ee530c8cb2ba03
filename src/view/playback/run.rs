//! A simulation, and all that the picture remembers of its past.

use super::glide::RecentFrames;
use super::marks::{self, TimelineMark};
use super::script::Script;
use crate::analysis::{Record, Trends};
use crate::sim::{Fingerprint, Simulation};
use crate::view::person::Tracks;

/// A copy goes on, and looks, exactly as the original does.
#[derive(Clone)]
pub(super) struct Run {
    pub simulation: Simulation,
    pub record: Record,
    pub trends: Trends,
    pub tracks: Tracks,
    pub recent: RecentFrames,
    pub marks: Vec<TimelineMark>,
    /// Where the replay that it follows says it comes out.
    pub expected: Option<Fingerprint>,
    pub has_diverged: bool,
}

impl Run {
    pub fn start(simulation: Simulation, expected: Option<Fingerprint>) -> Self {
        let mut marks = Vec::new();
        marks::note(&simulation, &mut marks);
        Self {
            record: Record::start(&simulation),
            trends: Trends::default(),
            tracks: Tracks::start(&simulation),
            recent: RecentFrames::start(&simulation),
            marks,
            expected,
            has_diverged: expected.is_some_and(|expected| expected.is_contradicted_by(&simulation)),
            simulation,
        }
    }

    pub fn time_s(&self) -> f64 {
        self.simulation.time_s()
    }

    pub fn has_ended(&self) -> bool {
        self.simulation.ending().is_some()
    }

    pub fn script(&self) -> Script {
        Script { commands: self.simulation.script().to_vec(), expected: self.expected }
    }

    /// A copy that goes on by a script, which agrees with its past.
    pub fn following(&self, script: &Script) -> Self {
        let mut copy = Self { expected: script.expected, ..self.clone() };
        copy.simulation.plan(&script.commands);
        copy
    }

    /// One step on the way to a time. Only the frames that the picture of that time needs are kept.
    pub fn step_towards(&mut self, goal_s: f64) {
        let Self { simulation, record, trends, tracks, recent, marks, expected, has_diverged } = self;
        if recent.needs(simulation.time_s(), goal_s) {
            recent.keep(simulation);
        }
        simulation.step();
        record.observe(simulation);
        trends.observe(simulation);
        tracks.observe(simulation);
        marks::note(simulation, marks);
        *has_diverged |= expected.is_some_and(|expected| expected.is_contradicted_by(simulation));
        let known_s = simulation.time_s() - recent.foresight_s();
        if Tracks::is_due(simulation) && known_s >= 0.0 {
            let mut people = Vec::new();
            recent.keep(simulation);
            recent.people_at(known_s, &mut people);
            tracks.note(known_s, &people);
        }
    }
}
