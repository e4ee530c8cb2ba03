//! What cuts a pre-movement time short: flames, smoke, a word from staff, and neighbours who leave.
//!
//! The times and thresholds are a judgement, not a fit.

use std::ops::Range;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;

use super::groups::Member;
use super::person::{Position, Traits};
use crate::geometry::{CellIndex, LayerPoint, Side};
use crate::scene::Role;
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, Events, Happening, LayerId, PersonId, Purpose, Seed};
use crate::sim::connectors::InTransit;
use crate::sim::environment::{Atmosphere, WARM_KW_M2};
use crate::sim::navigation::{Knowledge, KnownFires, Route};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 1.0;
/// Smoke in which one sees less than 30 m is noticed, where one stands or this far off.
pub(super) const NOTICED_PER_M: f32 = 0.1;
const SMOKE_SEEN_FROM_M: f32 = 3.0;
/// Nobody looks up further.
const SMOKE_SEEN_UP_TO_M: f32 = 6.0;
/// A lone passer-by is no cue.
const FEWEST_LEAVING: usize = 2;

#[derive(Clone, Copy)]
pub(super) enum Cue {
    Heat,
    /// Flames, smoke, or being told by staff or by one's own group.
    Warning,
    Neighbours,
}

impl Cue {
    pub fn reaction_s(self) -> Range<f64> {
        match self {
            Self::Heat => 0.0..0.5,
            Self::Warning => 2.0..6.0,
            Self::Neighbours => 4.0..12.0,
        }
    }
}

struct Neighbour {
    has_set_off: bool,
    is_staff: bool,
    group: Option<PersonId>,
}

/// Buffers kept from one look to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    spots: Vec<LayerPoint>,
    neighbours: Vec<Neighbour>,
    index: CellIndex,
    alerted: Vec<(PersonId, f64)>,
}

type Person<'a> =
    (&'a PersonId, &'a LayerId, &'a Position, &'a Knowledge, Option<&'a Member>, &'a Route, &'a mut Traits);

pub(crate) fn notice_cues(
    (site, walls, clock, seed): (Res<Site>, Res<LiveWalls>, Res<Clock>, Res<Seed>),
    air: Option<Res<Atmosphere>>,
    mut events: ResMut<Events>,
    mut buffers: Local<Buffers>,
    mut people: Query<Person, Without<InTransit>>,
) {
    let now_s = clock.now_s();
    let may_be_alerted = |traits: &Traits| traits.notices && now_s < traits.sets_off_s;
    if !clock.every_at(LOOK_EVERY_S, 0.15) || !people.iter().any(|(.., traits)| may_be_alerted(traits)) {
        return;
    }
    let Buffers { spots, neighbours, index, alerted } = &mut *buffers;
    spots.clear();
    neighbours.clear();
    for (person, layer, position, _, member, route, traits) in &people {
        spots.push(LayerPoint { position: position.0, layer: layer.0.into(), key: person.0 });
        let is_staff = traits.role != Role::Occupant;
        // Whoever has got to where they are to stay draws nobody after them.
        let has_set_off = now_s >= traits.sets_off_s && (is_staff || route.spot.is_none());
        neighbours.push(Neighbour { has_set_off, is_staff, group: member.map(|member| member.0) });
    }
    let range_m = site.scene().wayfinding.talking_range;
    let has_anyone_set_off = neighbours.iter().any(|neighbour| neighbour.has_set_off);
    if has_anyone_set_off {
        index.rebuild(spots, range_m);
    }
    for (looker, (&person, &layer, &Position(here), knowledge, .., mut traits)) in people.iter_mut().enumerate() {
        if !may_be_alerted(&traits) {
            continue;
        }
        let is_in_sight = |there: Vec2| !walls.hide(layer, here, there);
        let by_others = || {
            let near = |has_set_off: bool| {
                let neighbours = &*neighbours;
                let is_one = move |&other: &usize| other != looker && neighbours[other].has_set_off == has_set_off;
                let is_near = |&other: &usize| spots[other].position.distance(here) <= range_m;
                index.around(looker).filter(is_one).filter(is_near).filter(|&other| is_in_sight(spots[other].position))
            };
            let (mut leaving, group) = (0, neighbours[looker].group);
            for Neighbour { is_staff, group: theirs, .. } in near(true).map(|other| &neighbours[other]) {
                if *is_staff || group.is_some() && group == *theirs {
                    return Some(Cue::Warning);
                }
                leaving += 1;
            }
            let are_most_leaving = leaving >= FEWEST_LEAVING && near(false).nth(leaving).is_none();
            are_most_leaving.then_some(Cue::Neighbours)
        };
        // Staff who are to stay for a while know that others leave.
        let heeds_others = has_anyone_set_off && traits.role == Role::Occupant;
        let cue = (air.as_ref().and_then(|air| in_the_air(air, layer, here, is_in_sight)))
            .or((knowledge.fires != KnownFires::None).then_some(Cue::Warning))
            .or_else(|| heeds_others.then(by_others).flatten());
        // The same draw at every look, so that only the first counts.
        let reaction_s = cue.map(|cue| seed.occasion(Purpose::Cue, person, 0).random_range(cue.reaction_s()));
        if let Some(sets_off_s) =
            reaction_s.map(|reaction_s| now_s + reaction_s).filter(|&time_s| time_s < traits.sets_off_s)
        {
            traits.sets_off_s = sets_off_s;
            alerted.push((person, sets_off_s));
        }
    }
    alerted.sort_unstable_by_key(|&(person, _)| person);
    alerted.drain(..).for_each(|(person, sets_off_s)| events.record(&clock, Happening::Alerted { person, sets_off_s }));
}

fn in_the_air(air: &Atmosphere, layer: LayerId, here: Vec2, is_in_sight: impl Fn(Vec2) -> bool) -> Option<Cue> {
    let around = Side::ALL.map(|side| here + side.unit() * SMOKE_SEEN_FROM_M);
    let overhead = |at: Vec2| air.cell_at(layer, at).map(|cell| air.conditions_up(cell, SMOKE_SEEN_UP_TO_M));
    let is_smoky = |at: Vec2| overhead(at).is_some_and(|air| air.extinction_per_m >= NOTICED_PER_M) && is_in_sight(at);
    match air.conditions_at(layer, here).radiation_kw_m2() > WARM_KW_M2 {
        true => Some(Cue::Heat),
        false => [here].into_iter().chain(around).any(is_smoky).then_some(Cue::Warning),
    }
}
