//! Hands changed parameters to the site, and to the people and flames that keep figures of their own.

use bevy::ecs::prelude::*;

use crate::sim::agents::{Physique, Traits};
use crate::sim::common::{Command, DueCommands};
use crate::sim::environment::{Burning, Fuel};
use crate::sim::site::Site;

/// Before all else in a step, so that the whole step has the same parameters.
pub(super) fn tune(
    (due, mut site, mut fuel): (DueCommands, ResMut<Site>, Option<ResMut<Fuel>>),
    mut people: Query<(&Physique, &mut Traits)>,
    mut flames: Query<&mut Burning>,
) {
    for command in due.iter() {
        let Command::Tune(tuning) = command else { continue };
        let Some(tuned) = site.tuned(tuning) else { continue };
        let (before, scene) = (site.scene(), tuned.scene());
        if scene.factors != before.factors {
            people.iter_mut().for_each(|(physique, mut traits)| *traits = traits.with(physique, scene.factors));
        }
        if scene.fire != before.fire {
            fuel.iter_mut().for_each(|fuel| fuel.parameters = scene.fire);
            flames.iter_mut().for_each(|mut burning| burning.retune(&before.fire, &scene.fire));
        }
        *site = tuned;
    }
}
