//! Static hazards, and the walls and routes that change with them and with shut doors. Everyone knows of both at once.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::clock::Clock;
use super::doors::DoorState;
use super::events::Events;
use super::injury::{Victim, fell};
use super::obstacles::{ChangedLayers, Footprint, Obstacle};
use super::person::{InStairwell, Position, Traits};
use super::route::Route;
use super::routes::Routes;
use super::{DoorId, FloorId, Happening, Harm, LayerId, PersonId, Site};
use crate::geometry::{Bounds, Region};

/// Whoever's centre is this near to a hazard when it strikes would be in its wall.
const GRAZE_M: f32 = 0.03;

/// An area that is blocked from some time on. It has a [`Footprint`].
#[derive(Component, Clone, Copy, Debug)]
pub(super) struct Hazard {
    start_s: f64,
    bounds: Bounds,
    pub has_struck: bool,
}

pub(super) fn hazard(floor: FloorId, area: Region, start_s: f64) -> impl Bundle {
    (Hazard { start_s, bounds: area.bounds(), has_struck: false }, Footprint { floor, area })
}

impl Hazard {
    pub fn covers(&self, footprint: &Footprint, layer: LayerId, point: Vec2, site: &Site) -> bool {
        self.has_struck
            && self.bounds.contains(point)
            && lies_on(footprint, layer, site)
            && footprint.area.contains(point)
    }
}

/// A hazard also blocks the stairs that begin or end on its floor.
fn lies_on(footprint: &Footprint, layer: LayerId, site: &Site) -> bool {
    let layer = site.layer(layer);
    layer.floor == footprint.floor
        || layer.stair.is_some_and(|stair| site.stairs()[stair.index()].upper == footprint.floor)
}

pub(super) fn spawn_hazards(world: &mut World, site: &Site) {
    for layout in &site.fabric().incidents.hazards {
        world.spawn(hazard(FloorId(layout.floor as u16), layout.area.clone(), layout.start_s));
    }
}

type Bystanders<'w, 's> = Query<
    'w,
    's,
    (Entity, &'static PersonId, &'static LayerId, &'static Position),
    (Without<Obstacle>, Without<InStairwell>),
>;

pub(super) fn strike(
    (site, clock): (Res<Site>, Res<Clock>),
    (mut events, mut changed): (ResMut<Events>, ResMut<ChangedLayers>),
    mut hazards: Query<(&mut Hazard, &Footprint)>,
    people: Bystanders,
    mut commands: Commands,
) {
    let mut victims = Vec::new();
    for (mut hazard, footprint) in hazards.iter_mut().filter(|(hazard, _)| hazard.start_s <= clock.now_s()) {
        let is_new = !std::mem::replace(&mut hazard.has_struck, true);
        if is_new {
            events.record(&clock, Happening::AreaBlocked { floor: footprint.floor });
            let is_hit = |&layer: &LayerId| {
                lies_on(footprint, layer, &site) && !footprint.area.within(&site.layer(layer).region).is_empty()
            };
            changed.0.extend((0..site.fabric().layers.len() as u16).map(LayerId).filter(is_hit));
        }
        // Later too, for someone who is to enter at a point inside it.
        for (entity, &person, &layer, &Position(here)) in &people {
            let is_grazed = || {
                hazard.bounds.grown(GRAZE_M).contains(here)
                    && lies_on(footprint, layer, &site)
                    && footprint.area.closest_point(here).distance(here) < GRAZE_M
            };
            if hazard.covers(footprint, layer, here, &site) || is_new && is_grazed() {
                victims.push(Victim { entity, person, harm: Harm::Hazard });
            }
        }
    }
    fell(victims, &clock, &mut events, &mut commands);
}

pub(super) fn rebuild_walls(
    site: Res<Site>,
    mut changed: ResMut<ChangedLayers>,
    mut routes: ResMut<Routes>,
    doors: Query<(&DoorId, &DoorState)>,
    hazards: Query<(&Hazard, &Footprint)>,
    mut people: Query<(&LayerId, &Position, &Traits, &mut Route)>,
) {
    if changed.0.is_empty() {
        return;
    }
    changed.0.sort_unstable_by_key(|layer| layer.0);
    changed.0.dedup();
    let blocked_on = |layer: LayerId| {
        let shut = doors.iter().filter(|(_, state)| !state.is_open).map(|(id, _)| &site.doors()[id.index()]);
        let leaves: Vec<Region> = shut.filter(|door| layer == door.floor.into()).map(super::doors::leaf).collect();
        let struck = hazards.iter().filter(|(hazard, footprint)| hazard.has_struck && lies_on(footprint, layer, &site));
        (layer, Region::union_of(leaves.iter().chain(struck.map(|(_, footprint)| &footprint.area))))
    };
    routes.set_blocked(&changed.0.drain(..).map(blocked_on).collect::<Vec<_>>());
    for (&layer, position, traits, mut route) in &mut people {
        if site.crowds()[traits.crowd as usize].leaves() {
            route.reachable = routes.standpoint(layer, position.0, traits.ability).exits();
        }
        route.lose_gate();
        route.headway.start_afresh();
    }
}
