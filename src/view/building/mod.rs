//! Architecture, made from any plan.

mod ceilings;
mod changing;
mod doorways;
mod facades;
mod floors;
mod pictures;
mod rails;
mod signs;
mod stairs;
mod storey;
mod style;
mod threshold;
mod walls;

use bevy::prelude::*;

use super::lighting::{Lighting, Luminaires};
use super::model::Model;
use super::surface::Workshop;
use super::{Construction, Playback, furniture};
use crate::scene::Dressing;
use crate::sim::Site;
pub(super) use pictures::{add_frame, hanging_place};
pub(super) use storey::{SLAB_M, Storey, Storeys, bays, beside, closed, is_underground};
pub(crate) use style::is_ship;
pub(super) use style::{BRASS, IRON, LAMP, LIMESTONE, OAK, STEEL, Style, WALNUT, WHITE};
pub(super) use threshold::Threshold;
pub(super) use walls::window_in;

pub(super) fn plugin(app: &mut App) {
    let storeys = Storeys::of(app.world().resource::<Playback>().site());
    app.insert_resource(storeys)
        .add_plugins((stairs::plugin, changing::plugin))
        .add_systems(Startup, build_floors.in_set(Construction));
}

/// All that is known of one floor.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub site: &'a Site,
    pub style: &'static Style,
    pub storeys: &'a [Storey],
    pub storey: &'a Storey,
    pub dressing: &'a Dressing,
}

impl Storeys {
    pub fn plans<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = Plan<'a>> {
        let style = Style::of(site);
        (self.0.iter()).map(move |storey| Plan {
            site,
            style,
            storeys: &self.0,
            storey,
            dressing: &site.floor(storey.floor).dressing,
        })
    }
}

fn build_floors(playback: Res<Playback>, storeys: Res<Storeys>, lighting: Res<Lighting>, mut workshop: Workshop) {
    for plan in storeys.plans(playback.site()) {
        workshop.build(plan.storey.floor, floor_model(plan, lighting.luminaires(plan.storey.floor)), None);
    }
}

fn floor_model(plan: Plan, luminaires: &Luminaires) -> Model {
    let mut model = Model::default();
    // Within a mesh, what is usually in front comes first.
    furniture::add(&mut model, plan);
    signs::add(&mut model, plan);
    doorways::add(&mut model, plan);
    pictures::add(&mut model, plan);
    rails::add(&mut model, plan);
    walls::add(&mut model, plan);
    facades::add(&mut model, plan);
    ceilings::add(&mut model, plan, luminaires);
    floors::add(&mut model, plan);
    model
}

#[cfg(test)]
mod tests;
