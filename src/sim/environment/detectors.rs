//! Detectors and sprinklers raise the alarm, if it has yet to sound.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::atmosphere::Atmosphere;
use super::fire::FireState;
use crate::sim::agents::Traits;
use crate::sim::common::{Clock, Events, Happening, LayerId, PersonId};
use crate::sim::site::Site;

/// A detector responds to either. The smoke is about 15 % a metre, a cautious figure for a flaming fire.
const SMOKE_PER_M: f32 = 0.16;
const HEAT_C: f32 = 57.0;

/// Whether a detector under the ceiling there responds.
pub(crate) fn is_detected(air: &Atmosphere, site: &Site, layer: LayerId, at: Vec2) -> bool {
    let smoke = air.under_the_ceiling(layer, at, site.layer(layer).height_at(at));
    smoke.extinction_per_m >= SMOKE_PER_M || smoke.rise_k > 1.0 && air.ambient_c + smoke.rise_k >= HEAT_C
}

pub(crate) fn raise_the_alarm(
    (clock, air): (Res<Clock>, Res<Atmosphere>),
    (mut site, mut events): (ResMut<Site>, ResMut<Events>),
    fires: Query<&FireState>,
    mut people: Query<(&PersonId, &mut Traits)>,
) {
    let (now_s, due_s) = (clock.now_s(), site.alarm_s());
    let mut detectors = site.building().incidents.detectors.iter();
    if now_s >= due_s
        || !(detectors.any(|it| is_detected(&air, &site, LayerId(it.floor as u16), it.at))
            || fires.iter().any(|fire| fire.held.is_some()))
    {
        return;
    }
    site.sound_the_alarm(now_s);
    events.record(&clock, Happening::AlarmRaised);
    let mut alerted = Vec::new();
    // The others have been hurried by a cue already.
    for (&person, mut traits) in people.iter_mut().filter(|(_, traits)| traits.sets_off_s >= due_s) {
        traits.sets_off_s -= due_s - now_s;
        alerted.push((person, traits.sets_off_s));
    }
    alerted.sort_unstable_by_key(|&(person, _)| person);
    alerted
        .into_iter()
        .for_each(|(person, sets_off_s)| events.record(&clock, Happening::Alerted { person, sets_off_s }));
}
