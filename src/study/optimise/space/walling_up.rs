//! Takes a scene's own exits away, so that a search can place the doors afresh.

use super::slots::sources;
use crate::geometry::Region;
use crate::scene::{FieldPath, InputError, Problem, Shape};
use crate::sim::Site;

/// A door this near to ground that is removed led to it.
const DOOR_REACH_M: f32 = 0.35;

/// Without the exits, the `walkable` shapes that only lead to them, the doors to those, and all that names an exit.
pub(super) fn without_exits(site: &Site) -> Result<Site, InputError> {
    let mut scene = site.scene().clone();
    if scene.floors.iter().map(|floor| floor.exits.len()).sum::<usize>() != site.exits().len() {
        let path = FieldPath::of("optimise").field("keep_exits");
        let problem = Problem::error(path, "exits that belong to a `Part` cannot be walled up");
        return Err(problem.with_help("take them out of the scene, or list them in their `Floor`").into());
    }
    for (floor, built) in scene.floors.iter_mut().zip(site.floors()) {
        let exits = Region::union_of(site.exits().iter().filter(|exit| exit.floor == built.id).map(|exit| &exit.area));
        let sources = sources(built.id, site);
        let leads_only_to_an_exit = |shape: &mut Shape| {
            let ground = site.region_of(shape);
            !ground.within(&exits).is_empty() && !sources.iter().any(|&source| ground.contains(source))
        };
        let exit_areas: Vec<Region> =
            floor.walkable.extract_if(.., leads_only_to_an_exit).map(|shape| site.region_of(&shape)).collect();
        floor.doors.retain(|door| {
            let at = site.to_plan(door.at.into());
            exit_areas.iter().all(|area| area.closest_point(at).distance(at) > DOOR_REACH_M)
        });
        floor.exits.clear();
        floor.signs.clear();
        floor.crowds.iter_mut().for_each(|crowd| (crowd.exit, crowd.knows) = (None, None));
    }
    Site::new(&scene)
}
