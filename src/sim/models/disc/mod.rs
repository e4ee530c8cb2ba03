//! Stepping discs, from the capacity study (MCM 1999).
//!
//! People are hard discs who step one at a time, in an order that is drawn anew for each step. One whose step would hit
//! another tries a random direction instead: fixed rules deadlock.

mod discs;
mod landmarks;
mod sight;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::slide::slide;
use super::{BodyKind, ModelProperties, MovementModel};
use crate::scene::{Problem, Scene};
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits, Velocity, VisitorBody, VisitorPresence};
use crate::sim::building::{Building, CrowdSite, LiveWalls, Obstacle};
use crate::sim::common::{Clock, GateId, LayerId, PersonId, Purpose, RunBuilder, Seed, Slot, Stream, turn_within};
use crate::sim::navigation::{Route, steer_round_jams};
use crate::sim::site::Site;
use discs::{Body, Discs};
use landmarks::Landmarks;

/// A step that walls cut to less than this share is blocked.
const LEAST_STRIDE_SHARE: f32 = 0.1;
/// Two meet head-on if the cosine between their headings is below this.
const HEAD_ON: f32 = -0.3;
/// Someone who has made no progress for this long squeezes past those who only stand there.
const PATIENCE_S: f64 = 10.0;
/// They also take no longer steps than this, which is a walker's.
const SHORT_STRIDE_M: f32 = 0.25;

pub(crate) struct SteppingDiscs {
    step_s: f64,
    landmarks: Landmarks,
}

impl SteppingDiscs {
    pub fn prepare(scene: &Scene, building: &Building, _: &[CrowdSite]) -> Result<Box<dyn MovementModel>, Problem> {
        Ok(Box::new(Self { step_s: scene.disc.step, landmarks: Landmarks::new(building) }))
    }
}

impl MovementModel for SteppingDiscs {
    fn properties(&self) -> ModelProperties {
        ModelProperties { bodies: BodyKind::Hard, ..ModelProperties::new(self.step_s) }
    }

    fn door_flow_per_m_s(&self, _: &Scene) -> f32 {
        1.0
    }

    fn plugin(&self, run: &mut RunBuilder) {
        let landmarks = self.landmarks.clone();
        run.on_start(|world| world.insert_resource(landmarks))
            .add_systems(Slot::Perception, sight::look_for_exits)
            .add_systems(Slot::BeforeHeadings, steer_round_jams)
            .add_systems(Slot::Steering, sight::wander)
            .add_systems(Slot::Movement, step_discs);
    }

    fn warnings(&self, site: &Site) -> Vec<Problem> {
        Vec::from_iter(super::ignored_time_step(site.scene()))
    }
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Stepper {
    entity: Entity,
    id: &'static PersonId,
    layer: &'static LayerId,
    traits: &'static Traits,
    intent: &'static Intent,
    route: Option<&'static Route>,
    is_injured: Has<Obstacle>,
    position: &'static mut Position,
    velocity: &'static mut Velocity,
}

/// One person's part in a step.
#[derive(Clone, Copy)]
struct Turn {
    entity: Entity,
    person: PersonId,
    /// Zero for someone who stands.
    stride: Vec2,
    gate: Option<GateId>,
    is_impatient: bool,
    /// Neither the injured nor those who wait their turn at a gate do.
    makes_way: bool,
    uses_wheelchair: bool,
    body: Body,
    /// Whose body they end the step in the place of: their own, unless they have changed places.
    place: usize,
    blocked_by: Option<usize>,
}

/// Buffers kept from step to step.
#[derive(Default)]
struct Buffers {
    turns: Vec<Turn>,
    discs: Discs,
}

fn step_discs(
    (site, walls, clock, seed): (Res<Site>, Res<LiveWalls>, Res<Clock>, Res<Seed>),
    visitor: Res<VisitorPresence>,
    mut buffers: Local<Buffers>,
    mut people: Query<Stepper, Without<OffTheFloor>>,
) {
    let Buffers { turns, discs } = &mut *buffers;
    let (rules, mut rng) = (&site.scene().disc, seed.stream(Purpose::Steps, clock.tick));
    turns.clear();
    turns.extend(people.iter().map(|person| Turn::of(&person, &clock)));
    turns.sort_unstable_by_key(|turn| turn.person);
    turns.shuffle(&mut rng);

    let guest = visitor.0.map(|body| Body { layer: body.layer, at: body.position, radius_m: VisitorBody::RADIUS_M });
    let longest_stride_m = turns.iter().map(|turn| turn.stride.length()).fold(0.0, f32::max);
    discs.set_up(&site, turns.iter().map(|turn| turn.body).chain(guest), longest_stride_m);
    for (index, turn) in turns.iter_mut().enumerate() {
        turn.place = index;
        if turn.stride != Vec2::ZERO {
            turn.blocked_by = take_a_step(index, turn, discs, (&site, &walls), &mut rng);
        }
    }
    for one in 0..turns.len() {
        let Some(other) = turns[one].blocked_by.filter(|&other| other < turns.len()) else { continue };
        let have_their_places = turns[one].place == one && turns[other].place == other;
        if have_their_places
            && turns[one].may_pass(&turns[other])
            && [[one, other], [other, one]].iter().all(|&[from, to]| turns[from].may_go(discs.body(to).at, &site))
            && rng.random::<f32>() < rules.passing
            && discs.exchange(one, other, turns[one].stride.length(), &walls)
        {
            (turns[one].place, turns[other].place) = (other, one);
        }
    }
    for turn in &*turns {
        let Ok(mut person) = people.get_mut(turn.entity) else { continue };
        let end = discs.body(turn.place).at;
        person.velocity.follow(end - person.position.0, clock.step_s as f32);
        person.position.0 = end;
    }
}

impl Turn {
    fn of(person: &StepperReadOnlyItem, clock: &Clock) -> Self {
        let StepperReadOnlyItem { intent, route, .. } = person;
        let stride = intent.heading * intent.speed_m_s * clock.step_s as f32;
        let is_impatient = route.is_none_or(|route| clock.now_s() - route.progress.best_s() > PATIENCE_S);
        Self {
            entity: person.entity,
            person: *person.id,
            // A long stride can carry a runner to and fro past a narrow gap for ever.
            stride: if is_impatient && intent.is_en_route { stride.clamp_length_max(SHORT_STRIDE_M) } else { stride },
            gate: route.and_then(|route| route.gate),
            is_impatient,
            makes_way: !person.is_injured && !route.is_some_and(Route::waits_at_the_gate),
            uses_wheelchair: person.traits.uses_wheelchair,
            body: Body { layer: *person.layer, at: person.position.0, radius_m: person.traits.radius_m },
            place: 0,
            blocked_by: None,
        }
    }

    fn may_go(&self, to: Vec2, site: &Site) -> bool {
        let Body { layer, at, radius_m } = self.body;
        !self.uses_wheelchair || site.layer(layer).nears_steps(at, to, radius_m).is_none()
    }

    /// Without passing, two streams would lock for ever in a door that takes one at a time.
    fn may_pass(&self, other: &Self) -> bool {
        if other.stride == Vec2::ZERO {
            return self.is_impatient && other.makes_way;
        }
        let is_one_queue = self.gate.is_some() && self.gate == other.gate;
        let are_both_rigid = self.uses_wheelchair && other.uses_wheelchair;
        !is_one_queue && !are_both_rigid && self.stride.normalize().dot(other.stride.normalize()) < HEAD_ON
    }
}

/// Moves the body if it can, and returns who was in its way, if anyone was.
fn take_a_step(
    index: usize,
    turn: &Turn,
    discs: &mut Discs,
    (site, walls): (&Site, &LiveWalls),
    rng: &mut Stream,
) -> Option<usize> {
    let (Body { layer, at, radius_m }, stride, rules) = (discs.body(index), turn.stride, &site.scene().disc);
    let mut first_in_the_way = None;
    for attempt in 0..=rules.tries {
        let swerve = if attempt == 0 { Vec2::X } else { turn_within(rules.widest_turn.to_radians(), rng) };
        let end = slide(at, stride.rotate(swerve), radius_m, walls.on(layer));
        if end.distance(at) < LEAST_STRIDE_SHARE * stride.length() || !turn.may_go(end, site) {
            continue;
        }
        match discs.in_the_way(index, end) {
            Some(other) if attempt == 0 => first_in_the_way = Some(other),
            Some(_) => {}
            None => {
                discs.put(index, end);
                break;
            }
        }
    }
    first_in_the_way
}
