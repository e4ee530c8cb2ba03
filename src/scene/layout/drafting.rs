//! Turns a floor's shapes, rooms, walls and doors into the region that can be walked on.

use bevy::math::{DVec2, Vec2};

use super::expand::{Expanded, Placed};
use super::{DoorLayout, Doorway, Dressing, FloorLayout, LARGEST_EXTENT_M, LoopLayout, RoomLayout, StairLayout};
use crate::geometry::{Bounds, BoxTree, Region, Segment};
use crate::scene::{Door, FieldPath, Point, Problem, Scene, Shape};

/// Rounding makes edges meet that were meant to, wherever the plan's origin lies.
const ROUNDING_PER_M: f64 = 1e5;
/// A door may be drawn this far from the face of its wall.
const DOOR_SNAP_M: f32 = 0.3;
/// An exit or place that is drawn against the outside of a wall counts if it comes this near to the floor.
const SNAP_M: f64 = 0.02;

/// A straight piece of a room's wall or a free-standing one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CentreLine {
    pub segment: Segment,
    pub thickness_m: f32,
}

impl CentreLine {
    /// Holds, with room to spare, every point from which a door snaps to it.
    fn reach(&self) -> Bounds {
        Bounds::around([self.segment.start, self.segment.end]).grown(self.thickness_m + DOOR_SNAP_M)
    }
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

    pub fn or_report<T>(&mut self, found: Result<T, Problem>) -> Option<T> {
        found.map_err(|problem| self.report(problem)).ok()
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

    /// The part of a shape that is on the floor. `what` names it if there is none.
    pub fn on_floor<T>(&mut self, owner: &Placed<T>, shape: &Shape, floor: &FloorLayout, what: &str) -> Region {
        let drawn = self.region(owner, shape);
        let mut area = drawn.within(&floor.walkable);
        if area.area_m2() < 1e-4 && !drawn.is_empty() {
            area = drawn.grown(SNAP_M).within(&floor.walkable);
            if area.is_empty() {
                self.report(Problem::error(
                    owner.path.field("area"),
                    format!("{what} does not touch the walkable floor"),
                ));
            }
        }
        area
    }

    pub fn point<T>(&self, owner: &Placed<T>, point: Point) -> Vec2 {
        self.to_plan(owner.point(point)).as_vec2()
    }

    pub fn floor(&mut self, scene: &Scene, index: usize, items: &Expanded, stairs: &[StairLayout]) -> FloorLayout {
        let mut ground: Vec<Region> = items.walkable.iter().map(|shape| self.region(shape, shape.item)).collect();
        let loops: Vec<LoopLayout> = (items.loops.iter())
            .map(|ring| LoopLayout {
                centre_line: Segment::new(
                    self.to_plan(ring.from.into()).as_vec2(),
                    self.to_plan(ring.to.into()).as_vec2(),
                ),
                width_m: ring.width as f32,
            })
            .collect();
        ground.extend(loops.iter().map(LoopLayout::ground));
        let mut bands = Vec::new();
        let (mut centre_lines, mut rooms) = (Vec::new(), Vec::new());
        for room in &items.rooms {
            let area = self.region(room, &room.item.area);
            let thickness_m = room.item.thickness;
            let outside = area.grown(thickness_m / 2.0);
            bands.push(outside.without(&area.grown(-thickness_m / 2.0)));
            centre_lines.extend(area.edges().map(|segment| CentreLine { segment, thickness_m: thickness_m as f32 }));
            ground.push(outside);
            let name = &room.item.name;
            rooms.push(RoomLayout {
                name: if name.is_empty() { String::new() } else { room.numbered(name, &items.rooms) },
                area,
            });
        }
        for wall in &items.walls {
            let along = self.line(&wall.points(&wall.item.along), &wall.path);
            bands.push(Region::stroke(&along, wall.item.thickness));
            centre_lines.extend(along.windows(2).map(|ends| CentreLine {
                segment: Segment::new(ends[0].as_vec2(), ends[1].as_vec2()),
                thickness_m: wall.item.thickness as f32,
            }));
        }
        let (mut openings, mut doorways, mut doors) = (Vec::new(), Vec::new(), Vec::new());
        let reaches = BoxTree::new(centre_lines.iter().map(CentreLine::reach));
        for door in &items.doors {
            let Some((doorway @ Doorway { line, .. }, opening)) = self.opening(door, &centre_lines, &reaches) else {
                continue;
            };
            let Door { name, opens, closes, .. } = door.item;
            if !name.is_empty() || opens.is_some() || closes.is_some() {
                let name = door.numbered(if name.is_empty() { "Door" } else { name }, &items.doors);
                doors.push(DoorLayout { name, line, opens_s: *opens, closes_s: *closes });
            }
            openings.push(opening);
            doorways.push(doorway);
        }

        let walls = Region::union_of(&bands).without(&Region::union_of(&openings));
        let unfurnished = without_slivers(&Region::union_of(&ground).without(&walls));
        let dressing = Dressing::lay_out(items, centre_lines, doorways, &unfurnished, self);
        let obstacles = dressing.obstacles();
        let stairs: Vec<&StairLayout> = stairs.iter().filter(|stair| stair.floors.contains(&index)).collect();
        let wells = Region::union_of(stairs.iter().map(|stair| &stair.well).chain(&obstacles));
        let stubs: Vec<Region> = stairs.iter().map(|stair| stair.mouth_on(index).stub()).collect();
        let walkable = without_slivers(&unfurnished.without(&wells).union_with(&Region::union_of(&stubs)));
        if walkable.is_empty() {
            let problem = Problem::error(FieldPath::of("floors").index(index), "the floor has nothing to walk on");
            self.report(problem.with_help("give it `walkable` shapes or `rooms` that obstacles do not cover"));
        }
        FloorLayout {
            name: scene.floor_name(index),
            elevation_m: scene.elevation_m(index),
            height_m: scene.height_m(index),
            rooms,
            doors,
            loops,
            walkable,
            unfurnished,
            obstacles,
            dressing,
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

    fn opening(&mut self, door: &Placed<Door>, walls: &[CentreLine], reaches: &BoxTree) -> Option<(Doorway, Region)> {
        let at = self.point(door, door.item.at);
        let gap_m = |wall: &CentreLine| wall.segment.distance_to(at) - wall.thickness_m / 2.0;
        let near = reaches.overlapping(Bounds::around([at])).into_iter().map(|index| &walls[index]);
        let nearest = near.min_by(|a, b| gap_m(a).total_cmp(&gap_m(b)));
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
        let line = Segment::new(middle - width, middle + width);
        Some((Doorway { line, depth_m: wall.thickness_m }, Region::polygon(&corners)))
    }
}

/// Subtracting a wall from the ground that it stands on can leave a hairline of floor outside it.
fn without_slivers(region: &Region) -> Region {
    const LEAST_AREA_M2: f64 = 0.02;
    Region::union_of(&region.patches().filter(|patch| patch.area_m2() >= LEAST_AREA_M2).collect::<Vec<_>>())
}
