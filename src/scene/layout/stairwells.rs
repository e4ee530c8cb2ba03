//! Stairs that are only marked.

use super::drafting::Drafter;
use super::expand::Placed;
use super::floors::FloorLayout;
use crate::geometry::Region;
use crate::scene::{FieldPath, Leads, Problem, Scene};

pub(crate) struct StairwellLayout {
    pub path: FieldPath,
    pub name: String,
    pub from: usize,
    pub to: usize,
    pub area: Region,
    pub width_m: f32,
}

pub(super) fn lay_out(scene: &Scene, floors: &[FloorLayout], drafter: &mut Drafter) -> Vec<StairwellLayout> {
    let mut stairwells = Vec::new();
    for (from, floor) in scene.floors.iter().enumerate() {
        for placed in FieldPath::of("floors").index(from).items("stairwells", &floor.stairwells).map(Placed::as_written)
        {
            let name = if placed.item.name.is_empty() {
                format!("Stairwell {}", stairwells.len() + 1)
            } else {
                placed.item.name.clone()
            };
            let to = if placed.item.leads == Leads::Up { from + 1 } else { from.wrapping_sub(1) };
            if to >= floors.len() {
                drafter.report(Problem::error(placed.path.clone(), format!("`{name}` has no floor to lead to")));
                continue;
            }
            let area = drafter.on_floor(&placed, &placed.item.area, &floors[from].walkable, &format!("`{name}`"));
            let width_m = placed.item.width.unwrap_or_else(|| open_side_m(&area, &floors[from].walkable));
            stairwells.push(StairwellLayout { path: placed.path, name, from, to, area, width_m });
        }
    }
    stairwells
}

/// The length of the outline that is not wall, but no more than one side's.
fn open_side_m(area: &Region, walkable: &Region) -> f32 {
    const BAND_M: f64 = 0.05;
    let open_m = area.grown(BAND_M).without(area).within(walkable).area_m2() / BAND_M;
    (open_m as f32).min(area.bounds().size().max_element()).max(0.5)
}
