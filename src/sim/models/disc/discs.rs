//! Where the discs stand while they step, and who is in whose way.

use bevy::math::Vec2;

use crate::geometry::{CellIndex, LayerPoint, Segment};
use crate::sim::building::LiveWalls;
use crate::sim::common::LayerId;
use crate::sim::site::Site;

/// Bodies on a stair and on a floor cannot touch if their feet are further apart in height.
const CLEAR_ABOVE_M: f32 = 1.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Body {
    pub layer: LayerId,
    pub at: Vec2,
    pub radius_m: f32,
}

/// A body on its own layer, or on the other side of a seam that it is near.
#[derive(Clone, Copy)]
struct Presence {
    body: usize,
    shift: Vec2,
    height_m: f32,
}

#[derive(Default)]
pub(super) struct Discs {
    bodies: Vec<Body>,
    /// Each body's own comes first, at the body's index. The spots are where they were when the step began.
    presences: Vec<Presence>,
    spots: Vec<LayerPoint>,
    index: CellIndex,
}

impl Discs {
    pub fn set_up(&mut self, site: &Site, bodies: impl Iterator<Item = Body>, longest_stride_m: f32) {
        self.bodies.clear();
        self.bodies.extend(bodies);
        self.presences.clear();
        self.spots.clear();
        let largest_m = self.bodies.iter().map(|body| body.radius_m).fold(site.largest_radius_m(), f32::max);
        // Round a corner a slide may be a little longer than its stride.
        let reach_m = 2.0 * largest_m + 2.5 * longest_stride_m;
        for body in 0..self.bodies.len() {
            let Body { layer, at, .. } = self.bodies[body];
            self.add(layer, Presence { body, shift: Vec2::ZERO, height_m: site.layer(layer).height_at(at) });
        }
        for body in 0..self.bodies.len() {
            let Body { layer, at, .. } = self.bodies[body];
            for seam in site.layer(layer).seams.iter().filter(|seam| seam.line().distance_to(at) < reach_m) {
                self.add(seam.to, Presence { shift: seam.shift, ..self.presences[body] });
            }
        }
        self.index.rebuild(&self.spots, reach_m);
    }

    pub fn body(&self, index: usize) -> Body {
        self.bodies[index]
    }

    pub fn put(&mut self, index: usize, at: Vec2) {
        self.bodies[index].at = at;
    }

    /// The nearest body that this one would hit on its way to a point. Two who overlap may move apart.
    pub fn in_the_way(&self, index: usize, end: Vec2) -> Option<usize> {
        let Body { at, radius_m, .. } = self.bodies[index];
        let path = Segment::new(at, end);
        let is_hit = |(_, other): &(usize, Body)| {
            path.distance_to(other.at) < (radius_m + other.radius_m).min(at.distance(other.at))
        };
        let nearest = (self.around(index).filter(is_hit))
            .min_by(|(_, a), (_, b)| at.distance_squared(a.at).total_cmp(&at.distance_squared(b.at)));
        nearest.map(|(other, _)| other)
    }

    /// Lets two who are at most a gap apart change places, if each fits into the other's. Only their sizes move.
    pub fn exchange(&mut self, one: usize, other: usize, gap_m: f32, walls: &LiveWalls) -> bool {
        let (a, b, walls) = (self.bodies[one], self.bodies[other], walls.on(self.bodies[one].layer));
        let (tighter, radius_m) = if a.radius_m < b.radius_m { (one, b.radius_m) } else { (other, a.radius_m) };
        let at = self.bodies[tighter].at;
        let is_clear = |(index, body): (usize, Body)| {
            index == one || index == other || body.at.distance(at) >= radius_m + body.radius_m
        };
        let can = a.layer == b.layer
            && a.at.distance(b.at) <= a.radius_m + b.radius_m + gap_m
            && !walls.block(a.at, b.at)
            && (a.radius_m == b.radius_m
                || walls.clearance(at, radius_m) >= radius_m && self.around(tighter).all(is_clear));
        if can {
            (self.bodies[one].radius_m, self.bodies[other].radius_m) = (b.radius_m, a.radius_m);
        }
        can
    }

    fn add(&mut self, layer: LayerId, presence: Presence) {
        let position = self.bodies[presence.body].at + presence.shift;
        self.spots.push(LayerPoint { position, layer: layer.0.into(), key: self.presences.len() as u32 });
        self.presences.push(presence);
    }

    /// The other bodies within reach, as they stand now.
    fn around(&self, index: usize) -> impl Iterator<Item = (usize, Body)> {
        let own = self.presences[index];
        self.index.around(index).map(|other| self.presences[other]).filter_map(move |presence| {
            let body = self.bodies[presence.body];
            let is_level =
                body.layer == self.bodies[index].layer || (presence.height_m - own.height_m).abs() < CLEAR_ABOVE_M;
            (presence.body != index && is_level)
                .then_some((presence.body, Body { at: body.at + presence.shift, ..body }))
        })
    }
}
