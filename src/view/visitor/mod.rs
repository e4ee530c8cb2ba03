//! The user on foot in the scene.

mod body;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::gaze::{Gaze, Outlook, Steering};
use super::playback::Playback;
use super::scout::outlook_from;
use super::spot::Spot;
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
    start: Outlook,
    body: Body,
    gaze: Gaze,
    stage: Stage,
    /// The time on foot, without pauses in which the visitor stood still.
    walked_s: f32,
    /// A stairwell takes those who step into it, not those who come out in it.
    was_at_a_stairwell: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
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

    pub fn new(start: Outlook) -> Self {
        let body = Body { spot: start.spot, velocity: Vec2::ZERO };
        Self { start, body, gaze: start.gaze, stage: Stage::Walking, walked_s: 0.0, was_at_a_stairwell: true }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.start);
    }

    pub fn outlook(&self) -> Outlook {
        Outlook { spot: self.body.spot, gaze: self.gaze }
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// What tells the crowd where the visitor is, while there is a body to avoid.
    pub fn presence(&self) -> Option<Command> {
        let Body { spot: Spot { footing, position }, velocity } = self.body;
        let is_present = !matches!(self.stage, Stage::InStairwell { .. } | Stage::Out(_));
        // A replay holds many of these, and finer digits would double its size.
        let short = |pair: Vec2| ((pair * 1000.0).round() / 1000.0).to_array();
        let (position, velocity) = (short(position), short(velocity));
        let gaze = short(Vec2::new(self.gaze.heading, self.gaze.pitch));
        is_present.then_some(Command::MoveVisitor { footing, position, velocity, gaze })
    }

    /// The visitor moves in real time, whatever the speed of the run.
    pub fn steer(&mut self, steering: &Steering, playback: &Playback, duration_s: f32) {
        self.gaze.turn(steering.turn);
        let is_busy = steering.way != Vec3::ZERO || matches!(self.stage, Stage::InStairwell { .. });
        if playback.is_playing || is_busy {
            self.walked_s += duration_s;
        }
        self.stage = match self.stage {
            Stage::Out(_) => return,
            Stage::InStairwell { index, left_s } if left_s > duration_s => {
                Stage::InStairwell { index, left_s: left_s - duration_s }
            }
            Stage::InStairwell { index, .. } => {
                let StairwellSite { to, landing, .. } = playback.site().stairwells()[index];
                let outlook = outlook_from(playback, Spot::on_floor(playback.site(), to, landing));
                (self.body, self.gaze) = (Body { spot: outlook.spot, velocity: Vec2::ZERO }, outlook.gaze);
                Stage::Walking
            }
            Stage::Walking | Stage::TurnedAway(_) | Stage::OnLanding { .. } => {
                self.walk(steering, playback, duration_s);
                self.arrive(steering, playback)
            }
        };
    }

    fn walk(&mut self, steering: &Steering, playback: &Playback, duration_s: f32) {
        let (site, spot, forward) = (playback.site(), self.body.spot, self.gaze.forward());
        let way = (forward * steering.way.y - forward.perp() * steering.way.x).normalize_or_zero();
        let ground_m = spot.raised(site, 0.0).y;
        let is_on_a_slope = (ground_m - site.floor(spot.floor(site)).elevation_m).abs() > 0.05;
        let speed_m_s = if steering.hurries { RUNNING_M_S } else { WALKING_M_S };
        let wanted = way * speed_m_s * if is_on_a_slope { ON_STAIRS } else { 1.0 };

        let is_near = |position: Vec2, elevation_m: f32| {
            position.distance(spot.position) < SURROUNDINGS_M && (elevation_m - ground_m).abs() < 1.0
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
    fn arrive(&mut self, steering: &Steering, playback: &Playback) -> Stage {
        let site = playback.site();
        let floor = self.body.spot.floor(site);
        let is_open = |exit: &&ExitSite| playback.frame().exits[exit.id.index()].status == ExitStatus::Open;
        let exits = || site.exits().iter().filter(|exit| exit.floor == floor && self.touches(&exit.area, playback));
        if let Some(exit) = exits().find(is_open) {
            let behind = playback.frame().exits.iter().map(|exit| exit.count).sum();
            return Stage::Out(Escape { exit: exit.id, took_s: self.walked_s, behind });
        }
        let closed = exits().next().map(|exit| Stage::TurnedAway(exit.id));

        let mut stairwells = site.stairwells().iter();
        let index =
            stairwells.position(|stairwell| stairwell.floor == floor && self.touches(&stairwell.area, playback));
        let has_stepped_in = !std::mem::replace(&mut self.was_at_a_stairwell, index.is_some());
        match index {
            Some(index) if has_stepped_in || steering.goes_on => {
                Stage::InStairwell { index, left_s: site.stairwells()[index].length_m / (RUNNING_M_S * ON_STAIRS) }
            }
            Some(index) => Stage::OnLanding { index },
            None => closed.unwrap_or(Stage::Walking),
        }
    }

    fn touches(&self, area: &crate::geometry::Region, playback: &Playback) -> bool {
        let Spot { footing, position } = self.body.spot;
        let nearest = area.closest_point(position);
        // The area may begin right at a wall, or behind a thin one.
        let line = Segment::new(position, nearest.move_towards(position, 0.002));
        nearest.distance(position) <= RADIUS_M + TOUCH_M
            && !playback.simulation().walls_near(footing, position, RADIUS_M + TOUCH_M).any(|wall| wall.crosses(line))
    }
}
