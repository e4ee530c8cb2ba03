//! Joins layers to each other by stairs, stairwells and loops.

use bevy::math::Vec2;

use super::gate::{GateKind, Means, Passage, Target};
use super::layer::{Seam, Slope};
use super::{Fabric, Layer, StairSite, StairwellSite};
use crate::geometry::{Region, Segment};
use crate::scene::{Flight, LoopLayout, Problem, StairEnd, StairLayout, StairwellLayout};
use crate::sim::{FloorId, GateId, LayerId, StairId};

/// What a stair and a ramp carry, in people per second and metre of width.
const STAIR_FLOW: f32 = 1.0;
const RAMP_FLOW: f32 = 1.6;
/// A metre of a stair's plan takes about as long as this many on the level.
pub(crate) const STAIR_SLOWNESS: f32 = 2.0;
/// A stairwell is taken to be a flight of this length per metre of rise, with a landing.
const SLOPE_PER_RISE: f32 = 1.9;
const LANDING_M: f32 = 2.0;
/// A floor reaches at least this far past a seam, so that its end is not felt there.
const PAST_THE_SEAM_M: f32 = 0.65;

impl Fabric {
    pub(super) fn add_stair(&mut self, layout: StairLayout) {
        let StairLayout { path, name, floors, mouths, flights, landing, footprint, .. } = layout;
        let (id, own) = (StairId(self.stairs.len() as u16), LayerId(self.layers.len() as u16));
        let [lower, upper] = floors.map(|floor| FloorId(floor as u16));
        let aprons = mouths.map(|mouth| mouth.stretch(-StairEnd::APRON_M, 0.01));
        let (first, last) = (flights[0], flights[flights.len() - 1]);
        self.layers.push(Layer {
            stair: Some(id),
            slopes: flights.iter().map(|&flight| Slope { flight, stair: id }).collect(),
            slowness: if first.has_steps { STAIR_SLOWNESS } else { 1.0 },
            ..Layer::new(lower, Region::union_of(aprons.iter().chain([&footprint])), first.high_m)
        });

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
            self.layers[floor.index()].slopes.push(Slope { flight: stubs[end], stair: id });
            self.add_seams(&mouths[end], [floor.into(), own], far_end, &first);
        }
        self.stairs.push(StairSite { id, name, lower, upper, flights, landing, footprint, path });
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
            let passage = Passage {
                to,
                landing: at + across * 0.2,
                takes_wheelchairs: flight.takes_wheelchairs(),
                flow_per_s,
                by: Means::Seam { then },
            };
            let gate = Some(self.add_gate(from, target, GateKind::Passage(passage)));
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
            self.layers[from.index()].seams.push(seam);
        }
    }

    pub(super) fn add_loop(&mut self, floor: FloorId, LoopLayout { centre_line, width_m }: &LoopLayout) {
        for (at, span) in [(centre_line.end, centre_line.span()), (centre_line.start, -centre_line.span())] {
            self.layers[floor.index()].seams.push(Seam {
                at,
                across: span.normalize(),
                half_width_m: width_m / 2.0,
                shared_m: LoopLayout::OVERRUN_M - 0.3,
                overrun_m: LoopLayout::OVERRUN_M,
                to: floor.into(),
                shift: -span,
                gate: None,
            });
        }
    }

    /// Fails with a warning if there is no room to come out: plans that only mark their stairs often have a few such.
    pub(super) fn add_stairwell(&mut self, layout: StairwellLayout) -> Result<(), Problem> {
        let StairwellLayout { path, name, from, to, area, width_m } = layout;
        let spots = self.landing_spots(&area, &self.layers[to]);
        let Some(&landing) = spots.first() else {
            let message = format!("`{name}` ends in a wall on `{}`, so nobody will use it", self.floors[to].name);
            return Err(Problem::warning(path, message));
        };
        let rise_m = self.floors[to].elevation_m - self.floors[from].elevation_m;
        let length_m = rise_m.abs() * SLOPE_PER_RISE + LANDING_M;
        let by = Means::Stairwell { length_m, rise_m, spots };
        let passage =
            Passage { to: LayerId(to as u16), landing, takes_wheelchairs: false, flow_per_s: width_m * STAIR_FLOW, by };
        self.add_gate(LayerId(from as u16), Target::new(&area, self.largest_radius_m), GateKind::Passage(passage));
        self.stairwells.push(StairwellSite {
            name,
            floor: FloorId(from as u16),
            area,
            to: FloorId(to as u16),
            landing,
            length_m,
        });
        Ok(())
    }

    /// Places with room for a body at or beside the area, nearest first, all on one side of any wall.
    fn landing_spots(&self, area: &Region, layer: &Layer) -> Vec<Vec2> {
        const SEARCH_M: f32 = 1.0;
        const MOST_SPOTS: usize = 80;
        let (middle, radius_m) = (area.centre(), self.largest_radius_m);
        let near = area.grown(SEARCH_M.into()).within(&layer.region);
        if near.is_empty() {
            return Vec::new();
        }
        let grid =
            crate::geometry::Grid::covering(near.bounds(), (near.bounds().size().max_element() / 200.0).max(0.15));
        let mut spots: Vec<Vec2> = (0..grid.len())
            .map(|cell| grid.centre_of(cell))
            .filter(|&spot| layer.walls.clearance(spot, radius_m) >= radius_m && near.contains(spot))
            .collect();
        spots.sort_by(|a, b| a.distance_squared(middle).total_cmp(&b.distance_squared(middle)));
        let nearest = spots.first().copied().unwrap_or(middle);
        spots.retain(|&spot| layer.walls.clearance_along(Segment::new(nearest, spot), radius_m) >= 0.95 * radius_m);
        spots.iter().copied().step_by(spots.len() / MOST_SPOTS + 1).collect()
    }
}
