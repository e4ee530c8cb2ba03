//! Someone who has not left, at the time shown.

use bevy::prelude::*;

use super::posture::{EYES_M, Posture};
use crate::sim::{Activity, PersonFrame};
use crate::view::person::{Gait, Looks};
use crate::view::playback::Playback;

/// Where someone looks from.
pub(in crate::view) struct Eyes {
    /// Above the ground under them.
    pub height_m: f32,
    pub facing: Vec2,
}

/// Steadier than the head, which bobs.
pub(in crate::view) fn eyes_of(playback: &Playback, person: &PersonFrame) -> Eyes {
    let presence @ Presence { looks, gait, .. } = Presence::of(playback, person);
    let at_rest = Gait::standing(0.0, gait.position, gait.facing, looks.scale, 0.0);
    let posture = Presence { gait: at_rest, ..presence }.posture(0.0);
    let eyes = posture.neck() + posture.head * Vec3::Y * EYES_M * looks.head_scale();
    Eyes { height_m: (eyes.y * looks.scale).max(0.3), facing: gait.facing }
}

pub(super) struct Presence {
    pub looks: Looks,
    pub gait: Gait,
    pub has_wheelchair: bool,
    hurt_for_s: Option<f32>,
}

impl Presence {
    pub fn of(playback: &Playback, person: &PersonFrame) -> Self {
        let (track, shown_s) = (playback.tracks().of(person.id), playback.shown_s());
        let mut gait = track.gait_at(person, shown_s);
        gait.time_s = playback.picture_s();
        let hurt_for_s = (playback.picture_s() - track.fell_s.unwrap_or(shown_s)) as f32;
        Self {
            looks: track.looks_at(shown_s),
            gait,
            has_wheelchair: !person.uses_stairs,
            hurt_for_s: (person.activity == Activity::Injured).then_some(hurt_for_s),
        }
    }

    pub fn posture(&self, choking: f32) -> Posture {
        let Self { looks, gait, .. } = self;
        match (self.has_wheelchair, self.hurt_for_s) {
            (false, None) => Posture::upright(gait, looks, choking),
            (false, Some(since_s)) => Posture::upright(gait, looks, choking).fallen(since_s, looks),
            (true, None) => Posture::wheeling(gait, looks),
            (true, Some(since_s)) => Posture::wheeling(gait, looks).slumped(since_s),
        }
    }
}
