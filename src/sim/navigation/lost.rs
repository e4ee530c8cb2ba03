//! Someone who knows no usable exit searches: they walk to the nearest floor that they have not seen, until a sign,
//! another person or the light of a way out tells them more.
//!
//! Their route leads to an exit all the same, unknown to them. They follow it only down a stair that they have seen.

use std::collections::VecDeque;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use bevy::platform::collections::HashMap;
use fixedbitset::FixedBitSet;

use super::fields::{Ability, Roadmap, Routes};
use super::plan::Plan;
use super::route::Route;
use super::side_rooms;
use crate::geometry::Segment;
use crate::sim::agents::{Groups, Intent, Member, OffTheFloor, Position, Traits};
use crate::sim::building::{GateKind, LiveWalls, PLAIN_CONTRAST};
use crate::sim::common::{Clock, ExitId, GateId, LayerId, PersonId, Purpose, Seed, copied, turn_within};
use crate::sim::environment::{Atmosphere, UNBEARABLE_KW_M2};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
const AIM_EVERY_S: f64 = 0.2;
/// Floor within this range counts as seen. In the thickest smoke people still feel their way.
const SIGHT_M: std::ops::RangeInclusive<f32> = 1.2..=10.0;
/// An exit shows by its light on floor that is this short a walk from it, and a stair by its steps.
const LIGHT_M: f32 = 4.0;
const STEPS_M: f32 = 2.0;
/// Turning back counts as this much more walking, and each person has a whim of up to this much for some direction.
const TURNING_BACK_M: f32 = 6.0;
const WHIM_M: f32 = 3.0;
/// Whoever has seen nothing new for this long is stuck, and is taken to be shown the way.
const GIVING_UP_S: f64 = 90.0;
/// A group's members stay this near to the one who searches.
const WITH_THE_LEADER_M: f32 = 1.2;
const AIMED_AHEAD: usize = 8;

#[derive(Component, Clone)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Lost {
    /// By layer, the nodes of its roadmap.
    seen: HashMap<LayerId, FixedBitSet>,
    saw_more_s: f64,
    /// The way to where they want to look next, from its end.
    path: Vec<Vec2>,
    aim: Option<Vec2>,
    /// From where they last looked to the end of that way.
    bearing: Vec2,
    /// The stair or stairwell that they have found.
    way_on: Option<GateId>,
}

struct Map {
    roadmap: Roadmap,
    /// The nodes from which each exit, stair and stairwell of the floor shows.
    shown: Vec<(GateId, Vec<usize>)>,
    /// The nodes that nobody needs to see.
    side_rooms: FixedBitSet,
}

impl Map {
    fn new(layer: LayerId, ability: Ability, site: &Site, routes: &Routes) -> Self {
        let roadmap = routes.roadmap(layer, ability);
        let shown = |&gate: &GateId| {
            let is_an_exit = matches!(site.gate(gate).kind, GateKind::Exit);
            let within_m = if is_an_exit { LIGHT_M } else { site.gate(gate).connector().map(|_| STEPS_M)? };
            let is_near = |&node: &usize| {
                let from = routes.sampler(layer, roadmap.point(node), ability).unlocked();
                let by_a_door = || is_an_exit.then(|| from.shortest_to(gate))?.map(|way| way.total_m());
                from.guide_to(gate).map(|way| way.distance_m).or_else(by_a_door).is_some_and(|walk_m| walk_m < within_m)
            };
            let cells = roadmap.grid().cells_in(site.gate(gate).target.bounds.grown(within_m));
            Some((gate, cells.map(|cell| roadmap.grid().index(cell)).filter(is_near).collect()))
        };
        let shown: Vec<(GateId, Vec<usize>)> = site.layer(layer).gates.iter().filter_map(shown).collect();
        let mut ways_out = FixedBitSet::with_capacity(roadmap.grid().len());
        ways_out.extend(shown.iter().flat_map(|(_, nodes)| nodes).copied());
        let side_rooms = side_rooms::find(&roadmap, site.sight_walls(site.layer(layer).floor), &ways_out);
        Self { roadmap, shown, side_rooms }
    }
}

/// Maps that are made when first needed, and room to search them.
#[derive(Default)]
pub(crate) struct Buffers {
    maps: HashMap<(LayerId, usize), Map>,
    flood: Flood,
}

#[derive(Default)]
struct Flood {
    /// By node, where it was reached from, in the flood of that number.
    reached: Vec<(u32, u32)>,
    number: u32,
    /// With the moves that it took to get there.
    open: VecDeque<(usize, u32)>,
}

/// One person's look around.
struct Look<'a> {
    site: &'a Site,
    walls: &'a LiveWalls,
    air: Option<&'a Atmosphere>,
    map: &'a Map,
    layer: LayerId,
    here: Vec2,
    whim: Vec2,
    leader: Option<Vec2>,
}

impl Look<'_> {
    /// Notes the floor that is in sight, and lays the path to the best that is not. False if there is none.
    fn around(&self, lost: &mut Lost, flood: &mut Flood, now_s: f64) -> bool {
        let Self { site, walls, air, map: Map { roadmap, side_rooms, .. }, layer, here, .. } = *self;
        let Some(start) = roadmap.node_at(here) else { return true };
        let conditions = |at: Vec2| air.map(|air| air.conditions_at(layer, at)).unwrap_or_default();
        let sight_m =
            (PLAIN_CONTRAST / conditions(here).extinction_per_m.max(1e-3)).clamp(*SIGHT_M.start(), *SIGHT_M.end());
        let (grid, over_furniture) = (roadmap.grid(), site.sight_walls(site.layer(layer).floor));
        let seen = lost.seen.entry(layer).or_insert_with(|| side_rooms.clone());
        let leader = self.leader.and_then(|at| roadmap.node_at(at));

        flood.number += 1;
        flood.reached.resize(flood.reached.len().max(grid.len()), (0, 0));
        flood.reached[start] = (start as u32, flood.number);
        flood.open.clear();
        flood.open.push_back((start, 0));
        let mut best = (f32::INFINITY, None);
        while let Some((node, moves)) = flood.open.pop_front() {
            let (at, walk_m) = (roadmap.point(node), moves as f32 * grid.cell_m);
            if walk_m > best.0.max(1.5 * sight_m) {
                break;
            }
            let is_in_sight = || {
                at.distance(here) <= sight_m && !over_furniture.block(here, at) && !walls.door_hides(layer, here, at)
            };
            if !seen[node] && (node == start || is_in_sight()) {
                seen.insert(node);
                lost.saw_more_s = now_s;
            }
            let is_off_limits = node != start
                && (site.layer(layer).slope_at(at).is_some() || conditions(at).exposure_kw_m2 >= UNBEARABLE_KW_M2);
            if Some(node) == leader {
                best = (0.0, leader);
            } else if !seen[node] && !is_off_limits {
                let bearing = (at - here).normalize_or_zero();
                let cost_m = walk_m
                    + TURNING_BACK_M * (1.0 - bearing.dot(lost.bearing)) / 2.0
                    + WHIM_M * (1.0 - bearing.dot(self.whim)) / 2.0;
                best = if cost_m < best.0 { (cost_m, Some(node)) } else { best };
            }
            for next in roadmap.neighbours(node).filter(|_| seen[node] && !is_off_limits) {
                if flood.reached[next].1 != flood.number && !walls.is_locked_between(layer, at, roadmap.point(next)) {
                    flood.reached[next] = (node as u32, flood.number);
                    flood.open.push_back((next, moves + 1));
                }
            }
        }
        let way_back = std::iter::successors(best.1, |&node| (node != start).then(|| flood.reached[node].0 as usize));
        lost.path.clear();
        lost.path.extend(way_back.map(|node| roadmap.point(node)));
        lost.bearing = lost.path.first().map_or(lost.bearing, |&end| (end - here).normalize_or(lost.bearing));
        best.1.is_some()
    }
}

impl Lost {
    pub fn is_searching(&self) -> bool {
        self.way_on.is_none()
    }

    /// At the furthest of the next few points of the path that the body can walk straight to.
    fn take_aim(&mut self, here: Vec2, radius_m: f32, walls: &crate::geometry::Walls) {
        let room_m = walls.clearance(here, radius_m) - 0.02;
        let is_straight = |&at: &Vec2| walls.clearance_along(Segment::new(here, at), radius_m) >= room_m.max(0.01);
        let first = self.path.len().saturating_sub(AIMED_AHEAD);
        if let Some(furthest) = self.path[first..].iter().position(is_straight) {
            self.path.truncate(first + furthest + 1);
        }
        // Through a gap between two nodes there may be no straight way, and the body slides along its posts.
        if self.path.len() > 1 && self.path.last().is_some_and(|at| at.distance(here) < radius_m) {
            self.path.pop();
        }
        self.aim = self.path.last().copied();
    }
}

type Walker<'a> = (
    (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a Traits, Option<&'a Member>, &'a Plan),
    (Option<&'a mut Lost>, &'a mut Route, &'a mut Intent),
);

pub(crate) fn search_for_exits(
    (site, routes, walls, clock): (Res<Site>, Res<Routes>, Res<LiveWalls>, Res<Clock>),
    (seed, groups, air): (Res<Seed>, Res<Groups>, Option<Res<Atmosphere>>),
    mut buffers: Local<Buffers>,
    mut people: Query<Walker, Without<OffTheFloor>>,
    mut commands: Commands,
) {
    if !site.model().takes_headings || site.crowds().iter().all(|crowd| crowd.knows.is_none()) {
        return;
    }
    let (Buffers { maps, flood }, now_s) = (&mut *buffers, clock.now_s());
    for ((entity, &person, &layer, &Position(here), traits, member, plan), (lost, mut route, mut intent)) in &mut people
    {
        let whim = || turn_within(std::f32::consts::PI, &mut seed.occasion(Purpose::Search, person, 0));
        let mut lost = match (route.is_lost() && now_s >= traits.sets_off_s, lost) {
            (true, Some(lost)) => lost,
            (true, None) => {
                let (seen, path) = Default::default();
                commands.entity(entity).insert(Lost {
                    seen,
                    saw_more_s: now_s,
                    path,
                    aim: None,
                    bearing: whim(),
                    way_on: None,
                });
                *intent = Intent::default();
                continue;
            }
            (false, Some(_)) if route.gate.is_some() => {
                commands.entity(entity).remove::<Lost>();
                continue;
            }
            (false, _) => continue,
        };
        if site.layer(layer).stair.is_some() {
            (lost.aim, lost.saw_more_s) = (None, now_s);
            continue;
        }
        let is_due = |every_s: f64| (clock.tick + u64::from(person.0)).is_multiple_of(clock.ticks_in(every_s));
        let leader =
            member.and_then(|member| groups.lead(member)).filter(|lead| lead.person != person && lead.layer == layer);
        let is_a_look = is_due(LOOK_EVERY_S) || !lost.seen.contains_key(&layer);
        if is_a_look {
            let new_map = || Map::new(layer, traits.ability, &site, &routes);
            let map = maps.entry((layer, traits.ability.size())).or_insert_with(new_map);
            if !routes.still_holds(&map.roadmap, layer) {
                *map = new_map();
            }
            let leader = leader.map(|lead| lead.position);
            let look = Look { site: &site, walls: &walls, air: air.as_deref(), map, layer, here, whim: whim(), leader };
            let has_more_to_see = look.around(&mut lost, flood, now_s) && now_s < lost.saw_more_s + GIVING_UP_S;

            let seen = lost.seen.get(&layer);
            let shown =
                map.shown.iter().filter(|(_, nodes)| nodes.iter().any(|&node| seen.is_some_and(|seen| seen[node])));
            let (stair, mut way_on) = (plan.ahead().iter().find(|&&gate| site.gate(gate).connector().is_some()), None);
            for &(gate, _) in shown {
                match gate.index() < site.exits().len() {
                    true => route.unknown.remove(ExitId(gate.0)),
                    false => way_on = way_on.or(stair.copied().filter(|&stair| stair == gate)),
                }
            }
            lost.way_on = way_on;
            if let Some(exit) = route.exit.filter(|_| !has_more_to_see && way_on.is_none()) {
                route.unknown.remove(exit);
            }
        }
        if !lost.is_searching() {
            continue;
        }
        if is_a_look || is_due(AIM_EVERY_S) {
            lost.take_aim(here, traits.radius_m, walls.on(layer));
        }
        let aim = lost.aim.filter(|_| leader.is_none_or(|lead| lead.position.distance(here) > WITH_THE_LEADER_M));
        let heading = aim.map_or(Vec2::ZERO, |aim| (aim - here).normalize_or_zero());
        *intent = Intent { heading, speed_m_s: traits.desired_speed_m_s * heading.length(), ..Intent::default() };
        route.progress.start_afresh();
        route.progress.excuse_until(lost.saw_more_s + GIVING_UP_S / 3.0);
    }
}
