//! A guided tour of any scene: a round of shots, each chosen from the state of the run when it begins.

use bevy::prelude::*;

use super::Viewpoint;
use super::pose::{Gaze, Pose};
use super::programme::{self, Subject};
use super::ride::{OVER_HEADS_M, Ride};
use super::scout::Outlook;
use crate::sim::FloorId;
use crate::view::{Arrangement, Playback};

const SHOT_S: f64 = 9.0;
const SWING_PER_S: f32 = 0.06;
/// A floor's people matter more than its corners.
const CLOSER: f32 = 0.72;
const DOLLY_M_S: f32 = 0.25;

pub(crate) struct Tour {
    shot: Shot,
    began_s: f64,
    /// How many subjects have had their turn.
    turn: usize,
    is_closing: bool,
}

pub(super) struct Shot {
    pub motion: Motion,
    pub title: String,
    /// Asked for each picture, so that its figures keep up with the run.
    pub line: Box<dyn Fn(&Playback) -> String + Send + Sync>,
}

pub(super) enum Motion {
    /// Round all that is shown.
    Circle(Arrangement, FloorId),
    /// Round a point of a floor, from above.
    Hover {
        floor: FloorId,
        over: Vec3,
    },
    /// Slowly forward, at eye level.
    Dolly(Outlook),
    Ride(Ride),
}

pub(crate) struct Caption {
    pub title: String,
    pub line: String,
}

impl Tour {
    pub fn new(playback: &Playback) -> Self {
        Self { shot: programme::opening(playback), began_s: playback.picture_s(), turn: 0, is_closing: false }
    }

    pub fn caption(&self, playback: &Playback) -> Caption {
        Caption { title: self.shot.title.clone(), line: (self.shot.line)(playback) }
    }

    /// Whether the end of the run has been shown for long enough.
    pub fn is_finished(&self, playback: &Playback) -> bool {
        self.is_closing && playback.picture_s() > self.began_s + 1.5 * SHOT_S
    }

    pub(super) fn observe(&mut self, playback: &Playback) {
        let now_s = playback.picture_s();
        let has_lost_its_person = match &mut self.shot.motion {
            Motion::Ride(ride) => {
                ride.observe(playback);
                ride.person()
                    .and_then(|person| playback.person(person))
                    .is_none_or(|person| !programme::is_seen(&person))
            }
            _ => false,
        };
        if playback.is_over() {
            if !self.is_closing {
                (self.shot, self.began_s, self.is_closing) = (programme::closing(playback), now_s, true);
            }
        } else if self.is_closing || has_lost_its_person || now_s >= self.began_s + SHOT_S {
            (self.shot, self.began_s, self.is_closing) = (self.next_shot(playback), now_s, false);
        }
    }

    fn next_shot(&mut self, playback: &Playback) -> Shot {
        for _ in Subject::ROUND {
            let subject = Subject::ROUND[self.turn % Subject::ROUND.len()];
            self.turn += 1;
            if let Some(shot) = subject.shot(playback, self.turn) {
                return shot;
            }
        }
        programme::opening(playback)
    }

    pub(super) fn ride(&self) -> Option<&Ride> {
        if let Motion::Ride(ride) = &self.shot.motion { Some(ride) } else { None }
    }

    /// How the floors must be arranged for a shot from outside.
    pub(super) fn floors(&self) -> Option<(Arrangement, FloorId)> {
        match self.shot.motion {
            Motion::Circle(arrangement, floor) => Some((arrangement, floor)),
            Motion::Hover { floor, .. } => Some((Arrangement::CutAway, floor)),
            Motion::Dolly(_) | Motion::Ride(_) => None,
        }
    }

    /// For a shot at eye level, the camera's place and its height above the ground.
    pub(super) fn outlook(&self, playback: &Playback) -> Option<(Outlook, f32)> {
        match &self.shot.motion {
            Motion::Circle(..) | Motion::Hover { .. } => None,
            Motion::Dolly(Outlook { spot, gaze }) => {
                let spot = spot.advanced(playback.simulation(), gaze.forward(), DOLLY_M_S * self.age_s(playback));
                Some((Outlook { spot, gaze: Gaze { pitch: -0.09, ..*gaze } }, OVER_HEADS_M))
            }
            Motion::Ride(ride) => ride.outlook(playback),
        }
    }

    pub(super) fn pose_outside(&self, playback: &Playback, viewpoint: &Viewpoint, aspect: f32) -> Pose {
        // Every other shot swings the other way.
        let sense = if self.turn.is_multiple_of(2) { 1.0 } else { -1.0 };
        let turn = sense * SWING_PER_S * (self.age_s(playback) - SHOT_S as f32 / 2.0);
        match self.shot.motion {
            Motion::Hover { over, .. } => viewpoint.hovering(over, turn, aspect),
            Motion::Circle(Arrangement::CutAway, _) => viewpoint.circling(turn, CLOSER, aspect),
            _ => viewpoint.circling(turn, 1.0, aspect),
        }
    }

    fn age_s(&self, playback: &Playback) -> f32 {
        (playback.picture_s() - self.began_s) as f32
    }
}
