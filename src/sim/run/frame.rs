//! A snapshot of a simulation as plain data, for drawing and export.

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;
use bevy::math::Vec2;
use serde::{Deserialize, Serialize};

use super::termination::Termination;
use crate::scene::{PlaceKind, Role};
use crate::sim::agents::{Intent, Passenger, Position, Pressure, Seated, Traits, Velocity};
use crate::sim::building::{LiveWalls, Obstacle};
use crate::sim::common::{Clock, DoorId, ExitId, FloorId, Footing, LayerId, PersonId, PlaceId, StairId};
use crate::sim::connectors::{Cars, Conveyance, Escalators, InTransit, Leaves, LiftFrame};
use crate::sim::environment::Dose;
use crate::sim::exits::{ExitState, ExitStatus, ExitsByStatus};
use crate::sim::navigation::{CommonKnowledge, Knowledge, KnownFires, Route, circle_radius_m};
use crate::sim::site::Site;

/// Nobody walks further between two frames: they have come round a loop, or out of a stairwell.
const LONGEST_GLIDE_M: f32 = 1.6;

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
    /// The inner doors that are shut and locked, in the order of their ids.
    pub shut_doors: Vec<DoorId>,
    /// By door, how far people have opened its leaf: up to 1 to the left of its line, or -1. Empty if all stand open.
    pub(crate) leaves: Vec<f32>,
    /// In the order of their ids.
    pub(crate) lifts: Vec<LiftFrame>,
    pub(crate) running_escalators: Vec<StairId>,
}

/// One person at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PersonFrame {
    /// Who it is.
    pub id: PersonId,
    /// What they are there for.
    pub role: Role,
    /// False for a wheelchair user.
    pub uses_stairs: bool,
    /// The floor that they are on; on a stair, the nearer one.
    pub floor: FloorId,
    /// The stair or ramp that they are on.
    pub stair: Option<StairId>,
    /// What they stand on, for asking about the ground there.
    pub(crate) footing: Footing,
    /// The height of the ground under them.
    pub elevation_m: f32,
    /// The speed in the plan at which they would be walking if nobody were in their way.
    pub intended_speed_m_s: f32,
    /// In plan coordinates; see [`Site::to_scene`].
    pub position: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// The body's radius.
    pub radius_m: f32,
    /// What they are doing.
    pub activity: Activity,
    pub(crate) pose: Pose,
    /// The refuge that they wait at, if they are stranded and have got to one.
    pub(crate) refuge: Option<PlaceId>,
    /// The exit that they are heading for, unless they are searching for one.
    pub exit: Option<ExitId>,
    /// Whether they know of the exit that closed last.
    pub(crate) knows_latest_closure: bool,
    /// Contact forces per metre of circumference, averaged over time.
    pub pressure_n_m: f32,
    /// Whether they know of any fire.
    pub knows_of_fire: bool,
    /// Their fractional effective dose (FED) of gases or of heat, whichever is greater. At 1 they are overcome.
    pub dose: f32,
    /// Under smoke: from 0 for upright to 1 for as low as they go.
    pub(crate) stoop: f32,
}

/// How someone stands to the furniture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pose {
    Free,
    /// In a seatway, facing this way.
    Sidling(Vec2),
    /// Standing in a lift or on an escalator, facing this way.
    Carried(Vec2),
    /// In an evacuation chair.
    Passenger,
    /// On this one of their floor's seats, and risen from it by a share.
    Seated {
        seat: u32,
        facing: Vec2,
        risen: f32,
    },
}

/// What a person is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// Is within their pre-movement time.
    Delayed,
    /// Is on the way out, or queueing.
    Leaving,
    /// Is strolling, or on the way to a stop of an itinerary, or at one.
    Visiting,
    /// Is out of sight in a stairwell.
    InStairwell,
    /// Is in the car of a lift.
    InLift,
    /// Can reach no exit that will take them, whether they know it or not. They may be at a refuge.
    Stranded,
    /// Lies injured, or overcome by smoke or heat.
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
    pub(crate) news_radius_m: Option<f32>,
}

impl Activity {
    /// Whether they are on no floor and no stair.
    pub(crate) fn is_in_a_shaft(self) -> bool {
        matches!(self, Self::InStairwell | Self::InLift)
    }
}

impl PersonFrame {
    /// As a lift or an escalator carries them.
    fn conveyed(self, conveyance: Conveyance) -> Self {
        match conveyance {
            Conveyance::Hidden if self.activity == Activity::Stranded => self,
            Conveyance::Hidden => Self { activity: Activity::InStairwell, ..self },
            Conveyance::Belt { facing } => Self { pose: Pose::Carried(facing), ..self },
            Conveyance::Car { at, floor, facing } => Self {
                activity: Activity::InLift,
                floor,
                footing: LayerId::from(floor).into(),
                position: at.truncate(),
                elevation_m: at.z,
                pose: facing.map_or(Pose::Free, Pose::Carried),
                ..self
            },
        }
    }

    /// Whether it was smoke or heat that brought them down.
    pub(crate) fn is_overcome(&self) -> bool {
        self.activity == Activity::Injured && self.dose >= 1.0
    }
}

impl Frame {
    /// How many of the casualties were overcome by smoke or heat.
    pub(crate) fn overcome(&self) -> u32 {
        self.people.iter().filter(|person| person.is_overcome() && person.role != Role::Responder).count() as u32
    }

    /// Whether a door is locked, or only shut.
    pub(crate) fn is_shut(&self, door: DoorId) -> bool {
        self.shut_doors.binary_search(&door).is_ok() || self.leaves.get(door.index()) == Some(&0.0)
    }

    /// The person, if present.
    pub fn person(&self, id: PersonId) -> Option<&PersonFrame> {
        self.people.binary_search_by_key(&id, |person| person.id).ok().map(|index| &self.people[index])
    }

    /// The people of this frame at a time between it and the next. Those who left meanwhile stay put.
    pub(crate) fn people_at<'a>(&'a self, time_s: f64, next: &'a Self) -> impl Iterator<Item = PersonFrame> + 'a {
        let share =
            ((time_s - self.time_s) / (next.time_s - self.time_s).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0) as f32;
        let mut later = next.people.iter().peekable();
        self.people.iter().map(move |&person| {
            while later.next_if(|other| other.id < person.id).is_some() {}
            let glides = |other: &&PersonFrame| other.position.distance(person.position) < LONGEST_GLIDE_M;
            later.next_if(|other| other.id == person.id).filter(glides).map_or(person, |other| PersonFrame {
                elevation_m: person.elevation_m + (other.elevation_m - person.elevation_m) * share,
                position: person.position.lerp(other.position, share),
                stoop: person.stoop + (other.stoop - person.stoop) * share,
                velocity: person.velocity.lerp(other.velocity, share),
                pose: match (person.pose, other.pose) {
                    (Pose::Seated { seat, facing, risen }, Pose::Seated { risen: later, .. }) => {
                        Pose::Seated { seat, facing, risen: risen + (later - risen) * share }
                    }
                    (pose, _) => pose,
                },
                ..person
            })
        })
    }

    /// So that a frame can be taken of a world that is only borrowed.
    pub(super) fn register_components(world: &mut World) {
        world.query::<(PersonQuery, &ExitId, &ExitState)>();
    }

    pub(super) fn capture(world: &World) -> Self {
        let (clock, common) = (world.resource::<Clock>(), world.resource::<CommonKnowledge>());
        let closed = &world.resource::<ExitsByStatus>().closed;
        let mut frame = Self { time_s: clock.now_s(), ..Self::default() };

        let mut exits = world.try_query::<(&ExitId, &ExitState)>().expect("they are registered");
        frame.exits.extend(exits.iter(world).map(|(&id, state)| {
            ExitFrame {
                id,
                status: state.status,
                count: state.count,
                news_radius_m: (world.resource::<Site>().scene().news.circle_speed())
                    .filter(|_| common.spreading().contains(id))
                    .map(|speed| circle_radius_m(speed, state, clock)),
            }
        }));
        frame.exits.sort_unstable_by_key(|exit| exit.id);
        let latest_closure = (exits.iter(world).filter(|(id, _)| closed.contains(**id)))
            .max_by(|(_, a), (_, b)| a.since_s.total_cmp(&b.since_s))
            .map(|(&id, _)| id);

        frame.shut_doors.extend(world.resource::<LiveWalls>().locked_doors());
        frame.leaves.extend(world.get_resource::<Leaves>().into_iter().flat_map(Leaves::swings));

        let (site, awaits_a_connector) = (world.resource::<Site>(), world.resource::<Termination>().awaits_a_connector);
        frame.lifts.extend(world.get_resource::<Cars>().into_iter().flat_map(|cars| cars.frames(site, clock.now_s())));
        frame.running_escalators.extend(world.get_resource::<Escalators>().into_iter().flat_map(Escalators::running));
        let mut passengers = Vec::new();
        let mut people = world.try_query::<PersonQuery>().expect("they are registered");
        frame.people.extend(people.iter(world).map(|person| {
            let PersonQueryItem { id, position: &Position(position), traits, route, transit, .. } = person;
            let layer = site.layer(*person.layer);
            let elevation_m =
                layer.height_at(position) + transit.map_or(0.0, |inside| inside.risen_m(site, frame.time_s));
            let has_no_way_out = !site.is_measured() && route.is_some_and(|route| route.reachable.is_subset(closed));
            let is_stranded = has_no_way_out && traits.role != Role::Responder && !awaits_a_connector;
            let stays_at = route.and_then(|route| route.errand.filter(|_| route.spot.is_some()));
            passengers.extend(person.passenger.map(|passenger| [*id, passenger.helper]));
            let on_foot = PersonFrame {
                id: *id,
                role: traits.role,
                uses_stairs: !traits.uses_wheelchair,
                floor: site.floor_at((*person.layer).into(), position),
                footing: (*person.layer).into(),
                stair: layer.stair.or_else(|| layer.slope_at(position).map(|slope| slope.stair)),
                elevation_m,
                intended_speed_m_s: person.intent.speed_m_s,
                position,
                velocity: person.velocity.0,
                radius_m: traits.radius_m,
                activity: match route {
                    _ if person.is_injured => Activity::Injured,
                    _ if is_stranded => Activity::Stranded,
                    Some(route) if route.errand.is_some() => Activity::Visiting,
                    _ if frame.time_s < traits.sets_off_s => Activity::Delayed,
                    _ => Activity::Leaving,
                },
                pose: match (person.seated, site.building().seatway_at(*person.layer, position)) {
                    (Some(seated), _) => Pose::Seated {
                        seat: seated.index as u32,
                        facing: seated.seat(*person.layer, site).facing,
                        risen: seated.risen(seated.seat(*person.layer, site), frame.time_s),
                    },
                    (None, Some(seatway)) => Pose::Sidling(seatway.facing),
                    (None, None) => Pose::Free,
                },
                refuge: stays_at
                    .filter(|&gate| is_stranded && site.building().place(gate).kind == PlaceKind::Refuge)
                    .map(|gate| PlaceId::of_gate(gate, site.exits().len())),
                exit: route.filter(|route| !route.is_lost()).and_then(|route| route.exit),
                knows_latest_closure: latest_closure
                    .is_some_and(|exit| common.with(person.knowledge).closed.contains(exit)),
                pressure_n_m: person.pressure.averaged_n_m,
                knows_of_fire: common.with(person.knowledge).fires != KnownFires::None,
                dose: person.dose.fed(),
                stoop: person.dose.stoop,
            };
            transit.map_or(on_foot, |transit| on_foot.conveyed(transit.conveyance))
        }));
        frame.people.sort_unstable_by_key(|person| person.id);
        passengers.into_iter().for_each(|[passenger, helper]| frame.seat_in_a_chair(passenger, helper));
        frame
    }

    /// In a shaft, too, a passenger is where their helper is.
    fn seat_in_a_chair(&mut self, passenger: PersonId, helper: PersonId) {
        let [own, theirs] = [passenger, helper].map(|id| self.people.binary_search_by_key(&id, |person| person.id));
        let (Ok(own), Ok(theirs)) = (own, theirs) else { return };
        let PersonFrame { activity, floor, footing, position, elevation_m, .. } = self.people[theirs];
        let seated = PersonFrame { pose: Pose::Passenger, ..self.people[own] };
        self.people[own] = match activity.is_in_a_shaft() {
            true => PersonFrame { activity, floor, footing, position, elevation_m, ..seated },
            false => seated,
        };
    }
}

#[derive(QueryData)]
struct PersonQuery {
    id: &'static PersonId,
    layer: &'static LayerId,
    position: &'static Position,
    velocity: &'static Velocity,
    traits: &'static Traits,
    intent: &'static Intent,
    pressure: &'static Pressure,
    knowledge: &'static Knowledge,
    dose: &'static Dose,
    route: Option<&'static Route>,
    transit: Option<&'static InTransit>,
    seated: Option<&'static Seated>,
    passenger: Option<&'static Passenger>,
    is_injured: Has<Obstacle>,
}

/// Where everyone is. The last four fields add up to the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Headcount {
    /// Everyone in the scene but responders.
    pub people: u32,
    /// Those who have left.
    pub evacuated: u32,
    /// The injured.
    pub casualties: u32,
    /// Those with no way out.
    pub stranded: u32,
    /// The rest, with those who have yet to enter.
    pub inside: u32,
}

impl Headcount {
    /// Counts the people of a frame, in a scene of so many.
    pub(crate) fn of(frame: &Frame, people: u32) -> Self {
        let doing = |activity| {
            frame.people.iter().filter(|person| person.activity == activity && person.role != Role::Responder).count()
                as u32
        };
        let evacuated = frame.exits.iter().map(|exit| exit.count).sum();
        let (casualties, stranded) = (doing(Activity::Injured), doing(Activity::Stranded));
        Self { people, evacuated, casualties, stranded, inside: people - evacuated - casualties - stranded }
    }
}
