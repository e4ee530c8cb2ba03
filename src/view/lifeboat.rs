//! A lifeboat: where it hangs, its shape and its seats. In its own frame the bow points along x.

use bevy::prelude::*;

use super::layout::{IRON, Storey, Threshold, WHITE, beside};
use super::mesh::{MeshLayer, MeshSet, Paint, rectangle, spokes, standing};
use super::textures::Pattern;
use crate::geometry::Segment;
use crate::scene::ExitKind;
use crate::sim::{ExitSite, Site};

const SEAT_M: f32 = 0.55;
/// A boat without a stated capacity is drawn with this many seats, and none is drawn with more than the most.
const USUAL_SEATS: u32 = 60;
const MOST_SEATS: u32 = 400;
/// The seats fill this share of the boat's length and of its width.
const SEATED_SHARE: Vec2 = Vec2::new(0.7, 0.76);
const OUTLINE_POINTS: u32 = 20;
/// Heights from the deck, while it hangs there.
const SOLE_M: f32 = -0.35;
const GUNWALE_M: f32 = 0.4;
/// Above the sole.
pub(super) const BENCH_M: f32 = 0.4;
const ORANGE: Paint = Paint::hex(0xFF6E14).glossy(0.5);

pub(super) struct Boat {
    pub centre: Vec2,
    /// Away from the ship, across the boat.
    pub outward: Vec2,
    pub heading: Vec2,
    /// Length and width.
    pub size_m: Vec2,
    /// Rows, and seats in each.
    seats: UVec2,
}

impl Boat {
    pub const WATERLINE_M: f32 = -0.75;
    pub const HOOK_M: f32 = 1.0;
    pub const DAVIT_HEAD_M: f32 = 3.3;

    pub fn at(exit: &ExitSite, threshold: &Threshold, site: &Site) -> Self {
        let is_neighbour =
            |other: &&ExitSite| other.id != exit.id && other.floor == exit.floor && other.kind == ExitKind::Boat;
        let neighbours = site.exits().iter().filter(is_neighbour);
        let rooms_m = neighbours.map(|other| 0.94 * other.area.centre().distance(exit.area.centre()));
        let room_m = rooms_m.fold(f32::INFINITY, f32::min).max(2.0);
        let seats = exit.capacity.unwrap_or(USUAL_SEATS).clamp(8, MOST_SEATS) as f32;
        let area_m2 = seats * SEAT_M * SEAT_M / SEATED_SHARE.element_product();
        let length_m = (3.2 * area_m2).sqrt().min(room_m);
        let size_m = Vec2::new(length_m, (area_m2 / length_m).min(0.52 * length_m));
        let abreast = (seats * size_m.y / size_m.x).sqrt().round().max(1.0);

        let outward = threshold.outward;
        let edge_m =
            exit.area.edges().map(|edge| (edge.start - beside(threshold.line, 0.0)).dot(outward)).fold(0.0, f32::max);
        let centre = beside(threshold.line, edge_m + 0.25 + size_m.y / 2.0);
        let heading = outward.perp() * outward.perp().element_sum().signum();
        Self { centre, outward, heading, size_m, seats: Vec2::new((seats / abreast).ceil(), abreast).as_uvec2() }
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let offset = point - self.centre;
        Vec2::new(offset.perp_dot(self.outward), offset.dot(self.outward)).abs().cmple(self.size_m / 2.0).all()
    }

    /// Its hull as seen from above, in plan coordinates.
    pub fn outline(&self) -> impl Iterator<Item = Vec2> {
        self.ring(Vec2::ONE, 0.0).into_iter().map(|point| self.centre + self.heading * point.x + self.outward * point.y)
    }

    /// The top of the bench at a seat. They fill from the far side.
    pub fn seat(&self, number: usize) -> Option<Vec3> {
        let place = UVec2::new(number as u32 % self.seats.x, number as u32 / self.seats.x);
        let shares = (1.0 - (place.as_vec2() + 0.5) / self.seats.as_vec2() * 2.0) * SEATED_SHARE;
        let far_side = vec2(1.0, self.heading.perp_dot(self.outward));
        (place.y < self.seats.y).then(|| (shares * far_side * self.size_m / 2.0).extend(self.bench_m()))
    }

    /// Passengers are drawn smaller in a boat that had to be shrunk to fit between its neighbours.
    pub fn passenger_scale(&self) -> f32 {
        (1.1 * (self.size_m * SEATED_SHARE / self.seats.as_vec2()).min_element() / SEAT_M).min(1.0)
    }

    fn bench_m(&self) -> f32 {
        SOLE_M + BENCH_M * self.passenger_scale()
    }

    /// How far the hooks are from its middle.
    fn hooks_m(&self) -> [f32; 2] {
        [-0.41, 0.41].map(|share| share * self.size_m.x)
    }

    pub fn mesh(&self) -> MeshSet {
        let mut mesh = MeshSet::default();
        mesh.on(MeshLayer::Outdoors).in_daylight(|mesh| {
            for row in 0..self.seats.x as usize {
                let x = self.seat(row).unwrap_or_default().x;
                let size_m = vec2(0.26 * self.passenger_scale(), self.size_m.y * SEATED_SHARE.y);
                mesh.face(&rectangle(vec2(x, 0.0), size_m, self.bench_m()), Paint::hex(0xEFE9DC));
            }
            [-1.0, 1.0].into_iter().for_each(|end| self.add_canopy(mesh, end));
            let [keel, bilge, wale, gunwale, rim, sole] = [
                (0.7, 0.1, -1.5),
                (0.92, 0.8, -0.9),
                (1.0, 1.0, -0.1),
                (0.99, 0.98, GUNWALE_M),
                (0.96, 0.9, GUNWALE_M),
                (0.95, 0.88, SOLE_M),
            ]
            .map(|(length, width, height_m)| self.ring(vec2(length, width), height_m));
            mesh.band(&self.ring(vec2(1.01, 1.03), -0.17), &self.ring(vec2(1.01, 1.03), -0.03), 1.0, IRON);
            mesh.loft(&[keel, bilge, wale.clone()], WHITE);
            mesh.loft(&[wale, gunwale.clone()], ORANGE);
            mesh.band(&gunwale, &rim, 1.0, ORANGE);
            mesh.band(&rim, &sole, 1.0, ORANGE.dimmed(0.7));
            mesh.face(&sole, Paint::hex(0x77828C));
        });
        mesh
    }

    /// A hood over the bow or the stern, with a window.
    fn add_canopy(&self, mesh: &mut MeshSet, end: f32) {
        let arch = |along: f32, rise_m: f32| -> Vec<Vec3> {
            let half_m = 0.49 * self.size_m.y * beam_at(along);
            let across = [(1.0, 0.0), (0.72, 0.8), (0.0, 1.0), (-0.72, 0.8), (-1.0, 0.0)];
            across
                .map(|(y, z)| vec3(end * along * 0.495 * self.size_m.x, end * y * half_m, GUNWALE_M + z * rise_m))
                .to_vec()
        };
        let rise_m = (0.26 * self.size_m.y).min(1.2);
        let arches = [arch(0.73, rise_m), arch(0.87, 0.85 * rise_m), arch(0.985, 0.1 * rise_m)];
        arches.windows(2).for_each(|pair| mesh.band(&pair[0], &pair[1], 1.0, ORANGE));
        mesh.two_sided(&arches[0], ORANGE.dimmed(0.6));
        let (x, half_m) = (end * (0.73 * 0.495 * self.size_m.x - 0.02), end * 0.18 * self.size_m.y);
        let heights_m = GUNWALE_M + 0.3 * rise_m..GUNWALE_M + 0.75 * rise_m;
        let window = standing(Segment::new(vec2(x, half_m), vec2(x, -half_m)), heights_m);
        mesh.panel(window, vec2(2.0, 1.0), WHITE.with(Pattern::Pane));
    }

    /// Ropes of unit length, which hang from the origin.
    pub fn falls(&self) -> MeshSet {
        let mut mesh = MeshSet::default();
        for at in self.hooks_m().into_iter().flat_map(|x| [vec2(x - 0.08, 0.0), vec2(x + 0.08, 0.0)]) {
            mesh.on(MeshLayer::Outdoors)
                .in_daylight(|mesh| mesh.limb([at.extend(-1.0), at.extend(0.0)], [0.025; 2], 3, IRON));
        }
        mesh
    }

    /// Two arms that reach from the edge of the deck to over the hooks, in plan coordinates.
    pub fn add_davits(&self, mesh: &mut MeshSet, deck: &Storey) {
        for over in self.hooks_m().map(|along_m| self.centre + self.heading * along_m) {
            let foot = deck.slab.closest_point(over - self.outward * self.size_m.y / 2.0);
            let arm = [
                (0.0, -1.2),
                (0.0, 1.5),
                (0.2, 2.7),
                (0.55, Self::DAVIT_HEAD_M + 0.1),
                (1.03, Self::DAVIT_HEAD_M + 0.1),
            ]
            .map(|(share, height_m)| foot.lerp(over, share).extend(height_m));
            for (piece, ends) in arm.windows(2).enumerate() {
                mesh.limb([ends[0], ends[1]], [piece, piece + 1].map(|end| 0.2 - 0.02 * end as f32), 4, WHITE);
            }
            mesh.ball(over.extend(Self::DAVIT_HEAD_M), Vec3::splat(0.2), 4, IRON);
        }
    }

    /// An anticlockwise outline with full sides and pointed ends.
    fn ring(&self, scale: Vec2, height_m: f32) -> Vec<Vec3> {
        let corner = |turn: Vec2| vec2(turn.x, beam_at(turn.x).copysign(turn.y)) * scale * self.size_m / 2.0;
        spokes(OUTLINE_POINTS).map(|turn| corner(turn).extend(height_m)).collect()
    }
}

/// The share of the full width at a share of the way from the middle to an end.
fn beam_at(along: f32) -> f32 {
    1.0 - along.powi(6)
}
