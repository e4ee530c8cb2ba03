//! Cuts walls into door slots, where what lies behind them allows a door.

use bevy::math::Vec2;

use crate::geometry::{Region, Segment};
use crate::scene::{FieldPath, Problem};
use crate::sim::{FloorId, FloorSite, Site};

/// A line chooses the walls whose faces are this near to it.
const SNAP_M: f32 = 0.55;
/// Unless its wall was chosen, there is no slot whose doorstep is this near to an exit.
const BESIDE_AN_EXIT_M: f32 = 0.75;
const DOORSTEP_M: f32 = 0.5;
/// Lengths that differ by less are equal.
const ROUNDING_M: f32 = 0.002;
/// The way through an outer wall is at least this long, so that people have passed its posts before they count as out.
const THROAT_M: f32 = 0.3;
/// The exit beyond it is deep enough to hold any body.
pub(super) const EXIT_DEPTH_M: f32 = 1.0;
/// The floor must be clear for this far on each side of a door.
const CLEAR_FLOOR_M: f32 = 0.6;
const THICKEST_INNER_WALL_M: f32 = 1.0;
/// Shapes that only touch do not count as overlapping.
const MARGIN_M: f32 = 0.02;

/// A piece of wall that can become a door.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct DoorSlot {
    pub floor: FloorId,
    /// On the face of the wall, with the floor on its left.
    pub face: Segment,
    pub cut: WallCut,
}

impl DoorSlot {
    pub fn middle(&self) -> Vec2 {
        self.face.middle()
    }

    /// Whether doors in both make one opening.
    pub fn is_continued_by(&self, next: &Self) -> bool {
        self.floor == next.floor
            && self.face.end.distance(next.face.start) < ROUNDING_M
            && Segment::new(self.face.start, next.face.end).distance_to(self.face.end) < ROUNDING_M
            && self.cut.is_like(&next.cut)
    }

    /// An inner wall has two faces, and a wall may be chosen twice.
    fn overlaps(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|slot| axis(slot.face, 0.0, slot.cut.depth_m / 2.0).end);
        let (along, across) = (self.face.span(), outward(self.face));
        self.floor == other.floor
            && is_parallel(self.face, other.face)
            && (others - own).dot(across).abs() < 0.1
            && (others - own).dot(along.normalize()).abs() < along.length() - 10.0 * ROUNDING_M
    }
}

/// The slots of the shell, in order along each wall. `given` is the same plan with its own exits.
pub(super) fn find(shell: &Site, given: &Site) -> Result<Vec<DoorSlot>, Problem> {
    let (section, path) = (&shell.scene().optimise, FieldPath::of("optimise"));
    let mut slots: Vec<DoorSlot> = Vec::new();
    let mut add = |found: Vec<DoorSlot>, path: FieldPath| {
        if found.is_empty() {
            let message = format!("no wall here has room for a door {} m wide", section.door_width);
            let help = "a slot needs a straight piece of wall with clear floor before it; choose the walls with \
                        `optimise: Optimise(walls: [DoorWall(along: [(x, y), (x, y)])])`, or a smaller `door_width`";
            return Err(Problem::error(path, message).with_help(help));
        }
        for slot in found {
            if !slots.iter().any(|earlier| earlier.overlaps(&slot)) {
                slots.push(slot);
            }
        }
        Ok(())
    };
    if section.walls.is_empty() && section.columns.is_empty() {
        let is_at_street_level = |floor: &&FloorSite| match given.exits() {
            [] => floor.id == FloorId(0),
            exits => exits.iter().any(|exit| exit.floor == floor.id),
        };
        let floors = shell.floors().iter().filter(is_at_street_level);
        add(floors.flat_map(|floor| in_outer_walls(floor, shell)).collect(), path.clone())?;
    }
    for (path, wall) in path.items("walls", &section.walls) {
        let floor = floor_called(wall.floor.as_deref(), shell, &path)?;
        let corners: Vec<Vec2> = wall.along.iter().map(|&corner| shell.to_plan(corner.into())).collect();
        let lines = corners.windows(2).map(|ends| Segment::new(ends[0], ends[1]));
        let faces = lines.flat_map(|line| floor.unfurnished.edges().filter_map(move |face| part_beside(face, line)));
        add(if corners.is_empty() { in_outer_walls(floor, shell) } else { slots_along(faces, floor, shell) }, path)?;
    }
    Ok(slots)
}

/// As many whole slots as fit, about the middle of each face.
fn slots_along(faces: impl Iterator<Item = Segment>, floor: &FloorSite, site: &Site) -> Vec<DoorSlot> {
    let width_m = site.scene().optimise.door_width as f32;
    let pieces = faces.flat_map(|face| {
        let count = ((face.span().length() + ROUNDING_M) / width_m).floor();
        let step = face.span().normalize_or_zero() * width_m;
        let post = move |index: u32| face.middle() + step * (index as f32 - count / 2.0);
        (0..count as u32).map(move |index| Segment::new(post(index), post(index + 1)))
    });
    pieces
        .filter_map(|face| Some(DoorSlot { floor: floor.id, face, cut: WallCut::behind(face, floor, site)? }))
        .collect()
}

fn part_beside(face: Segment, line: Segment) -> Option<Segment> {
    let [one, other] = [line.start, line.end].map(|end| face.closest_point(end));
    let part = if (other - one).dot(face.span()) > 0.0 { Segment::new(one, other) } else { Segment::new(other, one) };
    (is_parallel(face, line) && line.distance_to(one.midpoint(other)) <= SNAP_M).then_some(part)
}

/// The slots that lead from indoors to the outside, or to a yard that the scene draws.
fn in_outer_walls(floor: &FloorSite, site: &Site) -> Vec<DoorSlot> {
    let (yards, footprint) = (yards(floor, site), floor.unfurnished.filled());
    let exits = || site.exits().iter().filter(|exit| exit.floor == floor.id);
    let mut slots = slots_along(floor.unfurnished.edges(), floor, site);
    slots.retain(|DoorSlot { face, cut, .. }| {
        let Segment { start: inside, end: outside } = axis(*face, -DOORSTEP_M, cut.depth_m + DOORSTEP_M);
        !yards.contains(inside)
            && if cut.leads_outside { !footprint.contains(outside) } else { yards.contains(outside) }
            && exits().all(|exit| exit.area.closest_point(inside).distance(inside) > BESIDE_AN_EXIT_M)
    });
    slots
}

/// The pieces of floor outside the rooms that have an exit, and on which nobody starts or comes down a stair.
fn yards(floor: &FloorSite, site: &Site) -> Region {
    let rooms = Region::union_of(site.rooms().iter().filter(|room| room.floor == floor.id).map(|room| &room.area));
    let exits = || site.exits().iter().filter(|exit| exit.floor == floor.id);
    let sources = sources(floor.id, site);
    let is_yard = |patch: &Region| {
        exits().any(|exit| patch.contains(exit.centre)) && !sources.iter().any(|&source| patch.contains(source))
    };
    Region::union_of(&floor.walkable.without(&rooms).patches().filter(is_yard).collect::<Vec<_>>())
}

/// Points of a floor at which people may start or arrive.
pub(super) fn sources(floor: FloorId, site: &Site) -> Vec<Vec2> {
    let starts = site.crowds().iter().filter(|crowd| crowd.floor == floor).flat_map(|crowd| crowd.probes());
    let landings =
        site.stairwells().iter().filter(|stairwell| stairwell.to == floor).map(|stairwell| stairwell.landing);
    let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
    let stair_ends =
        stairs.flat_map(|stair| &stair.flights).flat_map(|flight| [flight.centre_line.start, flight.centre_line.end]);
    starts.chain(landings).chain(stair_ends).collect()
}

/// The floor that the item at `owner` names, or else the first.
pub(super) fn floor_called<'a>(
    name: Option<&str>,
    site: &'a Site,
    owner: &FieldPath,
) -> Result<&'a FloorSite, Problem> {
    let index = name.map_or(Ok(0), |name| site.scene().floor_called(name, owner.field("floor")))?;
    Ok(&site.floors()[index])
}

/// The way through a wall. Distances are from its face.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct WallCut {
    /// If not, there is more floor behind the wall.
    pub leads_outside: bool,
    pub depth_m: f32,
    /// The centre lines of the walls that need a `Door`. A wall that is only the floor's outline needs none.
    pub partitions_m: Vec<f32>,
}

/// The direction into the wall of a face that has the floor on its left.
pub(super) fn outward(face: Segment) -> Vec2 {
    -face.span().perp().normalize()
}

/// The line from the middle of a face, between two distances behind it.
pub(super) fn axis(face: Segment, from_m: f32, to_m: f32) -> Segment {
    let middle = face.middle();
    Segment::new(middle + outward(face) * from_m, middle + outward(face) * to_m)
}

impl WallCut {
    /// `None` where furniture, a stair, another wall or another part of the floor is in the way.
    pub fn behind(face: Segment, floor: &FloorSite, site: &Site) -> Option<Self> {
        let width_m = face.span().length() - 2.0 * MARGIN_M;
        let strip = |from_m: f32, to_m: f32| Region::strip(axis(face, from_m + MARGIN_M, to_m - MARGIN_M), width_m);
        let is_clear_floor = |ground: Region| ground.without(&floor.walkable).is_empty();

        let far_side_m = floor.unfurnished.edges().filter_map(|edge| distance_behind(face, edge));
        let far_side_m = far_side_m.filter(|&m| m > MARGIN_M / 4.0 && m <= THICKEST_INNER_WALL_M).reduce(f32::min);
        let reach_m = far_side_m.unwrap_or(THROAT_M + EXIT_DEPTH_M);
        let mut cut = Self {
            leads_outside: far_side_m.is_none(),
            depth_m: far_side_m.unwrap_or(THROAT_M),
            partitions_m: Vec::new(),
        };
        for wall in &floor.furnishings.partitions {
            let half_m = wall.thickness_m / 2.0;
            match distance_behind(face, wall.segment).filter(|_| is_parallel(wall.segment, face)) {
                Some(centre_m) if centre_m > 0.0 && centre_m - half_m < reach_m - MARGIN_M / 4.0 => {
                    cut.add_partition(centre_m, half_m);
                }
                _ if is_parallel(wall.segment, face) => {}
                _ if wall.segment.gap_to(axis(face, 0.0, reach_m)) < width_m / 2.0 + half_m => return None,
                _ => {}
            }
        }
        cut.partitions_m.sort_by(f32::total_cmp);

        let way = strip(0.0, cut.depth_m + if cut.leads_outside { EXIT_DEPTH_M + 2.0 * MARGIN_M } else { 0.0 });
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor.id));
        let mut in_the_way = floor.obstacles.iter().chain(stairs.map(|stair| &stair.footprint));
        let is_sound = is_clear_floor(strip(-CLEAR_FLOOR_M, 0.0))
            && match far_side_m {
                Some(far_side_m) => is_clear_floor(strip(far_side_m, far_side_m + CLEAR_FLOOR_M)),
                None => way.within(&floor.unfurnished).is_empty(),
            }
            && !in_the_way.any(|ground| way.bounds().overlaps(ground.bounds()) && !way.within(ground).is_empty());
        is_sound.then_some(cut)
    }

    /// Whether the two go through the same walls, so that one opening can serve both.
    pub fn is_like(&self, other: &Self) -> bool {
        self.leads_outside == other.leads_outside
            && (self.depth_m - other.depth_m).abs() < MARGIN_M
            && self.partitions_m.len() == other.partitions_m.len()
    }

    /// Two rooms that share a wall each bring their own.
    fn add_partition(&mut self, centre_m: f32, half_thickness_m: f32) {
        if self.leads_outside {
            self.depth_m = self.depth_m.max(centre_m + half_thickness_m);
        }
        if self.partitions_m.iter().all(|known_m| (known_m - centre_m).abs() > MARGIN_M / 4.0) {
            self.partitions_m.push(centre_m);
        }
    }
}

/// To within ten degrees.
fn is_parallel(one: Segment, other: Segment) -> bool {
    one.span().normalize_or_zero().dot(other.span().normalize_or_zero()).abs() > 0.985
}

/// How far behind the middle of the face a line is, if it passes there.
fn distance_behind(face: Segment, line: Segment) -> Option<f32> {
    let (middle, outward) = (face.middle(), outward(face));
    let [start_m, end_m] = [line.start, line.end].map(|end| outward.perp_dot(end - middle));
    ((start_m > 0.0) != (end_m > 0.0))
        .then(|| (line.start.lerp(line.end, start_m / (start_m - end_m)) - middle).dot(outward))
}
