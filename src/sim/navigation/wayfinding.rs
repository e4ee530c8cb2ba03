//! How people learn of exits that they did not know: by sight, from signs, from staff, and by following others.

use bevy::ecs::prelude::*;
use rand::RngExt;
use rayon::prelude::*;

use super::route::Route;
use crate::geometry::{CellIndex, LayerPoint};
use crate::scene::Role;
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits};
use crate::sim::building::{LIT_CONTRAST, LiveWalls, PLAIN_CONTRAST, Target};
use crate::sim::common::{Clock, ExitId, ExitSet, LayerId, PEOPLE_PER_TASK, PersonId, Purpose, Seed, tables_mut};
use crate::sim::environment::Atmosphere;
use crate::sim::site::Site;

/// People look around this often. The scene's chances are for one look.
const LOOK_EVERY_S: f64 = 1.0;

/// What can be learnt from one person.
struct Informant {
    /// The exits that staff and responders tell of.
    tells: ExitSet,
    walks_to: Option<ExitId>,
}

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    spots: Vec<LayerPoint>,
    informants: Vec<Informant>,
    index: CellIndex,
}

type Person<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a Intent, &'a mut Route);

pub(crate) fn learn_exits(
    site: Res<Site>,
    walls: Res<LiveWalls>,
    clock: Res<Clock>,
    seed: Res<Seed>,
    air: Option<Res<Atmosphere>>,
    mut buffers: Local<Buffers>,
    mut people: Query<Person, Without<OffTheFloor>>,
) {
    if !clock.every_at(LOOK_EVERY_S, 0.45)
        || site.crowds().iter().all(|crowd| crowd.knows.is_none() && crowd.description.herding == 0.0)
    {
        return;
    }
    let (rules, has_alarm_sounded) = (site.scene().wayfinding, clock.now_s() >= site.alarm_s());
    let all_exits = site.all_exits();
    let Buffers { spots, informants, index } = &mut *buffers;
    spots.clear();
    informants.clear();
    for (person, layer, position, traits, intent, route) in &people {
        spots.push(LayerPoint { position: position.0, layer: layer.0.into(), key: person.0 });
        let is_guiding = traits.role != Role::Occupant && clock.now_s() >= traits.sets_off_s;
        informants.push(Informant {
            tells: if is_guiding { all_exits.without(&route.unknown) } else { ExitSet::default() },
            walks_to: route.exit.filter(|_| intent.speed_m_s > 0.0 && !route.is_lost()),
        });
    }
    index.rebuild(spots, rules.talking_range);

    let (spots, informants, index) = (&*spots, &*informants, &*index);
    let look_around = |looker: usize, layer: LayerId, traits: &Traits, route: &mut Route| {
        let (person, here) = (PersonId(spots[looker].key), spots[looker].position);
        let has_set_off = clock.now_s() >= traits.sets_off_s;
        // Whoever knows no way goes after anyone who seems to.
        let herding =
            if route.is_lost() && has_set_off { 1.0 } else { site.crowds()[traits.crowd as usize].description.herding };
        // Before the alarm nobody is looking for a way out.
        if !(has_alarm_sounded || has_set_off) || (route.unknown.is_empty() && herding == 0.0) {
            return;
        }
        let mut stream = seed.occasion(Purpose::Wayfinding, person, clock.tick);
        let own_signs = site.exits().iter().map(|exit| (exit.floor, exit.centre, exit.id, true));
        let shows_through_smoke =
            |at, contrast| air.as_ref().is_none_or(|air| air.is_clear_between(layer, here, at, contrast));
        let signs = site.signs().iter().map(|sign| (sign.floor, sign.at, sign.exit, sign.is_lit));
        for (floor, at, exit, is_lit) in signs.chain(own_signs) {
            let could_teach =
                route.unknown.contains(exit) && LayerId::from(floor) == layer && at.distance(here) <= rules.sign_range;
            if could_teach
                && stream.random::<f32>() < rules.notice_chance
                && Target::is_in_sight(at, here, walls.on(layer))
                && !walls.door_hides(layer, here, at)
                && shows_through_smoke(at, if is_lit { LIT_CONTRAST } else { PLAIN_CONTRAST })
            {
                route.unknown.remove(exit);
            }
        }

        let is_in_earshot = |other: usize| {
            spots[other].position.distance(here) <= rules.talking_range
                && !walls.hide(layer, here, spots[other].position)
        };
        let around = index.around(looker);
        for other in around.clone() {
            if !informants[other].tells.within(&route.unknown).is_empty() && is_in_earshot(other) {
                route.unknown = route.unknown.without(&informants[other].tells);
            }
        }
        if stream.random::<f32>() < herding {
            // One passer-by at random, so that the bigger stream draws the more people.
            let leaving = around.filter(|&other| spots[other].key != person.0 && informants[other].walks_to.is_some());
            let pick = (stream.random::<f32>() * leaving.clone().count() as f32) as usize;
            let is_in_sight =
                |&other: &usize| is_in_earshot(other) && shows_through_smoke(spots[other].position, PLAIN_CONTRAST);
            if let Some(other) = leaving.clone().skip(pick).chain(leaving).find(is_in_sight) {
                route.followed = informants[other].walks_to;
                route.followed.into_iter().for_each(|exit| route.unknown.remove(exit));
            }
        }
    };
    let mut first = 0;
    for (_, layers, _, traits, _, mut routes) in tables_mut(&mut people) {
        let lookers = routes.par_iter_mut().enumerate().with_min_len(PEOPLE_PER_TASK / 2);
        lookers.for_each(|(row, route)| {
            let before = (route.unknown.clone(), route.followed);
            look_around(first + row, layers[row], &traits[row], route);
            if (&route.unknown, route.followed) != (&before.0, before.1) {
                route.next_round = 0;
            }
        });
        first += layers.len();
    }
}
