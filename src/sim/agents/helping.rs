//! People who take the arm of someone slower. The two become a group, and the slower one gains some speed.

use bevy::ecs::prelude::*;
use rand::RngExt;

use super::groups::Member;
use super::person::{Intent, OffTheFloor, Physique, Position, Traits};
use crate::geometry::{CellIndex, LayerPoint};
use crate::scene::Helping;
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, LayerId, PersonId, Purpose, Seed};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
const REACH_M: f32 = 3.0;

/// Someone who is leaving on foot, and alone.
struct Walker {
    entity: Entity,
    person: PersonId,
    layer: LayerId,
    physique: Physique,
    is_paired: bool,
}

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    walkers: Vec<Walker>,
    spots: Vec<LayerPoint>,
    index: CellIndex,
}

type Person<'a> =
    (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a Intent, &'a Route, &'a mut Physique, &'a mut Traits);

pub(crate) fn help_slower_people(
    (site, walls, clock, seed): (Res<Site>, Res<LiveWalls>, Res<Clock>, Res<Seed>),
    mut buffers: Local<Buffers>,
    mut people: Query<Person, (Without<Member>, Without<OffTheFloor>)>,
    mut commands: Commands,
) {
    let Helping { share, slower_than, gain } = site.scene().helping;
    if share == 0.0 || !clock.every_at(LOOK_EVERY_S, 0.6) {
        return;
    }
    let Buffers { walkers, spots, index } = &mut *buffers;
    walkers.clear();
    for (entity, &person, &layer, _, intent, route, &physique, traits) in &people {
        let is_leaving =
            intent.is_en_route && route.exit.is_some() && !traits.uses_wheelchair && !traits.has_a_passenger;
        walkers.extend(is_leaving.then_some(Walker { entity, person, layer, physique, is_paired: false }));
    }
    walkers.sort_unstable_by_key(|walker| walker.person);
    spots.clear();
    let in_order = people.iter_many(walkers.iter().map(|walker| walker.entity));
    spots.extend(in_order.map(|(_, id, layer, at, ..)| LayerPoint {
        position: at.0,
        layer: layer.0.into(),
        key: id.0,
    }));
    index.rebuild(spots, REACH_M);
    for helper in 0..walkers.len() {
        let Walker { entity, person, layer, physique: own, is_paired } = walkers[helper];
        if is_paired || seed.occasion(Purpose::Helping, person, 0).random::<f32>() >= share {
            continue;
        }
        let (here, distance_m) =
            (spots[helper].position, |other: usize| spots[other].position.distance(spots[helper].position));
        let needs_help = |&other: &usize| {
            let is_slow = !walkers[other].is_paired && walkers[other].physique.speed_m_s < slower_than * own.speed_m_s;
            is_slow && distance_m(other) <= REACH_M && !walls.hide(layer, here, spots[other].position)
        };
        let Some(slower) = index.around(helper).filter(needs_help).min_by_key(|&it| (distance_m(it).to_bits(), it))
        else {
            continue;
        };
        (walkers[helper].is_paired, walkers[slower].is_paired) = (true, true);
        let Ok((.., mut physique, mut traits)) = people.get_mut(walkers[slower].entity) else { continue };
        let raised = |speed_m_s: f32, helpers_m_s: f32| speed_m_s + gain * (helpers_m_s - speed_m_s).max(0.0);
        *physique = Physique {
            speed_m_s: raised(physique.speed_m_s, own.speed_m_s),
            stairs_up_m_s: raised(physique.stairs_up_m_s, own.stairs_up_m_s),
            stairs_down_m_s: raised(physique.stairs_down_m_s, own.stairs_down_m_s),
            ..*physique
        };
        *traits = traits.with(&physique, site.scene().factors);
        for member in [entity, walkers[slower].entity] {
            commands.entity(member).insert(Member(walkers[slower].person));
        }
    }
}
