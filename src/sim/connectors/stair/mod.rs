//! Stairs and ramps. Each is a layer of its own, joined to two floors by seams.

mod merging;

use bevy::math::Vec2;

use super::ConnectorKind;
use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{Flight, Layout, Problem, StairEnd, StairLayout};
use crate::sim::building::{Building, Connector, GateKind, Layer, Seam, Slope, StairSite, Target, Users};
use crate::sim::common::{FloorId, GateId, LayerId, RunBuilder, StairId};
use crate::sim::site::Site;

/// What a stair and a ramp carry, in people per second and metre of width.
pub(crate) const STAIR_FLOW: f32 = 1.0;
const RAMP_FLOW: f32 = 1.6;
/// A metre of a stair's plan takes about as long as this many on the level.
pub(crate) const STAIR_SLOWNESS: f32 = 2.0;
/// A floor reaches at least this far past a seam, so that its end is not felt there.
const PAST_THE_SEAM_M: f32 = 0.65;

#[derive(Default)]
pub(crate) struct Stairs {
    can_merge: bool,
}

impl ConnectorKind for Stairs {
    fn landings(&self, layout: &Layout, floor: usize) -> Vec<Region> {
        let ends = layout.stairs.iter().flat_map(|stair| stair.floors.into_iter().zip(stair.mouths));
        ends.filter(|&(on, _)| on == floor).map(|(_, mouth)| Bounds::around([mouth.at]).grown(0.01).into()).collect()
    }

    fn build(&mut self, layout: &mut Layout, building: &mut Building) {
        self.can_merge = layout.stairs.len() > 1;
        layout.stairs.drain(..).for_each(|stair| building.add_stair(stair));
    }

    fn plugin(&self, run: &mut RunBuilder) {
        if self.can_merge {
            merging::plugin(run);
        }
    }

    fn warnings(&self, site: &Site) -> Vec<Problem> {
        steep_ramps(site).collect()
    }
}

impl Building {
    fn add_stair(&mut self, layout: StairLayout) {
        let StairLayout { path, name, floors, mouths, flights, landing, footprint, belt, .. } = layout;
        let (id, own) = (StairId(self.stairs.len() as u16), LayerId(self.layers.len() as u16));
        let [lower, upper] = floors.map(|floor| FloorId(floor as u16));
        let aprons = mouths.map(|mouth| mouth.stretch(-StairEnd::APRON_M, 0.01));
        let (first, last) = (flights[0], flights[flights.len() - 1]);
        let mut layer = Layer::new(lower, Region::union_of(aprons.iter().chain([&footprint])), first.high_m);
        (layer.stair, layer.slowness) = (Some(id), if first.has_steps { STAIR_SLOWNESS } else { 1.0 });
        flights.iter().for_each(|&flight| layer.add_slope(Slope { flight, stair: id }));
        self.layers.push(layer);

        let stub_rise_m = |mouth: &StairEnd| mouth.stub_m * first.gradient();
        let inner_end = |mouth: &StairEnd| mouth.at + mouth.inward * mouth.stub_m;
        let [foot, head] = &mouths;
        let stubs = [
            Flight {
                centre_line: Segment::new(foot.at, inner_end(foot)),
                high_m: first.low_m + stub_rise_m(foot),
                ..first
            },
            Flight {
                centre_line: Segment::new(inner_end(head), head.at),
                low_m: last.high_m - stub_rise_m(head),
                ..last
            },
        ];
        // Each end adds the gate on to the stair and then the gate off it.
        let first_gate = self.gates.len() as u16;
        for (end, floor) in [lower, upper].into_iter().enumerate() {
            let far_end = GateId(first_gate + 3 - 2 * end as u16);
            self.layers[floor.index()].add_slope(Slope { flight: stubs[end], stair: id });
            self.add_seams(&mouths[end], [floor.into(), own], far_end, &first);
        }
        let entrances = [first_gate, first_gate + 2].map(GateId);
        self.stairs.push(StairSite {
            id,
            layer: own,
            mouths,
            entrances,
            belt,
            name,
            lower,
            upper,
            flights,
            landing,
            footprint,
            path,
        });
    }

    fn add_seams(&mut self, mouth: &StairEnd, [floor, stair]: [LayerId; 2], far_end: GateId, flight: &Flight) {
        let in_m = (mouth.stub_m - PAST_THE_SEAM_M).min(1.0);
        let at = mouth.at + mouth.inward * in_m;
        let (outer_m, inner_m) = (in_m + StairEnd::APRON_M - 0.3, mouth.stub_m - in_m - 0.03);
        for (from, to, across, then) in
            [(floor, stair, mouth.inward, Some(far_end)), (stair, floor, -mouth.inward, None)]
        {
            let clear_width_m = (mouth.width_m - 2.0 * self.largest_radius_m).max(0.02);
            let target =
                Target::passing(Region::strip(Segment::new(at + across * 0.15, at + across * 0.25), clear_width_m));
            let flow_per_s = mouth.width_m * if flight.has_steps { STAIR_FLOW } else { RAMP_FLOW };
            let connector = Connector {
                to,
                landing: at + across * 0.2,
                users: if flight.takes_wheelchairs() { Users::Everyone } else { Users::OnFoot },
                flow_per_s,
                then,
                shaft: None,
            };
            let gate = Some(self.add_gate(from, target, GateKind::Connector(connector)));
            let (shared_m, overrun_m) = if from == floor { (outer_m, inner_m + 0.03) } else { (inner_m, outer_m) };
            let seam = Seam {
                at,
                across,
                half_width_m: mouth.width_m / 2.0,
                shared_m,
                overrun_m,
                to,
                shift: Vec2::ZERO,
                gate,
            };
            self.layers[from.index()].add_seam(seam);
        }
    }
}

fn steep_ramps(site: &Site) -> impl Iterator<Item = Problem> {
    let steep =
        site.stairs().iter().filter(|stair| !stair.flights[0].has_steps && !stair.flights[0].takes_wheelchairs());
    steep.map(|ramp| {
        let message = format!(
            "the ramp `{}` rises 1 in {:.1}, which is too steep for a wheelchair, so none takes it",
            ramp.name,
            // Rounded down, so that it never reads as the limit.
            (10.0 / ramp.flights[0].gradient()).floor() / 10.0
        );
        Problem::warning(ramp.path.clone(), message).with_help("the limit is 1 in 12")
    })
}
