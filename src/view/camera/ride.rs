//! Rides along with one person, through their eyes or over their shoulder.
//!
//! At each beat the camera notes where it would like to look. What it shows is a weighted mean of the last few notes.

use std::collections::VecDeque;
use std::f32::consts::PI;

use bevy::prelude::*;

use crate::sim::{PersonFrame, PersonId, Simulation, Site};
use crate::view::crowd::eyes_of;
use crate::view::gaze::{Gaze, GroundPose, turn_between};
use crate::view::playback::Playback;
use crate::view::scout;
use crate::view::spot::{CAMERA_MARGIN_M, Location};

const NOTES: usize = 5;
/// So many points of the person's way are kept, so far apart, for a camera that has fallen behind round a corner.
const FOOTSTEPS: usize = 40;
const FOOTSTEP_M: f32 = 0.2;
/// People look this far along their route, so they turn their head before the corner.
const LOOK_AHEAD_M: f32 = 2.5;
const MOST_TURN_PER_BEAT: f32 = 0.45;
/// Behind someone who stands. The camera lags a little more behind someone who walks.
const BOOM_M: f32 = 1.8;
/// How much faster than the person the camera can move.
const CATCHING_UP_M_S: f32 = 1.2;
/// A camera that is left further behind than this, as by a stairwell, cuts to the person.
const LOST_M: f32 = 6.0;
/// Twice what a camera needs, because the mean of the notes cuts corners.
const ROOM_M: f32 = 2.0 * CAMERA_MARGIN_M;
/// Over most heads, and under the top of a doorway.
pub(super) const OVER_HEADS_M: f32 = 1.92;
/// Angles from straight behind at which the camera may hang, the best first.
const BOOM_ANGLES: [f32; 7] = [0.25, 0.0, -0.25, 0.6, -0.6, 1.0, -1.0];
/// The camera stays this long where someone left before it finds another.
const FAREWELL_S: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FollowMode {
    Eyes,
    Shoulder,
}

pub(crate) struct FollowCamera {
    pub mode: FollowMode,
    person: Option<PersonId>,
    /// Whether to find someone else when this one has left.
    pub moves_on: bool,
    /// Oldest first, and empty until the person has been seen.
    notes: VecDeque<Note>,
    /// Oldest first.
    footsteps: VecDeque<Location>,
    last_seen: Option<(f64, PersonFrame)>,
}

/// Angles are not wrapped, so that they can be averaged.
#[derive(Clone, Copy)]
struct Note {
    time_s: f64,
    head: Location,
    eyes: Gaze,
    /// The camera behind, and its heading.
    behind: Location,
    aim: f32,
}

impl FollowCamera {
    /// Begins with this person, or with someone who has far to go, and goes on with others.
    pub fn starting_with(person: Option<PersonId>, mode: FollowMode) -> Self {
        Self { mode, person, moves_on: true, notes: VecDeque::new(), footsteps: VecDeque::new(), last_seen: None }
    }

    /// Stays where the person was last seen.
    pub(super) fn only_with(person: PersonId, mode: FollowMode) -> Self {
        Self { moves_on: false, ..Self::starting_with(Some(person), mode) }
    }

    pub fn person(&self) -> Option<PersonId> {
        self.person
    }

    pub fn find_another(&mut self, playback: &Playback) {
        let turn = self.person.map_or(0, |person| person.index() + 1);
        if let Some(person) = scout::companion(playback, self.person, turn) {
            *self = Self::starting_with(Some(person), self.mode);
            self.observe(playback);
        }
    }

    pub(super) fn forget(&mut self) {
        (self.notes, self.last_seen) = (VecDeque::new(), None);
    }

    pub(super) fn observe(&mut self, playback: &Playback) {
        let now_s = playback.picture_s();
        let Some(person) = self.person.and_then(|id| playback.person(id)) else {
            if self.moves_on && self.last_seen.is_none_or(|(seen_s, _)| now_s > seen_s + FAREWELL_S) {
                self.find_another(playback);
            }
            return;
        };
        let site = playback.site();
        let head = Location::under(&person, site).clear_of_walls(playback.simulation(), ROOM_M);
        if self.notes.back().is_some_and(|last| is_lost(last, head, site)) {
            self.notes.clear();
        }
        let note = self.note(playback, &person, head);
        if self.notes.is_empty() {
            self.footsteps.clear();
            let before = |beats: usize| Note { time_s: now_s - beats as f64 * BEAT_S, ..note };
            self.notes.extend((1..=NOTES).rev().map(before));
        }
        self.notes.pop_front();
        self.notes.push_back(note);
        if self.footsteps.back().is_none_or(|last| last.position.distance(head.position) >= FOOTSTEP_M) {
            self.footsteps.push_back(head);
        }
        self.footsteps.drain(..self.footsteps.len().saturating_sub(FOOTSTEPS));
        self.last_seen = Some((now_s, person));
    }

    /// Where the camera is, and its height above the ground there. `None` until there is someone to ride with.
    pub(super) fn outlook(&self, playback: &Playback) -> Option<(GroundPose, f32)> {
        let (seen_s, last_seen) = self.last_seen?;
        let (person, now_s) = match playback.person(last_seen.id) {
            Some(person) => (person, playback.picture_s()),
            None => (last_seen, seen_s),
        };
        let simulation = playback.simulation();
        let site = playback.site();
        let head = Location::under(&person, site);
        let eyes = self.mean_at(now_s, |note| Vec2::new(note.eyes.heading, note.eyes.pitch));
        let (location, gaze, height_m) = match self.mode {
            FollowMode::Eyes => (head, Gaze { heading: eyes.x, pitch: eyes.y }, eyes_of(playback, &person).height_m),
            FollowMode::Shoulder => {
                let position = self.mean_at(now_s, |note| note.behind.position);
                let spots = self.notes.iter().map(|note| note.behind);
                let nearest =
                    spots.min_by(|a, b| a.position.distance(position).total_cmp(&b.position.distance(position)))?;
                let aim = self.mean_at(now_s, |note| Vec2::splat(note.aim)).x;
                (nearest.moved_to(site, position), Gaze { heading: aim, pitch: eyes.y - 0.16 }, OVER_HEADS_M)
            }
        };
        Some((GroundPose { location: location.clear_of_walls(simulation, CAMERA_MARGIN_M), gaze }, height_m))
    }

    /// A note's weight rises from nothing and falls to nothing, so the mean has no jumps and no kinks.
    fn mean_at(&self, time_s: f64, value: impl Fn(&Note) -> Vec2) -> Vec2 {
        let (mut sum, mut total) = (Vec2::ZERO, 0.0);
        for note in &self.notes {
            let age = ((time_s - note.time_s) / (NOTES as f64 * BEAT_S)).clamp(0.0, 1.0) as f32;
            let weight = (PI * age).sin().powi(2) + 1e-6;
            (sum, total) = (sum + weight * value(note), total + weight);
        }
        sum / total
    }

    fn note(&self, playback: &Playback, person: &PersonFrame, head: Location) -> Note {
        let (simulation, last) = (playback.simulation(), self.notes.back());
        let here = person.position.extend(person.elevation_m);
        let route = simulation.route_of(person.id);
        let ahead = route.iter().map(|&point| point - here).find(|offset| offset.xy().length() >= LOOK_AHEAD_M);
        let way = ahead.unwrap_or_else(|| eyes_of(playback, person).facing.extend(0.0));
        let eyes = Gaze {
            heading: turned_towards(last.map(|last| last.eyes.heading), way.xy()),
            pitch: 0.6 * (way.z / way.xy().length().max(0.1)).clamp(-0.7, 0.7) - 0.04,
        };

        let booms = BOOM_ANGLES.map(|angle| {
            let location = head.advanced(simulation, Vec2::from_angle(eyes.heading + PI + angle), BOOM_M);
            let swing_m = last.map_or(0.0, |last| last.behind.position.distance(location.position));
            (location.position.distance(head.position) - 0.8 * (angle - BOOM_ANGLES[0]).abs() - 0.3 * swing_m, location)
        });
        let wanted = scout::best(booms.into_iter()).unwrap_or(head);
        let behind = last.map_or(wanted, |last| {
            let stride_m = (person.velocity.length() + CATCHING_UP_M_S) * BEAT_S as f32;
            let straight = [wanted, head].into_iter().find_map(|goal| last.behind.towards(simulation, goal, stride_m));
            straight.unwrap_or_else(|| self.follow_footsteps(simulation, last.behind, head, stride_m))
        });
        let behind = behind.clear_of_walls(simulation, ROOM_M);
        let aim = turned_towards(last.map(|last| last.aim), head.position + eyes.forward() * BOOM_M - behind.position);
        Note { time_s: playback.picture_s(), head, eyes, behind, aim }
    }

    /// A stride for a camera that has a wall between itself and the person.
    fn follow_footsteps(&self, simulation: &Simulation, camera: Location, head: Location, stride_m: f32) -> Location {
        let site = simulation.site();
        let gap_m = |step: &Location| step.raised(site, 0.0).distance(camera.raised(site, 0.0));
        let nearest = self.footsteps.iter().enumerate().min_by(|(_, a), (_, b)| gap_m(a).total_cmp(&gap_m(b)));
        let ahead = nearest.map_or(0, |(index, step)| index + usize::from(gap_m(step) < 2.0 * ROOM_M));
        let in_sight = self.footsteps.range(ahead..).rev().find_map(|&step| camera.towards(simulation, step, stride_m));
        // People cut corners closer than a camera can. A step too short to cross a wall slides it round.
        let next = self.footsteps.get(ahead).unwrap_or(&head).position;
        in_sight.unwrap_or_else(|| camera.moved_to(site, camera.position.move_towards(next, CAMERA_MARGIN_M)))
    }
}

fn is_lost(last: &Note, head: Location, site: &Site) -> bool {
    let offset = head.raised(site, 0.0) - last.head.raised(site, 0.0);
    offset.y.abs() > 1.5 || last.behind.position.distance(head.position) > LOST_M
}

/// One beat's turn from a heading, if there is one, towards a direction.
fn turned_towards(heading: Option<f32>, way: Vec2) -> f32 {
    heading.map_or(way.to_angle(), |heading| {
        heading + turn_between(heading, way.to_angle()).clamp(-MOST_TURN_PER_BEAT, MOST_TURN_PER_BEAT)
    })
}

/// Cameras make their choices at whole multiples of this time, whatever the frame rate.
pub(super) const BEAT_S: f64 = 0.25;
