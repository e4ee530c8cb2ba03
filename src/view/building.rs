//! Floors, walls and furniture, cut off low so that the crowd shows.

use bevy::prelude::*;

use super::model::{Model, Paint, Workshop};
use super::palette::{DECK, FLOOR, FURNITURE, SUN, WALL, WALL_TOP};
use super::stacking::OnFloor;
use super::{Playback, to_plan};
use crate::geometry::Region;
use crate::scene::ExitKind;
use crate::sim::{FloorSite, Simulation, Site};

pub(super) const SLAB_M: f32 = 0.3;
const OUTER_WALL_M: f64 = 0.18;
const WALL_HEIGHT_M: f32 = 1.4;
const RAIL_HEIGHT_M: f32 = 0.9;
const FURNITURE_HEIGHT_M: f32 = 0.7;
const SHADOW_LIGHT: f32 = 0.7;
const TILE_CONTRAST: f32 = 0.05;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_floors);
}

/// A site with lifeboats is drawn as a ship at sea.
pub(super) fn is_ship(site: &Site) -> bool {
    site.exits().iter().any(|exit| exit.kind == ExitKind::Boat)
}

/// All that a floor covers, with its outer wall.
pub(super) fn outline(floor: &FloorSite, site: &Site) -> Region {
    /// On a ship, what lies behind a gap narrower than twice this is part of the deck, not sea.
    const BRIDGED_M: f64 = 1.5;
    let walled = floor.unfurnished.grown(OUTER_WALL_M).filled();
    if is_ship(site) { walled.union_with(&walled.grown(BRIDGED_M).filled().grown(-BRIDGED_M - 0.1)) } else { walled }
}

fn spawn_floors(playback: Res<Playback>, mut workshop: Workshop) {
    for floor in playback.site().floors() {
        workshop.spawn(floor_model(floor, playback.simulation())).insert(OnFloor(floor.id));
    }
}

fn floor_model(floor: &FloorSite, simulation: &Simulation) -> Model {
    let site = simulation.site();
    let slab = outline(floor, site);
    let inside = floor.unfurnished.filled();
    let exits = site.exits().iter().filter(|exit| exit.floor == floor.id);
    let stairs = || site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor.id));
    let stair_ground = Region::union_of(stairs().map(|stair| &stair.footprint));
    let wells = Region::union_of(stairs().filter(|stair| stair.upper == floor.id).map(|stair| &stair.footprint));
    let openings: Vec<Region> =
        exits.map(|exit| exit.area.grown(1.5 * OUTER_WALL_M)).chain([stair_ground.clone()]).collect();
    // Gaps that the outer wall bridges are inner walls too.
    let inner_walls =
        inside.union_with(&slab.grown(-1.2 * OUTER_WALL_M)).without(&floor.unfurnished).without(&stair_ground);
    let outer_walls = slab.without(&inside).without(&inner_walls).without(&Region::union_of(&openings));
    let footprints = simulation.obstacles().into_iter().filter(|footprint| footprint.floor == floor.id);
    let furniture = Region::union_of(footprints.map(|footprint| &footprint.area)).within(&floor.unfurnished);

    let (ground, outer_height_m) = if is_ship(site) { (DECK, RAIL_HEIGHT_M) } else { (FLOOR, WALL_HEIGHT_M) };
    let ground = Paint { tile_contrast: TILE_CONTRAST, ..ground.into() };
    let shadows = [
        shadow(&inner_walls, WALL_HEIGHT_M),
        shadow(&outer_walls, outer_height_m),
        shadow(&furniture, FURNITURE_HEIGHT_M),
    ];
    let slab = slab.without(&wells);
    let shade = Region::union_of(&shadows).within(&slab);

    let mut model = Model::default();
    model.add_block(&inner_walls, 0.0..WALL_HEIGHT_M, WALL, WALL_TOP);
    model.add_block(&outer_walls, 0.0..outer_height_m, WALL, if is_ship(site) { WALL } else { WALL_TOP });
    model.add_block(&furniture, 0.0..FURNITURE_HEIGHT_M, FURNITURE, FURNITURE);
    model.add_flat(&slab.without(&shade), 0.0, ground);
    model.add_flat(&shade, 0.0, ground.dimmed(SHADOW_LIGHT));
    model.add_sides(&slab, -SLAB_M..0.0, WALL);
    model
}

/// The ground on which a block of this height casts its shadow.
pub(super) fn shadow(block: &Region, height_m: f32) -> Region {
    let fall = -to_plan(SUN) * height_m / SUN.y;
    let strips: Vec<Region> = (block.edges().filter(|edge| edge.span().perp_dot(fall) < 0.0))
        .map(|edge| Region::polygon(&[edge.start, edge.end, edge.end + fall, edge.start + fall]))
        .collect();
    Region::union_of(&strips)
}
