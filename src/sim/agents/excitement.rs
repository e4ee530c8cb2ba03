//! Excitement, which spreads from person to person and raises the desired speed. Its form is a judgement, not a fit.

use bevy::ecs::prelude::*;

use super::person::{Intent, OffTheFloor, Position, Traits};
use crate::geometry::{CellIndex, LayerPoint};
use crate::scene::SPEED_M_S;
use crate::sim::building::{LiveWalls, Obstacle};
use crate::sim::common::{Clock, LayerId, PersonId, copied};
use crate::sim::navigation::{Knowledge, KnownFires};
use crate::sim::site::Site;

const EVERY_S: f64 = 0.5;

/// From 0 to 1. Only those who may get excited carry it.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Excited(pub f32);

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    spots: Vec<LayerPoint>,
    levels_before: Vec<f32>,
    index: CellIndex,
}

type Person<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a Knowledge, &'a mut Excited);

pub(crate) fn spread_excitement(
    (site, walls, clock): (Res<Site>, Res<LiveWalls>, Res<Clock>),
    mut buffers: Local<Buffers>,
    mut people: Query<Person, (Without<OffTheFloor>, Without<Obstacle>)>,
) {
    let rules = site.scene().excitement;
    if rules.spread == 0.0 || !clock.every(EVERY_S) {
        return;
    }
    let Buffers { spots, levels_before, index } = &mut *buffers;
    spots.clear();
    levels_before.clear();
    for (person, layer, position, traits, _, excited) in &people {
        spots.push(LayerPoint { position: position.0, layer: layer.0.into(), key: person.0 });
        // It shows only in someone who is on the move.
        levels_before.push(if clock.now_s() >= traits.sets_off_s { excited.0 } else { 0.0 });
    }
    index.rebuild(spots, rules.range);
    let elapsed_s = (clock.ticks_in(EVERY_S) as f64 * clock.step_s) as f32;
    let [caught, calmed] = [rules.spread, rules.calming_time.recip()].map(|per_s| 1.0 - libm::expf(-per_s * elapsed_s));
    for (looker, (_, &layer, &Position(here), traits, knowledge, mut excited)) in people.iter_mut().enumerate() {
        let is_seen = |&other: &usize| {
            let there = spots[other].position;
            levels_before[other] > excited.0 && here.distance(there) <= rules.range && !walls.hide(layer, here, there)
        };
        let around = index.around(looker).filter(is_seen).map(|other| levels_before[other]).fold(excited.0, f32::max);
        let around = if knowledge.fires == KnownFires::None { around } else { 1.0 };
        let own = site.crowds()[traits.crowd as usize].description.excitement;
        excited.0 += caught * (around - excited.0);
        excited.0 -= calmed * (excited.0 - own);
    }
}

pub(crate) fn hurry(site: Res<Site>, mut people: Query<(&Excited, &mut Intent)>) {
    let factor = site.scene().excitement.speed_factor;
    for (excited, mut intent) in people.iter_mut().filter(|(_, intent)| intent.is_en_route) {
        intent.speed_m_s = SPEED_M_S.scaled(intent.speed_m_s, 1.0 + (factor - 1.0) * excited.0);
    }
}
