//! People passing from one layer to another: across a seam, or through a stairwell.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::clock::Clock;
use super::departures::Arrivals;
use super::fabric::{CELL_M, Gate, Means};
use super::knowledge::KnownFires;
use super::occupancy::Occupancy;
use super::person::{InStairwell, Intent, Position, Pressure, Traits, Velocity};
use super::route::Route;
use super::routes::Routes;
use super::threads::{Sieve, tables_mut};
use super::turnstile::Turnstile;
use super::{GateId, LayerId, PersonId, Site};
use crate::geometry::Bounds;

/// A stairwell holds this many people for each metre of its length and each person per second that it carries.
/// That is about two to the square metre. When it is full, the queue reaches back to the floor before.
const HELD_PER_M: f32 = 2.0;
/// Someone who comes out of a stairwell needs this share of their radius free, and shoulders in from there.
/// A hard disc needs all of it.
const SQUEEZE: f32 = 0.6;

impl InStairwell {
    /// How far the person has climbed; negative on the way down.
    pub fn risen_m(&self, site: &Site, now_s: f64) -> f32 {
        let share = ((now_s - self.since_s) / (self.until_s - self.since_s)).min(1.0) as f32;
        stairwell(site.gate(self.gate)).map_or(0.0, |stairwell| stairwell.rise_m * share)
    }
}

#[derive(Component, Clone, Default)]
pub(super) struct StairwellState {
    turnstile: Turnstile,
    held: u32,
}

struct Stairwell<'a> {
    to: LayerId,
    flow_per_s: f32,
    length_m: f32,
    rise_m: f32,
    spots: &'a [Vec2],
}

fn stairwell(gate: &Gate) -> Option<Stairwell<'_>> {
    let passage = gate.passage()?;
    let Means::Stairwell { length_m, rise_m, ref spots } = passage.by else { return None };
    Some(Stairwell { to: passage.to, flow_per_s: passage.flow_per_s, length_m, rise_m, spots })
}

pub(super) fn spawn_stairwells(world: &mut World, site: &Site) {
    let gates = (0..).map(GateId).zip(&site.fabric().gates).filter(|(_, gate)| stairwell(gate).is_some());
    world.spawn_batch(gates.map(|(id, _)| (id, StairwellState::default())));
}

type Crosser<'a> = (&'a Traits, &'a mut LayerId, &'a mut Position, Option<&'a mut Route>);

pub(super) fn cross_seams(
    (site, routes): (Res<Site>, Res<Routes>),
    mut sieve: Local<Sieve<usize>>,
    mut people: Query<Crosser, Without<InStairwell>>,
) {
    if site.fabric().layers.iter().all(|layer| layer.seams.is_empty()) {
        return;
    }
    for (traits, mut layers, mut positions, mut plans) in tables_mut(&mut people) {
        let seams = |layer: LayerId| &site.layer(layer).seams;
        sieve.sift(traits.len(), |row| seams(layers[row]).iter().position(|seam| seam.is_crossed(positions[row].0)));
        for (row, seam) in sieve.found() {
            let seam = &seams(layers[row])[seam];
            (layers[row], positions[row].0) = (seam.to, positions[row].0 + seam.shift);
            let (Some(plans), Some(gate)) = (&mut plans, seam.gate) else { continue };
            let route = &mut plans[row];
            let meant = site.gate(gate).passage().map(|passage| &passage.by).filter(|_| route.gate == Some(gate));
            route.lose_gate();
            if let Some(&Means::Seam { then: Some(far_end) }) = meant {
                // Whoever has chosen a stair goes on to its end, even if another would be shorter from here.
                route.go_on_to(far_end, &routes.standpoint(seam.to, positions[row].0, traits[row].ability));
            }
        }
    }
}

pub(super) fn enter_stairwells(
    site: Res<Site>,
    clock: Res<Clock>,
    arrivals: Res<Arrivals>,
    mut stairwells: Query<(&GateId, &mut StairwellState)>,
    mut people: Query<(&Traits, &mut Route)>,
    mut commands: Commands,
) {
    for (&gate, mut state) in &mut stairwells {
        let Some(stairwell) = stairwell(site.gate(gate)) else { continue };
        for arrival in arrivals.at(gate) {
            let is_full = state.held as f32 >= HELD_PER_M * stairwell.length_m * stairwell.flow_per_s;
            if is_full || !state.turnstile.admits(stairwell.flow_per_s.into(), &clock) {
                break;
            }
            let Ok((traits, mut route)) = people.get_mut(arrival.entity) else { continue };
            let speed_m_s = if stairwell.rise_m > 0.0 { traits.stairs_up_m_s } else { traits.stairs_down_m_s };
            let (since_s, until_s) = (clock.now_s(), clock.now_s() + f64::from(stairwell.length_m / speed_m_s));
            route.headway.excuse_until(until_s);
            state.held += 1;
            let at_rest = (Velocity::default(), Intent::default(), Pressure::default());
            commands.entity(arrival.entity).insert((InStairwell { gate, since_s, until_s }, at_rest));
        }
    }
}

type Climber<'a> =
    (Entity, &'a PersonId, &'a InStairwell, &'a Traits, &'a mut LayerId, &'a mut Position, &'a mut Route);

/// Buffers kept from step to step.
#[derive(Default)]
pub(super) struct Landings {
    due: Vec<Entity>,
    /// By layer, the ground on which someone is due.
    landings: Vec<Bounds>,
    blocked: Vec<GateId>,
    taken: Occupancy,
}

pub(super) fn leave_stairwells(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    mut buffers: Local<Landings>,
    mut stairwells: Query<(&GateId, &mut StairwellState)>,
    mut climbers: Query<Climber>,
    walkers: Query<(&LayerId, &Position, &Traits), Without<InStairwell>>,
    mut commands: Commands,
) {
    let Landings { due, landings, blocked, taken } = &mut *buffers;
    due.clear();
    due.extend(climbers.iter().filter(|(_, _, inside, ..)| inside.until_s <= clock.now_s()).map(|(entity, ..)| entity));
    if due.is_empty() {
        return;
    }
    due.sort_unstable_by_key(|&entity| {
        climbers.get(entity).map(|(_, &person, inside, ..)| (inside.until_s.to_bits(), person)).ok()
    });
    taken.reset(&site, 0.0);
    landings.clear();
    landings.resize(site.fabric().layers.len(), Bounds::EMPTY);
    for (_, _, inside, ..) in climbers.iter_many(&*due) {
        let Some(Stairwell { to, spots, .. }) = stairwell(site.gate(inside.gate)) else { continue };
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
        let Ok((_, _, inside, traits, mut layer, mut position, mut route)) = climbers.get_mut(entity) else { continue };
        let Some(Stairwell { to, spots, .. }) =
            stairwell(site.gate(inside.gate)).filter(|_| !blocked.contains(&inside.gate))
        else {
            continue;
        };
        let squeeze = if site.scene().model.has_hard_bodies() { 1.0 } else { SQUEEZE };
        let has_room = |spot: &&Vec2| {
            taken.is_free(to, **spot, squeeze * traits.radius_m) && routes.walls(to).clearance(**spot, 0.1) >= 0.1
        };
        let free = match routes.cells(to, KnownFires::None) {
            Some(cells) => {
                spots.iter().find_map(|&spot| cells.nearest_free(spot, 1, |centre| taken.is_free(to, centre, 0.0)))
            }
            None => spots.iter().find(has_room).copied(),
        };
        let Some(spot) = free else {
            blocked.push(inside.gate);
            continue;
        };
        (*layer, position.0) = (to, spot);
        taken.add(to, spot, traits.radius_m);
        route.lose_gate();
        // A stairwell leads one way only, so what could be reached before may not be now.
        route.reachable = route.reachable.within(routes.standpoint(to, spot, traits.ability).exits());
        route.changes_of_mind = 0;
        route.headway.start_afresh();
        stairwells.iter_mut().filter(|(gate, _)| **gate == inside.gate).for_each(|(_, mut state)| state.held -= 1);
        commands.entity(entity).remove::<InStairwell>();
    }
}
