//! Draws the graph flow: on each node a column, whose height and colour show how dense its crowd is.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::pieces::{Piece, Pieces};
use super::shape::Shape;
use super::stage::Stage;
use crate::view::axes::to_world;
use crate::view::overlay::{Overlay, density_scale};
use crate::view::person::{Dye, Part};
use crate::view::scene_camera::SceneCamera;

/// The column of a full node is about as high as a door.
const FULL_HEIGHT_M: f32 = 2.2;
/// An overfull node's column stops at this many times that.
const MOST_FULLNESS: f32 = 1.5;
/// The thinnest stream still shows.
const LEAST_HEIGHT_M: f32 = 0.06;
/// The share of its node's sides that a column takes, so that each stands out.
const GIRTH: f32 = 0.82;

pub(super) fn draw_columns(
    stage: Stage,
    overlay: Res<Overlay>,
    camera: Single<&Transform, With<SceneCamera>>,
    mut pieces: ResMut<Pieces>,
) {
    let Stage { playback, stacking, in_sight, .. } = &stage;
    let site = playback.site();
    let Some(flow) = overlay.shows_columns(site).then(|| playback.simulation().flow()).flatten() else { return };
    // In an even light, so that the colours are those of the legend.
    let (scale, light) = (density_scale(), Dye::from(LinearRgba::WHITE / Piece::BRIGHTEST));
    for node in flow.nodes.iter().filter(|node| stacking.shows(node.floor) && in_sight.shows(node.floor, node.centre)) {
        let fullness = (node.density_per_m2() / site.scene().flow.greatest_density).min(MOST_FULLNESS);
        let sides_m = GIRTH * node.size_m;
        let size_m = Vec3::new(sides_m.x, (FULL_HEIGHT_M * fullness).max(LEAST_HEIGHT_M), sides_m.y);
        let foot = to_world(node.centre, stacking.height_m(node.elevation_m));
        let holds_camera = ((camera.translation - foot) / size_m - Vec3::Y * 0.5).abs().max_element() < 0.6;
        if !holds_camera {
            let dye = Dye::from(LinearRgba::from(scale.colour(node.density_per_m2())));
            let place = Affine3A::from_scale_rotation_translation(size_m, Quat::IDENTITY, foot);
            pieces.add(Shape { part: Part::Column, is_fine: false }, Piece::new(place, [dye; 3], light));
        }
    }
}
