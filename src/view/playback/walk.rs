//! The visitor's walk, as the commands of a run tell it.

use bevy::math::Vec2;

use super::player::Playback;
use crate::sim::{Command, LoggedCommand};
use crate::view::gaze::{Gaze, GroundPose, turn_between};
use crate::view::spot::Location;

/// Whoever has come further between two notes has walked during a pause, or taken a stairwell.
const LONGEST_STRIDE_M: f32 = 1.5;

#[derive(Clone, Copy)]
struct Note {
    time_s: f64,
    outlook: GroundPose,
}

impl Playback {
    /// Whether the visitor is on foot in the step that comes next.
    pub fn has_visitor_on_foot(&self) -> bool {
        let (script, tick) = (self.simulation().script(), self.simulation().tick());
        let so_far = &script[..script.partition_point(|logged| logged.tick <= tick)];
        let last = so_far
            .iter()
            .rfind(|logged| matches!(logged.command, Command::MoveVisitor { .. } | Command::RemoveVisitor));
        last.is_some_and(|logged| logged.command != Command::RemoveVisitor)
    }

    /// What the visitor saw at the time shown, or else at the nearest end of a walk. `None` if nobody walked.
    pub fn recorded_pose(&self) -> Option<GroundPose> {
        let (script, step_s) = (self.simulation().script(), self.site().step_s());
        let (past, future) =
            script.split_at(script.partition_point(|logged| logged.tick as f64 * step_s <= self.shown_s));
        let before = past.iter().rev().find_map(|logged| self.note(logged));
        let after = future.iter().find_map(|logged| self.note(logged));
        let (Some(before), Some(after)) = (before, after) else { return before.or(after).map(|note| note.outlook) };
        let (from, to) = (before.outlook, after.outlook);
        if from.location.position.distance(to.location.position) > LONGEST_STRIDE_M {
            return Some(from);
        }
        let share = ((self.shown_s - before.time_s) / (after.time_s - before.time_s)) as f32;
        let turn = turn_between(from.gaze.heading, to.gaze.heading);
        let pitch = from.gaze.pitch + share * (to.gaze.pitch - from.gaze.pitch);
        Some(GroundPose {
            location: from.location.moved_to(self.site(), from.location.position.lerp(to.location.position, share)),
            gaze: Gaze { heading: from.gaze.heading + share * turn, pitch },
        })
    }

    /// A replay may have been edited, or may be played on a changed plan.
    fn note(&self, logged: &LoggedCommand) -> Option<Note> {
        let Command::MoveVisitor { footing, position, gaze: [heading, pitch], .. } = logged.command else {
            return None;
        };
        let outlook = GroundPose {
            location: Location { footing, position: Vec2::from(position) },
            gaze: Gaze { heading, pitch },
        };
        let is_sound = self.site().spans(footing, outlook.location.position) && (heading + pitch).is_finite();
        is_sound.then(|| Note { time_s: logged.tick as f64 * self.site().step_s(), outlook })
    }
}
