//! Going round a jam. Route fields know nothing of the crowd, and would press everyone to the inside of a bend.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rayon::prelude::*;

use crate::geometry::Grid;
use crate::sim::agents::{Intent, Position, Traits, Velocity};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, GateId, LayerId, PEOPLE_PER_TASK, tables_mut};
use crate::sim::connectors::InTransit;
use crate::sim::navigation::{Route, Routes};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
const CELL_M: f32 = 1.5;
/// Fewer people than this in a cell hold nobody up, however slow they are.
const FEWEST_IN_A_JAM: f32 = 4.0;
const SLOWEST_SHARE: f32 = 0.15;
/// How far people look, in whole cells; where a wall cuts that short, the next is tried.
const SIGHT_M: [f32; 2] = [6.0 * CELL_M, 3.0 * CELL_M];
/// The turns that are weighed, as cosine and sine: 15, 30 and 45 degrees.
const TURNS: [Vec2; 3] = [Vec2::new(0.966, 0.259), Vec2::new(0.866, 0.5), Vec2::new(0.707, 0.707)];
/// A turn must promise this much more progress than going straight on.
const WORTHWHILE: f32 = 1.1;
const PARTS_OF_A_PACE: f32 = (1 << 24) as f32;

#[derive(Clone, Copy, Default)]
struct Traffic {
    people: f32,
    /// The shares of their intended speeds that they make, summed. Whole numbers add up alike in any order.
    pace_parts: u64,
}

impl Traffic {
    /// The time that it takes to get through, as a multiple of the time on an empty floor.
    fn slowdown(&self) -> f32 {
        let pace = self.pace_parts as f32 / PARTS_OF_A_PACE;
        if self.people < FEWEST_IN_A_JAM { 1.0 } else { 1.0 / (pace / self.people).clamp(SLOWEST_SHARE, 1.0) }
    }
}

/// How the crowd moves in each cell of one layer.
pub(super) struct TrafficMap {
    grid: Grid,
    cells: Vec<Traffic>,
    slowdowns: Vec<f32>,
}

impl TrafficMap {
    fn new(grid: Grid) -> Self {
        Self { grid, cells: vec![Traffic::default(); grid.len()], slowdowns: vec![1.0; grid.len()] }
    }

    /// The mean slowdown on a straight walk of this length.
    fn slowdown(&self, from: Vec2, direction: Vec2, length_m: f32) -> f32 {
        let samples = (length_m / CELL_M) as u32;
        let at = |sample: u32| self.grid.index_at(from + direction * ((sample as f32 + 0.5) * CELL_M));
        (0..samples).map(|sample| self.slowdowns[at(sample)]).sum::<f32>() / samples as f32
    }
}

type Walker<'a> = (&'a LayerId, &'a Position, &'a Velocity, &'a Traits, &'a Intent, &'a mut Route);

pub(super) fn weigh_detours(
    site: Res<Site>,
    routes: Res<Routes>,
    walls: Res<LiveWalls>,
    clock: Res<Clock>,
    mut maps: Local<Vec<TrafficMap>>,
    mut people: Query<Walker, Without<InTransit>>,
) {
    if !clock.every(LOOK_EVERY_S) {
        return;
    }
    if maps.is_empty() {
        let grids = site.building().layers.iter().map(|layer| Grid::covering(layer.region.bounds(), CELL_M));
        maps.extend(grids.map(TrafficMap::new));
    }
    maps.iter_mut().for_each(|map| map.cells.fill(Traffic::default()));
    for (layer, position, velocity, _, intent, _) in people.iter().filter(|(.., intent, _)| intent.speed_m_s > 0.0) {
        let TrafficMap { grid, cells, .. } = &mut maps[layer.index()];
        let cell = &mut cells[grid.index_at(position.0)];
        cell.people += 1.0;
        cell.pace_parts += u64::from((velocity.0.length() / intent.speed_m_s * PARTS_OF_A_PACE) as u32);
    }
    for TrafficMap { cells, slowdowns, .. } in &mut *maps {
        slowdowns.iter_mut().zip(cells).for_each(|(slowdown, cell)| *slowdown = cell.slowdown());
    }
    let maps = &*maps;
    for (layers, positions, _, traits, intents, mut plans) in tables_mut(&mut people) {
        let rows = (layers, positions, traits, intents, &mut *plans).into_par_iter().with_min_len(PEOPLE_PER_TASK);
        rows.for_each(|(&layer, position, traits, intent, route)| {
            let gate = route.gate.filter(|_| intent.speed_m_s > 0.0 && site.layer(layer).stair.is_none());
            route.veer =
                gate.and_then(|gate| best_turn(layer, position.0, traits, gate, &routes, &walls, &maps[layer.index()]));
        });
    }
}

fn best_turn(
    layer: LayerId,
    here: Vec2,
    traits: &Traits,
    gate: GateId,
    routes: &Routes,
    walls: &LiveWalls,
    map: &TrafficMap,
) -> Option<Vec2> {
    let guide = |at: Vec2| routes.sampler(layer, at, traits.ability).guide_to(gate);
    let way = guide(here)?;
    let is_in_sight = |at: Vec2| !walls.on(layer).block(here, at);
    let straight_on = SIGHT_M.map(|sight_m| map.slowdown(here, way.heading, sight_m));
    if straight_on.iter().all(|&slowdown| slowdown <= WORTHWHILE) {
        return None;
    }
    let (sight_m, straight_on) = (SIGHT_M.into_iter().zip(straight_on))
        .find(|&(sight_m, _)| sight_m < way.distance_m && is_in_sight(here + way.heading * sight_m))?;
    let mut best = (WORTHWHILE * sight_m / straight_on, None);
    for turn in TURNS.into_iter().flat_map(|turn| [turn * Vec2::new(1.0, -1.0), turn]) {
        let direction = way.heading.rotate(turn);
        let (there, slowdown) = (here + direction * sight_m, map.slowdown(here, direction, sight_m));
        // The costly look-ups are spared where even a walk straight to the gate would not pay.
        if sight_m / slowdown > best.0 && is_in_sight(there) {
            let progress_m = guide(there).map_or(0.0, |beyond| way.distance_m - beyond.distance_m) / slowdown;
            best = if progress_m > best.0 { (progress_m, Some(turn)) } else { best };
        }
    }
    best.1
}
