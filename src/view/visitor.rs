//! The user on foot in the scene: where they want to go, and what comes of where they get to.

use bevy::prelude::*;

use super::location::{Gaze, GroundPose, Location, MoveInput};
use super::playback::Playback;
use super::viewpoints::best_pose_at;
use crate::geometry::{Region, Segment};
use crate::sim::{Command, ExitId, ExitSite, ExitStatus, Site, StairwellSite};

pub(super) const RADIUS_M: f32 = 0.2;
pub(super) const WALKING_M_S: f32 = 1.6;
pub(super) const RUNNING_M_S: f32 = 3.6;
/// The share of those speeds that is left on a slope.
const ON_STAIRS: f32 = 0.6;
/// An exit that is this near to the body is touched.
const TOUCH_M: f32 = 0.08;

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
    pub fn describe(&self, playback: &Playback) -> [String; 2] {
        let (exit, people) = (&playback.site().exit(self.exit).name, playback.site().people());
        [
            format!("You got out by {exit} in {:.1} s.", self.took_s),
            format!("{} of {people} were out before you.", self.behind),
        ]
    }
}

impl Visitor {
    pub const EYE_HEIGHT_M: f32 = 1.68;

    pub fn new(start: GroundPose) -> Self {
        let (GroundPose { location, gaze }, velocity) = (start, Vec2::ZERO);
        Self { start, location, velocity, gaze, state: VisitorState::Walking, walked_s: 0.0, was_at_a_stairwell: true }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start);
    }

    pub(super) fn ground_pose(&self) -> GroundPose {
        GroundPose { location: self.location, gaze: self.gaze }
    }

    pub fn state(&self) -> VisitorState {
        self.state
    }

    pub(super) fn is_on_foot(&self) -> bool {
        !matches!(self.state, VisitorState::InStairwell { .. } | VisitorState::Out(_))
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
        let is_busy = input.way != Vec3::ZERO || matches!(self.state, VisitorState::InStairwell { .. });
        if playback.is_playing || is_busy {
            self.walked_s += duration_s;
        }
        self.state = match self.state {
            VisitorState::InStairwell { index, left_s } if left_s > duration_s => {
                VisitorState::InStairwell { index, left_s: left_s - duration_s }
            }
            VisitorState::InStairwell { index, .. } => {
                let StairwellSite { to, landing, .. } = playback.site().stairwells()[index];
                let pose = best_pose_at(playback, Location::on_floor(playback.site(), to, landing));
                (self.location, self.velocity, self.gaze) = (pose.location, Vec2::ZERO, pose.gaze);
                VisitorState::Walking
            }
            state => state,
        };
    }

    pub(super) fn wanted_velocity(&self, input: &MoveInput, site: &Site) -> Vec2 {
        let (location, forward) = (self.location, self.gaze.forward());
        let way = (forward * input.way.y - forward.perp() * input.way.x).normalize_or_zero();
        let ground_m = location.raised(site, 0.0).y;
        let is_on_a_slope = (ground_m - site.floor(location.floor(site)).elevation_m).abs() > 0.05;
        let speed_m_s = if input.is_running { RUNNING_M_S } else { WALKING_M_S };
        way * speed_m_s * if is_on_a_slope { ON_STAIRS } else { 1.0 }
    }

    /// What comes of being where the body now is.
    pub(super) fn arrive(&mut self, input: &MoveInput, playback: &Playback) {
        let site = playback.site();
        let floor = self.location.floor(site);
        let is_open = |exit: &&ExitSite| playback.frame().exits[exit.id.index()].status == ExitStatus::Open;
        let exits = || site.exits().iter().filter(|exit| exit.floor == floor && self.touches(&exit.area, playback));
        if let Some(exit) = exits().find(is_open) {
            let behind = playback.frame().exits.iter().map(|exit| exit.count).sum();
            self.state = VisitorState::Out(Escape { exit: exit.id, took_s: self.walked_s, behind });
            return;
        }
        let closed = exits().next().map(|exit| VisitorState::TurnedAway(exit.id));

        let mut stairwells = site.stairwells().iter();
        let index =
            stairwells.position(|stairwell| stairwell.floor == floor && self.touches(&stairwell.area, playback));
        let has_stepped_in = !std::mem::replace(&mut self.was_at_a_stairwell, index.is_some());
        self.state = match index {
            Some(index) if has_stepped_in || input.takes_stairwell => VisitorState::InStairwell {
                index,
                left_s: site.stairwells()[index].length_m / (RUNNING_M_S * ON_STAIRS),
            },
            Some(index) => VisitorState::OnLanding { index },
            None => closed.unwrap_or(VisitorState::Walking),
        };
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
