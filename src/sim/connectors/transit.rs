//! People passing from one layer to another: across a seam, or through a shaft.

use bevy::ecs::prelude::*;
use bevy::math::{Vec2, Vec3};

use crate::geometry::{Bounds, Grid, Region, Segment};
use crate::sim::agents::{Intent, Occupancy, OffTheFloor, Position, Pressure, Traits, Velocity};
use crate::sim::building::{CELL_M, Layer, LiveWalls, Shaft};
use crate::sim::common::{Clock, FloorId, GateId, LayerId, PersonId, RowFilter, copied, tables_mut};
use crate::sim::navigation::{Route, Routes};
use crate::sim::site::Site;

/// Someone who is in the shaft of a connector.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct InTransit {
    pub gate: GateId,
    pub conveyance: Conveyance,
    to: LayerId,
    since_s: f64,
    until_s: f64,
}

/// How someone in a shaft is shown.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Conveyance {
    /// On foot, and out of sight.
    Hidden,
    /// Standing, at their own position.
    Belt { facing: Vec2 },
    /// At this point and elevation, near this floor. They face no set way while they step in or out.
    Car { at: Vec3, floor: FloorId, facing: Option<Vec2> },
}

impl InTransit {
    /// Someone who boards at a gate now, and stays until they are let out.
    pub fn on(gate: GateId, conveyance: Conveyance, site: &Site, clock: &Clock) -> Self {
        let to = site.gate(gate).connector().map_or(site.gate(gate).layer, |connector| connector.to);
        Self { gate, conveyance, to, since_s: clock.now_s(), until_s: f64::INFINITY }
    }

    /// After that time they come out at its other end, as room allows.
    #[must_use]
    pub fn lasting(self, takes_s: f64) -> Self {
        Self { until_s: self.since_s + takes_s, ..self }
    }

    /// All that the person gets.
    pub fn bundle(self, route: &mut Route) -> impl Bundle + use<> {
        route.progress.excuse_until(if self.until_s.is_finite() { self.until_s } else { self.since_s });
        (self, OffTheFloor, Velocity::default(), Intent::default(), Pressure::default())
    }

    /// On any layer that has ground at the shaft's spots.
    pub fn let_out(&mut self, on: LayerId, time_s: f64) {
        (self.to, self.until_s) = (on, time_s);
    }

    /// Of the way, from 0 to 1.
    pub fn share(&self, now_s: f64) -> f32 {
        ((now_s - self.since_s) / (self.until_s - self.since_s)).min(1.0) as f32
    }

    /// How long they have waited for room at the other end.
    pub fn overdue_s(&self, now_s: f64) -> f64 {
        now_s - self.until_s
    }

    /// How far the person has climbed; negative on the way down.
    pub fn risen_m(&self, site: &Site, now_s: f64) -> f32 {
        site.gate(self.gate).shaft().map_or(0.0, |(_, shaft)| shaft.rise_m * self.share(now_s))
    }
}

/// The walk that takes as long as a ride, by which routes weigh the two.
pub(super) fn walk_m_in(ride_s: f64) -> f32 {
    const USUAL_M_S: f32 = 1.34;
    USUAL_M_S * ride_s as f32
}

/// Places with room for a body at or beside the area, nearest first, all on one side of any wall.
pub(super) fn landing_spots(area: &Region, layer: &Layer, radius_m: f32) -> Vec<Vec2> {
    const SEARCH_M: f32 = 1.0;
    const MOST_SPOTS: usize = 80;
    let middle = area.centre();
    let near = area.grown(SEARCH_M.into()).within(&layer.region);
    if near.is_empty() {
        return Vec::new();
    }
    let grid = Grid::covering(near.bounds(), (near.bounds().size().max_element() / 200.0).max(0.15));
    let mut spots: Vec<Vec2> = (0..grid.len())
        .map(|cell| grid.centre_of(cell))
        .filter(|&spot| layer.walls.clearance(spot, radius_m) >= radius_m && near.contains(spot))
        .collect();
    spots.sort_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)));
    let nearest = spots.first().copied().unwrap_or(middle);
    spots.retain(|&spot| layer.walls.clearance_along(Segment::new(nearest, spot), radius_m) >= 0.95 * radius_m);
    spots.iter().copied().step_by(spots.len() / MOST_SPOTS + 1).collect()
}

type Crosser<'a> = (&'a Traits, &'a mut LayerId, &'a mut Position, Option<&'a mut Route>);

pub(crate) fn cross_seams(
    (site, routes): (Res<Site>, Res<Routes>),
    mut filter: Local<RowFilter<usize>>,
    mut people: Query<Crosser, Without<OffTheFloor>>,
) {
    for (traits, mut layers, mut positions, mut plans) in tables_mut(&mut people) {
        filter.run(traits.len(), |row| site.layer(layers[row]).crossed_seam(positions[row].0));
        for (row, seam) in filter.found() {
            let seam = &site.layer(layers[row]).seams[seam];
            (layers[row], positions[row].0) = (seam.to, positions[row].0 + seam.shift);
            let (Some(plans), Some(gate)) = (&mut plans, seam.gate) else { continue };
            let route = &mut plans[row];
            let meant = site.gate(gate).connector().filter(|_| route.gate == Some(gate));
            route.change_layer();
            // Whoever has chosen a stair goes on to its end, even if another would be shorter from here.
            let onward = meant.and_then(|connector| connector.then).zip(route.goal);
            let here = routes.sampler(seam.to, positions[row].0, traits[row].ability).unlocked();
            onward.and_then(|(far_end, goal)| here.way_by(far_end, goal)).into_iter().for_each(|way| route.go_on(way));
        }
    }
}

type Rider<'a> = (Entity, &'a PersonId, &'a InTransit, &'a Traits, &'a mut LayerId, &'a mut Position, &'a mut Route);

/// Buffers kept from step to step.
#[derive(Default)]
pub(crate) struct Buffers {
    due: Vec<Entity>,
    /// By layer, the ground on which someone is due.
    landings: Vec<Bounds>,
    blocked: Vec<GateId>,
    taken: Occupancy,
}

pub(crate) fn alight(
    (site, routes, walls, clock): (Res<Site>, Res<Routes>, Res<LiveWalls>, Res<Clock>),
    mut buffers: Local<Buffers>,
    mut riders: Query<Rider, With<OffTheFloor>>,
    walkers: Query<(&LayerId, &Position, &Traits), Without<OffTheFloor>>,
    mut commands: Commands,
) {
    let Buffers { due, landings, blocked, taken } = &mut *buffers;
    due.clear();
    due.extend(riders.iter().filter(|(_, _, inside, ..)| inside.until_s <= clock.now_s()).map(|(entity, ..)| entity));
    if due.is_empty() {
        return;
    }
    due.sort_unstable_by_key(|&entity| {
        riders.get(entity).map(|(_, &person, inside, ..)| (inside.until_s.to_bits(), person)).ok()
    });
    taken.reset(&site, 0.0);
    landings.clear();
    landings.resize(site.building().layers.len(), Bounds::EMPTY);
    for (_, _, inside, ..) in riders.iter_many(&*due) {
        let (Some((_, Shaft { spots, .. })), to) = (site.gate(inside.gate).shaft(), inside.to) else { continue };
        let ground = Bounds::around(spots.iter().copied()).grown(2.0 * site.largest_radius_m() + 2.0 * CELL_M);
        landings[to.index()] = landings[to.index()].union(ground);
    }
    for (&layer, &Position(here), traits) in &walkers {
        if landings[layer.index()].contains(here) || !site.layer(layer).seams.is_empty() {
            taken.add(layer, here, traits.radius_m);
        }
    }
    blocked.clear();
    for &entity in &*due {
        let Ok((_, _, inside, traits, mut layer, mut position, mut route)) = riders.get_mut(entity) else { continue };
        let to = inside.to;
        let Some((_, Shaft { spots, .. })) = site.gate(inside.gate).shaft().filter(|_| !blocked.contains(&inside.gate))
        else {
            continue;
        };
        let Some(spot) = taken.room_at(spots, to, traits.radius_m, (&site, &routes, walls.on(to))) else {
            blocked.push(inside.gate);
            continue;
        };
        (*layer, position.0) = (to, spot);
        taken.add(to, spot, traits.radius_m);
        route.change_layer();
        // A shaft leads one way only, so what could be reached before may not be now.
        if site.crowds()[traits.crowd as usize].leaves() {
            route.find_exits(&routes.sampler(to, spot, traits.ability));
        }
        route.changes_of_mind = 0;
        route.progress.start_afresh();
        commands.entity(entity).remove::<(InTransit, OffTheFloor)>();
    }
}
