//! Builds what a site looks like, in place of the site before it.

use bevy::prelude::*;

use super::building::FloorModels;
use super::exits::ExitMarkers;
use super::layout::Storeys;
use super::lighting::Lighting;
use super::schedule::{CameraSystems, Construction, OnSite};
use super::workshop::Stock;
use crate::sim::Site;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, construct.run_if(resource_exists::<FloorModels>).before(CameraSystems::Play));
}

/// The slow part of the work. It needs no graphics adapter, so any thread can do it.
pub(super) struct Premises {
    storeys: Storeys,
    lighting: Lighting,
    markers: ExitMarkers,
    floors: FloorModels,
}

impl Premises {
    pub fn of(site: &Site) -> Self {
        let storeys = Storeys::of(site);
        let lighting = Lighting::bake(site, &storeys);
        Self {
            markers: ExitMarkers::of(site, &storeys),
            floors: FloorModels::of(site, &storeys, &lighting),
            storeys,
            lighting,
        }
    }

    pub fn put_into(self, world: &mut World) {
        world.insert_resource(self.storeys);
        world.insert_resource(self.lighting);
        world.insert_resource(self.markers);
        world.insert_resource(self.floors);
    }
}

fn construct(world: &mut World) {
    let old: Vec<Entity> = world.query_filtered::<Entity, (With<OnSite>, Without<ChildOf>)>().iter(world).collect();
    old.into_iter().for_each(|entity| _ = world.despawn(entity));
    world.resource_mut::<Stock>().surfaces.clear();
    world.run_schedule(Construction);
    world.remove_resource::<FloorModels>();
}
