//! Turns a floor's shapes, rooms, walls and doors into the region that can be walked on.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use super::furnishings::{CentreLine, Furnishings, WallOpening};
use super::lifts::LiftLayout;
use super::relief::Relief;
use super::seats::{Seating, find_seats, make_seatways, needed_seatway_m};
use super::stairs::{STAIR_WALL_M, StairLayout};
use crate::geometry::{Bounds, BoxTree, Region, Segment, Walls};
use crate::scene::{Door, FieldPath, FurnitureKind, Leaf, Loop, Placed, PlacedItems, Problem, Scene};

/// A door may be drawn this far from the face of its wall.
const DOOR_SNAP_M: f32 = 0.3;
/// Floors that come this near to each other join: turned shapes that are written to the millimetre miss by as much.
const HAIRLINE_M: f64 = 0.002;
/// A body needs this much floor in front of the first step.
const STANDING_ROOM_M: f32 = 0.4;

pub(crate) struct FloorLayout {
    pub name: String,
    pub elevation_m: f32,
    pub height_m: f32,
    /// With every door open, and with the first steps of each stair.
    pub walkable: Region,
    /// The walkable region as it would be without obstacles and stairs.
    pub unfurnished: Region,
    /// And without inner walls either: all that was drawn.
    pub ground: Region,
    pub obstacles: Vec<Region>,
    pub furnishings: Furnishings,
    pub seating: Seating,
    pub relief: Relief,
    pub rooms: Vec<RoomLayout>,
    pub doors: Vec<DoorLayout>,
    pub loops: Vec<LoopLayout>,
}

pub(crate) struct RoomLayout {
    /// Empty if it has none.
    pub name: String,
    /// Up to the middle of its wall.
    pub area: Region,
}

/// A door that can be locked.
pub(crate) struct DoorLayout {
    pub name: String,
    /// From post to post.
    pub line: Segment,
    pub leaf: Leaf,
    pub opens_s: Option<f64>,
    pub closes_s: Option<f64>,
}

pub(crate) struct LoopLayout {
    pub centre_line: Segment,
    pub width_m: f32,
}

impl LoopLayout {
    /// The floor goes on for this far past each end, so that nobody sees a wall there.
    pub const OVERRUN_M: f32 = 2.5;

    fn ground(&self) -> Region {
        let overrun = self.centre_line.span().normalize() * Self::OVERRUN_M;
        Region::strip(Segment::new(self.centre_line.start - overrun, self.centre_line.end + overrun), self.width_m)
    }
}

impl CentreLine {
    /// Holds, with room to spare, every point from which a door snaps to it.
    fn reach(&self) -> Bounds {
        Bounds::around([self.segment.start, self.segment.end]).grown(self.thickness_m + DOOR_SNAP_M)
    }
}

impl LayoutBuilder {
    pub fn floor(
        &mut self,
        scene: &Scene,
        index: usize,
        items: &PlacedItems,
        stairs: &[StairLayout],
        lifts: &[LiftLayout],
    ) -> FloorLayout {
        let mut ground: Vec<Region> = items.walkable.iter().map(|shape| self.region(shape, shape.item)).collect();
        let lay_out_loop = |ring: &Placed<Loop>| LoopLayout {
            centre_line: Segment::new(self.point(ring, ring.item.from), self.point(ring, ring.item.to)),
            width_m: ring.item.width as f32,
        };
        let loops: Vec<LoopLayout> = items.loops.iter().map(lay_out_loop).collect();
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
        for zone in items.zones.iter().filter(|zone| !zone.item.name.is_empty()) {
            let area = self.region(zone, &zone.item.area);
            rooms.push(RoomLayout { name: zone.numbered(&zone.item.name, &items.zones), area });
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
            let Some((doorway @ WallOpening { line, .. }, opening)) = self.opening(door, &centre_lines, &reaches)
            else {
                continue;
            };
            let Door { name, leaf, opens, closes, .. } = door.item;
            if door.item.can_be_locked() {
                let name = door.numbered(if name.is_empty() { "Door" } else { name }, &items.doors);
                doors.push(DoorLayout { name, line, leaf: *leaf, opens_s: *opens, closes_s: *closes });
            }
            openings.push(opening);
            doorways.push(doorway);
        }

        let walls = Region::union_of(&bands).without(&Region::union_of(&openings));
        let ground = Region::union_across(&ground, HAIRLINE_M);
        let mut unfurnished = without_slivers(&ground.without(&walls));
        let lifts: Vec<&LiftLayout> = lifts.iter().filter(|lift| lift.passes.contains(&index)).collect();
        if !lifts.is_empty() {
            let shafts: Vec<Region> = lifts.iter().map(|lift| lift.shaft()).collect();
            unfurnished = without_slivers(&unfurnished.without(&Region::union_of(&shafts)));
        }
        let stairs: Vec<&StairLayout> = stairs.iter().filter(|stair| stair.floors.contains(&index)).collect();
        let stair_ends =
            stairs.iter().map(|stair| stair.mouth_on(index)).map(|end| end.at - end.inward * STANDING_ROOM_M);
        let fixed: Vec<Vec2> = stair_ends.chain(lifts.iter().map(|lift| lift.landing())).collect();
        let relief = Relief::lay_out(&items.rakes, &unfurnished, &fixed, self);
        let height_m = self.height_m(scene, index, &relief);
        let mut furnishings = Furnishings::lay_out(items, centre_lines, doorways, &unfurnished, self);
        let mut seating = Seating::default();
        let has_rows = furnishings.furniture.iter().any(|piece| piece.kind == FurnitureKind::Seats);
        if has_rows {
            let as_drawn = Walls::around(&unfurnished.without(&Region::union_of(&furnishings.obstacles())));
            seating.seatways = make_seatways(&mut furnishings.furniture, &as_drawn, needed_seatway_m(scene, items));
        }
        let mut obstacles = furnishings.obstacles();
        obstacles.extend(relief.rail_footprints());
        let wells = Region::union_of(stairs.iter().map(|stair| &stair.well).chain(&obstacles));
        let stubs: Vec<Region> = stairs.iter().map(|stair| stair.mouth_on(index).stub()).collect();
        let walkable = without_slivers(&unfurnished.without(&wells).union_with(&Region::union_of(&stubs)));
        if walkable.is_empty() {
            let problem = Problem::error(FieldPath::of("floors").index(index), "the floor has nothing to walk on");
            self.report(problem.with_help("give it `walkable` shapes or `rooms` that obstacles do not cover"));
        }
        if !walkable.is_empty() && items.crowds.iter().any(|crowd| crowd.item.seated.unwrap_or(has_rows)) {
            seating.seats = find_seats(&furnishings.furniture, &unfurnished, &walkable);
        }
        FloorLayout {
            name: scene.floor_name(index),
            elevation_m: scene.elevation_m(index),
            height_m,
            rooms,
            doors,
            loops,
            walkable,
            unfurnished,
            ground,
            obstacles,
            furnishings,
            seating,
            relief,
        }
    }

    /// One that the scene leaves open clears its rakes.
    fn height_m(&mut self, scene: &Scene, index: usize, relief: &Relief) -> f32 {
        const HEADROOM_M: f32 = 2.0;
        const USUAL_HEADROOM_M: f32 = 3.0;
        let (height_m, top_m) = (scene.height_m(index), relief.highest_m());
        if top_m == 0.0 || scene.floors[index].height.is_none() {
            return if top_m > 0.0 { height_m.max(top_m + USUAL_HEADROOM_M) } else { height_m };
        }
        if height_m < top_m + HEADROOM_M {
            let message =
                format!("a rake rises to {top_m} m, so the ceiling must be at {} m or more", top_m + HEADROOM_M);
            self.report(Problem::error(FieldPath::of("floors").index(index).field("height"), message));
        }
        height_m
    }

    fn opening(
        &mut self,
        door: &Placed<Door>,
        walls: &[CentreLine],
        reaches: &BoxTree,
    ) -> Option<(WallOpening, Region)> {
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
        Some((
            WallOpening { line, depth_m: wall.thickness_m, height_m: door.item.height as f32 },
            Region::polygon(&corners),
        ))
    }
}

impl StairLayout {
    pub(super) fn blocked_end(&self, floors: &[FloorLayout]) -> Option<Problem> {
        let is_blocked = |&end: &usize| {
            let (mouth, walkable) = (self.mouths[end], &floors[self.floors[end]].walkable);
            let way = Segment::new(mouth.at + mouth.inward * STAIR_WALL_M, mouth.at - mouth.inward * STANDING_ROOM_M);
            walkable.edges().any(|wall| wall.crosses(way))
        };
        let end = (0..2).find(is_blocked)?;
        let (which, floor) = (["foot", "head"][end], &floors[self.floors[end]].name);
        let message = format!("the {which} of `{}` ends in a wall on `{floor}`", self.name);
        let help = "there must be walkable floor in front of its first step";
        Some(Problem::error(self.path.clone(), message).with_help(help))
    }
}

/// Subtracting a wall from the ground that it stands on can leave a hairline of floor outside it.
fn without_slivers(region: &Region) -> Region {
    const LEAST_AREA_M2: f64 = 0.02;
    Region::union_of(&region.patches().filter(|patch| patch.area_m2() >= LEAST_AREA_M2).collect::<Vec<_>>())
}

impl LiftLayout {
    /// Leaves out the floors that have no ground before the door, unless the scene names them.
    pub(super) fn find_stops(&mut self, floors: &[FloorLayout]) -> Option<Problem> {
        let (landing, name) = (self.landing(), &self.lift.name);
        let is_blocked = |&floor: &usize| !floors[floor].walkable.contains(landing);
        let needed = if self.lift.serves.is_some() { &self.stops[..] } else { &self.stops[..1] };
        if let Some(&floor) = needed.iter().find(|floor| is_blocked(floor)) {
            let message = format!("the door of `{name}` opens on a wall on `{}`", floors[floor].name);
            let help = "`from` is the middle of its door, and there must be walkable floor in front of that";
            return Some(Problem::error(self.path.clone(), message).with_help(help));
        }
        self.stops.retain(|floor| !is_blocked(floor));
        let message = format!("`{name}` has no floor to fetch people from");
        let help = "list a lift on the floor that it brings people to; it serves those above, or those in `serves`";
        (self.stops.len() < 2).then(|| Problem::error(self.path.clone(), message).with_help(help))
    }
}
