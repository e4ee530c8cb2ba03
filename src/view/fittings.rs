//! What is marked on the floors: places, stairwells, signs, gauges, and the leaves of doors.

use bevy::prelude::*;

use super::Playback;
use super::model::{Model, Workshop};
use super::palette::{GAUGE, STAIRWELL, WALL_TOP, place_colour, status_colour};
use super::stacking::OnFloor;
use crate::geometry::{Region, Segment};
use crate::scene::GaugeShape;
use crate::sim::{Closure, DoorId, ExitStatus, FloorId, Site};

const PAINT_M: f32 = 0.015;
const LINE_M: f32 = 0.1;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_fittings).add_systems(Update, swing_leaves);
}

#[derive(Component)]
struct Leaf(DoorId);

fn spawn_fittings(playback: Res<Playback>, mut workshop: Workshop) {
    let site = playback.site();
    for floor in site.floors() {
        let model = markings(site, floor.id);
        if !model.is_empty() {
            workshop.spawn(model).insert(OnFloor(floor.id));
        }
    }
    for door in site.doors() {
        let (mut leaf, colour) = (Model::default(), status_colour(ExitStatus::Closed(Closure::Command)));
        leaf.add_block(&Region::strip(door.line, 0.12), 0.0..1.45, colour, colour);
        workshop.spawn(leaf).insert((OnFloor(door.floor), Leaf(door.id)));
    }
}

fn markings(site: &Site, floor: FloorId) -> Model {
    let mut model = Model::default();
    let outline = |area: &Region| area.without(&area.grown(-f64::from(LINE_M)));
    for place in site.places().iter().filter(|place| place.floor == floor) {
        model.add_flat(&place.area, PAINT_M, place_colour(place.kind));
    }
    for stairwell in site.stairwells().iter().filter(|stairwell| stairwell.floor == floor) {
        model.add_block(&stairwell.area, 0.0..0.06, STAIRWELL, STAIRWELL);
    }
    for door in site.doors().iter().filter(|door| door.floor == floor) {
        model.add_flat(&Region::strip(door.line, 0.4), 2.0 * PAINT_M, status_colour(ExitStatus::Open));
    }
    for gauge in site.gauges().iter().filter(|gauge| gauge.floor == floor.index()) {
        let paint = match &gauge.shape {
            GaugeShape::Line(line) => Region::strip(*line, LINE_M),
            GaugeShape::Area { area, .. } => outline(area),
        };
        model.add_flat(&paint, 3.0 * PAINT_M, GAUGE);
    }
    for sign in site.signs().iter().filter(|sign| sign.floor == floor) {
        let square = |side_m: f32| {
            Region::strip(Segment::new(sign.at - Vec2::X * side_m / 2.0, sign.at + Vec2::X * side_m / 2.0), side_m)
        };
        let green = status_colour(ExitStatus::Open);
        model.add_sides(&square(0.06), 0.0..2.0, WALL_TOP);
        model.add_block(&square(0.45), 2.0..2.35, green, green);
    }
    model
}

/// An open door's leaf is flattened, so that the floors alone decide what is visible.
fn swing_leaves(playback: Res<Playback>, mut leaves: Query<(&Leaf, &mut Transform)>) {
    for (Leaf(door), mut transform) in &mut leaves {
        transform.scale.y = if playback.frame().shut_doors.contains(door) { 1.0 } else { 0.001 };
    }
}
