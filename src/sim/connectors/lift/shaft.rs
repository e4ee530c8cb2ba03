//! What stays the same about a lift: its landings, its gates, and how long its journeys take.

use bevy::math::Vec2;

use crate::scene::{Lift, LiftLayout, LiftUsers};
use crate::sim::building::{Building, Connector, GateKind, Shaft, Target, Users};
use crate::sim::common::{FloorId, GateId, LiftId};
use crate::sim::connectors::transit::{landing_spots, walk_m_in};

/// People board from this much floor before the door.
const THRESHOLD_M: f32 = 0.75;
/// Those who get out go to this much floor.
const LOBBY_M: f32 = 1.2;

#[derive(Debug)]
pub(crate) struct LiftSite {
    pub id: LiftId,
    pub layout: LiftLayout,
    /// The first is where it brings people.
    pub landings: Vec<Landing>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Landing {
    pub floor: FloorId,
    pub elevation_m: f32,
    /// The first landing has none.
    pub(super) gate: Option<GateId>,
}

impl LiftSite {
    pub(super) fn new(id: LiftId, layout: LiftLayout, building: &mut Building) -> Self {
        let landing = |&floor: &usize| Landing {
            floor: FloorId(floor as u16),
            elevation_m: building.floors[floor].elevation_m,
            gate: None,
        };
        let mut site = Self { id, landings: layout.stops.iter().map(landing).collect(), layout };
        let (home, radius_m) = (site.landings[0], building.largest_radius_m);
        let lobby = site.layout.before_the_door(LOBBY_M);
        let spots = landing_spots(&lobby, &building.layers[home.floor.index()], radius_m);
        for stop in 1..site.landings.len() {
            let (Landing { floor, elevation_m, .. }, lift) = (site.landings[stop], site.lift());
            // One gets in half way through the loading, and out half way through the unloading.
            let ride_s = site.travel_s(stop, 0) + 2.0 * lift.door_time + f64::from(lift.capacity) * lift.transfer_time;
            let (rise_m, spots) = (home.elevation_m - elevation_m, spots.clone());
            let connector = Connector {
                to: home.floor.into(),
                landing: spots.first().copied().unwrap_or(site.layout.landing()),
                users: if lift.takes == LiftUsers::Everyone { Users::Everyone } else { Users::Wheelchairs },
                flow_per_s: (f64::from(lift.capacity) / site.round_trip_s(stop)) as f32,
                then: None,
                shaft: Some(Shaft { cost_m: walk_m_in(ride_s), rise_m, open_width_m: None, spots }),
            };
            let threshold = site.layout.before_the_door(THRESHOLD_M).within(&building.layers[floor.index()].region);
            let gate =
                building.add_gate(floor.into(), Target::new(&threshold, radius_m), GateKind::Connector(connector));
            site.landings[stop].gate = Some(gate);
        }
        site
    }

    /// As the scene gives it.
    pub fn lift(&self) -> &Lift {
        &self.layout.lift
    }

    /// The landing that is nearest to a height.
    pub fn landing_near(&self, elevation_m: f32) -> Landing {
        let gap_m = |landing: &Landing| (landing.elevation_m - elevation_m).abs();
        self.landings.iter().copied().min_by(|a, b| gap_m(a).total_cmp(&gap_m(b))).unwrap_or(self.landings[0])
    }

    /// From the first landing.
    pub(super) fn height_m(&self, stop: usize) -> f32 {
        (self.landings[stop].elevation_m - self.landings[0].elevation_m).abs()
    }

    /// The greatest speed on a journey, and the time that that takes. It speeds up and slows down evenly.
    fn journey(&self, from: usize, to: usize) -> Journey {
        let distance_m = f64::from((self.landings[to].elevation_m - self.landings[from].elevation_m).abs());
        let &Lift { speed, acceleration, .. } = self.lift();
        let top_m_s = speed.min((distance_m * acceleration).sqrt());
        Journey { top_m_s, takes_s: if top_m_s > 0.0 { distance_m / top_m_s + top_m_s / acceleration } else { 0.0 } }
    }

    pub(super) fn travel_s(&self, from: usize, to: usize) -> f64 {
        self.journey(from, to).takes_s
    }

    /// Of the car, so long after it has left one landing for another.
    pub(super) fn elevation_after_m(&self, from: usize, to: usize, elapsed_s: f64) -> f32 {
        let (Journey { top_m_s, takes_s }, acceleration) = (self.journey(from, to), self.lift().acceleration);
        let covered_m = |time_s: f64| {
            let speeding_s = time_s.min(top_m_s / acceleration);
            (acceleration * speeding_s * speeding_s / 2.0 + top_m_s * (time_s - speeding_s)) as f32
        };
        let (start_m, end_m) = (self.landings[from].elevation_m, self.landings[to].elevation_m);
        let (elapsed_s, sign) = (elapsed_s.clamp(0.0, takes_s), (end_m - start_m).signum());
        if elapsed_s < takes_s / 2.0 {
            start_m + sign * covered_m(elapsed_s)
        } else {
            end_m - sign * covered_m(takes_s - elapsed_s)
        }
    }

    /// There and back, with a full car.
    pub(super) fn round_trip_s(&self, stop: usize) -> f64 {
        let &Lift { door_time, transfer_time, capacity, .. } = self.lift();
        2.0 * (self.travel_s(0, stop) + 2.0 * door_time + f64::from(capacity) * transfer_time)
    }

    /// Where someone stands in the car who has got in after so many others. It fills from the back.
    pub(super) fn place_in_the_car(&self, earlier: u32) -> Vec2 {
        let (line, width_m, capacity) =
            (self.layout.centre_line, self.lift().width as f32, self.lift().capacity as f32);
        let columns = (capacity * width_m / line.span().length()).sqrt().round().clamp(1.0, capacity);
        let (row, column) = ((earlier as f32 / columns).floor(), earlier as f32 % columns);
        let aside = self.layout.inward().perp() * width_m * ((column + 0.5) / columns - 0.5);
        line.end.lerp(line.start, (row + 0.5) / (capacity / columns).ceil()) + 0.9 * aside
    }
}

struct Journey {
    top_m_s: f64,
    takes_s: f64,
}
