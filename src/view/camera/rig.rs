//! What moves the camera.

use std::f64::consts::TAU;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::choice::{CameraChoice, Sightline, Stance};
use super::flight::FlyCamera;
use super::path::{self, PathCamera};
use super::pose::Pose;
use super::ride::{BEAT_S, FollowCamera, FollowMode};
use super::tour::Tour;
use super::viewpoint::OverviewCamera;
use crate::scene::Arrangement;
use crate::sim::FloorId;
use crate::view::axes::to_world;
use crate::view::crowd::eyes_of;
use crate::view::gaze::{Gaze, GroundPose};
use crate::view::playback::{Patience, Playback};
use crate::view::scout;
use crate::view::spot::Location;
use crate::view::visitor::Visitor;

/// On the screen.
const ONCE_ROUND_S: f64 = 90.0;

#[derive(Resource)]
pub(crate) enum Rig {
    /// The user, by the [`OverviewCamera`].
    Overview,
    Orbit {
        /// In the time of the run.
        once_round_s: f64,
    },
    Free(FlyCamera),
    Follow(FollowCamera),
    Tour(Tour),
    Walk(Visitor),
    /// The visitor's walk, seen again.
    RecordedWalk,
    Path(PathCamera),
}

impl Rig {
    /// Fails if the choice names something that the site does not have.
    pub fn new(choice: CameraChoice, floor: Option<FloorId>, playback: &Playback) -> Result<Self, String> {
        let site = playback.site();
        let in_plan = |point: DVec2| site.to_plan(point);
        let in_world = |point: DVec3| path::from_scene(site, point);
        Ok(match choice {
            CameraChoice::Overview | CameraChoice::Plan => Self::Overview,
            CameraChoice::Orbit => Self::Orbit { once_round_s: ONCE_ROUND_S * playback.speed },
            CameraChoice::Tour => Self::Tour(Tour::new(playback)),
            CameraChoice::Director => Self::Tour(Tour::directed(playback)),
            CameraChoice::Walk if playback.recorded_pose().is_some() => Self::RecordedWalk,
            CameraChoice::Walk => return Err("`walk` needs a replay in which the visitor walked".to_owned()),
            CameraChoice::Path(name) => {
                let cameras = &site.scene().cameras;
                let camera = cameras.iter().find(|camera| camera.name == name);
                Self::Path(camera.and_then(|camera| PathCamera::new(&camera.keyframes, site)).ok_or_else(|| {
                    let names: Vec<&str> = cameras.iter().map(|camera| camera.name.as_str()).collect();
                    let names = if names.is_empty() { "it has none".to_owned() } else { names.join(", ") };
                    format!("there is no camera `{name}`; expected {} ({names})", CameraChoice::NAMES)
                })?)
            }
            CameraChoice::Free(Sightline { eye, target }) => {
                Self::Free(FlyCamera::new(in_world(eye), in_world(target) - in_world(eye)))
            }
            CameraChoice::Follow(_, Some(person)) if person.0 >= site.ids() => {
                return Err(format!("there is no person {}; the scene has {}, numbered from 0", person.0, site.ids()));
            }
            CameraChoice::Follow(mode, Some(person)) => {
                Self::following(FollowCamera::only_with(person, mode), playback)
            }
            CameraChoice::Follow(mode, None) => Self::following(FollowCamera::starting_with(None, mode), playback),
            CameraChoice::Visitor(None) => Self::Walk(Visitor::new(scout::best_pose(playback, floor, 0))),
            CameraChoice::Visitor(Some(Stance { at, heading })) => {
                let floor = site.floor(floor.unwrap_or_default());
                if !floor.walkable.contains(in_plan(at)) {
                    return Err(format!("nobody can stand at ({}, {}) on `{}`", at.x, at.y, floor.name));
                }
                let GroundPose { location, gaze } =
                    scout::best_pose_at(playback, Location::on_floor(site, floor.id, in_plan(at)));
                Self::Walk(Visitor::new(GroundPose { location, gaze: heading.map_or(gaze, Gaze::level) }))
            }
        })
    }

    pub fn following(mut ride: FollowCamera, playback: &Playback) -> Self {
        ride.observe(playback);
        Self::Follow(ride)
    }

    /// Starts the run and the camera again.
    pub fn restart(&mut self, playback: &mut Playback) {
        playback.restart();
        match self {
            Self::Walk(visitor) => visitor.restart(),
            _ => self.catch_up(playback),
        }
    }

    /// After a leap in time or to another try. Whoever was walking now watches their walk.
    pub fn catch_up(&mut self, playback: &Playback) {
        match self {
            Self::Overview | Self::Orbit { .. } | Self::Free(_) | Self::Path(_) => {}
            Self::Follow(ride) => {
                ride.forget();
                ride.observe(playback);
            }
            Self::Tour(tour) => *tour = if tour.is_directed() { Tour::directed(playback) } else { Tour::new(playback) },
            Self::Walk(_) | Self::RecordedWalk => {
                *self = playback.recorded_pose().map_or(Self::Overview, |_| Self::RecordedWalk)
            }
        }
    }

    /// How the floors must be arranged, if the camera cares.
    pub(super) fn floors(&self, playback: &Playback) -> Option<(Arrangement, FloorId)> {
        match self {
            Self::Tour(tour) => tour.floors(),
            Self::Path(path) => Some(path.floors(playback.picture_s())),
            _ => None,
        }
    }

    pub(in crate::view) fn play_to(&mut self, playback: &mut Playback, time_s: f64, patience: Patience) {
        while matches!(self, Self::Follow(_) | Self::Tour(_)) {
            let beat_s = ((playback.picture_s() / BEAT_S + 1e-6).floor() + 1.0) * BEAT_S;
            if beat_s > time_s + 1e-6 * BEAT_S {
                break;
            }
            playback.show(beat_s, patience);
            if playback.picture_s() < beat_s - 1e-6 * BEAT_S {
                return;
            }
            match self {
                Self::Follow(ride) => ride.observe(playback),
                Self::Tour(tour) => tour.observe(playback),
                _ => {}
            }
        }
        playback.show(time_s, patience);
    }

    /// For a camera on foot, its place and its height above the ground.
    pub(super) fn outlook(&self, playback: &Playback) -> Option<(GroundPose, f32)> {
        match self {
            Self::Overview | Self::Orbit { .. } | Self::Free(_) | Self::Path(_) => None,
            Self::RecordedWalk => playback.recorded_pose().map(|outlook| (outlook, Visitor::EYE_HEIGHT_M)),
            Self::Follow(ride) => ride.outlook(playback),
            Self::Tour(tour) => tour.outlook(playback),
            Self::Walk(visitor) => Some((visitor.outlook(), Visitor::EYE_HEIGHT_M)),
        }
    }

    /// A point of the world just over whoever is followed from behind.
    pub fn above_followed(&self, playback: &Playback) -> Option<Vec3> {
        const ABOVE_THE_EYES_M: f32 = 0.24;
        let ride = match self {
            Self::Follow(ride) => ride,
            Self::Tour(tour) => tour.ride()?,
            _ => return None,
        };
        let person = playback.person(ride.person().filter(|_| ride.mode == FollowMode::Shoulder)?)?;
        Some(to_world(person.position, person.elevation_m + eyes_of(playback, &person).height_m + ABOVE_THE_EYES_M))
    }

    pub(super) fn inside(&self, playback: &Playback) -> Option<FloorId> {
        match self {
            Self::Free(flight) => flight.storey(playback.site()),
            Self::Path(path) => path.storey(playback.picture_s(), playback.site()),
            _ => self.outlook(playback).map(|(outlook, _)| outlook.location.floor(playback.site())),
        }
    }

    pub(super) fn pose(&self, playback: &Playback, viewpoint: &mut OverviewCamera, aspect: f32) -> Pose {
        if let Some((GroundPose { location, gaze }, height_m)) = self.outlook(playback) {
            return Pose::at_eye_level(location.raised(playback.site(), height_m), gaze);
        }
        match self {
            Self::Path(path) => path.pose(playback.picture_s(), playback.site()),
            Self::Orbit { once_round_s } => {
                viewpoint.circling((TAU * (playback.picture_s() / once_round_s).fract()) as f32, 1.0, aspect)
            }
            Self::Free(flight) => flight.pose(),
            Self::Tour(tour) => tour.pose_outside(playback, viewpoint, aspect),
            Self::Overview | Self::Follow(_) | Self::Walk(_) | Self::RecordedWalk => viewpoint.pose(aspect),
        }
    }
}
