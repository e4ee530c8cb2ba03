//! Going round a jam. Route fields know nothing of the crowd, and would press everyone to the inside of a bend.
//!
//! Around those who are held up on the way to a gate, the travel time is solved on coarse cells, with the speeds that
//! people make there. Each then turns from their route by as much as that field's slope differs from the route's.

use bevy::ecs::prelude::*;
use bevy::math::{IVec2, UVec2, Vec2, Vec4};
use rayon::prelude::*;

use super::fields::{Ability, Routes};
use super::route::Route;
use crate::geometry::{Bounds, CostGrid, Front, Grid, Metric, Moves, Side};
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits, Velocity};
use crate::sim::common::{Clock, GateId, LayerId, PerThread, PersonId};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
const CELL_M: f32 = 1.0;
const SLOWEST_PACE: f32 = 0.15;
/// The pace in a cell is averaged with that of so many who walk freely, so that one slow walker is no jam.
const FREE_WALKERS_PER_M2: f32 = 0.4;
/// People shun a jam more than the time in it is worth. Otherwise they would turn only once it had formed.
const DISLIKE_OF_DELAY: f32 = 2.0;
const DISLIKE_OF_DENSITY_M2: f32 = 0.8;
const EASY_PER_M2: f32 = 1.0;
/// Nobody turns further than the angle of this cosine, or at all this near to their gate.
const WIDEST_TURN: f32 = 0.5;
const NEAR_THE_GATE_M: f32 = 4.0;
/// Whoever stands in a cell that counts as this many is held up, and so many of them are a jam.
const HELD_UP: f32 = 1.2;
const FEWEST_IN_A_JAM: usize = 12;
/// Those who are held up in places far apart are no single jam, and would cost more than their walking does.
const MOST_CELLS_EACH: usize = 60;
/// Route distances that differ by more than this many cells have a wall between them.
const STEEPEST: f32 = 1.7;
/// Whole numbers add up alike in any order.
const PARTS_OF_A_PACE: f32 = 4096.0;

#[derive(Clone, Copy, Default)]
struct Traffic {
    people: u32,
    /// The shares of their intended speeds that they make, summed.
    pace_parts: u32,
}

/// How the crowd moves in each cell of one floor.
struct TrafficMap {
    grid: Grid,
    cells: Vec<Traffic>,
}

impl TrafficMap {
    /// What crossing a cell counts as, in multiples of the time on an empty floor. Its neighbours blur it.
    fn slowdown(&self, cell: UVec2) -> f32 {
        let (mut people, mut pace_parts, middle) = (0, 0, self.grid.index(cell));
        for (row, weight) in [(middle - self.grid.columns, 1), (middle, 2), (middle + self.grid.columns, 1)] {
            for (traffic, weight) in self.cells[row - 1..=row + 1].iter().zip([weight, 2 * weight, weight]) {
                (people, pace_parts) = (people + weight * traffic.people, pace_parts + weight * traffic.pace_parts);
            }
        }
        let (per_m2, paces) = (people as f32 / 16.0, pace_parts as f32 / 16.0 / PARTS_OF_A_PACE);
        let pace = ((paces + FREE_WALKERS_PER_M2) / (per_m2 + FREE_WALKERS_PER_M2)).max(SLOWEST_PACE);
        1.0 + DISLIKE_OF_DELAY * (1.0 / pace - 1.0) + DISLIKE_OF_DENSITY_M2 * (per_m2 - EASY_PER_M2).max(0.0)
    }
}

struct Walker {
    gate: GateId,
    person: PersonId,
    entity: Entity,
    cell: UVec2,
    ability: Ability,
    turn: Option<Vec2>,
}

/// The walk to one gate over a rectangle of cells, on an empty floor and through the crowd.
struct TravelTimes {
    first: UVec2,
    terrain: CostGrid,
    route_m: Vec<f32>,
    crowded_m: Vec<Vec4>,
    front: Front,
}

impl Default for TravelTimes {
    fn default() -> Self {
        let grid = Grid { origin: Vec2::ZERO, cell_m: CELL_M, columns: 0, rows: 0 };
        let terrain = CostGrid { grid, metric: Metric::Straight, moves: Vec::new(), slowness: Vec::new() };
        Self { first: UVec2::ZERO, terrain, route_m: Vec::new(), crowded_m: Vec::new(), front: Front::default() }
    }
}

impl TravelTimes {
    fn solve(&mut self, [first, last]: [UVec2; 2], traffic: &TrafficMap, route_at: impl Fn(Vec2) -> f32) {
        let Self { terrain, route_m, crowded_m, front, .. } = self;
        let size = last - first + 1;
        (self.first, terrain.grid.columns, terrain.grid.rows) = (first, size.x as usize, size.y as usize);
        let grid = terrain.grid;
        route_m.clear();
        let cells = (0..size.y).flat_map(|y| (0..size.x).map(move |x| first + UVec2::new(x, y)));
        route_m.extend(cells.map(|cell| route_at(traffic.grid.centre(cell))));
        crowded_m.clear();
        crowded_m.resize(grid.len(), Vec4::INFINITY);
        terrain.moves.clear();
        terrain.moves.resize(grid.len(), Moves::default());
        terrain.slowness.resize(grid.len(), 1.0);
        for cell in (1..size.y - 1).flat_map(|y| (1..size.x - 1).map(move |x| UVec2::new(x, y))) {
            let node = grid.index(cell);
            let is_linked = |side: Side| (route_m[node] - route_m[side.of(node, &grid)]).abs() <= STEEPEST * CELL_M;
            terrain.moves[node] = Moves::by(is_linked);
            let slope = terrain.descent(node, |node| route_m[node]);
            let onward = cell.as_ivec2() + slope.signum().as_ivec2() * IVec2::from(slope.cmpne(Vec2::ZERO));
            let leaves_the_rectangle = onward.min_element() == 0 || onward.cmpeq(size.as_ivec2() - 1).any();
            if slope == Vec2::ZERO || leaves_the_rectangle {
                (crowded_m[node].x, terrain.moves[node]) = (route_m[node], Moves::default());
            }
            // With the route's own slope as the cost, an empty floor gives the route's distances back.
            terrain.slowness[node] = slope.length() / CELL_M * traffic.slowdown(first + cell);
        }
        terrain.sweep(crowded_m, front);
    }

    /// As cosine and sine.
    fn turn(&self, cell: UVec2) -> Option<Vec2> {
        let (own, Grid { columns, rows, .. }) = (cell.wrapping_sub(self.first), self.terrain.grid);
        let node = ((own.x as usize) < columns && (own.y as usize) < rows).then(|| self.terrain.grid.index(own))?;
        let route = self.terrain.descent(node, |node| self.route_m[node]);
        let crowded = self.terrain.descent(node, |node| self.crowded_m[node].x);
        let turn = Vec2::new(route.dot(crowded), route.perp_dot(crowded)).try_normalize()?;
        Some(turn.with_x(turn.x.max(WIDEST_TURN)).normalize())
    }
}

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    /// By floor.
    maps: Vec<TrafficMap>,
    walkers: Vec<Walker>,
    times: PerThread<TravelTimes>,
}

type Person<'a> =
    (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a Velocity, &'a Traits, &'a Intent, Option<&'a mut Route>);

pub(crate) fn steer_round_jams(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    mut buffers: Local<Buffers>,
    mut people: Query<Person, Without<OffTheFloor>>,
) {
    let Buffers { maps, walkers, times } = &mut *buffers;
    if maps.is_empty() {
        let grids =
            site.floors().iter().map(|floor| Grid::covering(floor.walkable.bounds().grown(2.0 * CELL_M), CELL_M));
        maps.extend(grids.map(|grid| TrafficMap { grid, cells: vec![Traffic::default(); grid.len()] }));
    }
    // Floors take turns, so that no step has all the work.
    let every = clock.ticks_in(LOOK_EVERY_S);
    let is_due = |floor: usize| (clock.tick + 3 * floor as u64 + 1).is_multiple_of(every);
    if !(0..maps.len()).any(is_due) {
        return;
    }
    maps.iter_mut()
        .enumerate()
        .filter(|(floor, _)| is_due(*floor))
        .for_each(|(_, map)| map.cells.fill(Traffic::default()));
    walkers.clear();
    for (entity, &person, layer, position, velocity, traits, intent, route) in &people {
        let Some(map) = maps.get_mut(layer.index()).filter(|_| is_due(layer.index())) else { continue };
        let cell = map.grid.cell_at(position.0);
        let pace = if intent.speed_m_s > 0.0 { (velocity.0.length() / intent.speed_m_s).min(1.0) } else { 0.0 };
        let traffic = &mut map.cells[map.grid.index(cell)];
        (traffic.people, traffic.pace_parts) =
            (traffic.people + 1, traffic.pace_parts + (pace * PARTS_OF_A_PACE) as u32);
        let gate = route.and_then(|route| route.gate).filter(|_| intent.is_en_route);
        walkers.extend(gate.map(|gate| Walker { gate, person, entity, cell, ability: traits.ability, turn: None }));
    }
    walkers.sort_unstable_by_key(|walker| walker.gate);
    let (maps, times) = (&*maps, times.for_this_pool());
    walkers.par_chunk_by_mut(|a, b| a.gate == b.gate).for_each(|stream| {
        let (gate, layer) = (stream[0].gate, site.gate(stream[0].gate).layer);
        let ability = stream.iter().min_by_key(|walker| walker.person).map(|first| first.ability);
        let Some((map, ability)) = maps.get(layer.index()).zip(ability) else { return };
        let Some(cells) = around_the_jam(stream, map) else { return };
        let (mut times, way) = (times.own(), |at: Vec2| routes.sampler(layer, at, ability).guide_to(gate));
        times.solve(cells, map, |at| way(at).map_or(f32::INFINITY, |way| way.distance_m));
        stream.iter_mut().for_each(|walker| walker.turn = times.turn(walker.cell));
    });
    for walker in walkers {
        let Ok((.., Some(mut route))) = people.get_mut(walker.entity) else { continue };
        let turn = walker.turn.filter(|_| route.distance_m > NEAR_THE_GATE_M);
        // Half of the last turn stays, or a crowd would swing from side to side.
        route.veer = turn.map(|turn| (turn + route.veer.unwrap_or(Vec2::X)).normalize());
    }
}

/// The first and the last cell of a rectangle with room to go round those who are held up, if they are a jam.
fn around_the_jam(stream: &[Walker], traffic: &TrafficMap) -> Option<[UVec2; 2]> {
    let held_up = stream.iter().filter(|walker| traffic.slowdown(walker.cell) > HELD_UP);
    let (count, bounds) = held_up.fold((0, Bounds::EMPTY), |(count, bounds), walker| {
        (count + 1, bounds.including(traffic.grid.centre(walker.cell)))
    });
    let room = (count >= FEWEST_IN_A_JAM).then(|| bounds.grown((0.7 * (count as f32).sqrt()).clamp(4.0, 20.0)))?;
    let [first, last] = [room.min, room.max].map(|corner| traffic.grid.cell_at(corner));
    ((last - first).element_product() as usize <= MOST_CELLS_EACH * count).then_some([first, last])
}
