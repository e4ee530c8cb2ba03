//! What moves the camera, and the names by which that is chosen.

use std::f32::consts::PI;
use std::f64::consts::TAU;
use std::str::FromStr;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::director::Director;
use super::fly;
use super::fly::{FlyCamera, PathCamera};
use super::follow::{FollowCamera, FollowMode, SAMPLE_EVERY_S};
use super::overview::OverviewCamera;
use super::subject::Subject;
use super::take::{CameraMove, Take};
use super::tour::Tour;
use crate::scene::Arrangement;
use crate::sim::{FloorId, PersonId};
use crate::view::crowd::eyes_of;
use crate::view::location::{Gaze, GroundPose, Location};
use crate::view::math::to_world;
use crate::view::playback::{Playback, StepLimit};
use crate::view::scene_camera::CameraPose;
use crate::view::viewpoints;
use crate::view::visitor::{Visitor, stoop_in};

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
    Director(Director),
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
        let in_world = |point: DVec3| fly::from_scene(site, point);
        Ok(match choice {
            CameraChoice::Overview | CameraChoice::Plan => Self::Overview,
            CameraChoice::Orbit => Self::Orbit { once_round_s: ONCE_ROUND_S * playback.speed },
            CameraChoice::Tour => Self::Tour(Tour::new(playback)),
            CameraChoice::Director => Self::Director(Director::rehearsing(playback)),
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
            CameraChoice::Free(LookAt { eye, target }) => {
                Self::Free(FlyCamera::new(in_world(eye), in_world(target) - in_world(eye)))
            }
            CameraChoice::Follow(_, Some(person)) if person.0 >= site.ids() => {
                return Err(format!("there is no person {}; the scene has {}, numbered from 0", person.0, site.ids()));
            }
            CameraChoice::Follow(mode, Some(person)) => {
                Self::following(FollowCamera::only_with(person, mode), playback)
            }
            CameraChoice::Follow(mode, None) => Self::following(FollowCamera::starting_with(None, mode), playback),
            CameraChoice::Visitor(None) => Self::Walk(Visitor::new(viewpoints::best_pose(playback, floor, 0))),
            CameraChoice::Visitor(Some(VisitorStart { at, heading })) => {
                let floor = site.floor(floor.unwrap_or_default());
                if !floor.walkable.contains(in_plan(at)) {
                    return Err(format!("nobody can stand at ({}, {}) on `{}`", at.x, at.y, floor.name));
                }
                let GroundPose { location, gaze } =
                    viewpoints::best_pose_at(playback, Location::on_floor(site, floor.id, in_plan(at)));
                Self::Walk(Visitor::new(GroundPose { location, gaze: heading.map_or(gaze, Gaze::level) }))
            }
        })
    }

    pub fn following(mut follow: FollowCamera, playback: &Playback) -> Self {
        follow.observe(playback);
        Self::Follow(follow)
    }

    /// Before the first picture, once the speed is known.
    pub fn keep_to_speed(&mut self, playback: &Playback) {
        match self {
            Self::Orbit { once_round_s } => *once_round_s = ONCE_ROUND_S * playback.speed,
            Self::Tour(tour) => *tour = Tour::new(playback),
            _ => {}
        }
    }

    /// Starts the run and the camera again.
    pub fn restart(&mut self, playback: &mut Playback) {
        playback.restart();
        match self {
            Self::Walk(visitor) => visitor.restart(),
            _ => self.catch_up(playback),
        }
    }

    /// After a jump in time or to another try. Whoever was walking now watches their walk.
    pub fn catch_up(&mut self, playback: &Playback) {
        match self {
            Self::Overview | Self::Orbit { .. } | Self::Free(_) | Self::Path(_) => {}
            Self::Follow(follow) => {
                follow.forget();
                follow.observe(playback);
            }
            Self::Tour(tour) => *tour = Tour::new(playback),
            Self::Director(director) => *director = Director::rehearsing(playback),
            Self::Walk(_) | Self::RecordedWalk => {
                *self = playback.recorded_pose().map_or(Self::Overview, |_| Self::RecordedWalk)
            }
        }
    }

    /// What the tour or the director is showing.
    pub fn take(&self) -> Option<&Take> {
        match self {
            Self::Tour(Tour { take, .. }) | Self::Director(Director { take, .. }) => Some(take),
            _ => None,
        }
    }

    /// How the floors must be arranged, if the camera cares.
    pub(super) fn floors(&self, playback: &Playback) -> Option<(Arrangement, FloorId)> {
        match self {
            Self::Path(path) => Some(path.floors(playback.picture_s())),
            _ => self.take()?.floors(playback),
        }
    }

    pub(in crate::view) fn play_to(&mut self, playback: &mut Playback, time_s: f64, limit: StepLimit) {
        while matches!(self, Self::Follow(_) | Self::Tour(_) | Self::Director(_)) {
            let sample_s = ((playback.picture_s() / SAMPLE_EVERY_S + 1e-6).floor() + 1.0) * SAMPLE_EVERY_S;
            if sample_s > time_s + 1e-6 * SAMPLE_EVERY_S {
                break;
            }
            playback.advance_to(sample_s, limit);
            if playback.picture_s() < sample_s - 1e-6 * SAMPLE_EVERY_S {
                return;
            }
            match self {
                Self::Follow(follow) => follow.observe(playback),
                Self::Tour(tour) => tour.observe(playback),
                Self::Director(director) => director.observe(playback),
                _ => {}
            }
        }
        playback.advance_to(time_s, limit);
        if let Self::Director(director) = self {
            director.cut_if_due(playback);
        }
    }

    /// For a camera on foot, its place and its height above the ground.
    pub(super) fn ground_pose(&self, playback: &Playback) -> Option<(GroundPose, f32)> {
        match self {
            Self::Overview | Self::Orbit { .. } | Self::Free(_) | Self::Path(_) => None,
            Self::RecordedWalk => {
                playback.recorded_pose().map(|pose| (pose, Visitor::eye_height_m(stoop_in(playback))))
            }
            Self::Follow(follow) => follow.ground_pose(playback),
            Self::Tour(_) | Self::Director(_) => self.take()?.ground_pose(playback),
            Self::Walk(visitor) => Some((visitor.ground_pose(), visitor.height_m(playback))),
        }
    }

    /// A point of the world just over whoever is followed from behind.
    pub fn above_followed(&self, playback: &Playback) -> Option<Vec3> {
        const ABOVE_THE_EYES_M: f32 = 0.24;
        let from_behind = |follow: &FollowCamera| follow.person().filter(|_| follow.mode == FollowMode::Shoulder);
        let person = match (self, self.take().map(|take| (&take.shot.motion, &take.shot.subject))) {
            (Self::Follow(follow), _) | (_, Some((CameraMove::Follow(follow), _))) => from_behind(follow)?,
            (_, Some((_, &Subject::Person(person, _)))) => person,
            _ => return None,
        };
        let person = playback.person(person)?;
        Some(to_world(person.position, person.elevation_m + eyes_of(playback, &person).height_m + ABOVE_THE_EYES_M))
    }

    pub(super) fn inside(&self, playback: &Playback) -> Option<FloorId> {
        match self {
            Self::Free(fly) => fly.storey(playback.site()),
            Self::Path(path) => path.storey(playback.picture_s(), playback.site()),
            _ => self.ground_pose(playback).map(|(pose, _)| pose.location.floor(playback.site())),
        }
    }

    pub(super) fn pose(&self, playback: &Playback, overview: &mut OverviewCamera, aspect: f32) -> CameraPose {
        if let Some((GroundPose { location, gaze }, height_m)) = self.ground_pose(playback) {
            return CameraPose::at_eye_level(location.raised(playback.site(), height_m), gaze);
        }
        match self {
            Self::Path(path) => path.pose(playback.picture_s(), playback.site()),
            Self::Orbit { once_round_s } => {
                overview.circling((TAU * (playback.picture_s() / once_round_s).fract()) as f32, PI, aspect)
            }
            Self::Free(fly) => fly.pose(),
            Self::Tour(Tour { take, .. }) | Self::Director(Director { take, .. }) => {
                take.pose_outside(playback, overview, aspect)
            }
            Self::Overview | Self::Follow(_) | Self::Walk(_) | Self::RecordedWalk => overview.pose(aspect),
        }
    }
}

/// Coordinates are those of the scene file, with z up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CameraChoice {
    Overview,
    Plan,
    Orbit,
    Tour,
    Director,
    Follow(FollowMode, Option<PersonId>),
    Visitor(Option<VisitorStart>),
    Free(LookAt),
    /// The walk that a replay holds.
    Walk,
    /// One of the scene's own, by its name.
    Path(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct VisitorStart {
    pub at: DVec2,
    /// In radians, anticlockwise from the x axis.
    pub heading: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LookAt {
    pub eye: DVec3,
    pub target: DVec3,
}

impl CameraChoice {
    pub const NAMES: &str = "overview, plan, orbit, tour, director, follow[:PERSON], eyes[:PERSON], walk, \
                             visitor[:X,Y[,DEGREES]], free:X,Y,Z:X,Y,Z, or the name of one of the scene's cameras";
}

impl FromStr for CameraChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mode = |name: &str| if name == "eyes" { FollowMode::Eyes } else { FollowMode::Shoulder };
        match text.split(':').collect::<Vec<_>>()[..] {
            ["overview"] => Ok(Self::Overview),
            ["plan"] => Ok(Self::Plan),
            ["orbit"] => Ok(Self::Orbit),
            ["tour"] => Ok(Self::Tour),
            ["director"] => Ok(Self::Director),
            ["walk"] => Ok(Self::Walk),
            [name @ ("eyes" | "shoulder" | "follow")] => Ok(Self::Follow(mode(name), None)),
            [name @ ("eyes" | "shoulder" | "follow"), person] => match person.parse() {
                Ok(number) => Ok(Self::Follow(mode(name), Some(PersonId(number)))),
                Err(_) => Err(format!("expected a person's number, as in {name}:12")),
            },
            ["visitor"] => Ok(Self::Visitor(None)),
            ["visitor", start] => match numbers(start).as_deref() {
                Some(&[x, y, ref rest @ ..]) if rest.len() <= 1 => {
                    let heading = rest.first().map(|degrees| degrees.to_radians() as f32);
                    Ok(Self::Visitor(Some(VisitorStart { at: DVec2::new(x, y), heading })))
                }
                _ => Err("expected a point and perhaps a heading in degrees, as in visitor:2,3,90".to_owned()),
            },
            ["free", eye, target] => match [eye, target].map(point) {
                [Some(eye), Some(target)] if eye != target => Ok(Self::Free(LookAt { eye, target })),
                _ => Err("expected two different points, as in free:2,3,1.6:10,3,1.2".to_owned()),
            },
            _ => Ok(Self::Path(text.strip_prefix("path:").unwrap_or(text).to_owned())),
        }
    }
}

fn point(text: &str) -> Option<DVec3> {
    numbers(text)?.try_into().ok().map(DVec3::from_array)
}

/// Finite numbers, with commas between them.
fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',').map(|word| word.trim().parse::<f64>().ok().filter(|number| number.abs() < 1e9)).collect()
}
