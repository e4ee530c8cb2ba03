//! What lies behind a piece of wall, and whether a door can be cut through it.

use bevy::math::Vec2;

use crate::geometry::{Region, Segment};
use crate::sim::{FloorSite, Site};

/// The way through an outer wall is at least this long, so that people have passed its posts before they count as out.
const THROAT_M: f32 = 0.3;
/// The exit beyond it is deep enough to hold any body.
pub(super) const EXIT_DEPTH_M: f32 = 1.0;
/// The floor must be clear for this far on each side of a door.
const DOORSTEP_M: f32 = 0.6;
const THICKEST_INNER_WALL_M: f32 = 1.0;
/// Shapes that only touch do not count as overlapping.
const MARGIN_M: f32 = 0.02;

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
    let middle = face.start.midpoint(face.end);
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
        let is_sound = is_clear_floor(strip(-DOORSTEP_M, 0.0))
            && match far_side_m {
                Some(far_side_m) => is_clear_floor(strip(far_side_m, far_side_m + DOORSTEP_M)),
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
pub(super) fn is_parallel(one: Segment, other: Segment) -> bool {
    one.span().normalize_or_zero().dot(other.span().normalize_or_zero()).abs() > 0.985
}

/// How far behind the middle of the face a line is, if it passes there.
fn distance_behind(face: Segment, line: Segment) -> Option<f32> {
    let (middle, outward) = (face.start.midpoint(face.end), outward(face));
    let [start_m, end_m] = [line.start, line.end].map(|end| outward.perp_dot(end - middle));
    ((start_m > 0.0) != (end_m > 0.0))
        .then(|| (line.start.lerp(line.end, start_m / (start_m - end_m)) - middle).dot(outward))
}
