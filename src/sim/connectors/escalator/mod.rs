//! Escalators. One that runs carries people who stand, one way. One that has stopped is the stair that it is built as.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::ConnectorKind;
use super::transit::{Conveyance, InTransit, landing_spots, walk_m_in};
use crate::geometry::Segment;
use crate::scene::{Belt, Layout};
use crate::sim::agents::{Position, Velocity};
use crate::sim::building::{Building, Connector, GateKind, Shaft, StairSite, Target, Users};
use crate::sim::common::{Clock, Command, DueCommands, GateId, LayerId, RunBuilder, Slot, StairId, Turnstile, copied};
use crate::sim::exits::Arrivals;
use crate::sim::navigation::{GateState, GateStates, Route};
use crate::sim::run::Termination;
use crate::sim::site::Site;

/// The planning figures of EN 115: 6,000 people an hour on steps of 1 m at 0.5 m/s, and 8,200 at 0.75 m/s.
const FLOW_PER_M_S: f32 = 6000.0 / 3600.0;
const AT_M_S: f32 = 0.5;
const SPEED_EXPONENT: f32 = 0.77;
const WIDEST_STEP_M: f32 = 1.0;
/// People step on from this near to its end.
const COMB_M: f32 = 0.35;
/// On steps of at least this width they stand left and right in turn, so far from the middle.
const TWO_ABREAST_M: f32 = 0.8;
const ASIDE_M: f32 = 0.2;
/// Nobody steps on while someone has waited this long for room at the other end.
const BLOCKED_S: f64 = 1.0;

/// Those that run at the start.
#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Escalators(Vec<Escalator>);

#[derive(Clone)]
struct Escalator {
    stair: StairId,
    gate: GateId,
    /// The way that it carries people, in the plan.
    way: Segment,
    ride_s: f64,
    flow_per_s: f64,
    turnstile: Turnstile,
    carried: u32,
    /// When it takes nobody more.
    stops_s: Option<f64>,
    /// Until the last rider is off.
    is_running: bool,
}

impl Escalators {
    pub fn running(&self) -> impl Iterator<Item = StairId> {
        self.0.iter().filter(|escalator| escalator.is_running).map(|escalator| escalator.stair)
    }
}

impl ConnectorKind for Escalators {
    fn build(&mut self, _: &mut Layout, building: &mut Building) {
        for stair in 0..building.stairs.len() {
            let belt = building.stairs[stair].belt.filter(|belt| belt.speed_m_s > 0.0);
            self.0.extend(belt.map(|belt| Escalator::new(StairId(stair as u16), belt, building)));
        }
    }

    fn plugin(&self, run: &mut RunBuilder) {
        if !self.0.is_empty() {
            let escalators = self.clone();
            run.on_start(|world| world.insert_resource(escalators))
                .add_systems(Slot::Commands, command_escalators)
                .add_systems(Slot::Barriers, stop_escalators)
                .add_systems(Slot::Boarding, (carry_riders, step_on).chain())
                .add_systems(Slot::Termination, await_stops);
        }
    }
}

impl Escalator {
    fn new(stair: StairId, Belt { is_upward, speed_m_s, stops_s }: Belt, building: &mut Building) -> Self {
        let &StairSite { lower, upper, mouths, ref flights, .. } = &building.stairs[stair.index()];
        let (flight, radius_m) = (flights[0], building.largest_radius_m);
        let ([start, end], [from, to]) =
            if is_upward { (mouths, [lower, upper]) } else { ([mouths[1], mouths[0]], [upper, lower]) };
        let (way, rise_m) = (Segment::new(start.at, end.at), flight.high_m - flight.low_m);
        let ride_s = f64::from(way.span().extend(rise_m).length() / speed_m_s);
        let flow_per_s =
            FLOW_PER_M_S * flight.width_m.min(WIDEST_STEP_M) * libm::powf(speed_m_s / AT_M_S, SPEED_EXPONENT);
        let mut spots = landing_spots(&end.stretch(-2.0 * COMB_M, 0.0), &building.layers[to.index()], radius_m);
        spots.retain(|&spot| (spot - end.at).dot(end.inward) < 0.0);
        let connector = Connector {
            to: to.into(),
            landing: spots.first().copied().unwrap_or(end.at - end.inward * COMB_M),
            users: Users::OnFoot,
            flow_per_s,
            then: None,
            shaft: Some(Shaft { cost_m: walk_m_in(ride_s), rise_m: 0.0, open_width_m: None, spots }),
        };
        let target = Target::new(&start.stretch(-COMB_M, COMB_M), radius_m);
        let gate = building.add_gate(from.into(), target, GateKind::Connector(connector));
        let (flow_per_s, turnstile) = (flow_per_s.into(), Turnstile::default());
        Self { stair, gate, way, ride_s, flow_per_s, turnstile, carried: 0, stops_s, is_running: true }
    }

    fn takes_people(&self, now_s: f64) -> bool {
        self.stops_s.is_none_or(|stops_s| now_s < stops_s)
    }
}

fn command_escalators(clock: Res<Clock>, due: DueCommands, mut escalators: ResMut<Escalators>) {
    for command in due.iter() {
        let own = escalators.0.iter_mut().find(|escalator| command == Command::StopEscalator(escalator.stair));
        own.into_iter().for_each(|escalator| escalator.stops_s = Some(clock.now_s()));
    }
}

/// Anyone can see which way it runs.
fn stop_escalators(
    (site, clock): (Res<Site>, Res<Clock>),
    (mut escalators, mut gates): (ResMut<Escalators>, ResMut<GateStates>),
    riders: Query<&InTransit>,
) {
    for escalator in &mut escalators.0 {
        let has_riders = || riders.iter().any(|rider| rider.gate == escalator.gate);
        escalator.is_running = escalator.is_running && (escalator.takes_people(clock.now_s()) || has_riders());
        let [belt, steps] = [escalator.is_running, !escalator.is_running]
            .map(|is_open| if is_open { GateState::Open } else { GateState::Locked });
        gates.show_to_all(escalator.gate, belt);
        site.stairs()[escalator.stair.index()].entrances.into_iter().for_each(|gate| gates.show_to_all(gate, steps));
    }
}

fn await_stops(escalators: Res<Escalators>, mut termination: ResMut<Termination>) {
    termination.awaits_a_connector |= escalators.0.iter().any(|it| it.is_running && it.stops_s.is_some());
}

fn step_on(
    (site, clock, arrivals): (Res<Site>, Res<Clock>, Res<Arrivals>),
    mut escalators: ResMut<Escalators>,
    riders: Query<&InTransit>,
    mut people: Query<(&mut LayerId, &mut Position, &mut Route)>,
    mut commands: Commands,
) {
    for escalator in escalators.0.iter_mut().filter(|escalator| escalator.takes_people(clock.now_s())) {
        let (gate, stair) = (escalator.gate, &site.stairs()[escalator.stair.index()]);
        let is_blocked = || riders.iter().any(|it| it.gate == gate && it.overdue_s(clock.now_s()) > BLOCKED_S);
        let Some(first) = arrivals.at(gate).next() else { continue };
        let Ok((mut layer, mut position, mut route)) = people.get_mut(first.entity) else { continue };
        if is_blocked() || !escalator.turnstile.admits(escalator.flow_per_s, &clock) {
            continue;
        }
        let facing = escalator.way.span().normalize();
        let aside_m = if stair.flights[0].width_m < TWO_ABREAST_M {
            0.0
        } else {
            [ASIDE_M, -ASIDE_M][escalator.carried as usize % 2]
        };
        (*layer, position.0) = (stair.layer, escalator.way.start + 0.01 * facing + aside_m * facing.perp());
        escalator.carried += 1;
        let ride = InTransit::on(gate, Conveyance::Belt { facing }, &site, &clock).lasting(escalator.ride_s);
        commands.entity(first.entity).insert(ride.bundle(&mut route));
    }
}

fn carry_riders(
    clock: Res<Clock>,
    escalators: Res<Escalators>,
    mut riders: Query<(&InTransit, &mut Position, &mut Velocity)>,
) {
    for (transit, mut position, mut velocity) in &mut riders {
        let Some(Escalator { way, ride_s, .. }) = escalators.0.iter().find(|it| it.gate == transit.gate) else {
            continue;
        };
        let share = transit.share(clock.now_s());
        let aside = (position.0 - way.start).reject_from(way.span());
        position.0 = way.start.lerp(way.end, share.clamp(0.001, 0.999)) + aside;
        velocity.0 = if share < 1.0 { way.span() / *ride_s as f32 } else { Vec2::ZERO };
    }
}
