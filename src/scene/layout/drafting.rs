//! Turns a floor's shapes, rooms, walls and doors into the region that can be walked on.

use bevy::math::{DVec2, Vec2};

use super::expand::{Expanded, Placed};
use super::{FloorLayout, LARGEST_EXTENT_M};
use crate::geometry::{Region, Segment};
use crate::scene::{Door, FieldPath, Floor, Problem, Shape};

/// Rounding makes edges meet that were meant to, wherever the plan's origin lies.
const ROUNDING_PER_M: f64 = 1e5;
/// A door may be drawn this far from the face of its wall.
const DOOR_SNAP_M: f32 = 0.3;
const STOREY_M: f32 = 3.0;

/// A straight piece of a room's wall or a free-standing one.
struct CentreLine {
    segment: Segment,
    thickness_m: f32,
}

/// Converts scene coordinates to plan coordinates, noting what it finds wrong.
pub(super) struct Drafter {
    pub origin: DVec2,
    pub problems: Vec<Problem>,
}

impl Drafter {
    /// Each field is reported once, however often it is repeated.
    pub fn report(&mut self, problem: Problem) {
        if self.problems.iter().rev().take(100).all(|earlier| earlier.path != problem.path) {
            self.problems.push(problem);
        }
    }

    pub fn to_plan(&self, point: DVec2) -> DVec2 {
        ((point - self.origin) * ROUNDING_PER_M).round() / ROUNDING_PER_M
    }

    pub fn region<T>(&mut self, owner: &Placed<T>, shape: &Shape) -> Region {
        let rings: Vec<_> = owner.rings(shape).iter().map(|ring| self.line(ring, &owner.path)).collect();
        let region = Region::from_rings(rings);
        if region.is_empty() {
            self.report(Problem::error(owner.path.clone(), "the shape covers no area"));
        }
        region
    }

    pub fn floor(&mut self, floor: &Floor, index: usize, items: &Expanded) -> FloorLayout {
        let mut ground: Vec<Region> = items.walkable.iter().map(|shape| self.region(shape, shape.item)).collect();
        let mut bands = Vec::new();
        let mut centre_lines = Vec::new();
        for room in &items.rooms {
            let area = self.region(room, &room.item.area);
            let thickness_m = room.item.thickness;
            let outside = area.grown(thickness_m / 2.0);
            bands.push(outside.without(&area.grown(-thickness_m / 2.0)));
            centre_lines.extend(area.edges().map(|segment| CentreLine { segment, thickness_m: thickness_m as f32 }));
            ground.push(outside);
        }
        for wall in &items.walls {
            let along = self.line(&wall.points(&wall.item.along), &wall.path);
            bands.push(Region::stroke(&along, wall.item.thickness));
            centre_lines.extend(along.windows(2).map(|ends| CentreLine {
                segment: Segment::new(ends[0].as_vec2(), ends[1].as_vec2()),
                thickness_m: wall.item.thickness as f32,
            }));
        }
        let openings: Vec<Region> = items.doors.iter().filter_map(|door| self.opening(door, &centre_lines)).collect();
        let obstacles: Vec<Region> = items.obstacles.iter().map(|shape| self.region(shape, shape.item)).collect();

        let walls = Region::union_of(&bands).without(&Region::union_of(&openings));
        let unfurnished = without_slivers(&Region::union_of(&ground).without(&walls));
        let walkable = without_slivers(&unfurnished.without(&Region::union_of(&obstacles)));
        if walkable.is_empty() {
            let problem = Problem::error(FieldPath::of("floors").index(index), "the floor has nothing to walk on");
            self.report(problem.with_help("give it `walkable` shapes or `rooms` that obstacles do not cover"));
        }
        FloorLayout {
            name: if floor.name.is_empty() { format!("Floor {}", index + 1) } else { floor.name.clone() },
            elevation_m: floor.elevation.unwrap_or(index as f32 * STOREY_M),
            walkable,
            unfurnished,
            obstacles,
        }
    }

    /// Polygon operations work to a share of their input's size, so one far-off corner would blur the whole plan.
    fn line(&mut self, points: &[DVec2], path: &FieldPath) -> Vec<DVec2> {
        let line: Vec<DVec2> = points.iter().map(|&point| self.to_plan(point)).collect();
        if line.iter().any(|point| point.abs().max_element() > 2.0 * LARGEST_EXTENT_M) {
            let message = format!("it lies further from the floor than the limit of {LARGEST_EXTENT_M} m");
            self.report(Problem::error(path.clone(), message));
            return Vec::new();
        }
        line
    }

    fn opening(&mut self, door: &Placed<Door>, walls: &[CentreLine]) -> Option<Region> {
        let at = self.to_plan(door.point(door.item.at)).as_vec2();
        let gap_m = |wall: &CentreLine| wall.segment.distance_to(at) - wall.thickness_m / 2.0;
        let nearest = walls.iter().min_by(|a, b| gap_m(a).total_cmp(&gap_m(b)));
        let Some(wall) = nearest.filter(|wall| gap_m(wall) <= DOOR_SNAP_M) else {
            let problem = Problem::error(door.path.field("at"), "there is no wall here to put a door in");
            self.report(problem.with_help("a door opens the wall of a `Room` or a `Wall`; widen `walkable` elsewhere"));
            return None;
        };
        let middle = wall.segment.closest_point(at);
        let along = wall.segment.span().normalize_or(Vec2::X);
        // A little deeper than the wall, so that rounding leaves no film across the opening.
        let (width, depth) = (along * door.item.width as f32 / 2.0, along.perp() * (wall.thickness_m / 2.0 + 0.002));
        let corners = [middle - width - depth, middle + width - depth, middle + width + depth, middle - width + depth];
        Some(Region::from_rings([corners.map(|corner| corner.as_dvec2()).to_vec()]))
    }
}

/// Subtracting a wall from the ground that it stands on can leave a hairline of floor outside it.
fn without_slivers(region: &Region) -> Region {
    const LEAST_AREA_M2: f64 = 0.02;
    Region::union_of(&region.patches().filter(|patch| patch.area_m2() >= LEAST_AREA_M2).collect::<Vec<_>>())
}
