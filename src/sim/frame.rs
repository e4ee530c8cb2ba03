//! A snapshot of a simulation as plain data, for drawing and export.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::clock::Clock;
use super::exits::{ExitState, ExitSummary};
use super::navigation::Route;
use super::news::{CommonKnowledge, Heard, circle_radius_m};
use super::person::{Position, Pressure, Traits, Velocity};
use super::{ExitId, ExitStatus, FloorId, PersonId, Site};
use crate::scene::News;

/// Everyone and every exit at one moment.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// Simulated seconds since the start.
    pub time_s: f64,
    /// Those who have entered and not left, in the order of their ids.
    pub people: Vec<PersonFrame>,
    /// In the order of their ids.
    pub exits: Vec<ExitFrame>,
}

/// One person at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PersonFrame {
    /// Who it is.
    pub id: PersonId,
    /// The floor that they are on.
    pub floor: FloorId,
    /// In plan coordinates; see [`Site::to_scene`].
    pub position: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// The body's radius.
    pub radius_m: f32,
    /// What they are doing.
    pub activity: Activity,
    /// The exit that they are heading for.
    pub exit: Option<ExitId>,
    /// Whether they know of the exit that closed last.
    pub knows_latest_closure: bool,
    /// Contact forces per metre of circumference, averaged over time.
    pub pressure_n_m: f32,
}

/// What a person is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// Has not set off yet.
    Delayed,
    /// Is on the way out, or queueing.
    Leaving,
    /// Can reach no exit that will take them, whether they know it or not.
    Stranded,
    /// Lies injured.
    Injured,
}

/// One exit at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExitFrame {
    /// Which it is.
    pub id: ExitId,
    /// Whether it lets people out.
    pub status: ExitStatus,
    /// How many have left by it.
    pub count: u32,
    /// How far news of its closure has come, while that spreads in a circle.
    pub news_radius_m: Option<f32>,
}

impl Frame {
    /// The person, if present.
    pub fn person(&self, id: PersonId) -> Option<&PersonFrame> {
        self.people.binary_search_by_key(&id, |person| person.id).ok().map(|index| &self.people[index])
    }

    /// The people of this frame at a time between it and the next. Those who left meanwhile stay put.
    pub fn people_at<'a>(&'a self, time_s: f64, next: &'a Self) -> impl Iterator<Item = PersonFrame> + 'a {
        let share =
            ((time_s - self.time_s) / (next.time_s - self.time_s).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0) as f32;
        let mut later = next.people.iter().peekable();
        self.people.iter().map(move |&person| {
            while later.next_if(|other| other.id < person.id).is_some() {}
            later.next_if(|other| other.id == person.id).map_or(person, |other| PersonFrame {
                position: person.position.lerp(other.position, share),
                velocity: person.velocity.lerp(other.velocity, share),
                ..person
            })
        })
    }

    pub(super) fn capture(world: &World) -> Self {
        let (clock, common) = (world.resource::<Clock>(), world.resource::<CommonKnowledge>());
        let closed = world.resource::<ExitSummary>().closed;
        let mut frame = Self { time_s: clock.now_s(), ..Self::default() };

        let mut exits = world.try_query::<(&ExitId, &ExitState)>().expect("the schedule registers these");
        frame.exits.extend(exits.iter(world).map(|(&id, state)| ExitFrame {
            id,
            status: state.status,
            count: state.count,
            news_radius_m: match world.resource::<Site>().scene().news {
                News::Circle { speed } if common.spreading().contains(id) => Some(circle_radius_m(speed, state, clock)),
                _ => None,
            },
        }));
        frame.exits.sort_unstable_by_key(|exit| exit.id);
        let latest_closure = (exits.iter(world).filter(|(id, _)| closed.contains(**id)))
            .max_by(|(_, a), (_, b)| a.since_s.total_cmp(&b.since_s))
            .map(|(&id, _)| id);

        let mut people = world
            .try_query::<(&PersonId, &FloorId, &Position, &Velocity, &Traits, &Pressure, &Heard, Option<&Route>)>()
            .expect("the schedule registers these");
        frame.people.extend(people.iter(world).map(
            |(&id, &floor, position, velocity, traits, pressure, heard, route)| PersonFrame {
                id,
                floor,
                position: position.0,
                velocity: velocity.0,
                radius_m: traits.radius_m,
                activity: match route {
                    None => Activity::Injured,
                    Some(route) if route.reachable.without(closed).is_empty() => Activity::Stranded,
                    Some(_) if frame.time_s < traits.sets_off_s => Activity::Delayed,
                    Some(_) => Activity::Leaving,
                },
                exit: route.and_then(|route| route.exit),
                knows_latest_closure: latest_closure.is_some_and(|exit| common.with(heard).contains(exit)),
                pressure_n_m: pressure.averaged_n_m,
            },
        ));
        frame.people.sort_unstable_by_key(|person| person.id);
        frame
    }
}
