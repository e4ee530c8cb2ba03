//! Hands changed parameters to all that keeps figures of its own.

use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::commands::CommandLog;
use super::fire::{Air, Burning, Fuel};
use super::movement::Board;
use super::person::{Physique, Traits};
use super::{Command, Site};

/// Before all else in a step, so that the whole step has the same parameters.
pub(super) fn tune(
    (log, clock, mut site): (Res<CommandLog>, Res<Clock>, ResMut<Site>),
    mut board: Option<ResMut<Board>>,
    (mut air, mut fuel): (Option<ResMut<Air>>, Option<ResMut<Fuel>>),
    mut people: Query<(&Physique, &mut Traits)>,
    mut flames: Query<&mut Burning>,
) {
    for command in log.due_at(clock.tick) {
        let Command::Tune(tuning) = command else { continue };
        let Some(tuned) = site.tuned(tuning) else { continue };
        let (before, scene) = (site.scene(), tuned.scene());
        if scene.factors != before.factors {
            people.iter_mut().for_each(|(physique, mut traits)| *traits = traits.with(physique, scene.factors));
        }
        if scene.fire != before.fire {
            air.iter_mut().for_each(|air| air.retune(scene.fire));
            fuel.iter_mut().for_each(|fuel| fuel.parameters = scene.fire);
            flames.iter_mut().for_each(|mut burning| burning.retune(&before.fire, &scene.fire));
        }
        board.iter_mut().for_each(|board| board.look_afresh(&tuned));
        *site = tuned;
    }
}
