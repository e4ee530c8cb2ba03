//! A deck that heels: people slow down and drift to the low side, and boats on the high side are lost.
//!
//! Little of this is measured. `docs/models.md` says what it rests on.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::scene::{ExitKind, Heel};
use crate::sim::agents::{Intent, OffTheFloor, Position};
use crate::sim::common::{Clock, ExitId, LayerId, RunBuilder, Slot};
use crate::sim::exits::ExitState;
use crate::sim::run::Termination;
use crate::sim::site::Site;

/// Degrees, and the share of their speed that people keep on the level, after Meyer-König and others (2007).
const SPEED_SHARES: [[f32; 2]; 4] = [[0.0, 1.0], [15.0, 0.9], [35.0, 0.05], [45.0, 0.0]];
/// That share is raised to these on steps, so that 65 % on the level is TNO's 60 % going up and 70 % going down.
const UPSTAIRS_EXPONENT: f32 = 1.186;
const DOWNSTAIRS_EXPONENT: f32 = 0.828;
/// The sideways drift, as a share of the speed, for each degree.
const DRIFT_PER_DEGREE: f32 = 0.008;
/// A boat that is nearer to the centre line is on neither side.
const AMIDSHIPS_M: f32 = 0.5;

pub(crate) fn heel_plugin(run: &mut RunBuilder) {
    run.add_systems(Slot::Barriers, bar_high_boats)
        .add_systems(Slot::Halting, slow_and_drift)
        .add_systems(Slot::Termination, await_righting);
}

impl Heel {
    /// On the level.
    pub fn speed_share(self) -> f32 {
        let stretch = SPEED_SHARES.array_windows().find(|[_, [degrees, _]]| self.degrees < *degrees);
        stretch.map_or(0.0, |&[[from, high], [to, low]]| high + (low - high) * (self.degrees - from) / (to - from))
    }

    /// Where someone goes who means to go this way. Both are unit vectors, or zero.
    pub fn drifted(self, heading: Vec2) -> Vec2 {
        let sideways = heading.perp() * heading.perp().dot(self.downward);
        (heading + sideways * DRIFT_PER_DEGREE * self.degrees).normalize_or_zero()
    }
}

fn slow_and_drift(
    site: Res<Site>,
    clock: Res<Clock>,
    mut people: Query<(&LayerId, &Position, &mut Intent), Without<OffTheFloor>>,
) {
    let heel = site.scene().heel_at(clock.now_s());
    if heel.degrees == 0.0 {
        return;
    }
    let [level, up, down] = [1.0, UPSTAIRS_EXPONENT, DOWNSTAIRS_EXPONENT].map(|it| libm::powf(heel.speed_share(), it));
    for (&layer, position, mut intent) in &mut people {
        let flight = intent.is_on_steps.then(|| site.layer(layer).flight_at(position.0)).flatten();
        let is_upward = flight.map(|flight| flight.centre_line.span().dot(intent.heading) > 0.0);
        intent.speed_m_s *= is_upward.map_or(level, |is_upward| if is_upward { up } else { down });
        intent.heading = heel.drifted(intent.heading);
    }
}

fn bar_high_boats(
    (site, clock): (Res<Site>, Res<Clock>),
    mut middles: Local<Vec<Vec2>>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
) {
    if site.scene().heel.is_empty() {
        return;
    }
    if middles.is_empty() {
        // The centre line runs through each deck's centre of area, which a gangway hardly moves.
        middles.extend(site.floors().iter().map(|floor| floor.ground.filled().centre()));
    }
    let heel = site.scene().heel_at(clock.now_s());
    let is_past_the_limit = f64::from(heel.degrees) > site.scene().ship.launch_limit;
    for (&exit, mut state) in &mut exits {
        let exit = site.exit(exit);
        let is_high = (exit.centre - middles[exit.floor.index()]).dot(heel.downward) < -AMIDSHIPS_M;
        state.is_too_high = exit.kind == ExitKind::Boat && is_past_the_limit && is_high;
    }
}

/// A ship that will heel less may give its boats back, and let people walk again.
fn await_righting(site: Res<Site>, clock: Res<Clock>, mut termination: ResMut<Termination>) {
    let (scene, now_s) = (site.scene(), clock.now_s());
    let heel = scene.heel_at(now_s);
    let is_less = |&(at_s, _): &(f64, f64)| {
        let later = scene.heel_at(at_s);
        at_s > now_s && (later.degrees < heel.degrees || later.is_to_starboard != heel.is_to_starboard)
    };
    termination.awaits_a_connector |=
        f64::from(heel.degrees) > scene.ship.launch_limit && scene.heel.iter().any(is_less);
}
