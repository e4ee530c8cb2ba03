//! Inner doors opening and shutting. A shut door is a wall, and everyone knows of it at once.

use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::events::Events;
use super::exits::Order;
use super::navigation::{Route, Routes};
use super::person::{Position, Traits};
use super::{DoorId, DoorSite, Happening, LayerId, Site};
use crate::geometry::{Region, Segment};

const LEAF_M: f32 = 0.04;
/// A door waits while anyone's centre is this near to it.
const DOORWAY_M: f32 = 0.12;

#[derive(Component, Clone, Debug)]
pub(super) struct DoorState {
    pub is_open: bool,
    pub order: Option<Order>,
}

impl DoorState {
    /// When the door will open by itself, if that is yet to come.
    pub fn opens_at_s(&self, door: &DoorSite, now_s: f64) -> Option<f64> {
        door.opens_s.filter(|&opens_s| self.order.is_none() && !self.is_open && opens_s >= now_s)
    }

    fn should_be_open(&self, door: &DoorSite, now_s: f64) -> bool {
        let [has_opened, has_closed] = [door.opens_s, door.closes_s].map(|time_s| time_s.map(|time_s| now_s >= time_s));
        match self.order {
            Some(order) => order == Order::Open,
            None if door.closes_s.is_some() && door.closes_s < door.opens_s => {
                has_closed != Some(true) || has_opened == Some(true)
            }
            None => has_opened != Some(false) && has_closed != Some(true),
        }
    }
}

pub(super) fn spawn_doors(world: &mut World, site: &Site) {
    world.spawn_batch(site.doors().iter().map(|door| (door.id, DoorState { is_open: true, order: None })));
}

pub(super) fn swing(
    site: Res<Site>,
    clock: Res<Clock>,
    mut routes: ResMut<Routes>,
    mut events: ResMut<Events>,
    mut doors: Query<(&DoorId, &mut DoorState)>,
    mut people: Query<(&LayerId, &Position, &Traits, Option<&mut Route>)>,
) {
    let mut changed_floors = Vec::new();
    for (&id, mut state) in &mut doors {
        let door = &site.doors()[id.index()];
        let is_open = state.should_be_open(door, clock.now_s());
        let is_in_the_way = |layer: LayerId, position: &Position| {
            layer == door.floor.into() && door.line.distance_to(position.0) < DOORWAY_M
        };
        if is_open != state.is_open
            && (is_open || !people.iter().any(|(&layer, position, ..)| is_in_the_way(layer, position)))
        {
            state.is_open = is_open;
            events.record(&clock, Happening::DoorMoved { door: id, is_open });
            changed_floors.push(door.floor);
        }
    }
    if changed_floors.is_empty() {
        return;
    }
    changed_floors.sort_unstable();
    changed_floors.dedup();
    for floor in changed_floors {
        let shut = doors.iter().filter(|(_, state)| !state.is_open).map(|(id, _)| &site.doors()[id.index()]);
        let leaves: Vec<Region> = shut.filter(|door| door.floor == floor).map(leaf).collect();
        routes.set_shut(floor.into(), &Region::union_of(&leaves));
    }
    for (&layer, position, traits, route) in &mut people {
        let Some(mut route) = route else { continue };
        if site.crowds()[traits.crowd as usize].leaves() {
            route.reachable = routes.standpoint(layer, position.0, traits.ability).exits();
        }
        route.lose_gate();
        route.headway_m = f32::INFINITY;
    }
}

/// It reaches a little into the posts, so that rounding leaves no gap.
fn leaf(door: &DoorSite) -> Region {
    let lap = door.line.span().normalize() * 0.01;
    Region::strip(Segment::new(door.line.start - lap, door.line.end + lap), LEAF_M)
}
