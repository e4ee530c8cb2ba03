//! People find out about a fire for themselves when they see its flames or come near them.

use bevy::ecs::prelude::*;
use bevy::platform::collections::HashSet;

use super::air::Air;
use super::avoidance::threatened;
use super::flames::{Blaze, Burning};
use crate::sim::fabric::LIT_CONTRAST;
use crate::sim::knowledge::{CommonKnowledge, Heard, KnownFires};
use crate::sim::person::Position;
use crate::sim::routes::Routes;
use crate::sim::{FireId, LayerId};

/// Nothing is made out from further, even in clear air.
const SIGHT_M: f32 = 30.0;
/// This near, a fire is felt and heard round a corner, and in the thickest smoke.
const FELT_M: f32 = 2.5;
/// So many of a fire's cells are tried for a line of sight.
const CELLS_LOOKED_AT: usize = 3;

pub(in crate::sim) fn see_fires(
    (routes, air, common): (Res<Routes>, Res<Air>, Res<CommonKnowledge>),
    fires: Query<(&FireId, &Blaze)>,
    flames: Query<&Burning>,
    mut people: Query<(&LayerId, &Position, &mut Heard)>,
) {
    for (&fire, _) in fires.iter().filter(|(fire, blaze)| blaze.has_started && !common.known.fires.includes(**fire)) {
        let own: Vec<&Burning> = flames.iter().filter(|burning| burning.fire == fire).collect();
        let felt: HashSet<_> =
            threatened(own.iter().copied(), FELT_M, &air).into_iter().map(|near| near.cell).collect();
        let shown =
            own.iter().rev().step_by(own.len() / CELLS_LOOKED_AT + 1).map(|burning| air.tiling.cell(burning.cell));
        for (&layer, &Position(here), mut heard) in people.iter_mut().filter(|(.., heard)| !heard.fires.includes(fire))
        {
            let sees = shown.clone().any(|flame| {
                flame.layer == layer
                    && flame.centre.distance(here) <= SIGHT_M
                    && !routes.walls(layer).block(here, flame.centre)
                    && air.is_clear_between(layer, here, flame.centre, LIT_CONTRAST)
            });
            if sees || air.cell_at(layer, here).is_some_and(|cell| felt.contains(&cell)) {
                heard.fires = heard.fires.with(KnownFires::One(fire));
            }
        }
    }
}
