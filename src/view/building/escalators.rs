//! Escalators: a truss with its balustrades, and steps that move.

use bevy::prelude::*;

use crate::geometry::Segment;
use crate::sim::StairSite;
use crate::view::layout::{IRON, STEEL};
use crate::view::math::to_world;
use crate::view::mesh::{MeshLayer, MeshSet, Paint};
use crate::view::playback::Playback;
use crate::view::textures::Pattern;

const GOING_M: f32 = 0.4;
const HANDRAIL_M: f32 = 0.95;
const TRUSS_M: f32 = 0.7;
const TREAD: Paint = Paint::hex(0x70767C);
const EDGE: Paint = Paint::hex(0xE8C62A);

/// From the foot to the head, as they are drawn.
pub(super) type Slope = [Vec3; 2];

pub(super) struct MovingSteps {
    pub slope: Slope,
}

fn one_step([foot, head]: Slope) -> Vec3 {
    (head - foot) / (foot.xy().distance(head.xy()) / GOING_M).round()
}

fn left_of(stair: &StairSite) -> Vec3 {
    (stair.flights[0].centre_line.span().normalize().perp() * stair.flights[0].width_m / 2.0).extend(0.0)
}

pub(super) fn truss(stair: &StairSite, [foot, head]: Slope) -> MeshSet {
    let (mut mesh, left) = (MeshSet::default(), left_of(stair));
    let (below, above) = (Vec3::NEG_Z * TRUSS_M, Vec3::Z * HANDRAIL_M);
    mesh.on(MeshLayer::Landmark);
    for [low, high] in [left, -left].map(|side| [foot + side, head + side]) {
        mesh.limb([low + above, high + above], [0.045; 2], 5, IRON);
        mesh.limb([low, low + above], [0.045; 2], 5, IRON);
        mesh.limb([high, high + above], [0.045; 2], 5, IRON);
        mesh.two_sided(&[low + below, high + below, high + 0.3 * above, low + 0.3 * above], STEEL);
        mesh.two_sided(
            &[low + 0.3 * above, high + 0.3 * above, high + above, low + above],
            Paint::hex(0xA9CBDD).glossy(0.9),
        );
    }
    mesh.face(&[foot + left, head + left, head - left, foot - left].map(|corner| corner + below), STEEL.dimmed(0.7));
    mesh
}

/// They reach one step below the foot, and move up by one step and no more.
pub(super) fn steps(stair: &StairSite, slope @ [foot, head]: Slope) -> MeshSet {
    let (mut mesh, left, step) = (MeshSet::default(), left_of(stair), one_step(slope));
    mesh.on(MeshLayer::Landmark);
    for number in -1..((head - foot).length() / step.length()).round() as i32 - 1 {
        let nose = foot + step * number as f32 + Vec3::Z * step.z / 2.0;
        let strip = |from: f32, to: f32| {
            let [near, far] = [from, to].map(|share| nose + share * step.with_z(0.0));
            [near + left, near - left, far - left, far + left]
        };
        mesh.face(&strip(0.0, 0.12), EDGE);
        mesh.panel(strip(0.12, 1.0), Vec2::ONE, TREAD.with(Pattern::Plating));
        mesh.wall(Segment::new((nose + left).xy(), (nose - left).xy()), nose.z - step.z..nose.z, [0.5, 0.7], TREAD);
    }
    mesh
}

impl MovingSteps {
    /// From where they were built.
    pub fn shift(&self, stair: &StairSite, playback: &Playback) -> Vec3 {
        let (step, flight) = (one_step(self.slope), stair.flights[0]);
        let runs_m_s = playback.belt_velocity(stair).dot(flight.centre_line.span().normalize());
        let share = (playback.shown_s() * f64::from(runs_m_s / step.xy().length()) + 0.5).rem_euclid(1.0) as f32;
        to_world(step.xy(), step.z) * share
    }
}
