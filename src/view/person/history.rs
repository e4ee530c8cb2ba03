//! What the picture remembers of each person. It is sampled at fixed steps of the simulation and never per picture, so
//! a moment looks the same however it was reached.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::f32::consts::TAU;

use bevy::prelude::*;

use super::gait::Gait;
use super::looks::{Dress, Looks};
use crate::scene::{FurnitureKind, Role, SeatKind, Theme, Usage};
use crate::sim::{Activity, ExitId, FloorId, Happening, PersonFrame, PersonId, Pose, Simulation, Site};

const GAIT_EVERY_S: f64 = 0.2;
const TRAIL_EVERY_S: f64 = 0.5;
/// How far back a trail goes.
pub(in crate::view) const TRAIL_S: f64 = 15.0;

#[derive(Clone)]
pub(in crate::view) struct PersonHistories {
    /// By person id.
    people: Vec<Option<PersonHistory>>,
    /// By exit id, in the order in which they left.
    departed: Vec<Vec<Departure>>,
    is_at_sea: bool,
    next_trail_points_s: f64,
}

#[derive(Clone)]
pub(in crate::view) struct PersonHistory {
    looks: Looks,
    life_jacket_from_s: Option<f64>,
    pub fell_s: Option<f64>,
    pub has_wheelchair: bool,
    /// The one before the latest, and the latest. The time shown may lie before the latest.
    gaits: Option<[Gait; 2]>,
    trail: VecDeque<TrailPoint>,
}

#[derive(Clone, Copy)]
pub(in crate::view) struct Departure {
    pub person: PersonId,
    pub time_s: f64,
    /// Where they were last seen.
    pub at: Vec2,
}

/// Where someone was.
#[derive(Clone, Copy)]
pub(in crate::view) struct TrailPoint {
    pub time_s: f32,
    pub floor: FloorId,
    /// The plan's x and y, and the elevation.
    pub at: Vec3,
}

impl PersonHistories {
    /// Call [`Self::observe`] after each step.
    pub fn start(simulation: &Simulation) -> Self {
        let site = simulation.site();
        let mut histories = Self {
            people: (0..site.ids()).map(|_| None).collect(),
            departed: vec![Vec::new(); site.exits().len()],
            is_at_sea: site.theme() == Theme::Ship,
            next_trail_points_s: 0.0,
        };
        histories.observe(simulation);
        histories
    }

    pub fn observe(&mut self, simulation: &Simulation) {
        let (site, time_s) = (simulation.site(), simulation.time_s());
        let frame = LazyCell::new(|| simulation.frame());
        for event in simulation.events() {
            match event.what {
                Happening::Entered { person, profile, radius_m, sets_off_s, .. } => {
                    let role = site.role(person);
                    let looks = Looks::of(person, role, site.profile_name(person, profile), radius_m, self.is_at_sea);
                    // Whoever comes in later is dressed for the street.
                    let start =
                        (simulation.tick() == 0 && role == Role::Occupant).then(|| frame.person(person)).flatten();
                    self.people[person.index()] = Some(PersonHistory {
                        looks: start
                            .and_then(|start| dress_at(start, site))
                            .map_or(looks, |dress| looks.dressed_for(dress)),
                        life_jacket_from_s: (self.is_at_sea && role == Role::Occupant).then_some(sets_off_s),
                        fell_s: None,
                        has_wheelchair: false,
                        gaits: None,
                        trail: VecDeque::new(),
                    });
                }
                Happening::Alerted { person, sets_off_s } => {
                    let jacket =
                        self.people[person.index()].iter_mut().flat_map(|history| &mut history.life_jacket_from_s);
                    jacket.for_each(|from_s| *from_s = sets_off_s);
                }
                Happening::Left { person, exit, .. } => {
                    let gait = self.people[person.index()]
                        .as_ref()
                        .and_then(|history| history.gaits)
                        .map(|[_, latest]| latest);
                    let at = gait.map_or(site.exit(exit).centre, |gait| {
                        (gait.position + gait.velocity * (time_s - gait.time_s) as f32).xy()
                    });
                    self.departed[exit.index()].push(Departure { person, time_s, at });
                }
                _ => {}
            }
        }
    }

    /// Whether [`Self::sample`] is to be called after this step.
    pub fn is_due(simulation: &Simulation) -> bool {
        simulation.tick().is_multiple_of(((GAIT_EVERY_S / simulation.site().step_s()).round() as u64).max(1))
    }

    /// Samples everyone as they are shown at this time.
    pub fn sample(&mut self, time_s: f64, people: &[PersonFrame]) {
        let extends_trails = time_s >= self.next_trail_points_s;
        if extends_trails {
            self.next_trail_points_s = time_s + TRAIL_EVERY_S;
        }
        for person in people {
            if let Some(history) = &mut self.people[person.id.index()] {
                history.sample(person, time_s, extends_trails);
            }
        }
    }

    pub(in crate::view) fn of(&self, person: PersonId) -> &PersonHistory {
        self.people[person.index()].as_ref().expect("whoever is shown has entered")
    }

    pub(in crate::view) fn departed_by(&self, exit: ExitId) -> &[Departure] {
        &self.departed[exit.index()]
    }

    /// Where someone has lately been, from the earliest on.
    pub(in crate::view) fn trail(&self, person: PersonId) -> impl Iterator<Item = TrailPoint> {
        self.of(person).trail.iter().copied()
    }
}

fn dress_at(person: &PersonFrame, site: &Site) -> Option<Dress> {
    const POOLSIDE_M: f32 = 2.5;
    let floor = site.floor(person.floor);
    if matches!(person.pose, Pose::Seated { seat, .. } if floor.seating.seats[seat as usize].kind == SeatKind::Bed) {
        return Some(Dress::Night);
    }
    let spaces = floor
        .furnishings
        .spaces
        .iter()
        .filter(|space| matches!(space.used_as, Some(Usage::PoolWater | Usage::PoolDeck)));
    let pools = floor
        .furnishings
        .furniture
        .iter()
        .filter(|piece| piece.kind == FurnitureKind::Pool && !piece.footprint.is_empty());
    let mut waters = spaces.map(|space| &space.area).chain(pools.map(|pool| &pool.footprint));
    let swims = waters.any(|water| water.closest_point(person.position).distance(person.position) < POOLSIDE_M);
    swims.then_some(Dress::Swimming).or((site.theme() == Theme::Ship).then_some(Dress::Holiday))
}

impl PersonHistory {
    pub fn looks_at(&self, time_s: f64) -> Looks {
        let has_life_jacket = self.life_jacket_from_s.is_some_and(|from_s| time_s >= from_s);
        if has_life_jacket { self.looks.in_life_jacket() } else { self.looks }
    }

    /// The walk of the person, who is as `person` says at this time.
    pub fn gait_at(&self, person: &PersonFrame, time_s: f64) -> Gait {
        let (position, Looks { scale, variation, .. }) = (person.position.extend(person.elevation_m), self.looks);
        let held_facing = match person.pose {
            Pose::Free | Pose::Passenger => None,
            // Their feet stay where they are.
            Pose::Carried(facing) => {
                return Gait::standing(time_s, position, facing, scale, (97.0 * variation).fract());
            }
            Pose::Sidling(facing) | Pose::Seated { facing, .. } => Some(facing),
        };
        match &self.gaits {
            Some([earlier, latest]) => {
                if time_s < latest.time_s { earlier } else { latest }.advanced(time_s, position, held_facing)
            }
            None => Gait::standing(
                time_s,
                position,
                held_facing.unwrap_or(Vec2::from_angle(TAU * variation)),
                scale,
                (97.0 * variation).fract(),
            ),
        }
    }

    fn sample(&mut self, person: &PersonFrame, time_s: f64, extends_trail: bool) {
        let gait = self.gait_at(person, time_s);
        self.gaits = Some([self.gaits.map_or(gait, |[_, latest]| latest), gait]);
        self.has_wheelchair = !person.uses_stairs;
        if person.activity == Activity::Injured {
            self.fell_s.get_or_insert(time_s);
        }
        if extends_trail {
            self.trail.pop_front_if(|mark| f64::from(mark.time_s) < time_s - TRAIL_S);
            self.trail.push_back(TrailPoint { time_s: time_s as f32, floor: person.floor, at: gait.position });
        }
    }
}
