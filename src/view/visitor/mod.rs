//! The user on foot in the scene.

mod body;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::gaze::{Gaze, GroundPose, MoveInput};
use super::playback::Playback;
use super::scout::best_pose_at;
use super::spot::Location;
use crate::geometry::Segment;
use crate::sim::{Activity, Command, ExitId, ExitSite, ExitStatus, StairwellSite};
use body::{Body, Neighbour, RADIUS_M};

const WALKING_M_S: f32 = 1.6;
const RUNNING_M_S: f32 = 3.6;
/// The share of those speeds that is left on a slope.
const ON_STAIRS: f32 = 0.6;
/// Nothing further off can be reached within one picture.
const SURROUNDINGS_M: f32 = 2.5;
/// People are felt this much sooner than walls. They keep nearly as far off by themselves.
const ELBOW_M: f32 = 0.08;
/// An exit that is this near to the body is touched.
const TOUCH_M: f32 = 0.08;

pub(crate) struct Visitor {
    start: GroundPose,
    body: Body,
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
        let body = Body { location: start.location, velocity: Vec2::ZERO };
        Self { start, body, gaze: start.gaze, state: VisitorState::Walking, walked_s: 0.0, was_at_a_stairwell: true }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start);
    }

    pub fn outlook(&self) -> GroundPose {
        GroundPose { location: self.body.location, gaze: self.gaze }
    }

    pub fn state(&self) -> VisitorState {
        self.state
    }

    /// What tells the crowd where the visitor is, while there is a body to avoid.
    pub fn move_command(&self) -> Option<Command> {
        let Body { location: Location { footing, position }, velocity } = self.body;
        let is_present = !matches!(self.state, VisitorState::InStairwell { .. } | VisitorState::Out(_));
        // A replay holds many of these, and finer digits would double its size.
        let short = |pair: Vec2| ((pair * 1000.0).round() / 1000.0).to_array();
        let (position, velocity) = (short(position), short(velocity));
        let gaze = short(Vec2::new(self.gaze.heading, self.gaze.pitch));
        is_present.then_some(Command::MoveVisitor { footing, position, velocity, gaze })
    }

    /// The visitor moves in real time, whatever the speed of the run.
    pub fn steer(&mut self, steering: &MoveInput, playback: &Playback, duration_s: f32) {
        self.gaze.turn(steering.turn);
        let is_busy = steering.way != Vec3::ZERO || matches!(self.state, VisitorState::InStairwell { .. });
        if playback.is_playing || is_busy {
            self.walked_s += duration_s;
        }
        self.state = match self.state {
            VisitorState::Out(_) => return,
            VisitorState::InStairwell { index, left_s } if left_s > duration_s => {
                VisitorState::InStairwell { index, left_s: left_s - duration_s }
            }
            VisitorState::InStairwell { index, .. } => {
                let StairwellSite { to, landing, .. } = playback.site().stairwells()[index];
                let outlook = best_pose_at(playback, Location::on_floor(playback.site(), to, landing));
                (self.body, self.gaze) = (Body { location: outlook.location, velocity: Vec2::ZERO }, outlook.gaze);
                VisitorState::Walking
            }
            VisitorState::Walking | VisitorState::TurnedAway(_) | VisitorState::OnLanding { .. } => {
                self.walk(steering, playback, duration_s);
                self.arrive(steering, playback)
            }
        };
    }

    fn walk(&mut self, steering: &MoveInput, playback: &Playback, duration_s: f32) {
        let (site, location, forward) = (playback.site(), self.body.location, self.gaze.forward());
        let way = (forward * steering.way.y - forward.perp() * steering.way.x).normalize_or_zero();
        let ground_m = location.raised(site, 0.0).y;
        let is_on_a_slope = (ground_m - site.floor(location.floor(site)).elevation_m).abs() > 0.05;
        let speed_m_s = if steering.is_running { RUNNING_M_S } else { WALKING_M_S };
        let wanted = way * speed_m_s * if is_on_a_slope { ON_STAIRS } else { 1.0 };

        let is_near = |position: Vec2, elevation_m: f32| {
            position.distance(location.position) < SURROUNDINGS_M && (elevation_m - ground_m).abs() < 1.0
        };
        let people = playback.people().filter(|person| {
            is_near(person.position, person.elevation_m)
                && !matches!(person.activity, Activity::InStairwell | Activity::Injured)
        });
        let people = people.map(|person| Neighbour {
            position: person.position,
            velocity: if playback.is_playing { person.velocity } else { Vec2::ZERO },
            radius_m: person.radius_m + ELBOW_M,
        });
        let flames = playback.simulation().flames().into_iter();
        let flames = (flames.filter(|flame| flame.intensity > 0.0 && is_near(flame.position, flame.elevation_m)))
            .map(|flame| Neighbour { position: flame.position, velocity: Vec2::ZERO, radius_m: 0.6 * flame.cell_m });
        self.body.walk(wanted, &people.chain(flames).collect::<Vec<_>>(), playback.simulation(), duration_s);
    }

    /// What comes of being where the body now is.
    fn arrive(&mut self, steering: &MoveInput, playback: &Playback) -> VisitorState {
        let site = playback.site();
        let floor = self.body.location.floor(site);
        let is_open = |exit: &&ExitSite| playback.frame().exits[exit.id.index()].status == ExitStatus::Open;
        let exits = || site.exits().iter().filter(|exit| exit.floor == floor && self.touches(&exit.area, playback));
        if let Some(exit) = exits().find(is_open) {
            let behind = playback.frame().exits.iter().map(|exit| exit.count).sum();
            return VisitorState::Out(Escape { exit: exit.id, took_s: self.walked_s, behind });
        }
        let closed = exits().next().map(|exit| VisitorState::TurnedAway(exit.id));

        let mut stairwells = site.stairwells().iter();
        let index =
            stairwells.position(|stairwell| stairwell.floor == floor && self.touches(&stairwell.area, playback));
        let has_stepped_in = !std::mem::replace(&mut self.was_at_a_stairwell, index.is_some());
        match index {
            Some(index) if has_stepped_in || steering.takes_stairwell => VisitorState::InStairwell {
                index,
                left_s: site.stairwells()[index].length_m / (RUNNING_M_S * ON_STAIRS),
            },
            Some(index) => VisitorState::OnLanding { index },
            None => closed.unwrap_or(VisitorState::Walking),
        }
    }

    fn touches(&self, area: &crate::geometry::Region, playback: &Playback) -> bool {
        let Location { footing, position } = self.body.location;
        let nearest = area.closest_point(position);
        // The area may begin right at a wall, or behind a thin one.
        let line = Segment::new(position, nearest.move_towards(position, 0.002));
        nearest.distance(position) <= RADIUS_M + TOUCH_M
            && !playback.simulation().walls_near(footing, position, RADIUS_M + TOUCH_M).any(|wall| wall.crosses(line))
    }
}
