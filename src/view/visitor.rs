//! The user on foot in the scene: where they want to go, and what comes of where they get to.

use bevy::prelude::*;

use super::location::turn_between;
use super::location::{Gaze, GroundPose, Location, MoveInput};
use super::math::{to_plan, to_world};
use super::playback::Playback;
use super::viewpoints::best_pose_at;
use crate::geometry::{Region, Segment};
use crate::language::{Language, say};
use crate::sim::{
    Command, ExitId, ExitSite, ExitStatus, LiftId, LiftSite, Site, StairSite, StairwellSite, VisitorRide,
};

pub(super) const RADIUS_M: f32 = 0.2;
pub(super) const WALKING_M_S: f32 = 1.6;
pub(super) const RUNNING_M_S: f32 = 3.6;
/// The share of those speeds that is left on a slope.
const ON_STAIRS: f32 = 0.6;
/// An exit that is this near to the body is touched.
const TOUCH_M: f32 = 0.08;
/// The visitor can call a lift from this near to its landing.
const CALLING_M: f32 = 2.5;
/// A tap on something further off, or above the horizon, sends the visitor this far.
const FURTHEST_GOAL_M: f32 = 12.0;
/// Whoever comes no nearer to their goal for this long stops.
const PATIENCE_S: f32 = 2.5;
/// The head turns towards the goal at this share of the angle a second, and the body bends at this rate.
const TURNING_PER_S: f32 = 1.5;
const STOOPING_PER_S: f32 = 3.0;

pub(crate) struct Visitor {
    start: GroundPose,
    pub(super) location: Location,
    pub(super) velocity: Vec2,
    gaze: Gaze,
    state: VisitorState,
    /// The time on foot, without pauses in which the visitor stood still.
    walked_s: f32,
    /// A stairwell takes those who step into it, not those who come out in it.
    was_at_a_stairwell: bool,
    goal: Option<TappedGoal>,
    /// From 0 for upright to 1.
    pub(super) stoop: f32,
}

#[derive(Clone, Copy)]
struct TappedGoal {
    at: Vec2,
    nearest_m: f32,
    /// Since the visitor last came nearer.
    held_up_s: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VisitorState {
    Walking,
    /// At an exit that is not open.
    TurnedAway(ExitId),
    /// In a stairwell, by its place in the site's list.
    InStairwell {
        index: usize,
        left_s: f32,
    },
    /// Come out of one stairwell at the start of the next.
    OnLanding {
        index: usize,
    },
    /// Before the door of a lift that fetches people from here.
    AtLift(LiftId),
    InLift(LiftId),
    Out(Escape),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Escape {
    pub exit: ExitId,
    pub took_s: f32,
    /// How many people were out before.
    pub behind: u32,
}

impl Escape {
    /// In two sentences.
    pub fn describe(&self, playback: &Playback, language: Language) -> [String; 2] {
        let (exit, people) = (language.name(&playback.site().exit(self.exit).name), playback.site().people());
        [
            say!(language, "got-out-by", exit = exit, seconds = language.decimal(self.took_s.into(), 1)),
            say!(language, "out-before-you", count = self.behind, people = people),
        ]
    }
}

impl Visitor {
    pub(super) fn eye_height_m(stoop: f32) -> f32 {
        1.68_f32.lerp(0.95, stoop)
    }

    pub fn new(start: GroundPose) -> Self {
        let (GroundPose { location, gaze }, velocity) = (start, Vec2::ZERO);
        Self {
            start,
            location,
            velocity,
            gaze,
            state: VisitorState::Walking,
            walked_s: 0.0,
            was_at_a_stairwell: true,
            goal: None,
            stoop: 0.0,
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start);
    }

    pub fn ground_pose(&self) -> GroundPose {
        GroundPose { location: self.location, gaze: self.gaze }
    }

    pub fn state(&self) -> VisitorState {
        self.state
    }

    pub(super) fn is_on_foot(&self) -> bool {
        !matches!(self.state, VisitorState::InStairwell { .. } | VisitorState::InLift(_) | VisitorState::Out(_))
    }

    /// What tells the crowd where the visitor is, while there is a body to avoid.
    pub(super) fn move_command(&self) -> Option<Command> {
        let Self { location: Location { footing, position }, velocity, .. } = *self;
        // A replay holds many of these, and finer digits would double its size.
        let short = |pair: Vec2| ((pair * 1000.0).round() / 1000.0).to_array();
        let (position, velocity) = (short(position), short(velocity));
        let gaze = short(Vec2::new(self.gaze.heading, self.gaze.pitch));
        self.is_on_foot().then_some(Command::MoveVisitor { footing, position, velocity, gaze })
    }

    /// Turns the head and lets time pass. The visitor lives in real time, whatever the speed of the run.
    pub(super) fn steer(&mut self, input: &MoveInput, playback: &Playback, duration_s: f32) {
        self.gaze.turn(input.turn);
        self.stoop +=
            (stoop_in(playback) - self.stoop).clamp(-STOOPING_PER_S * duration_s, STOOPING_PER_S * duration_s);
        self.update_goal(input, playback, duration_s);
        let is_busy =
            input.way != Vec3::ZERO || self.goal.is_some() || matches!(self.state, VisitorState::InStairwell { .. });
        if playback.is_playing || is_busy {
            self.walked_s += duration_s;
        }
        self.state = match self.state {
            VisitorState::AtLift(lift) | VisitorState::InLift(lift) => self.ride(lift, playback),
            state if speed_share(playback) == 0.0 => state,
            VisitorState::InStairwell { index, left_s } if left_s > duration_s => {
                VisitorState::InStairwell { index, left_s: left_s - duration_s }
            }
            VisitorState::InStairwell { index, .. } => {
                let StairwellSite { to, landing, .. } = playback.site().stairwells()[index];
                let pose = best_pose_at(playback, Location::on_floor(playback.site(), to, landing));
                (self.location, self.velocity, self.gaze) = (pose.location, Vec2::ZERO, pose.gaze);
                self.goal = None;
                VisitorState::Walking
            }
            state => state,
        };
    }

    /// The run says when the visitor gets in and out.
    fn ride(&mut self, id: LiftId, playback: &Playback) -> VisitorState {
        /// The visitor stands at the back of the car, to see those who ride along.
        const FROM_THE_BACK_M: f32 = 0.2;
        let (site, car, was_in) = (playback.site(), playback.lift(id), self.state == VisitorState::InLift(id));
        let (lift, is_in) = (&site.lifts()[id.index()], car.visitor == VisitorRide::Rides);
        if !is_in && !was_in {
            return self.state;
        }
        let (inward, floor) = (lift.layout.inward(), lift.landing_near(car.elevation_m).floor);
        let position =
            if is_in { lift.layout.centre_line.end - FROM_THE_BACK_M * inward } else { lift.layout.landing() };
        (self.location, self.velocity, self.goal) =
            (Location { footing: site.footing(floor), position }, Vec2::ZERO, None);
        if !was_in {
            self.gaze = Gaze::level((-inward).to_angle());
        }
        if is_in { VisitorState::InLift(id) } else { VisitorState::Walking }
    }

    /// Of the eyes, above the ground at the visitor's location.
    pub(super) fn height_m(&self, playback: &Playback) -> f32 {
        let VisitorState::InLift(lift) = self.state else { return Self::eye_height_m(self.stoop) };
        Self::eye_height_m(self.stoop) + playback.lift(lift).elevation_m - self.location.raised(playback.site(), 0.0).y
    }

    /// The call that the user makes now, if any.
    pub(super) fn call(&self, input: &MoveInput, playback: &Playback) -> Option<Command> {
        let VisitorState::AtLift(lift) = self.state else { return None };
        let is_new = !matches!(playback.lift(lift).visitor, VisitorRide::Waits(_));
        (input.takes_connector && is_new && playback.lift(lift).is_in_service).then_some(Command::CallLift(lift))
    }

    /// Where a tap has sent the visitor, in the world.
    pub fn goal(&self, site: &Site) -> Option<Vec3> {
        self.goal.map(|goal| to_world(goal.at, self.location.raised(site, 0.0).y))
    }

    fn update_goal(&mut self, input: &MoveInput, playback: &Playback, duration_s: f32) {
        const THERE_M: f32 = 0.15;
        let (here, feet) = (self.location.position, self.location.raised(playback.site(), 0.0));
        if let Some(ray) = input.tapped {
            let ground = ray.plane_intersection_point(feet, InfinitePlane3d::new(Vec3::Y)).map(to_plan);
            let offset = ground.map_or(to_plan(*ray.direction).normalize_or_zero() * FURTHEST_GOAL_M, |at| at - here);
            self.goal = Some(TappedGoal {
                at: here + offset.clamp_length_max(FURTHEST_GOAL_M),
                nearest_m: f32::MAX,
                held_up_s: 0.0,
            });
        }
        let Some(goal) = self.goal.as_mut().filter(|_| speed_share(playback) > 0.0) else { return };
        let (way, distance_m) = (goal.at - here).normalize_and_length();
        goal.held_up_s += duration_s;
        if distance_m < goal.nearest_m - THERE_M {
            (goal.nearest_m, goal.held_up_s) = (distance_m, 0.0);
        }
        if distance_m > 1.0 && input.turn == Vec2::ZERO {
            self.gaze.heading +=
                turn_between(self.gaze.heading, way.to_angle()) * (TURNING_PER_S * duration_s).min(1.0);
        }
        let is_there = distance_m < THERE_M.max(self.velocity.length() * duration_s);
        self.goal.take_if(|goal| is_there || goal.held_up_s > PATIENCE_S || input.way != Vec3::ZERO);
    }

    pub(super) fn wanted_velocity(&self, input: &MoveInput, playback: &Playback) -> Vec2 {
        let (site, location, forward) = (playback.site(), self.location, self.gaze.forward());
        let steered = (forward * input.way.y - forward.perp() * input.way.x).clamp_length_max(1.0);
        let way = self.goal.map_or(steered, |goal| (goal.at - location.position).normalize_or_zero());
        let (floor, ground_m) = (site.floor(location.floor(site)), location.raised(site, 0.0).y);
        let is_on_a_stair = (ground_m - floor.elevation_m - floor.relief.height_at(location.position)).abs() > 0.05;
        let is_on_a_slope = is_on_a_stair || floor.relief.has_steps_at(location.position);
        let speed_m_s = if input.is_running && stoop_in(playback) == 0.0 { RUNNING_M_S } else { WALKING_M_S };
        let heel = site.scene().heel_at(playback.shown_s());
        let way = heel.drifted(way.normalize_or_zero()) * way.length() * heel.speed_share();
        let is_underfoot = |stair: &&StairSite| {
            stair.flights[0].height_at(location.position).is_some_and(|height_m| (height_m - ground_m).abs() < 0.05)
        };
        let stair = site.stairs().iter().find(is_underfoot).filter(|_| playback.is_playing);
        let carried = stair.map_or(Vec2::ZERO, |stair| playback.belt_velocity(stair));
        carried + way * speed_m_s * speed_share(playback) * if is_on_a_slope { ON_STAIRS } else { 1.0 }
    }

    /// What comes of being where the body now is.
    pub(super) fn arrive(&mut self, input: &MoveInput, playback: &Playback) {
        let site = playback.site();
        let floor = self.location.floor(site);
        let is_open = |exit: &&ExitSite| playback.frame().exits[exit.id.index()].status == ExitStatus::Open;
        let exits = || site.exits().iter().filter(|exit| exit.floor == floor && self.touches(&exit.area, playback));
        // In a drill, the run itself says when the visitor is out.
        if let Some(exit) = exits().find(is_open).filter(|_| playback.simulation().drill().is_none()) {
            let behind = playback.frame().exits.iter().map(|exit| exit.count).sum();
            self.state = VisitorState::Out(Escape { exit: exit.id, took_s: self.walked_s, behind });
            return;
        }
        let closed = exits().find(|exit| !is_open(exit)).map(|exit| VisitorState::TurnedAway(exit.id));

        let mut stairwells = site.stairwells().iter();
        let index =
            stairwells.position(|stairwell| stairwell.floor == floor && self.touches(&stairwell.area, playback));
        let has_stepped_in = !std::mem::replace(&mut self.was_at_a_stairwell, index.is_some());
        self.state = match index {
            Some(index) if has_stepped_in || input.takes_connector => VisitorState::InStairwell {
                index,
                left_s: site.stairwells()[index].length_m / (RUNNING_M_S * ON_STAIRS),
            },
            Some(index) => VisitorState::OnLanding { index },
            None => closed.or(self.lift_at_hand(playback).map(VisitorState::AtLift)).unwrap_or(VisitorState::Walking),
        };
    }

    /// The one that has been called, or else the nearest.
    fn lift_at_hand(&self, playback: &Playback) -> Option<LiftId> {
        let (site, here) = (playback.site(), self.location.position);
        let is_called =
            |lift: &&LiftSite| matches!(playback.lift(lift.id).visitor, VisitorRide::Waits(_) | VisitorRide::Rides);
        let distance_m = |lift: &&LiftSite| lift.layout.landing().distance(here);
        let is_near = |lift: &&LiftSite| {
            let is_before_it = (here - lift.layout.centre_line.start).dot(lift.layout.inward()) < 0.0;
            is_before_it
                && distance_m(lift) < CALLING_M
                && lift.layout.stops[1..].contains(&self.location.floor(site).index())
        };
        let nearest = || site.lifts().iter().filter(is_near).min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)));
        site.lifts().iter().find(is_called).or_else(nearest).map(|lift| lift.id)
    }

    fn touches(&self, area: &Region, playback: &Playback) -> bool {
        let Location { footing, position } = self.location;
        let nearest = area.closest_point(position);
        // The area may begin right at a wall, or behind a thin one.
        let line = Segment::new(position, nearest.move_towards(position, 0.002));
        nearest.distance(position) <= RADIUS_M + TOUCH_M
            && !playback.simulation().walls_near(footing, position, RADIUS_M + TOUCH_M).any(|wall| wall.crosses(line))
    }
}

/// In a drill the visitor waits for the alarm, stands still in a pause, and is slowed by smoke as everyone is.
fn speed_share(playback: &Playback) -> f32 {
    playback.simulation().drill().map_or(1.0, |drill| {
        f32::from(playback.is_playing && playback.is_alarm() && drill.end.is_none()) * drill.dose.speed_share()
    })
}

/// How far the run has the visitor stoop.
pub(super) fn stoop_in(playback: &Playback) -> f32 {
    playback.simulation().drill().map_or(0.0, |drill| drill.dose.stoop)
}
