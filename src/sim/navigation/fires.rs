//! People find out about a fire when they see its flames or come near them, and then get routes that go round it.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use bevy::platform::collections::HashSet;

use super::fields::{DangerSpot, Resolving, Routes};
use super::knowledge::{CommonKnowledge, Knowledge, KnownFires};
use super::plan::{Plan, Standing};
use super::route::Route;
use crate::sim::agents::{Position, Traits};
use crate::sim::building::{CellId, Gate, LIT_CONTRAST, LiveWalls};
use crate::sim::common::{Clock, FireId, LayerId, copied};
use crate::sim::environment::{Atmosphere, Burning, FireState, ROUND_S, UNBEARABLE_KW_M2};
use crate::sim::site::Site;

/// Nothing is made out from further, even in clear air.
const SIGHT_M: f32 = 30.0;
/// This near, a fire is felt and heard round a corner, and in the thickest smoke.
const FELT_M: f32 = 2.5;
/// So many of a fire's cells are tried for a line of sight.
const CELLS_LOOKED_AT: usize = 3;

pub(crate) fn see_fires(
    site: Res<Site>,
    (walls, air, clock, common): (Res<LiveWalls>, Res<Atmosphere>, Res<Clock>, Res<CommonKnowledge>),
    fires: Query<(&FireId, &FireState)>,
    flames: Query<&Burning>,
    mut people: Query<(&LayerId, &Position, &Traits, &mut Knowledge)>,
) {
    for (&fire, _) in fires.iter().filter(|(_, state)| state.has_started) {
        // Those who have only heard an announcement may yet be hurried by the sight.
        let is_news = |traits: &Traits, knowledge: &Knowledge| {
            !knowledge.fires.includes(fire) && (!common.known.fires.includes(fire) || clock.now_s() < traits.sets_off_s)
        };
        if !people.iter().any(|(_, _, traits, knowledge)| is_news(traits, knowledge)) {
            continue;
        }
        let own: Vec<&Burning> = flames.iter().filter(|burning| burning.fire == fire).collect();
        let felt: HashSet<_> =
            threatened(own.iter().copied(), FELT_M, &air).into_iter().map(|near| near.cell).collect();
        // A fire at the far end of a shaft is felt through it.
        let leads_to_it = |gate: &&Gate| {
            gate.shaft().is_some_and(|(to, shaft)| {
                shaft.open_width_m.is_some()
                    && shaft.spots.iter().any(|&spot| air.cell_at(to, spot).is_some_and(|cell| felt.contains(&cell)))
            })
        };
        let shafts: Vec<&Gate> = site.building().gates.iter().filter(leads_to_it).collect();
        let shown =
            own.iter().rev().step_by(own.len() / CELLS_LOOKED_AT + 1).map(|burning| air.tiling.cell(burning.cell));
        for (&layer, &Position(here), _, mut knowledge) in
            people.iter_mut().filter(|(_, _, traits, knowledge)| is_news(traits, knowledge))
        {
            let is_clear = |layer: LayerId, from: Vec2, to: Vec2| {
                !walls.hide(layer, from, to) && air.is_clear_between(layer, from, to, LIT_CONTRAST)
            };
            let seams = || site.layer(layer).seams.iter().filter(|_| site.layer(layer).stair.is_some());
            let sees = shown.clone().filter(|flame| flame.centre.distance(here) <= SIGHT_M).any(|flame| {
                // From a stair, one sees on to the floors at its ends.
                let mut ends =
                    seams().filter(|seam| seam.to == flame.layer).filter_map(|seam| seam.passed_at(here, flame.centre));
                flame.layer == layer && is_clear(layer, here, flame.centre)
                    || ends.any(|end| is_clear(layer, here, end) && is_clear(flame.layer, end, flame.centre))
            });
            let is_at_a_shaft =
                shafts.iter().any(|gate| gate.layer == layer && gate.target.bounds.grown(FELT_M).contains(here));
            if sees || is_at_a_shaft || air.cell_at(layer, here).is_some_and(|cell| felt.contains(&cell)) {
                knowledge.fires = knowledge.fires.with(KnownFires::One(fire));
            }
        }
    }
}

/// Routes catch up with the flames this often. They keep a cell away, and no design fire covers that in the time.
const REVIEW_EVERY_S: f64 = 5.0;
/// So many nodes of their fields are solved in a simulated second.
const NODES_PER_S: f64 = 800_000.0;
/// Routes are kept while the edge of the unbearable heat has moved by less than this, and no flames have left it.
const STILL_GOOD_M: f32 = 0.75;
/// A way that has grown by this much is worth a fresh choice.
const SECOND_THOUGHTS_M: f32 = 20.0;
/// A spot reaches past its cell's neighbours, and so into the strips along walls that have no cell of their own.
const SPOT_RADIUS_CELLS: f32 = 1.1;

/// A cell in or near a fire.
#[derive(Clone, Copy)]
struct Threatened {
    cell: CellId,
    /// The nearest point that is in flames or unbearably hot.
    from: Vec2,
}

/// The cells that these flames make impassable, and those within a margin of them on the same side of any wall.
fn threatened<'a>(flames: impl Iterator<Item = &'a Burning>, margin_m: f32, air: &Atmosphere) -> Vec<Threatened> {
    let centre = |cell: CellId| air.tiling.cell(cell).centre;
    let mut found: Vec<Threatened> =
        flames.map(|&Burning { cell, .. }| Threatened { cell, from: centre(cell) }).collect();
    let mut seen: HashSet<CellId> = found.iter().map(|threatened| threatened.cell).collect();
    for is_heat in [true, false] {
        let mut next = 0;
        while let Some(&Threatened { cell, from }) = found.get(next) {
            next += 1;
            for (_, cell) in air.neighbours(cell) {
                let is_within = if is_heat {
                    air.exposure_kw_m2(cell) >= UNBEARABLE_KW_M2
                } else {
                    centre(cell).distance(from) < margin_m
                };
                if is_within && seen.insert(cell) {
                    found.push(Threatened { cell, from: if is_heat { centre(cell) } else { from } });
                }
            }
        }
    }
    found
}

/// Whether routes round what was threatened then will do now. Both are sorted by cell.
fn are_alike(
    then: &[Threatened],
    now: &[Threatened],
    mut flames: impl Iterator<Item = CellId>,
    air: &Atmosphere,
) -> bool {
    let gap_m = |Threatened { cell, from }: &Threatened| air.tiling.cell(*cell).centre.distance(*from);
    let gap_in_m = |all: &[Threatened], cell: CellId| {
        all.binary_search_by_key(&cell, |it| it.cell).map_or(f32::INFINITY, |found| gap_m(&all[found]))
    };
    let lies_near = |one: &[Threatened], other: &[Threatened]| {
        one.iter().filter(|it| gap_m(it) == 0.0).all(|it| gap_in_m(other, it.cell) < STILL_GOOD_M)
    };
    flames.all(|cell| gap_in_m(then, cell) == 0.0) && lies_near(now, then) && lies_near(then, now)
}

fn dangers_by_layer(threatened: &[Threatened], site: &Site, air: &Atmosphere) -> Vec<Vec<DangerSpot>> {
    let mut layers = vec![Vec::new(); site.building().layers.len()];
    let berth_m = site.scene().fire.berth.max(f32::MIN_POSITIVE);
    for &Threatened { cell, from } in threatened {
        let (cell, radius_m) = (air.tiling.cell(cell), SPOT_RADIUS_CELLS * air.tiling.cell_m);
        let spot = DangerSpot { centre: cell.centre, radius_m, nearness: 1.0 - cell.centre.distance(from) / berth_m };
        layers[cell.layer.index()].push(spot);
        for seam in site.layer(cell.layer).seams.iter().filter(|seam| seam.is_near(cell.centre)) {
            layers[seam.to.index()].push(DangerSpot { centre: cell.centre + seam.shift, ..spot });
        }
    }
    layers
}

/// Solves the routes of someone who knows of all these flames, at once.
pub(crate) fn round_all_fires<'a>(
    routes: &mut Routes,
    flames: impl Iterator<Item = &'a Burning>,
    site: &Site,
    air: &Atmosphere,
) {
    let dangers = dangers_by_layer(&threatened(flames, site.scene().fire.berth, air), site, air);
    if let Some(mut resolving) = routes.resolve(KnownFires::All, dangers) {
        while !resolving.advance(NODES_PER_S as usize) {}
        routes.adopt(resolving);
    }
}

/// What is kept from one look at the fires to the next.
#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Rerouting {
    due_s: f64,
    fires_started: usize,
    in_use: Vec<KnownFires>,
    /// The routes that are being solved, and those that wait their turn.
    resolving: Option<Resolving>,
    outdated: Vec<KnownFires>,
    /// What the routes of each were last solved round.
    solved_for: BTreeMap<KnownFires, Arc<[Threatened]>>,
}

/// In each round of the fire.
pub(crate) fn review_routes(
    (clock, common): (Res<Clock>, Res<CommonKnowledge>),
    mut routes: ResMut<Routes>,
    mut rerouting: ResMut<Rerouting>,
    fires: Query<&FireState>,
    people: Query<(&Knowledge, &Traits), With<Route>>,
) {
    let Rerouting { due_s, fires_started, in_use, outdated, resolving, .. } = &mut *rerouting;
    let started = fires.iter().filter(|state| state.has_started).count();
    let is_due = std::mem::replace(fires_started, started) != started || clock.now_s() >= *due_s;
    if is_due {
        *due_s = clock.now_s() + REVIEW_EVERY_S;
    }
    in_use.clear();
    for known in
        people.iter().flat_map(|(knowledge, traits)| [common.known.fires.with(knowledge.fires), traits.ability.fires])
    {
        in_use.extend((known != KnownFires::None && !in_use.contains(&known)).then_some(known));
    }
    in_use.sort_unstable();
    routes.keep_field_sets(in_use);
    for &known in &*in_use {
        let is_missing = resolving.is_none() && !routes.has_field_set(known);
        outdated.extend(((is_due || is_missing) && !outdated.contains(&known)).then_some(known));
    }
}

type Walker<'a> = (&'a LayerId, &'a Position, &'a Knowledge, &'a mut Traits, &'a mut Route, &'a mut Plan);

/// In each step.
pub(crate) fn reroute(
    (site, clock, air, common): (Res<Site>, Res<Clock>, Res<Atmosphere>, Res<CommonKnowledge>),
    mut routes: ResMut<Routes>,
    mut rerouting: ResMut<Rerouting>,
    flames: Query<&Burning>,
    mut people: Query<Walker>,
) {
    let Rerouting { resolving, outdated, in_use, solved_for, .. } = &mut *rerouting;
    // Listing the dangers of a grown fire is a step's work by itself. Only the first routes round one cannot wait.
    let can_wait = outdated.first().is_some_and(|&known| routes.has_field_set(known)) && resolving.is_none();
    let is_busy = clock.every(ROUND_S) && clock.ticks_in(ROUND_S) > 1;
    if resolving.is_none() && !outdated.is_empty() && !(can_wait && is_busy) {
        let known = outdated.remove(0);
        let own = flames.iter().filter(|burning| known.includes(burning.fire));
        let mut now = threatened(own.clone(), site.scene().fire.berth, &air);
        now.sort_unstable_by_key(|threatened| threatened.cell);
        let then = solved_for.get(&known).filter(|_| routes.has_field_set(known));
        // For someone who is slipping past, every cell counts.
        let is_threatened = |cell: CellId| now.binary_search_by_key(&cell, |it| it.cell).is_ok();
        let is_anyone_near =
            || people.iter().any(|(&layer, position, ..)| air.cell_at(layer, position.0).is_some_and(is_threatened));
        if !then.is_some_and(|then| are_alike(then, &now, own.map(|burning| burning.cell), &air)) || is_anyone_near() {
            *resolving = routes.resolve(known, dangers_by_layer(&now, &site, &air));
            solved_for.insert(known, now.into());
        }
    }
    let done = resolving.take_if(|resolving| !can_wait && resolving.advance((NODES_PER_S * clock.step_s) as usize));
    let changed = done.and_then(|done| {
        let adopted = routes.adopt(done);
        // A hazard has overtaken them.
        solved_for.retain(|_, _| adopted.is_some());
        adopted
    });
    if in_use.is_empty() || changed.is_none() && !clock.every(ROUND_S) {
        return;
    }
    for (&layer, position, knowledge, mut traits, mut route, mut plan) in &mut people {
        let known = Some(common.known.fires.with(knowledge.fires)).filter(|&known| routes.has_field_set(known));
        let has_learnt = known.is_some_and(|known| std::mem::replace(&mut traits.ability.fires, known) != known);
        if has_learnt || changed == Some(traits.ability.fires) {
            if site.crowds()[traits.crowd as usize].leaves() {
                route.find_exits(&routes.sampler(layer, position.0, traits.ability));
            }
            let here = Standing::new(&site, &routes, layer, position.0, &traits);
            match route.gate.and(route.goal).and_then(|goal| plan.way_from(&here, goal)) {
                Some(way) => {
                    let is_much_longer = way.total_m() > route.remaining_m() + SECOND_THOUGHTS_M;
                    route.carry_over(way);
                    // Whoever finds a fire in their way thinks again at once, even on a stair.
                    if is_much_longer {
                        route.lose_gate();
                    }
                }
                None => route.lose_gate(),
            }
        }
    }
}
