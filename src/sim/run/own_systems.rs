//! Systems that a user of the library adds to the step.

use std::any::Any;
use std::collections::BTreeMap;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::frame::Frame;
use super::termination::Termination;
use crate::sim::agents::{Intent, OffTheFloor};
use crate::sim::building::Obstacle;
use crate::sim::common::{Clock, Command, CommandLog, Event, Events, LoggedCommand, PersonId, Stage, Systems, copied};
use crate::sim::site::Site;

const FASTEST_M_S: f32 = 10.0;

/// Something that runs once in every step; see [`Simulation::add_system`](super::Simulation::add_system). A closure `|step: &mut Step|` is one.
pub trait System: Any + Send + Sync {
    /// Looks at the run, and may act on it.
    fn run(&mut self, step: &mut Step);
}

impl<F: FnMut(&mut Step) + Send + Sync + 'static> System for F {
    fn run(&mut self, step: &mut Step) {
        self(step);
    }
}

/// What a [`System`] sees of a run, and its ways to change it.
pub struct Step<'a> {
    world: &'a World,
    sent: &'a mut Vec<Command>,
    steering: &'a mut BTreeMap<PersonId, Steering>,
}

impl Step<'_> {
    /// Simulated seconds: the step's start before [`Stage::Movement`], and its end from there on.
    pub fn time_s(&self) -> f64 {
        self.world.resource::<Clock>().now_s()
    }

    /// The plan and the routes.
    pub fn site(&self) -> &Site {
        self.world.resource()
    }

    /// Everyone and every exit as they are now. Each call copies them.
    pub fn frame(&self) -> Frame {
        Frame::capture(self.world)
    }

    /// What has happened in this step so far.
    pub fn events(&self) -> &[Event] {
        &self.world.resource::<Events>().0
    }

    /// Queues a command for the next step. Replays hold it.
    ///
    /// It is dropped if it is queued already, as in a replay, or if this step ends the run.
    pub fn send(&mut self, command: Command) {
        self.sent.push(command);
    }

    /// Has a person who is walking try for this speed in the next [`Stage::Movement`]; at 0 they wait.
    ///
    /// Replays do not hold it. Speeds are kept within 0 to 10 m/s, and one that is not finite does nothing.
    pub fn set_speed(&mut self, person: PersonId, speed_m_s: f32) {
        if speed_m_s.is_finite() {
            self.steering.insert(person, Steering::Speed(speed_m_s.clamp(0.0, FASTEST_M_S)));
        }
    }

    /// Has a person try for this velocity in the next [`Stage::Movement`], in place of their route's. Walls and
    /// other people still count. Under the graph flow, where people have no heading, only its length does.
    ///
    /// Replays do not hold it. It is cut to 10 m/s, and one that is not finite does nothing.
    pub fn steer(&mut self, person: PersonId, velocity_m_s: Vec2) {
        if !self.site().model().takes_headings {
            self.set_speed(person, velocity_m_s.length());
        } else if velocity_m_s.is_finite() {
            self.steering.insert(person, Steering::Velocity(velocity_m_s.clamp_length_max(FASTEST_M_S)));
        }
    }
}

trait Cloneable: System {
    fn boxed_clone(&self) -> Box<dyn Cloneable>;
}

impl<S: System + Clone> Cloneable for S {
    fn boxed_clone(&self) -> Box<dyn Cloneable> {
        Box::new(self.clone())
    }
}

#[derive(Clone, Copy)]
enum Steering {
    Speed(f32),
    Velocity(Vec2),
}

#[derive(Resource, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct OwnSystems {
    systems: Vec<(Stage, Box<dyn Cloneable>)>,
    /// It waits for the end of route choice, which would otherwise overrule it.
    steering: BTreeMap<PersonId, Steering>,
    /// They wait for the end of the step.
    sent: Vec<Command>,
}

impl OwnSystems {
    pub fn add<S: System + Clone>(&mut self, stage: Stage, system: S) {
        self.systems.push((stage, Box::new(system)));
    }

    pub fn first<S: System>(&self) -> Option<&S> {
        self.systems.iter().find_map(|(_, system)| (&**system as &dyn Any).downcast_ref())
    }
}

impl Clone for OwnSystems {
    fn clone(&self) -> Self {
        let systems = self.systems.iter().map(|(stage, system)| (*stage, system.boxed_clone())).collect();
        Self { systems, steering: self.steering.clone(), sent: self.sent.clone() }
    }
}

pub(crate) fn at_the_end_of(stage: Stage) -> Systems {
    let run = move |world: &mut World| {
        let mut own = std::mem::take(&mut *world.resource_mut::<OwnSystems>());
        for (_, system) in own.systems.iter_mut().filter(|(at, _)| *at == stage) {
            system.run(&mut Step { world, sent: &mut own.sent, steering: &mut own.steering });
        }
        match stage {
            Stage::RouteChoice if !own.steering.is_empty() => change_intents(world, &std::mem::take(&mut own.steering)),
            Stage::Measurements => queue(world, std::mem::take(&mut own.sent)),
            _ => {}
        }
        *world.resource_mut::<OwnSystems>() = own;
    };
    run.run_if(resource_exists::<OwnSystems>)
}

fn queue(world: &mut World, commands: Vec<Command>) {
    // A waiting command keeps a run going, so a system that always sends one would never let it end.
    if world.resource::<Termination>().ending.is_some() {
        return;
    }
    let tick = world.resource::<Clock>().tick;
    let mut log = world.resource_mut::<CommandLog>();
    for command in commands {
        if log.due_at(tick).all(|queued| queued != command) {
            log.add(LoggedCommand { tick, command });
        }
    }
}

fn change_intents(world: &mut World, steering: &BTreeMap<PersonId, Steering>) {
    let mut people = world.query_filtered::<(&PersonId, &mut Intent), (Without<Obstacle>, Without<OffTheFloor>)>();
    for (person, mut intent) in people.iter_mut(world) {
        match steering.get(person) {
            Some(&Steering::Speed(speed_m_s)) if intent.speed_m_s > 0.0 => intent.speed_m_s = speed_m_s,
            Some(&Steering::Velocity(velocity)) => {
                let (heading, speed_m_s) = (velocity.normalize_or_zero(), velocity.length());
                *intent = Intent { heading, speed_m_s, is_en_route: false, ..*intent };
            }
            _ => {}
        }
    }
}
