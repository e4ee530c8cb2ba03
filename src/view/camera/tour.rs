//! A guided tour of any scene: a round of shots, each chosen from the state of the run when it begins. With a
//! director, the shots go by what happens and not by turns.

use bevy::prelude::*;

use super::director::Director;
use super::pose::Pose;
use super::programme::{self, Subject};
use super::ride::{FollowCamera, OVER_HEADS_M};
use super::shot::{Motion, Shot};
use super::viewpoint::OverviewCamera;
use crate::scene::Arrangement;
use crate::sim::FloorId;
use crate::view::gaze::{Gaze, GroundPose};
use crate::view::playback::Playback;

/// On the screen, whatever the speed of the run.
const SHOT_S: f64 = 9.0;
const DIRECTED_SHOT_S: f64 = 5.0;
const SHORTEST_SHOT_S: f64 = 2.5;
const SWING_PER_S: f32 = 0.06;
/// A floor's people matter more than its corners.
const CLOSER: f32 = 0.72;
const DOLLY_M_S: f32 = 0.25;

pub(crate) struct Tour {
    shot: Shot,
    began_s: f64,
    /// Of the run, when the shot began.
    speed: f64,
    pub(super) director: Option<Director>,
    /// How many subjects have had their turn.
    turn: usize,
    is_closing: bool,
}

pub(crate) struct ShotCaption {
    pub title: String,
    pub line: String,
}

impl Tour {
    pub fn new(playback: &Playback) -> Self {
        let (shot, began_s, speed) = (programme::opening(playback), playback.picture_s(), playback.speed);
        Self { shot, began_s, speed, director: None, turn: 0, is_closing: false }
    }

    pub fn directed(playback: &Playback) -> Self {
        Self { director: Some(Director::default()), ..Self::new(playback) }
    }

    pub fn is_directed(&self) -> bool {
        self.director.is_some()
    }

    pub fn caption(&self, playback: &Playback) -> ShotCaption {
        ShotCaption { title: self.shot.title.clone(), line: (self.shot.line)(playback) }
    }

    /// Whether the end of the run has been shown for long enough.
    pub fn is_finished(&self, playback: &Playback) -> bool {
        self.is_closing && self.age_s(playback) > 1.5 * SHOT_S
    }

    pub(super) fn observe(&mut self, playback: &Playback) {
        let has_lost_its_person = match &mut self.shot.motion {
            Motion::Follow(ride) => {
                ride.observe(playback);
                ride.person()
                    .and_then(|person| playback.person(person))
                    .is_none_or(|person| !programme::is_seen(&person))
            }
            _ => false,
        };
        let age_s = self.age_s(playback);
        let is_due = self.director.as_ref().map_or(age_s >= SHOT_S, |director| {
            age_s >= DIRECTED_SHOT_S || age_s >= SHORTEST_SHOT_S && director.has_news(playback)
        });
        if playback.is_over() != self.is_closing || !self.is_closing && (is_due || has_lost_its_person) {
            self.is_closing = playback.is_over();
            self.shot = if self.is_closing { programme::closing(playback) } else { self.next_shot(playback) };
            (self.began_s, self.speed) = (playback.picture_s(), playback.speed);
        }
    }

    fn next_shot(&mut self, playback: &Playback) -> Shot {
        if let Some(director) = &mut self.director {
            self.turn += 1;
            return director.next_shot(playback);
        }
        for _ in Subject::ROUND {
            let subject = Subject::ROUND[self.turn % Subject::ROUND.len()];
            self.turn += 1;
            if let Some(shot) = subject.shot(playback, self.turn) {
                return shot;
            }
        }
        programme::opening(playback)
    }

    pub(super) fn ride(&self) -> Option<&FollowCamera> {
        if let Motion::Follow(ride) = &self.shot.motion { Some(ride) } else { None }
    }

    /// How the floors must be arranged for a shot from outside.
    pub(super) fn floors(&self) -> Option<(Arrangement, FloorId)> {
        match self.shot.motion {
            Motion::Circle(arrangement, floor) => Some((arrangement, floor)),
            Motion::Hover { floor, .. } => Some((Arrangement::CutAway, floor)),
            Motion::Dolly(_) | Motion::Follow(_) => None,
        }
    }

    /// For a shot at eye level, the camera's place and its height above the ground.
    pub(super) fn outlook(&self, playback: &Playback) -> Option<(GroundPose, f32)> {
        match &self.shot.motion {
            Motion::Circle(..) | Motion::Hover { .. } => None,
            Motion::Dolly(GroundPose { location, gaze }) => {
                let location =
                    location.advanced(playback.simulation(), gaze.forward(), DOLLY_M_S * self.age_s(playback) as f32);
                Some((GroundPose { location, gaze: Gaze { pitch: -0.09, ..*gaze } }, OVER_HEADS_M))
            }
            Motion::Follow(ride) => ride.outlook(playback),
        }
    }

    pub(super) fn pose_outside(&self, playback: &Playback, viewpoint: &OverviewCamera, aspect: f32) -> Pose {
        // Every other shot swings the other way.
        let sense = if self.turn.is_multiple_of(2) { 1.0 } else { -1.0 };
        let turn = sense * SWING_PER_S * (self.age_s(playback) - SHOT_S / 2.0) as f32;
        match self.shot.motion {
            Motion::Hover { over, .. } => viewpoint.hovering(over, turn, aspect),
            Motion::Circle(Arrangement::CutAway, _) => viewpoint.circling(turn, CLOSER, aspect),
            _ => viewpoint.circling(turn, 1.0, aspect),
        }
    }

    fn age_s(&self, playback: &Playback) -> f64 {
        (playback.picture_s() - self.began_s) / self.speed
    }
}
